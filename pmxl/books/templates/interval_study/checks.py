"""The study's checks. The warnings on the advice are those of `pmxl study`, word for word."""

from pmxl.advice import cautions
from pmxl.books.kit import style
from pmxl.books.kit.book import Book
from pmxl.books.kit.checks import Check, checks_sheet
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import first_sentence, quoted
from pmxl.books.kit.leftovers import leftovers_check

_EXAMPLE_INPUTS = {
    "a cost": ["cost_pm", "cost_cm"],
    "the location": ["location_input"],
    "today's interval": ["current_tp"],
    "use per year": ["use_per_year"],
}
_CHECKS = (
    Check(
        "A failure costs more than a planned replacement",
        "used_cost_cm<=used_cost_pm",
        quoted(cautions.CHEAP_FAILURE_WARNING),
    ),
    Check("There are enough failures", "failures<few_failures", quoted(cautions.FEW_FAILURES_WARNING)),
    Check(
        "The test of fit, where the lives allow one, finds no fault",
        "AND(ISNUMBER(fit_p_value),fit_p_value<poor_fit_p_value)",
        first_sentence(
            {"N(open_p_value)>=poor_fit_p_value": cautions.POOR_LOCATION_WARNING}, cautions.POOR_FIT_WARNING
        ),
    ),
    Check(
        "Running to failure is not advised from young parts alone",
        "AND(ISTEXT(plan_tp),used_cost_cm>used_cost_pm,mean_life>far_beyond*longest_life)",
        quoted(cautions.UNSEEN_WEAR_WARNING),
    ),
    Check(
        "The interval is not far beyond the longest life",
        "N(plan_tp)>far_beyond*longest_life",
        quoted(cautions.FAR_BEYOND_WARNING),
    ),
    Check(
        "The interval does not rest on a period free of failures that the fit lacks",
        "AND(advised,ISTEXT(known_location),ISNUMBER(recommended_high),recommended_tp<first_failure,"
        "OR(ISTEXT(optimal_tp),N(optimal_tp)>far_beyond*N(recommended_high)))",
        quoted(cautions.FAILURE_FREE_WARNING),
    ),
    Check(
        "The saving is worth having",
        "AND(ISNUMBER(plan_tp),stated_saving<small_saving)",
        quoted(cautions.SMALL_SAVING_WARNING),
    ),
    Check("The fit needed no assumption, and used every row", 'fit_note<>"OK"', "fit_note"),
    Check(
        "Each cost is either typed or built up",
        "AND(COUNT(cost_pm,cost_cm)=2,built_cost_cm>0)",
        quoted("The cost build-up is not used, because both costs are typed. Clear them to use it."),
    ),
    Check(
        "The optimum is the lowest point of the cost curve",
        "cost_rate>MIN(curve_cost)*(1+rounding_allowed)",
        quoted("The cost curve has a point below the optimum. A formula may have been changed."),
    ),
)


def add(book: Book, sheet: Workings, *, is_example: bool) -> None:
    sheet.heading("Thresholds for the checks")
    sheet.setting("few_failures", "Too few failures: under", cautions.FEW_FAILURES)
    sheet.setting("poor_fit_p_value", "Poor fit: p value under", cautions.POOR_FIT_P_VALUE)
    sheet.setting("far_beyond", "Far beyond the data: over", cautions.FAR_BEYOND, unit="× longest life")
    sheet.setting("small_saving", "Small saving: under", cautions.SMALL_SAVING, style.WHOLE_PERCENT)
    sheet.setting("rounding_allowed", "Rounding allowed on the cost curve", 1e-6, "0.0E+00")
    leftovers = [leftovers_check(sheet, ["life_times"], _EXAMPLE_INPUTS, "Lives")] if is_example else []
    checks_sheet(book, (*leftovers, *_CHECKS))
