"""A row of workings for each component that has lives, which holds the advice of its study.

The columns `_advice_*` are the results of PM_PLAN_EACH. The template calls that function, and a plan from a
log reads the same figures from the tables of `live`.
"""

from pmxl.books.kit import rules, style
from pmxl.books.kit.book import Book
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import UNDO, for_a_planner, or_blank, when
from pmxl.books.kit.rules import Rule
from pmxl.books.kit.table import OVERFLOW, Column, EntryTable, scratch_table
from pmxl.functions.fleet_plan import ComponentAdvice

MOST = 200  # components with lives in the template
RATES = {
    "cost_rate": "cost rate",
    "baseline_cost_rate": "baseline cost rate",
    "failure_rate": "failure rate",
    "baseline_failure_rate": "baseline failure rate",
    "parts_rate": "rate of parts used",
}
_AFTER_THE_COSTS = "_study_current_tp,_study_name,life_component,life_times,life_status"
_EDITED = (
    "The lives, or a component that has lives, have changed since this copy was made. It can follow only "
    f"their costs. {UNDO}"
)


def label(name: str) -> str:
    """The header of a hidden column."""
    return name.strip("_").replace("_", " ").capitalize()


def as_planned(tp: str, is_the_plants: str) -> str:
    """A formula for the interval that the plan shows. One that the plant itself has named is not rounded."""
    return when(is_the_plants, tp, f"IFERROR({for_a_planner(tp)},{tp})")


def input_columns(row: str) -> list[Column]:
    """What Components gives for the study. `row` is a formula for its row of the workings."""

    def sound(name: str, rule: Rule) -> Column:
        cell = f"INDEX(row_{name},[_study_row])"
        return Column(f"_study_{name}", label(name), each=_if_used(when(rule.holds(cell), cell)))

    return [
        Column("_study_row", "Its row of the workings", style.WHOLE, each=or_blank(row)),
        sound("cost_pm", rules.POSITIVE),
        sound("cost_cm", rules.POSITIVE),
        sound("current_tp", rules.INTERVAL),
        sound("name", rules.NAME),
    ]


def _if_used(formula: str) -> str:
    return when('[_study_row]=""', '""', or_blank(formula))


def rate_columns() -> list[Column]:
    """For one part and one unit of time. They are means over every life curve that the lives allow."""
    cost = "[_study_cost_pm]*[_advice_{0}planned_rate]+[_study_cost_cm]*[_advice_{0}failure_rate]"
    formulas = {
        "cost_rate": cost.format(""),
        "baseline_cost_rate": cost.format("current_"),
        "failure_rate": "[_advice_failure_rate]+0",
        "baseline_failure_rate": "[_advice_current_failure_rate]+0",
        "parts_rate": "[_advice_planned_rate]+[_advice_failure_rate]",
    }
    return [
        Column(f"_expected_{name}", f"Expected {words}", style.PRECISE, each=_if_used(formulas[name]))
        for name, words in RATES.items()
    ]


def add(book: Book, rows: int) -> None:
    """The template's sheet, for the components that have rows on Lives."""
    results = [Column(f"_advice_{name}", label(name), style.GENERAL) for name in ComponentAdvice._fields]
    columns = [*input_columns("SMALL(_row_with_lives,[#])"), *results, *rate_columns()]
    table = scratch_table(book, "Studies", "The components that have lives.", columns, min(rows, MOST))
    call = or_blank(f"PM_PLAN_EACH(_study_cost_pm,_study_cost_cm,{_AFTER_THE_COSTS})")
    table.sheet.define("_advice", table.spread(call, results[0].name, results[-1].name))


def add_state(sheet: Workings, lives: EntryTable) -> None:
    """Define `_lives_note`, which is OK where all the lives are used, and `_lives_fault`, if none can be."""
    sheet.heading("The lives")
    # The costs are left out, so that a shared copy need not freeze them.
    sheet.why("_lives_note", "What pmxl says of them", "PM_PLAN_EACH", f"1,1,{_AFTER_THE_COSTS}")
    sheet.staleness("_advice", "Their advice is out of date")
    faults = {"_advice_stale": _EDITED, lives.overflows("life_times"): f"The lives {OVERFLOW}"}
    sheet.says("_lives_fault", "Why none can be used", faults)
