"""The fleet's totals, and the checks on them."""

from pmxl.advice.cautions import CHEAP_FAILURE_WARNING
from pmxl.advice.facts import THRESHOLDS
from pmxl.books.kit import style
from pmxl.books.kit.checks import ALTERED, Check, checks_sheet, example_check
from pmxl.books.kit.entries import overflow
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import CURRENCY, or_blank
from pmxl.books.kit.table import EntryTable
from pmxl.books.templates.fleet_plan import studies
from pmxl.core.next_step import Action

_LIVES_NOTE = "On the Lives sheet: {_lives_note}"
_LIVES_UNUSED = Check("All the lives are used", 'AND(COUNTA(life_times)>1,_lives_note<>"OK")', _LIVES_NOTE)
_WRONG_UNIT = Check(
    "Today's intervals are in the unit of the lives",
    "_wrong_units>0",
    "Intervals for today that are far from the part's life: {whole(_wrong_units)}, such as that of "
    "{_first_wrong_unit}. Check that they are in {time_unit}: six months in hours is 4,380, not 6.",
)
_LEFT_OUT = Check(
    "Every component is in the plan",
    "components_left_out>0",
    "Left out of the plan and its totals: {whole(components_left_out)} of {whole(components_listed)} "
    "components. The foot of the Plan sheet gives the reasons.",
)
_CHEAP_FAILURE = Check(
    "Failures cost more than planned work",
    "components_cheap_failure>0",
    f"For {{whole(components_cheap_failure)}} of the components: {CHEAP_FAILURE_WARNING}",
)
_ADDS_UP = Check(
    "The ranked plan adds up to the totals",
    "ABS(SUM(plan_cost)-total_cost)>rounding_allowed*total_cost",
    f"The Plan sheet does not add up to the totals. {ALTERED}",
)
_IS_OPTIMAL = Check(
    "No interval costs more than its baseline",
    "components_dearer>0",
    f"An interval costs more than its baseline, so it is not the optimum. {ALTERED}",
)
_OF_A_LOG = (
    Check(
        "Every component follows its study",
        "components_changed>0",
        "Components that were added, or whose shape, scale or location was changed: "
        "{whole(components_changed)}. Their intervals take that one curve as exact.",
    ),
    Check(
        "Each step starts from today's interval",
        "_todays_changed>0",
        "Intervals for today that differ from the log's: {whole(_todays_changed)}. Their savings follow, "
        "but their steps start from the old ones. Run pmxl fleet again with these in the costs file.",
    ),
    Check(
        "Due and Spares agree with the plan",
        "_components_moved>0",
        "Intervals that have moved: {whole(_components_moved)}. The plan follows, but Due, Spares and "
        "the work ahead do not. For those, run pmxl fleet again with the new costs.",
    ),
    Check(
        "No study gave a warning",
        "components_warned>0",
        "Components with notes or warnings: {whole(components_warned)}. "
        "Read them on the Components sheet before you act.",
    ),
)


def fill(sheet: Workings, components: EntryTable, lives: EntryTable | None) -> None:
    """A plan from a log has no `lives` to type."""
    logged = lives is None
    _counts(sheet, logged)
    sheet.heading("Sums")
    for name, label, unit in (
        ("cost", "Cost", CURRENCY),
        ("baseline_cost", "Baseline cost", CURRENCY),
        ("saving", "Saving", CURRENCY),
        ("failures", "Failures", ""),
        ("baseline_failures", "Baseline failures", ""),
        ("parts", "Parts used", ""),
    ):
        sheet.result(f"total_{name}", label + " {per_period}", f"SUM(row_{name})", style.MONEY, unit)
    share = "IF(total_baseline_cost>0,total_saving/total_baseline_cost,0)"
    sheet.share("saving", "Saving, as a share of the baseline", share)
    sheet.setting("least_saving", "Least saving to mention", 0.0005, "0.00%")
    sheet.setting("_slight_saving", "Hardly worth a change: under", THRESHOLDS["small_saving"], "0%")
    sheet.setting("rounding_allowed", "Rounding allowed in the checks", 1e-6, "0.0E+00")
    _wrong_units(sheet)
    if lives:
        studies.add_state(sheet, lives)
    _state(sheet, components, lives)
    if logged:
        sheet.setting("_least_move", "Change of an interval that outdates Due and Spares", 0.05, "0%")
        sheet.count("_components_moved", "Intervals that moved", "SUM(_study_moved)")
        sheet.count("_todays_changed", "Other intervals for today", "COUNTIF(_today_changed,TRUE)")
        sheet.says("_out_of_date", "For their titles", {"_components_moved>0": " (out of date)"})
    sheet.units()


