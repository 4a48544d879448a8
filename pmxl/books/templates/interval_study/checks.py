"""The study's checks: the warnings of `pmxl study`, and those that only a workbook needs."""

from pmxl.advice.cautions import CAUTIONS
from pmxl.books.kit.checks import ALTERED, Check, checks_sheet, example_check, file_check
from pmxl.books.kit.form import Workings
from pmxl.books.kit.sentence_formulas import condition
from pmxl.books.templates.interval_study.inputs import StudyInputs
from pmxl.books.templates.interval_study.wording import CELLS

_EXAMPLE_INPUTS = {
    "a cost": ["cost_pm", "cost_cm"],
    "today's interval": ["current_tp"],
    "use per year": ["use_per_year"],
}
_CHECKS = (
    *(Check(label, condition(holds, CELLS), words) for label, holds, words in CAUTIONS),
    Check(
        "The fit needed no assumption, and used every row", 'AND(NOT(_stepping),fit_note<>"OK")', "{fit_note}"
    ),
    Check("The step used every row", 'AND(_stepping,_step_note<>"OK")', "{_step_note}"),
    Check(
        "Each cost is either typed or built up",
        "AND(COUNT(cost_pm,cost_cm)=2,built_cost_cm>0)",
        "The cost build-up is not used, because both costs are typed. Clear them to use it.",
    ),
    Check(
        "The optimum is the lowest point of the cost curve",
        "N(cost_rate)>MIN(curve_cost)*(1+rounding_allowed)",
        f"The cost curve has a point below the optimum. {ALTERED}",
    ),
    Check(
        "The recommendation is the lowest point of the expected cost",
        "AND(NOT(_stepping),_advice_y>MIN(_cost_y)*(1+small_saving))",
        f"The expected cost has a point below the recommendation. {ALTERED}",
    ),
)


def add(sheet: Workings, given: StudyInputs, *, is_example: bool) -> None:
    sheet.setting("rounding_allowed", "Rounding allowed on the cost curve", 1e-6, "0.0E+00")
    of_example = []
    if is_example:
        of_example.append(example_check(sheet, ["life_times"], _EXAMPLE_INPUTS, "Lives"))
        # No formula reads it, but a release promised its name.
        sheet.setting("example_location_input", "Its total of location_input", 0)
    # A warning from the file's other columns holds only while the lives are still those of the file.
    total = float(sum(life for life in sheet.book.typed["life_times"] if isinstance(life, float)))
    unchanged = f"ABS(SUM(life_times)-{total:.15G})<={total * 1e-9:.3G}"
    label = "The file shows nothing against one interval"
    of_file = (file_check(label, unchanged, warning) for warning in given.warnings)
    checks_sheet(sheet.book, (*of_example, *of_file, *_CHECKS))
