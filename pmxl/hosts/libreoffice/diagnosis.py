"""The chain from a Calc cell to pmxl, checked link by link for `pmxl doctor`."""

import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path

from pmxl import __version__
from pmxl.errors import PmxlError
from pmxl.hosts.findings import Finding
from pmxl.hosts.libreoffice import basic, program
from pmxl.hosts.libreoffice.bridge.client import NoAnswerError
from pmxl.hosts.libreoffice.bridge.entry import client_for
from pmxl.hosts.libreoffice.profile import UserProfile

# The mean of an exponential life is its scale.
_FORMULA, _ANSWER = "WEIBULL3_MTTF(1;750)", "750"
_SHEET = f"""\
<?xml version="1.0" encoding="UTF-8"?>
<office:document xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
 xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0"
 xmlns:of="urn:oasis:names:tc:opendocument:xmlns:of:1.2"
 office:version="1.2" office:mimetype="application/vnd.oasis.opendocument.spreadsheet">
<office:body><office:spreadsheet><table:table table:name="Check"><table:table-row>
<table:table-cell table:formula="of:={_FORMULA}"/>
</table:table-row></table:table></office:spreadsheet></office:body></office:document>
"""


def diagnose(profile: Path | None = None) -> list[Finding]:
    """Stops at the first broken link, since the later ones depend on it. Changes nothing."""
    target = UserProfile(profile)
    reinstall = "Close LibreOffice and run: pmxl install --libreoffice"
    if profile is not None:
        reinstall += f' --profile "{target.folder}"'
    links: list[tuple[str, Callable[[UserProfile], str], str]] = [
        ("LibreOffice", lambda _: str(program.require()), "Get it from https://www.libreoffice.org."),
        ("LibreOffice functions", _check_files, reinstall),
        ("LibreOffice macro names", _check_names, "Rename your macro under Tools > Macros > Edit Macros."),
        ("LibreOffice worker", _check_worker, reinstall),
        (
            "LibreOffice formula",
            _check_formula,
            "Install LibreOffice's Python scripting (libreoffice-script-provider-python on Debian and "
            "Ubuntu, libreoffice-pyuno on Fedora), and check that macros are not switched off altogether.",
        ),
    ]
    findings = []
    for link, check, remedy in links:
        try:
            findings.append(Finding(link, True, check(target)))
        except (PmxlError, NoAnswerError, OSError) as error:
            return [*findings, Finding(link, False, str(error), remedy)]
    return findings


def _check_files(target: UserProfile) -> str:
    if not (target.is_set_up() and target.lists_module() and target.module.is_file()):
        raise PmxlError(f"pmxl is not installed in the profile {target.folder}.")
    same_names = basic.source_of(target.module.read_bytes()) == basic.source_of(basic.module())
    same_code = all(
        path.is_file() and path.read_bytes() == code for path, code in target.bridge_code().items()
    )
    if not (same_names and same_code):
        raise PmxlError(f"pmxl's files in {target.folder} are damaged, or from another version.")
    return f"Installed in {target.folder}."


def _check_names(target: UserProfile) -> str:
    if clashes := target.clashes():
        raise PmxlError(" ".join(clashes))
    return "None of your macros has the name of a pmxl function."


def _check_worker(target: UserProfile) -> str:
    try:
        client = client_for(target.bridge)
    except (ValueError, LookupError, TypeError) as error:
        raise PmxlError(f"The worker's settings in {target.bridge} are damaged.") from error
    try:
        version = client.greeting()["version"]
    finally:
        client.stop()
    if version != __version__:
        raise PmxlError(f"LibreOffice starts pmxl {version}, but this is pmxl {__version__}.")
    return f"pmxl {version} starts and answers."


def _check_formula(target: UserProfile) -> str:
    """In a copy of the profile, because a LibreOffice that has the real one open would take the job over."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        copy, sheet = UserProfile(Path(scratch, "profile")), Path(scratch, "check.fods")
        shutil.copytree(target.library.parents[1], copy.library.parents[1])
        shutil.copytree(target.script.parent, copy.script.parent)
        shutil.copyfile(target.settings, copy.settings)
        sheet.write_text(_SHEET, encoding="utf-8")
        program.run_headless(copy.folder, "--convert-to", "csv", "--outdir", scratch, str(sheet))
        result = sheet.with_suffix(".csv")
        if not result.exists():
            raise PmxlError("LibreOffice could not open a spreadsheet. Is Calc installed?")
        shown = result.read_text(encoding="utf-8", errors="replace").strip()
    if shown != _ANSWER:
        raise PmxlError(f"={_FORMULA} gave {shown or 'nothing'} in Calc, not {_ANSWER}.")
    return f"={_FORMULA} gives {_ANSWER} in Calc."
