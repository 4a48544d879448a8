"""The decision logic, after reliability-centred maintenance. The first rule that holds gives the task.

No rule for a harmful or hidden failure reads a cost.
"""

from typing import NamedTuple

from pmxl.books.kit import style
from pmxl.books.kit.book import Book, height_of
from pmxl.books.kit.formulas import DASH, Formula, Value, first_of, first_sentence
from pmxl.books.kit.table import Column, table_sheet

TASKS = ("On condition", "Hard time", "Failure finding", "Servicing", "Run to failure", "Redesign")


class DecisionRule(NamedTuple):
    """When a task applies, its interval and its reason. The first that holds decides."""

    holds: str  # in the [columns] of the workings, as is the interval
    task: str
    interval: str
    reason: str


_TESTABLE = "N([row_test_tp])>=shortest_interval"
RULES = (
    DecisionRule(
        f"AND([row_hidden],[row_harmful],{_TESTABLE})",
        "Failure finding",
        "[row_test_tp]",
        "It is hidden and guards against harm. This test interval keeps it able to work "
        "at least {ROUND(100*safe_availability,6)} % of the time.",
    ),
    DecisionRule(
        f"AND([row_hidden],{_TESTABLE})",
        "Failure finding",
        "[row_test_tp]",
        "It is hidden, so only a test finds it. This interval keeps it able to work "
        "at least {ROUND(100*plain_availability,6)} % of the time.",
    ),
    DecisionRule(
        "[row_hidden]",
        "Redesign",
        DASH,
        "It is hidden, and no practical test interval keeps it available enough. Make it evident, "
        "or add a backup.",
    ),
    DecisionRule(
        "AND([row_harmful],ISNUMBER([row_check_tp]))",
        "On condition",
        "[row_check_tp]",
        "It can do harm and gives warning. Inspect at least {safe_checks} times in the warning time, "
        "whatever that costs.",
    ),
    DecisionRule(
        "AND([row_harmful],N([row_safe_tp])>=shortest_interval)",
        "Hard time",
        "[row_safe_tp]",
        "It can do harm, so risk sets the age, not cost: at most {ROUND(100*safe_share,6)} % fail "
        "before it, and at most one in {figure(safe_mtbf)} {time_unit}.",
    ),
    DecisionRule(
        "[row_harmful]",
        "Redesign",
        DASH,
        "It can do harm, and no practical inspection or replacement makes it safe. "
        "It must not be left to fail.",
    ),
    DecisionRule(
        "N([row_check_saving])>=MAX(least_saving,N([row_age_saving]))",
        "On condition",
        "[row_check_tp]",
        "It gives warning, and inspecting at least {plain_checks} times in the warning time "
        "is the cheapest task.",
    ),
    DecisionRule(
        "N([row_age_saving])>=least_saving",
        "Hard time",
        "[row_age_tp]",
        "It wears out, and replacing it at this age is the cheapest task.",
    ),
    DecisionRule(
        "ISNUMBER([row_service])",
        "Servicing",
        "[row_service]",
        "Lubricating or cleaning prevents it, and nothing given shows that another task would pay.",
    ),
    DecisionRule(
        "NOT([row_wears])",
        "Run to failure",
        DASH,
        "It does no harm and does not wear, so a new one is no safer. "
        "No inspection is possible or worth its cost.",
    ),
    DecisionRule(
        "TRUE",
        "Run to failure",
        DASH,
        "It does no harm, and no task saves {ROUND(100*least_saving,6)} % against running to failure.",
    ),
)

_NUMBERED = [(rule.holds, str(number)) for number, rule in enumerate(RULES, 1)]
FIRST_RULE = first_of(*_NUMBERED[:-1], otherwise=_NUMBERED[-1][1])
ITS_INTERVAL = f"CHOOSE([row_rule],{','.join(rule.interval for rule in RULES)})"

ITS_SAVING = first_of(
    ('[row_task]="On condition"', "[row_check_saving]"),
    ('[row_task]="Hard time"', "[row_age_saving]"),
    ('[row_task]="Run to failure"', "0"),
)

_TODAY = "replacing it every {figure([row_current_tp])} {time_unit}"
_ON_COST = {
    'AND([row_task]="Hard time",[row_interval]=[row_current_tp])': " Keep today's interval.",
    "N([_change])>=_small_change": f" That saves {{whole_percent([_change])}} against {_TODAY}.",
    "N([_change])<=-_small_change": f" That costs {{whole_percent(-[_change])}} more than {_TODAY}.",
    "ISNUMBER([_change])": " That costs what it does today.",
    "N([_saving])>0": " That saves {whole_percent([_saving])} against running to failure.",
}
_ON_RISK = {
    "AND([row_harmful],NOT([row_declared]))": " Its severity counts as harm.",
    'AND([row_wears],[row_task]="Failure finding")': " It wears, so each test must leave it as good as new.",
    'AND([row_task]="Run to failure",[row_rpn]>=high_rpn)': " Its risk is high, so consider a redesign.",
    'AND([row_harmful],[row_task]="Hard time",N([row_current_tp])>[_limit])': (
        " Today's interval is too long."
    ),
}
_ON_SERVICING = {
    'AND(ISNUMBER([row_service]),[row_task]<>"Servicing")': (
        " Also service it every {figure([row_service])} {time_unit}."
    )
}
# What follows the rule's reason, by subject.
REMARKS = {
    "cost": first_sentence(_ON_COST),
    "risk": "&".join(first_sentence({holds: words}) for holds, words in _ON_RISK.items()),
    "servicing": first_sentence(_ON_SERVICING),
    "life": first_sentence({'[_assumed_words]<>""': " {[_assumed_words]}"}),
}


def rules_sheet(book: Book) -> None:
    reasons = [_live(rule.reason) for rule in RULES]
    columns = (
        Column("", "Rule", style.WHOLE, 7, values=range(1, len(RULES) + 1)),
        Column("rule_task", "Task", style.WORDS, 18, values=[rule.task for rule in RULES]),
        Column("rule_reason", "When, and why", style.WORDS, 70, values=reasons, wrap=True),
    )
    intro = (
        "The first rule that fits a failure mode gives its task. "
        "Harm means harm to people or the environment. "
        "Cost enters only from rule 7, which no harmful or hidden failure reaches."
    )
    table_sheet(book, "Rules", "How a task is chosen", intro, columns).row_height(height_of(2))


def _live(reason: str) -> Value:
    """A reason that quotes an input waits until the inputs are sound."""
    return Formula(first_sentence({'input_fault=""': reason})) if "{" in reason else reason
