"""A LibreOffice profile, and the files that pmxl keeps in it."""

import json
import os
import re
import sys
from pathlib import Path

from pmxl.functions import CATALOGUE
from pmxl.hosts.libreoffice import basic, program
from pmxl.hosts.libreoffice.bridge.client import LIBRARY_PATHS
from pmxl.hosts.libreoffice.bridge.entry import SETTINGS

_SET_UP = re.compile(rb'"ooSetupInstCompleted"[^>]*>\s*<value>true<')
_SCRIPT = b"""\
# Written by pmxl install.
if __name__ == "__main__":
    import pathlib, sys
    sys.path.append(str(pathlib.Path(__file__).with_name("pythonpath")))
    from pmxl_bridge.outside import serve
    serve(sys.argv[1])
else:  # as a macro, for which LibreOffice has put the folder pythonpath on the search path
    from pmxl_bridge.entry import calculate

g_exportedScripts = ()
"""


class UserProfile:
    def __init__(self, folder: Path | None) -> None:
        self.folder = (folder or program.default_profile()).resolve()
        user = self.folder / "user"
        self.settings = user / "registrymodifications.xcu"
        self.library = user / "basic/Standard/script.xlb"
        self.module = self.library.with_name(f"{basic.MODULE}.xba")
        self.script = user / "Scripts/python/pmxl/formulas.py"  # as head.bas names it
        self.bridge = self.script.parent / "pythonpath/pmxl_bridge"

    def folders_above_bridge(self) -> list[Path]:
        """Those that installing may have made, the innermost first."""
        return [
            folder for folder in self.bridge.parents if folder.is_relative_to(self.folder / "user/Scripts")
        ]

    def is_set_up(self) -> bool:
        """Until it is, LibreOffice's next start copies its own Standard library over the one here."""
        return self.settings.is_file() and _SET_UP.search(self.settings.read_bytes()) is not None

    def is_in_use(self) -> bool:
        """True also after a crash, which leaves the lock behind."""
        return (self.folder / ".lock").exists()

    def lists_module(self) -> bool:
        return self.library.is_file() and basic.is_listed(self.library.read_bytes())

    def clashes(self) -> list[str]:
        """A sentence for each macro of the user's that Calc may call in the place of a pmxl function."""
        return [
            f"Your Basic module {path.stem} also defines {name}, and Calc may call that one."
            for path in sorted(self.library.parent.glob("*.xba"))
            if path != self.module
            for name in sorted(basic.functions_in(path.read_bytes()) & CATALOGUE.keys())
        ]

    def bridge_code(self) -> dict[Path, bytes]:
        sources = sorted(Path(__file__).with_name("bridge").glob("*.py"))
        return {self.script: _SCRIPT, **{self.bridge / path.name: path.read_bytes() for path in sources}}

    def worker_settings(self) -> dict[Path, bytes]:
        settings = {
            # -E ignores PYTHONPATH and its like, and -P keeps the current folder off the search path.
            "command": [sys.executable, "-E", "-P", "-m", "pmxl.hosts.libreoffice.worker"],
            # Some builds of Python need these, and LibreOffice replaces them with its own.
            "environment": {name: os.environ[name] for name in LIBRARY_PATHS if name in os.environ},
        }
        return {self.bridge / SETTINGS: json.dumps(settings, indent=2).encode("ascii")}
