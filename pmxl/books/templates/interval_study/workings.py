"""The study's hidden calculations.

A call that a shared copy freezes depends on nothing but its own arguments, so that only a change
to those makes it stale. Everything else waits for `ready`.
"""

from pmxl.books.kit import style
from pmxl.books.kit.book import Book
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import NEEDS_PMXL, NO_PMXL, first_of, quoted, sentence, when
from pmxl.books.kit.table import EntryTable
from pmxl.functions.status_words import INEXACT_STEMS

LIFE = "shape,scale,location"
COSTS = "used_cost_pm,used_cost_cm"
DATA = "life_times,life_status,life_counts"
TIME = "{time_unit}"
PLANNED = "ISNUMBER(plan_tp)"

FIT = f'{DATA},fit_location,"MLE",life_upper,life_entry'


def evidence(book: Book) -> str:
    """The arguments of a recommendation, after its costs."""
    return with_modes(book, f"{DATA},known_location,confidence_level,life_upper,life_entry,model_input")


def with_modes(book: Book, arguments: str) -> str:
    """The modes come last in a call, and only lives that have them have their column."""
    return f"{arguments},life_modes" if "life_modes" in book.places else arguments


def fill(sheet: Workings, lives: EntryTable) -> None:
    _costs(sheet)
    _calls(sheet)
    _lives(sheet)
    _state(sheet, lives)
    _options(sheet)
    sheet.units()


def _costs(sheet: Workings) -> None:
    sheet.heading("Costs")
    money = (style.MONEY, "{currency}")
    sheet.result(
        "hourly_rate", "Wages and overhead", "SUM(wage_rate,overhead_rate)", style.MONEY, "{currency} an hour"
    )
    sheet.result(
        "outage_hours", "Labour and delay after a failure", "SUM(labour_hours,delay_hours)", unit="hours"
    )
    planned = "SUM(labour_hours)*hourly_rate+SUM(material_cost)"
    failure = "outage_hours*SUM(hourly_rate,downtime_rate)+SUM(material_cost)"
    sheet.result("built_cost_pm", "Planned replacement, built up", planned, *money)
    sheet.result("built_cost_cm", "Failure, built up", failure, *money)
    for cost, label in ("cost_pm", "Planned replacement, as used"), ("cost_cm", "Failure, as used"):
        formula = f'IF({cost}="",built_{cost},{cost})'
        sheet.result(f"used_{cost}", label, formula, *money, "A typed cost comes before the build-up.")


def _calls(sheet: Workings) -> None:
    sheet.heading("Beside the fit and the recommendation, which are on Details")
    for name, label, blank in (
        ("fit_location", "Location given to the fit", "0"),
        ("known_location", "Location given to the recommendation", '"auto"'),
    ):
        sheet.result(name, label, f'IF(location_input="",{blank},location_input)', style.GENERAL, TIME)
    sheet.words("fit_note", "What the fit says", f'IFERROR(PM_WHY("WEIBULL3_FIT",{FIT}),"")', lines=3)
    said = f'IFERROR(PM_WHY("PM_LIFE_CURVE",{evidence(sheet.book)}),"")'
    sheet.words("_life_note", "What the life curve says", said, lines=3)
    sheet.staleness("fit", "The fit is out of date")
    sheet.staleness("recommendation", "The recommendation is out of date")
    sheet.staleness("tp_window", "The window is out of date")
    sheet.setting("window_tolerance", "Extra cost allowed in the window", 0.05, style.WHOLE_PERCENT)


def _lives(sheet: Workings) -> None:
    sheet.heading("The lives")
    # pmxl reads the status words, so it counts the failures: its plotting points have a row for each.
    ages = 'IF(life_times="","",IF(life_upper="",life_times,life_upper))'
    starts = "/".join(stem[:4] for stem in INEXACT_STEMS)  # an array formula holds 255 characters
    inexact = f'ISNUMBER(SEARCH("/"&LEFT(TRIM(life_status),4)&"/","/{starts}/"))'
    status = f'IF(life_status="","",IF({inexact},"failed",life_status))'
    failures = f'IFERROR(ROWS(WEIBULL3_POINTS({ages},{status},life_counts)),"")'
    sheet.over_ranges("failures", "Failures", failures, style.WHOLE)
    first = f'IFERROR(INDEX(WEIBULL3_POINTS({ages},{status},life_counts),1,1),"")'
    sheet.over_ranges("first_failure", "First failure", first, unit=TIME)
    parts = 'SUM(IFERROR((life_times<>"")*IF(life_counts="",1,life_counts),0))'
    sheet.over_ranges("parts_observed", "Parts in all", parts, style.WHOLE)
    sheet.result("suspensions", "Suspensions", 'IFERROR(parts_observed-failures,"")', style.WHOLE)
    longest = "MAX(IFERROR(life_times*1,0))"
    sheet.over_ranges("longest_life", "Longest life", longest, unit=TIME)
    found = "+".join(f'COUNTIF(life_status,"*{stem}*")' for stem in INEXACT_STEMS)
    exact = f"AND(COUNTA(life_upper)<=1,COUNTA(life_entry)-COUNTIF(life_entry,0)<=1,{found}=0)"
    note = "The probability plot and the test of fit need this."
    sheet.result("exact_lives", "All are exact and watched from new", exact, style.GENERAL, note=note)
    note = "It tells a bad location from a bad fit."
    sheet.result("open_p_value", "Test of fit, location left open", p_value('"auto"'), "0.0000", note=note)


