"""Counts over all failure modes, and the checks on them."""

from pmxl.advice.facts import THRESHOLDS
from pmxl.books.kit import style
from pmxl.books.kit.checks import Check, checks_sheet, example_check, wrong_unit_settings
from pmxl.books.kit.entries import overflow
from pmxl.books.kit.form import Workings
from pmxl.books.kit.table import EntryTable
from pmxl.core.next_step.decision import WORTH_CHANGING

_COUNTS = {
    "listed": ("Listed", "COUNT(row_used)"),
    "decided": ("With a decision", "COUNT(row_rule)"),
    "left_out": ("Without one", "modes_listed-modes_decided"),
    "scheduled": ("With a task at an interval", "COUNT(row_interval)"),
    "redesigned": ("To redesign", 'COUNTIF(row_task,"Redesign")'),
    "unmaintained": ("Run to failure", 'COUNTIF(row_task,"Run to failure")'),
    "harmful": ("Can do harm", "SUM(1*(row_harmful=TRUE))"),
    "upgraded": ("Of those, by their severity alone", "SUM((row_harmful=TRUE)*(row_declared=FALSE))"),
    "urgent": ("With a high risk priority number", 'COUNTIF(row_rpn,">="&high_rpn)'),
    "risky": ("Of those, run to failure", 'SUM((row_task="Run to failure")*(row_rpn>=high_rpn))'),
    "exposed": (
        "Harmful or hidden, yet unprotected",
        'SUM(((row_harmful=TRUE)+(row_hidden=TRUE)>0)*((row_task="Run to failure")+(row_task="Servicing")))',
    ),
}
_CHECKS = (
    Check(
        "No harmful or hidden failure is left to happen",
        "modes_exposed>0",
        "A harmful or hidden failure has no task that guards against it. A formula has been changed.",
    ),
    Check(
        "Every row has a task",
        "modes_left_out>0",
        "Rows without a task: {modes_left_out}, at the foot of Tasks. {first_unsound}",
    ),
    Check(
        "The limits are in the unit of time",
        "AND(_year>0,OR(safe_mtbf<_year,_shortest_in_a_year*shortest_interval>_year))",
        "On the Inputs sheet, the least time between failures is {figure(safe_mtbf)} {time_unit} and the "
        "shortest practical interval {figure(shortest_interval)} {time_unit}. Check their unit.",
    ),
    Check(
        "So are the times of each row",
        "COUNT(_wrong_unit)>0",
        "“{INDEX(row_name,MATCH(1,_wrong_unit,0))}” has an interval or a warning time that is very short or "
        "very long for its life. Check that all are in {time_unit}. Such rows in all: {COUNT(_wrong_unit)}.",
    ),
    Check(
        "No safe interval rests on assumed wear",
        "COUNT(_wear_assumed)>0",
        "The interval of “{INDEX(row_name,MATCH(1,_wear_assumed,0))}” is safe only if it wears as was "
        "assumed. Confirm that from lives or from the maker. Such rows in all: {COUNT(_wear_assumed)}.",
    ),
    Check(
        "Severity and consequence agree",
        "modes_upgraded>0",
        "Rows with a severity of {safe_severity} or more but no safety or environmental consequence: "
        "{modes_upgraded}. They are treated as harmful. Correct one or the other.",
    ),
    Check(
        "No high risk is run to failure",
        "modes_risky>0",
        "Run to failure despite a high risk priority number: {modes_risky}. Consider a redesign.",
    ),
    Check(
        "Harm asks for at least as much care as cost",
        "OR(safe_availability<plain_availability,safe_checks<plain_checks)",
        "On the Inputs sheet, a limit for harmful failures is looser than the one for the others.",
    ),
)
_EXAMPLE_COLUMNS = ("scale", "cost_pm", "cost_cm", "warning", "cost_check", "service")
_EXAMPLE_INPUTS = {
    "limits for harm": ["safe_mtbf", "safe_share", "safe_availability"],
    "other limits": ["plain_availability", "shortest_interval"],
    "use per year": ["use_per_year"],
}


def fill(sheet: Workings, modes: EntryTable) -> None:
    sheet.heading("Failure modes")
    for name, (label, formula) in _COUNTS.items():
        sheet.over_ranges(f"modes_{name}", label, formula, style.WHOLE)
    sheet.count("_modes_assumed", "With an assumed life", "COUNT(_assumed_shape)")
    sheet.heading("Thresholds")
    sheet.setting("_worth_changing", "Today's age is kept below a saving of", WORTH_CHANGING, style.PERCENT)
    sheet.setting("_small_change", "A change of cost counts from", THRESHOLDS["small_saving"], style.PERCENT)
    sheet.setting("_shortest_in_a_year", "The shortest practical interval fits into a year", 26, unit="times")
    wrong_unit_settings(sheet)
    sheet.heading("Can the tasks be chosen?")
    first = "“{INDEX(task_name,modes_decided+1)}”: {INDEX(row_fault,INDEX(task_row,modes_decided+1))}"
    sheet.says("first_unsound", "The first row to mend", {'AND(modes_left_out>0,input_fault="")': first})
    faults = {
        **overflow(sheet, modes, "mode", "severity"),
        "modes_listed=0": "Enter the failure modes on the Failure modes sheet.",
        "modes_decided=0": "No row can be decided yet. {first_unsound}",
    }
    sheet.readiness(faults)
    sheet.units()


def checks(sheet: Workings) -> None:
    columns = [f"mode_{name}" for name in _EXAMPLE_COLUMNS]
    checks_sheet(sheet.book, (*_CHECKS, example_check(sheet, columns, _EXAMPLE_INPUTS, "Failure modes")))
