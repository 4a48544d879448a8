"""What an input accepts. One rule gives both the cell's validation and the formula that checks it.

Validation only stops typing. A pasted value gets past it, so the formulas check again.
"""

from dataclasses import dataclass

from pmxl.books.kit.formulas import RUN_TO_FAILURE, quoted


@dataclass(frozen=True)
class Rule:
    allowed: str  # completes "... must be"
    validation: dict[str, object]
    test: str  # a formula in {0} that is TRUE for a good value

    def holds(self, cell: str) -> str:
        """A formula that is TRUE where the cell's value is good."""
        return self.test.format(cell)

    def broken(self, cell: str, *, required: bool) -> str:
        """A formula that is TRUE for a bad value. A blank is one only where a value is required."""
        wrong = f"NOT({self.holds(cell)})"
        return wrong if required else f'IFERROR(AND({cell}<>"",{wrong}),TRUE)'

    def demand(self, label: str) -> str:
        """The sentence that says what `label` must be."""
        return f"{label} must be {self.allowed}."

    def fault(self, cell: str, label: str, *, required: bool) -> str:
        """A formula for the sentence that says what is wrong with the cell, or "" if nothing is."""
        wrong = quoted(self.demand(label))
        missing = quoted(f"{label} is missing.") if required else '""'
        return f'IFERROR(IF({cell}="",{missing},IF({self.holds(cell)},"",{wrong})),{wrong})'

    def options(self) -> dict[str, object]:
        """For XlsxWriter's data validation."""
        message = self.demand("This")
        return {**self.validation, "error_title": "Check this value", "error_message": message}


def _number(allowed: str, condition: str, **validation: object) -> Rule:
    return Rule(allowed, {"validate": "decimal", **validation}, f"IF(ISNUMBER({{0}}),{condition},FALSE)")


def whole_between(least: int, most: int) -> Rule:
    condition = f"AND({{0}}>={least},{{0}}<={most},{{0}}=INT({{0}}))"
    allowed = f"a whole number from {least} to {most}"
    return _number(allowed, condition, validate="integer", criteria="between", minimum=least, maximum=most)


def one_of(*words: str) -> Rule:
    """A menu. Letter case and surrounding spaces do not count."""
    matches = ",".join(f"TRIM({{0}})={quoted(word)}" for word in words)
    allowed = f"{', '.join(words[:-1])} or {words[-1]}"
    return Rule(allowed, {"validate": "list", "source": list(words)}, f"IFERROR(OR({matches}),FALSE)")


def status(*words: str) -> Rule:
    """A menu of statuses. pmxl knows more words than a menu holds, so another word is only queried."""
    menu = one_of(*words)
    return Rule("a status, such as F or S", menu.validation | {"error_type": "warning"}, menu.test)


def custom(allowed: str, test: str) -> Rule:
    """Any other rule. Validation uses `test` too, with {0} as the cell."""
    return Rule(allowed, {"validate": "custom"}, test)


NUMBER = _number("a number", "TRUE", criteria="between", minimum=-1e300, maximum=1e300)
POSITIVE = _number("a number above 0", "{0}>0", criteria=">", value=0)
NOT_NEGATIVE = _number("a number, 0 or more", "{0}>=0", criteria=">=", value=0)
COUNT = _number(
    "a whole number, 0 or more", "AND({0}>=0,{0}=INT({0}))", validate="integer", criteria=">=", value=0
)
FRACTION = custom("above 0 % and below 100 %", "IF(ISNUMBER({0}),AND({0}>0,{0}<1),FALSE)")
CHANCE = _number("from 0 % to 100 %", "AND({0}>=0,{0}<=1)", criteria="between", minimum=0, maximum=1)
INTERVAL = custom(
    "a number above 0, or run to failure", f"IF(ISNUMBER({{0}}),{{0}}>0,{{0}}={RUN_TO_FAILURE})"
)
NAME = Rule(
    "text of at most 255 characters",
    {"validate": "length", "criteria": "<=", "value": 255},
    "NOT(ISERROR({0}))",
)
