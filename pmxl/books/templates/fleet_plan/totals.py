"""The fleet's totals, and the checks on them."""

from pmxl.advice.cautions import CHEAP_FAILURE_WARNING
from pmxl.books.kit import style
from pmxl.books.kit.book import Book
from pmxl.books.kit.checks import Check, checks_sheet
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import NEEDS_PMXL, NO_PMXL, first_sentence, sentence
from pmxl.books.kit.leftovers import leftovers_check
from pmxl.books.kit.table import EntryTable


def add(book: Book, components: EntryTable, *, logged: bool) -> Workings:
    sheet = Workings(book, "Totals")
    _counts(sheet, logged)
    sheet.heading("Sums")
    for name, label, unit in (
        ("cost", "Cost", "{currency}"),
        ("baseline_cost", "Baseline cost", "{currency}"),
        ("saving", "Saving", "{currency}"),
        ("failures", "Failures", ""),
        ("baseline_failures", "Baseline failures", ""),
        ("parts", "Parts used", ""),
    ):
        sheet.result(f"total_{name}", label + " {per_period}", f"SUM(row_{name})", style.MONEY, unit)
    share = "IF(total_baseline_cost>0,total_saving/total_baseline_cost,0)"
    sheet.result("saving", "Saving, as a share of the baseline", share, style.PERCENT)
    sheet.setting("least_saving", "Least saving to mention", 0.0005, "0.00%")
    sheet.setting("rounding_allowed", "Rounding allowed in the checks", 1e-6, "0.0E+00")
    _state(sheet, components)
    if logged:
        sheet.setting("_least_move", "Change of an interval that outdates Due and Spares", 0.05, "0%")
        sheet.over_ranges(
            "_components_moved", "Intervals that moved", _counted("(_row_moved=1)"), style.WHOLE
        )
        sheet.words(
            "_out_of_date", "For their titles", first_sentence({"_components_moved>0": " (out of date)"})
        )
    sheet.units()
    return sheet


def _counts(sheet: Workings, logged: bool) -> None:
    sheet.heading("Components")
    counts = {
        "listed": ("Listed", "COUNT(row_key)"),
        "planned": ("In the plan", "COUNT(row_saving)"),
        "left_out": ("Left out", "components_listed-components_planned"),
        "replaced": ("Replaced at an interval", "COUNT(plan_tp)"),
        "with_today": ("With today's interval given", _counted('IFERROR(row_current_tp<>"",FALSE)')),
        "cheap_failure": (
            "Failure costs no more than planned work",
            _counted("IFERROR(row_cost_cm<=row_cost_pm,FALSE)"),
        ),
        "dearer": (
            "Dearer than the baseline",
            _counted("IFERROR(row_saving<-rounding_allowed*row_cost,FALSE)"),
        ),
    }
    if logged:
        counts["changed"] = ("Added, or with another curve than the log's", _counted("(row_advised<>1)"))
        counts["warned"] = ("With notes or warnings", 'SUM(IF(study_notes<>"",1,0))')
    for name, (label, formula) in counts.items():
        sheet.over_ranges(f"components_{name}", label, formula, style.WHOLE)


def _counted(condition: str) -> str:
    return f"SUM(ISNUMBER(row_saving)*{condition})"


def _state(sheet: Workings, components: EntryTable) -> None:
    sheet.heading("Can the plan be calculated?")
    beyond = f"OR({components.overflows('component_scale')},COUNT(component_scale)>COUNT(row_scale))"
    sheet.result("rows_beyond", "There are rows past the end of the table", beyond, style.GENERAL)
    problem = {
        NO_PMXL: NEEDS_PMXL,
        'input_fault<>""': "On the Inputs sheet: {input_fault}",
        "rows_beyond": "The components run past the end of their table, which holds {whole(rows_held)}.",
        "components_listed=0": "Enter the components on the Components sheet.",
        "components_planned=0": "No component can be planned. The Plan sheet gives the reason for each.",
    }
    sheet.result(
        "rows_held", "Rows that it holds", "MIN(ROWS(row_number),ROWS(component_scale)-1)", style.WHOLE
    )
    sheet.words("problem", "First thing to mend", first_sentence(problem), lines=2)
    sheet.result("ready", "Ready", 'problem=""', style.GENERAL)


_ALTERED = "A formula may have been changed."
_LEFT_OUT = Check(
    "Every component is in the plan",
    "components_left_out>0",
    sentence(
        "Left out of the plan and its totals: {whole(components_left_out)} of {whole(components_listed)} "
        "components. The foot of the Plan sheet gives the reasons."
    ),
)
_CHEAP_FAILURE = Check(
    "Failures cost more than planned work",
    "components_cheap_failure>0",
    sentence(f"For {{whole(components_cheap_failure)}} of the components: {CHEAP_FAILURE_WARNING}"),
)
_ADDS_UP = Check(
    "The ranked plan adds up to the totals",
    "ABS(SUM(plan_cost)-total_cost)>rounding_allowed*total_cost",
    sentence(f"The Plan sheet does not add up to the totals. {_ALTERED}"),
)
_OF_OPTIMA = (
    Check(
        "No interval costs more than its baseline",
        "components_dearer>0",
        sentence(f"An interval costs more than its baseline, so it is not the optimum. {_ALTERED}"),
    ),
)
_OF_RECOMMENDATIONS = (
    Check(
        "Every interval is a recommendation",
        "components_changed>0",
        sentence(
            "Components that were added, or whose shape, scale or location was changed: "
            "{whole(components_changed)}. Their intervals take that one curve as exact."
        ),
    ),
    Check(
        "Due and Spares agree with the plan",
        "_components_moved>0",
        sentence(
            "Intervals that have moved: {whole(_components_moved)}. The plan follows, but Due, Spares and "
            "the work ahead do not. For those, run pmxl fleet again with the new costs."
        ),
    ),
    Check(
        "No study gave a warning",
        "components_warned>0",
        sentence(
            "Components with notes or warnings: {whole(components_warned)}. "
            "Read them on the Components sheet before you act."
        ),
    ),
)


def checks(book: Book, sheet: Workings, *, logged: bool) -> None:
    particular = _OF_RECOMMENDATIONS if logged else (_leftovers(sheet), *_OF_OPTIMA)
    checks_sheet(book, (_LEFT_OUT, *particular, _CHEAP_FAILURE, _ADDS_UP))


def _leftovers(sheet: Workings) -> Check:
    names = ("scale", "shape", "location", "cost_pm", "cost_cm", "installed", "current_tp")
    columns = [f"component_{name}" for name in names]
    return leftovers_check(sheet, columns, {"use per year": ["use_per_year"]}, "Components")
