"""The comparison's checks."""

from pmxl.advice import cautions
from pmxl.books.kit import style
from pmxl.books.kit.checks import ALTERED, Check, checks_sheet, example_check, wrong_unit_settings
from pmxl.books.kit.form import Workings

_EXAMPLE_INPUTS = {
    "the shape": ["shape"],
    "the scale": ["scale"],
    "a cost": ["cost_pm", "cost_cm"],
    "a downtime": ["down_pm", "down_cm"],
    "use per year": ["use_per_year"],
}
_LOWER = "AND({0}_points>0,N({0}_cost_rate)>MIN({0}_curve)*(1+rounding_allowed))"
_CHECKS = (
    Check(
        "Today's interval is in the unit of the scale",
        "IF(_scheduled,OR(_times_too_short*current_tp<mean_life,current_tp>_times_too_long*mean_life),FALSE)",
        "Today's interval of {figure(current_tp)} is far from the mean life of {figure(mean_life)}. "
        "Check that both are in {time_unit}.",
    ),
    Check(
        "Block replacement is up to date",
        "block_stale",
        "To compare block replacement again, make the change in the original workbook, or undo it.",
    ),
    Check(
        "A low failure cost does not decide the answer",
        "AND(cost_cm<=cost_pm,best_policy=1)",
        cautions.CHEAP_FAILURE_WARNING,
    ),
    Check(
        "Minimal repair can be compared",
        "shape<1",
        "Minimal repair is left out: with a shape under 1 it has no cost rate that lasts. "
        "An old part then fails less often than a new one, so repair it where you can.",
    ),
    Check(
        "The interval is not far beyond the part's life",
        "AND(best_policy=4,N(best_tp)>far_beyond*mean_life)",
        "The interval is over {far_beyond} times the mean life. "
        "Check that the part can be repaired so often, and extend the interval in steps.",
    ),
    Check(
        "The saving is worth having", "AND(best_policy>1,saving<small_saving)", cautions.SMALL_SAVING_WARNING
    ),
    Check(
        "Both downtimes are given, or neither",
        "COUNT(down_pm,down_cm)=1",
        "Availability needs both downtimes. Enter the other one on the Inputs sheet.",
    ),
    Check(
        "Downtime is shorter than life",
        "MAX(N(down_pm),N(down_cm))>mean_life",
        "A downtime is longer than the mean life. Check that it is in {time_unit}, as the scale is.",
    ),
    Check(
        "Each optimum is the lowest point of its cost curve",
        f"OR({','.join(map(_LOWER.format, ('age', 'block', 'repair')))})",
        f"A cost curve has a point below its optimum. {ALTERED}",
    ),
)


def add(sheet: Workings) -> None:
    sheet.heading("Thresholds for the checks")
    sheet.setting("small_saving", "Small saving: under", cautions.SMALL_SAVING, style.WHOLE_PERCENT)
    sheet.setting("far_beyond", "Far beyond its life: over", 3, unit="× the mean life")
    sheet.setting("rounding_allowed", "Rounding allowed on the cost curves", 1e-5, "0.0E+00")
    wrong_unit_settings(sheet)
    checks_sheet(sheet.book, (example_check(sheet, ["shape", "scale"], _EXAMPLE_INPUTS), *_CHECKS))