def _counts(sheet: Workings, logged: bool) -> None:
    sheet.heading("Components")

    def count(name: str, label: str, formula: str) -> None:
        sheet.over_ranges(name, label, formula, style.WHOLE)

    def planned(name: str, label: str, condition: str) -> None:
        count(name, label, f'SUM((row_saving<>"")*{condition})')

    count("components_listed", "Listed", "COUNT(row_key)")
    count("components_planned", "In the plan", "COUNT(row_saving)")
    count("components_left_out", "Left out", "components_listed-components_planned")
    count("components_replaced", "Replaced at an interval", "COUNT(plan_tp)")
    planned("components_with_today", "With today's practice known", 'IFERROR(_row_today<>"",FALSE)')
    is_cheap = "IFERROR(row_cost_cm<=row_cost_pm,FALSE)"
    planned("components_cheap_failure", "Failure costs no more than planned work", is_cheap)
    is_dearer = "(row_advised<>1)*IFERROR(row_saving<-rounding_allowed*row_cost,FALSE)"
    planned("components_dearer", "Dearer than the baseline", is_dearer)
    planned("_components_studied", "Following a study", "(row_advised=1)")
    sheet.count("_components_kept", "Left as they are", f'COUNTIF(plan_action,"{Action.KEEP}")')
    if logged:
        planned("components_changed", "Added, or with another curve than the log's", "(row_advised<>1)")
        count("components_warned", "With notes or warnings", 'SUM(IF(study_notes<>"",1,0))')
    else:
        planned("_components_assumed", "With an assumed curve", '(_assumed_scale<>"")')


def _wrong_units(sheet: Workings) -> None:
    sheet.heading("Intervals in another unit")
    note = "Months among days are out by 30, and days among hours by 24."
    sheet.setting("_times_apart", "Suspect: an interval this far from the life", 20, unit="times", note=note)
    note = "On a schedule, lives end at about today's interval."
    sheet.setting("_times_below_lives", "or so far below lives", THRESHOLDS["slip"], unit="times", note=note)
    note = "Under a schedule, the mean time between failures spans many intervals."
    sheet.setting("_intervals_per_failure", "A mean time between failures is", 5, unit="lives", note=note)
    sheet.count("_wrong_units", "Suspect intervals", "SUM(_wrong_unit)")
    first = or_blank('INDEX(row_name,MATCH(1,_wrong_unit,0))&""')
    sheet.words("_first_wrong_unit", "The first is that of", first)


def _state(sheet: Workings, components: EntryTable, lives: EntryTable | None) -> None:
    sheet.heading("Can the plan be calculated?")
    faults = overflow(sheet, components, "component", "cost_cm")
    if lives:
        faults['_lives_fault<>""'] = "{_lives_fault}"
    faults["components_listed=0"] = "Enter the components on the Components sheet."
    if lives:
        faults[f"AND(components_planned=0,{_LIVES_UNUSED.fails})"] = _LIVES_NOTE
    faults["components_planned=0"] = "No component can be planned. The Plan sheet gives the reason for each."
    sheet.readiness(faults)


def checks(sheet: Workings, *, logged: bool) -> None:
    if logged:
        particular: tuple[Check, ...] = _LEFT_OUT, *_OF_A_LOG
    else:
        fields = "scale", "shape", "location", "cost_pm", "cost_cm", "installed", "current_tp"
        columns = [f"component_{name}" for name in fields]
        of_example = example_check(sheet, columns, {"use per year": ["use_per_year"]}, "Components")
        particular = _LIVES_UNUSED, _LEFT_OUT, of_example, _IS_OPTIMAL
    checks_sheet(sheet.book, (_WRONG_UNIT, *particular, _CHEAP_FAILURE, _ADDS_UP))
