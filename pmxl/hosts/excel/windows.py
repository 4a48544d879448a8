"""All that pmxl asks of Windows, in one place, so that tests can stand in for it."""

import contextlib
import ctypes
import importlib
import os
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

_LONGEST_PATH = 32_768  # characters


@dataclass(frozen=True)
class Windows:
    winreg: Any
    dlls: Any
    app_data: Path
    code_page: str = "mbcs"

    def values(self, key: str, *, machine: bool = False) -> dict[str, Any]:
        """A key's values, for the current user or the whole machine. Empty if it is missing or closed."""
        winreg = self.winreg
        root = winreg.HKEY_LOCAL_MACHINE if machine else winreg.HKEY_CURRENT_USER
        try:
            # Without the flag, a 32-bit Python would not see a 64-bit Office.
            handle = winreg.OpenKey(root, key, 0, winreg.KEY_READ | winreg.KEY_WOW64_64KEY)
        except (FileNotFoundError, PermissionError):
            return {}
        with handle:
            return dict(winreg.EnumValue(handle, n)[:2] for n in range(winreg.QueryInfoKey(handle)[1]))

    def subkeys(self, key: str) -> list[str]:
        """The names of the keys beneath one of the current user's."""
        winreg = self.winreg
        try:
            handle = winreg.OpenKey(winreg.HKEY_CURRENT_USER, key, 0, winreg.KEY_READ)
        except FileNotFoundError:
            return []
        with handle:
            return [winreg.EnumKey(handle, n) for n in range(winreg.QueryInfoKey(handle)[0])]

    def set_value(self, key: str, name: str, text: str) -> None:
        with self.winreg.CreateKey(self.winreg.HKEY_CURRENT_USER, key) as handle:
            self.winreg.SetValueEx(handle, name, 0, self.winreg.REG_SZ, text)

    def delete_value(self, key: str, name: str) -> None:
        with self.winreg.CreateKey(self.winreg.HKEY_CURRENT_USER, key) as handle:
            self.winreg.DeleteValue(handle, name)

    def excel_is_running(self) -> bool:
        return bool(self.dlls.user32.FindWindowW("XLMAIN", None))

    def load_dll(self, path: Path) -> None:
        """Raises OSError if Windows refuses it."""
        self.dlls.LoadLibrary(str(path))

    def narrow_path(self, path: str) -> str | None:
        """`path`, or else its short form, in the characters that CreateProcessA can take."""
        short = ctypes.create_unicode_buffer(_LONGEST_PATH)
        self.dlls.kernel32.GetShortPathNameW(path, short, len(short))
        for candidate in (path, short.value or path):
            with contextlib.suppress(UnicodeEncodeError):
                candidate.encode(self.code_page)
                return candidate
        return None


def this_computer() -> Windows | None:
    if sys.platform == "win32":
        return Windows(importlib.import_module("winreg"), ctypes.windll, Path(os.environ["APPDATA"]))
    return None