def p_value(location: str) -> str:
    """A formula for the test of fit, or "" where the lives allow none."""
    return when("exact_lives", f'IFERROR(INDEX(WEIBULL3_GOF({DATA},{location}),1,2),"")')


def _state(sheet: Workings, lives: EntryTable) -> None:
    sheet.heading("Can the study be calculated?")
    edited = (
        "The lives, the location or the model have changed since this copy was made, and it cannot follow. "
        "Undo the change, or make it in the original workbook."
    )
    lives_fault = first_of(
        ("OR(fit_stale,recommendation_stale)", quoted(edited)),
        ("COUNTA(life_times)<=1", quoted("Enter the lives of the part on the Lives sheet.")),
        (
            lives.overflows("life_times"),
            quoted("The lives run past the end of their table. Insert rows in it, and paste again."),
        ),
    )
    sheet.words("lives_fault", "The lives", lives_fault, lines=2)
    fit_fault = first_of(
        ("ISNUMBER(shape)", '""'),
        ('fit_note=""', quoted(NEEDS_PMXL)),
        otherwise=sentence("The lives cannot be fitted. {fit_note}"),
    )
    sheet.words("fit_fault", "The fit", fit_fault, lines=3)
    problem = first_of(
        (NO_PMXL, quoted(NEEDS_PMXL)),
        ('input_fault<>""', sentence("On the Inputs sheet: {input_fault}")),
        ('lives_fault<>""', "lives_fault"),
        ("used_cost_pm<=0", quoted("Enter the cost of a planned replacement on the Inputs sheet.")),
        ("used_cost_cm<=0", quoted("Enter the cost of a failure on the Inputs sheet.")),
        ('fit_fault<>""', "fit_fault"),
        ("COUNT(_life_age)=0", sentence("There is no recommendation. {_life_note}")),
        ("NOT(ISNUMBER(chance_pays))", quoted("There is no recommendation for costs that lie so far apart.")),
    )
    sheet.words("problem", "First thing to mend", problem, lines=3)
    sheet.result("ready", "Ready", 'problem=""', style.GENERAL)


def _options(sheet: Workings) -> None:
    sheet.heading("The advice")
    rate = (style.PRECISE, "{rate_unit}")
    sheet.result("advised", "There is a recommendation", "ready", style.GENERAL)
    sheet.result("plan_tp", "Interval to follow", when("ready", "recommended_tp"), style.PRECISE, TIME)
    sheet.result("baseline_rate", "Cost rate that it is set against", "expected_failure_rate", *rate)
    sheet.heading("Each policy on the fitted curve")
    sheet.result(
        "run_to_failure_cost_rate",
        "Run to failure: cost rate",
        when("ready", "used_cost_cm/mean_life"),
        *rate,
    )
    for prefix, label, tp, known in (
        ("", "Best interval", "optimal_tp", "ready"),
        ("plan_", "Interval to follow", "plan_tp", "ready"),
        ("current_", "Today's interval", "current_tp", "AND(ready,NOT(ISBLANK(current_tp)))"),
    ):
        sheet.result(
            f"{prefix}cost_rate",
            f"{label}: cost rate",
            when(known, f"PM_COST_RATE({tp},{COSTS},{LIFE})"),
            *rate,
        )
        # Rounded, so that running to failure saves 0 and not a last digit.
        saving = when(known, f"ROUND(1-{prefix}cost_rate/run_to_failure_cost_rate,12)")
        sheet.result(
            f"{prefix}saving", f"{label}: saving", saving, style.PERCENT, note="Against running to failure."
        )
        life = when(known, f"PM_ET({tp},{LIFE})")
        sheet.result(f"{prefix}maintained_life", f"{label}: mean time to failure", life, style.PRECISE, TIME)
