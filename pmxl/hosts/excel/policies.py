"""What forbids the add-in on this computer, and what to ask of whoever set it. pmxl only reads these.

docs/developers/excel.md says how far each place in the registry is confirmed.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from pmxl.hosts.excel.addin import FILE_NAME
from pmxl.hosts.excel.windows import Windows

MEANWHILE = "Meanwhile, use the page pmxl.html, which needs no add-in (docs/browser.md)."

# Where Office's settings stand, whether for the whole machine, and who sets them there. A later place
# overrides an earlier one.
_OFFICE_SETTINGS = (
    (r"Software\Microsoft\Office", False, None),
    (r"Software\Policies\Microsoft\Office", False, "a group policy"),
    (r"Software\Policies\Microsoft\Office", True, "a group policy"),
    (r"Software\Policies\Microsoft\Cloud\Office", False, "Office's cloud policy"),
)
_SIGN = f"sign {FILE_NAME} as a trusted publisher"
# A setting's key and name, what it means if it is 1, and what to ask of IT.
_BANS = (
    (r"Excel\Security", "disablealladdins", "all add-ins are switched off", "allow add-ins in my Excel"),
    (r"Excel\Security", "requireaddinsig", "add-ins must be signed", _SIGN),
    (r"Common\Security", "requirealwaysonmacrosig", "add-ins must be signed", _SIGN),
    ("Common", "vbaoff", "VBA is switched off", "allow VBA in my Excel"),
)

_DEFENDER = r"Software\Policies\Microsoft\Windows Defender"
_RULES = r"Windows Defender Exploit Guard\ASR\Rules"
_ATTACK_SURFACE_RULES = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": "Block all Office applications from creating child processes",
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": "Block Win32 API calls from Office macros",
}
_BLOCK, _WARN = "1", "6"  # a warning stops the add-in too, until the user waves it through

_CODE_INTEGRITY = r"System\CurrentControlSet\Control\CI\Policy"
# ERROR_ACCESS_DISABLED_BY_POLICY, which AppLocker gives, and ERROR_SYSTEM_INTEGRITY_POLICY_VIOLATION.
_REFUSALS = {1260: "AppLocker or a like policy", 4551: "App Control"}


class Block(NamedTuple):
    """`request` completes "Please …" in a message to IT. It is None where the user can make the change."""

    cause: str
    request: str | None

    @property
    def remedy(self) -> str:
        if self.request is None:
            return "Change that under File > Options > Trust Center > Trust Center Settings > Add-ins."
        return (
            f'Send this to your IT department: "The Excel add-in pmxl cannot run, because {self.cause}. '
            f'Please {self.request}." {MEANWHILE}'
        )


def in_office(windows: Windows, version: str) -> list[Block]:
    return list(dict.fromkeys([*_bans(windows, version), *_managed_list(windows, version)]))


def in_windows(windows: Windows) -> list[Block]:
    return [*_attack_surface_rules(windows), *_smart_app_control(windows)]


def behind_error(error: BaseException, file: str) -> Block | None:
    """The policy that kept a program or a DLL from starting, if that is what the error means."""
    policy = _REFUSALS.get(getattr(error, "winerror", 0))
    return Block(f"{policy} refuses {file}", "allow that file") if policy else None


def _setting(windows: Windows, version: str, key: str, name: str) -> tuple[str, str | None]:
    """The value that holds, as text, and the policy that sets it."""
    found: tuple[str, str | None] = "", None
    for office, machine, policy in _OFFICE_SETTINGS:
        for its_name, value in windows.values(rf"{office}\{version}\{key}", machine=machine).items():
            if its_name.lower() == name:
                found = str(value), policy
    return found


def _bans(windows: Windows, version: str) -> Iterator[Block]:
    for key, name, meaning, request in _BANS:
        value, policy = _setting(windows, version, key, name)
        if value == "1":
            yield Block(f"under {policy} {meaning}", request) if policy else Block(meaning, None)


def _managed_list(windows: Windows, version: str) -> Iterator[Block]:
    """It gives an add-in's file 0 for blocked, 1 for always on, or 2 for the user's choice."""
    listed, policy = _setting(windows, version, r"Excel\Resiliency\AddinList", FILE_NAME)
    only_listed, restricting = _setting(windows, version, r"Excel\Resiliency", "restricttolist")
    request = f"put {FILE_NAME} on Excel's list of managed add-ins, with the value 2"
    if policy and listed == "0":
        yield Block(f"under {policy} the list of managed add-ins blocks it", request)
    elif restricting and only_listed == "1" and not listed:
        yield Block(f"under {restricting} only the list of managed add-ins may run", request)


def _attack_surface_rules(windows: Windows) -> Iterator[Block]:
    """They are set on the computer itself, by Intune or by a group policy. The last of these wins."""
    from_intune = str(windows.values(rf"{_DEFENDER}\Policy Manager", machine=True).get("ASRRules", ""))
    settings = [
        *windows.values(rf"Software\Microsoft\Windows Defender\{_RULES}", machine=True).items(),
        *re.findall(r"([^|=]+)=([^|]*)", from_intune),  # rule=mode|rule=mode
        *windows.values(rf"{_DEFENDER}\{_RULES}", machine=True).items(),
    ]
    modes = {rule.strip("{} ").lower(): str(mode).strip() for rule, mode in settings}
    for rule, title in _ATTACK_SURFACE_RULES.items():
        if modes.get(rule) in (_BLOCK, _WARN):
            yield Block(
                f"Defender's attack-surface rule '{title}' ({rule}) is on",
                f"exclude {FILE_NAME} and pmxl's python.exe from that rule, unless you already have",
            )


def _smart_app_control(windows: Windows) -> Iterator[Block]:
    if windows.values(_CODE_INTEGRITY, machine=True).get("VerifiedAndReputablePolicyState") == 1:
        yield Block(
            "Smart App Control is on, and stops unsigned programs and DLLs that Microsoft does not know",
            "sign pmxl's files, or tell me whether I may use it",
        )
