"""A Windows computer with a registry in a dictionary."""

import contextlib
import functools
import subprocess
from types import SimpleNamespace

from pyopenvba import vba

from pmxl.hosts.excel import addin, installation, windows
from tests.hosts.excel.com import with_fake_pywin32

OFFICE = r"Software\Microsoft\Office"
PROGRAM = r"Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"

# Most of a build is compressing modules that are the same on every computer.
_compress_once = functools.cache(vba.compress)


class Registry:
    """The part of `winreg` that pmxl uses. Keys ignore letter case, and only the user's may be written."""

    HKEY_CURRENT_USER, HKEY_LOCAL_MACHINE = "user", "machine"
    KEY_READ, KEY_WOW64_64KEY, REG_SZ = 0x20019, 0x100, 1

    def __init__(self):
        self.keys = {}

    def key(self, path, root="user"):
        return self.keys.setdefault((root, path.lower()), {})

    def OpenKey(self, root, path, reserved, access):
        if (root, path.lower()) not in self.keys:
            raise FileNotFoundError(path)
        beneath = [key.rpartition("\\") for its_root, key in self.keys if its_root == root]
        return Handle(self.key(path, root), [name for parent, _, name in beneath if parent == path.lower()])

    def CreateKey(self, root, path):
        assert root == "user", "this would need an administrator"
        return Handle(self.key(path))

    def QueryInfoKey(self, handle):
        return len(handle.subkeys), len(handle.values), 0

    def EnumKey(self, handle, index):
        return handle.subkeys[index]

    def EnumValue(self, handle, index):
        return *list(handle.values.items())[index], self.REG_SZ

    def SetValueEx(self, handle, name, reserved, kind, text):
        assert kind == self.REG_SZ
        handle.values[name] = text

    def DeleteValue(self, handle, name):
        del handle.values[name]


class Handle(contextlib.AbstractContextManager):
    def __init__(self, values, subkeys=()):
        self.values, self.subkeys = values, subkeys

    def __exit__(self, *exception):
        return False


class Computer:
    """Puts itself in the place of this computer. It has no Excel until `add_excel`."""

    def __init__(self, folder, monkeypatch):
        self.registry, self.excel_is_running, self.short_path = Registry(), False, ""
        dlls = SimpleNamespace(user32=self, kernel32=self, LoadLibrary=self.load)
        self.refusal = None
        self.windows = windows.Windows(self.registry, dlls, folder / "Zoë O'Neil" / "Roaming", "cp1252")
        self.addin = folder / "Zoë O'Neil" / "Roaming" / "Microsoft" / "AddIns" / "pmxl.xlam"
        self.xlwings_dlls = [folder / name for name in addin.dll_names()]
        for path in self.xlwings_dlls:
            path.write_bytes(b"MZ")
        self.python_answer = SimpleNamespace(stdout=f"{installation.expected_answer()}\n", stderr="")
        monkeypatch.setattr(windows, "this_computer", lambda: self.windows)
        monkeypatch.setattr(addin, "dll_files", lambda: self.xlwings_dlls)
        monkeypatch.setattr(vba, "compress", _compress_once)
        monkeypatch.setattr(installation, "run", self._run)

    def _run(self, arguments, **options):
        """Starting Python takes a while, so only a test that sets no answer does it."""
        return self.python_answer or subprocess.run(with_fake_pywin32(arguments), **options)

    def add_excel(self, version="16.0", office=OFFICE):
        self.registry.key(rf"{office}\{version}\Excel\InstallRoot", "machine")["Path"] = r"C:\Office"

    def options(self, version="16.0"):
        return self.registry.key(rf"{OFFICE}\{version}\Excel\Options")

    def load(self, path):
        if self.refusal:
            raise self.refusal

    def FindWindowW(self, window_class, title):
        return int(self.excel_is_running and window_class == "XLMAIN")

    def GetShortPathNameW(self, path, buffer, size):
        buffer.value = self.short_path
