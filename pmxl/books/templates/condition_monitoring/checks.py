"""The checks on the comparison."""

from collections.abc import Sequence

from pmxl.advice import cautions
from pmxl.advice.monitoring import answer
from pmxl.books.kit import style
from pmxl.books.kit.checks import ALTERED, Check, checks_sheet, example_check, file_check
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import or_blank, when
from pmxl.books.templates.condition_monitoring.without_readings import DISTANCES
from pmxl.core.monitoring.selection import FEW_FAILURES

_EXAMPLE_INPUTS = {
    "a cost": ["cost_pm", "cost_cm", "cost_monitoring"],
    "a signal": ["signal_new", "signal_now"],
    "the location": ["location_input"],
    "use per year": ["use_per_year"],
}
_LONGEST_WARNING = 2000  # characters, well within what a formula may hold
_EMPIRICAL = 'TRIM(signal_method)="empirical"'
_OF_BOTH = (
    Check(
        "A failure costs more than a planned replacement", "cost_cm<=cost_pm", cautions.CHEAP_FAILURE_WARNING
    ),
    Check(
        "The readings can be used",
        "AND(_has_readings,NOT(_leads),NOT(_facts_stale))",
        "These figures take the signal as watched all the time. {_readings_problem}",
    ),
)
_OF_READINGS = (
    Check("Enough units have failed", "_failures<_few_failures", answer.FEW_FAILURES_WARNING),
    Check("Units were read from early on", "_first_read>_late_start", answer.LATE_START_WARNING),
    Check(
        "Most failures give a warning", "AND(_on_signal,N(_missed)>_many_missed)", answer.MANY_MISSED_WARNING
    ),
    Check("Units were left to fail", "_taken_out_on_warning", answer.TAKEN_OUT_WARNING),
    Check(
        "Every unit in service is listed",
        "_in_service>ROWS(_verdict)",
        "Only {ROWS(_verdict)} units in service are listed and counted. pmxl monitor lists all.",
    ),
)
_OF_THE_PAPER = (
    Check(
        "The signal's figures are up to date",
        "optimal_sp_stale",
        "Predictive maintenance is left out, because this copy cannot recalculate it.",
    ),
    Check(
        "There are enough objects",
        "objects<few_objects",
        "There are fewer than {few_objects} objects, and every policy takes them as typical. "
        "Treat this as a first estimate.",
    ),
    Check(
        "A Weibull curve fits the signals, where one is used",
        f"AND(signal_current,NOT({_EMPIRICAL}),ISNUMBER(signals_p_value),signals_p_value<poor_fit_p_value)",
        "A Weibull curve does not fit the signals well. Set the method to empirical, "
        "and see if the answer holds.",
    ),
    Check(
        "A Weibull curve fits the lives",
        "AND(ISNUMBER(lives_p_value),lives_p_value<poor_fit_p_value)",
        "A Weibull curve does not fit the lives well, so the cost of the fixed interval may be wrong.",
    ),
    Check(
        "Counting failures has enough objects behind it",
        f"AND({_EMPIRICAL},objects<few_to_count)",
        "With so few objects, the empirical method flatters monitoring: "
        "it allows for no failure earlier than those seen.",
    ),
    Check(
        "Monitoring wins or loses by a clear margin",
        "IF(signal_helps,ABS(predictive_cost_rate/interval_cost_rate-1)<close_call,FALSE)",
        "With and without monitoring, the costs are within {percent(close_call)} of each other. "
        "That is too close for these data to settle.",
    ),
    Check("The best signal needed no caveat", 'AND(signal_helps,signal_note<>"OK")', "{signal_note}"),
    Check("The fit needed no assumption", 'fit_note<>"OK"', "{fit_note}"),
    Check(
        "Today's signal is on the way to failure",
        "AND(ISNUMBER(signal_now),direction*(N(signal_now)-signal_new)<0)",
        "Today's signal is better than a new part's, so its time left is that of a new part. Check both.",
    ),
    Check(
        "The optimum is the lowest point of the cost curve",
        "AND(signal_helps,NOT(curve_rate_stale),free_cost_rate>MIN(curve_rate)*(1+rounding_allowed))",
        f"The cost curve has a point below the optimum. {ALTERED}",
    ),
)


def add(sheet: Workings, *, is_example: bool, warnings: Sequence[str]) -> None:
    """`warnings` are those about the file that the readings came from."""
    sheet.heading("For the checks")
    # In a cell, because LibreOffice cannot tell a 0 from a skipped argument while it opens a file.
    sheet.setting("no_distance", "Location for the signals' distances from new", 0)
    for name, data, location in ("lives", "object_lives", '"auto"'), ("signals", DISTANCES, "no_distance"):
        p_value = or_blank(f'INDEX(WEIBULL3_GOF({data},"","",{location}),1,2)')
        sheet.over_ranges(f"{name}_p_value", f"Test of fit of the {name}, p value", p_value, "0.0000")
    sheet.setting("poor_fit_p_value", "Poor fit: p value under", cautions.POOR_FIT_P_VALUE)
    sheet.setting("small_saving", "Small saving: under", cautions.SMALL_SAVING, style.WHOLE_PERCENT)
    # The signal's costs rest on the lives as they were, and the others on the curve fitted to them.
    gap = "ABS(mean_life*objects/SUM(IFERROR(object_lives*1,0))-1)"
    label = "Close call: that, plus the fit's error in mean life"
    sheet.over_ranges("close_call", label, when("_paper_ready", f"small_saving+{gap}"), style.PERCENT)
    sheet.setting("few_objects", "Too few objects: under", 10)
    sheet.setting("few_to_count", "Too few for the empirical method: under", 30)
    sheet.setting("rounding_allowed", "Rounding allowed on the cost curve", 1e-6, "0.0E+00")
    sheet.setting("_few_failures", "Too few failures with readings: under", FEW_FAILURES)
    sheet.setting("_late_start", "A late first reading: past this share of life", answer.LATE_START)
    sheet.setting("_many_missed", "Many fail first: over", answer.MANY_MISSED, style.WHOLE_PERCENT)
    checks = [
        *_OF_BOTH,
        *(check._replace(fails=when("_leads", check.fails, "FALSE")) for check in _OF_READINGS),
        *(check._replace(fails=when("_leads", "FALSE", check.fails)) for check in _OF_THE_PAPER),
    ]
    if warnings:
        of_file = " ".join(warnings)[:_LONGEST_WARNING]
        checks.append(file_check("The file needed no assumption", "TRUE", of_file))
    if is_example:
        checks.insert(0, example_check(sheet, ["object_lives", "object_signals"], _EXAMPLE_INPUTS, "Objects"))
    checks_sheet(sheet.book, checks)
