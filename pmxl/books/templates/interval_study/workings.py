"""The study's hidden calculations.

A call that a shared copy freezes depends on nothing but its own arguments, so that only a change
to those makes it stale. Everything else waits for `ready`.
"""

from pmxl.books.kit import style
from pmxl.books.kit.book import Book
from pmxl.books.kit.curves import CostCurve, drawn
from pmxl.books.kit.form import Result, Workings
from pmxl.books.kit.formulas import (
    LIFE,
    NEEDS_PMXL,
    TIME,
    UNDO,
    first_of,
    for_a_planner,
    or_blank,
    rounded_like,
    when,
)
from pmxl.books.kit.table import OVERFLOW, Column, EntryTable, scratch_table
from pmxl.core.next_step import Step
from pmxl.core.recommendation.life_curve import LIFE_CURVE_ROWS, LifeCurve
from pmxl.functions.status_words import INEXACT_STEMS

COSTS = "used_cost_pm,used_cost_cm"
DATA = "life_times,life_status,life_counts"
FIT = f'{DATA},fit_location,"MLE",life_upper,life_entry'
PLANNED = "ISNUMBER(plan_tp)"
FINITE_ROWS = LIFE_CURVE_ROWS - 1  # the last row of a life curve is running to failure
COST_CURVE = CostCurve("ready", "_curve_age", "_curve_cost", "_unplanned_rate")

_NO_FAILURES = (
    "No part has failed, and the lives show no schedule. If the part is replaced on one, enter today's "
    "interval on the Inputs sheet."
)
_EDITED = (
    "The lives, the location, the model or the intervals that can be scheduled have changed since this "
    f"copy was made, and it cannot follow. {UNDO}"
)


def evidence(book: Book) -> str:
    """The arguments of a recommendation, after its costs."""
    return with_modes(book, f"{DATA},known_location,confidence_level,life_upper,life_entry,model_input")


def step_evidence(book: Book) -> str:
    """The lives, as the next step and the pattern take them."""
    return with_modes(book, f"{DATA},life_upper,life_entry")


def with_modes(book: Book, arguments: str) -> str:
    """The modes come last in a call, and only lives that have them have their column."""
    return f"{arguments},life_modes" if "life_modes" in book.places else arguments


def fill(sheet: Workings, lives: EntryTable) -> None:
    _costs(sheet)
    _calls(sheet)
    _lives(sheet)
    _today(sheet)
    _state(sheet, lives)
    _advice(sheet)
    _on_the_fit(sheet)
    sheet.units()
    _life_curve(sheet)


def _costs(sheet: Workings) -> None:
    sheet.heading("Costs")
    hourly = "SUM(wage_rate,overhead_rate)"
    sheet.result("hourly_rate", "Wages and overhead", hourly, style.MONEY, "{currency} an hour")
    outage = "SUM(labour_hours,delay_hours)"
    sheet.result("outage_hours", "Labour and delay after a failure", outage, unit="hours")
    planned = "SUM(labour_hours)*hourly_rate+SUM(material_cost)"
    failure = "outage_hours*SUM(hourly_rate,downtime_rate)+SUM(material_cost)"
    sheet.money("built_cost_pm", "Planned replacement, built up", planned)
    sheet.money("built_cost_cm", "Failure, built up", failure)
    for cost, label in ("cost_pm", "Planned replacement, as used"), ("cost_cm", "Failure, as used"):
        formula = f'IF({cost}="",built_{cost},{cost})'
        sheet.money(f"used_{cost}", label, formula, "A typed cost comes before the build-up.")


def _calls(sheet: Workings) -> None:
    sheet.heading("Beside the fit and the recommendation, which are on Details")
    sheet.time("fit_location", "Location given to the fit", 'IF(location_input="",0,location_input)')
    known = 'IF(location_input="","auto",location_input)'
    sheet.time("known_location", "Location given to the recommendation", known)
    sheet.why("fit_note", "What the fit says", "WEIBULL3_FIT", FIT)
    sheet.why("_life_note", "What the life curve says", "PM_LIFE_CURVE", evidence(sheet.book))
    sheet.why("_step_note", "What the step's curve says", "PM_STEP_CURVE", step_evidence(sheet.book))
    is_weibull = 'IFERROR(OR(ISNUMBER(known_location),TRIM(model_input)="weibull"),FALSE)'
    sheet.flag("_assumes_weibull", "The recommendation assumes a Weibull curve", is_weibull)
    sheet.staleness("fit", "The fit is out of date")
    sheet.staleness("recommendation", "The recommendation is out of date")
    sheet.staleness("tp_window", "The window is out of date")
    sheet.setting("window_tolerance", "Extra cost allowed in the window", 0.05, style.WHOLE_PERCENT)


def _lives(sheet: Workings) -> None:
    sheet.heading("The lives")
    records = (
        Result("_found_tp", "The interval that they show", unit=TIME),
        Result("_planned", "Planned replacements", style.WHOLE),
        Result("failures", "Failures", style.WHOLE),
        Result("_service", "Time in service", unit=TIME),
    )
    sheet.results("_records", f"TRANSPOSE(PM_TODAY({DATA},life_upper,life_entry))", records)
    sheet.time("first_failure", "First failure", "INDEX(_survival_age,1)")
    parts = 'SUM(IFERROR((life_times<>"")*IF(life_counts="",1,life_counts),0))'
    sheet.over_ranges("parts_observed", "Parts in all", parts, style.WHOLE)
    sheet.count("suspensions", "Suspensions", or_blank("parts_observed-failures"))
    ages = 'SUM(IFERROR(life_times*IF(life_counts="",1,life_counts),0))'
    sheet.over_ranges("_mean_age", "Mean age at the end", f"IFERROR({ages}/parts_observed,0)", unit=TIME)
    sheet.over_ranges("longest_life", "Longest life", "MAX(IFERROR(life_times*1,0))", unit=TIME)
    found = "+".join(f'COUNTIF(life_status,"*{stem}*")' for stem in INEXACT_STEMS)
    exact = f"AND(COUNTA(life_upper)<=1,COUNTA(life_entry)-COUNTIF(life_entry,0)<=1,{found}=0)"
    note = "The probability plot and the test of fit need this."
    sheet.flag("exact_lives", "All are exact and watched from new", exact, note)
    note = "It tells a bad location from a bad fit."
    sheet.result("open_p_value", "Test of fit, location left open", p_value('"auto"'), "0.0000", note=note)


def p_value(location: str) -> str:
    """A formula for the test of fit, or "" where the lives allow none."""
    return when("exact_lives", or_blank(f"INDEX(WEIBULL3_GOF({DATA},{location}),1,2)"))


def _today(sheet: Workings) -> None:
    sheet.heading("Today, and the next step from there")
    sheet.flag("_scheduled", "There is a schedule", "ISNUMBER(today_tp)")
    recorded = "AND(ISBLANK(current_tp),NOT(_scheduled),N(_planned)>0)"
    sheet.flag("_recorded", "There is planned work without one", recorded)
    sheet.flag("_against_today", "Today is not running to failure", "OR(_scheduled,_recorded)")
    sheet.flag("_stepping", "The next step leads", "OR(_scheduled,COUNT(tp_choices)>0)")
    modes = "life_modes" if "life_modes" in sheet.book.places else ""
    call = f"PM_NEXT_STEP({COSTS},today_tp,{DATA},life_upper,life_entry,{modes},tp_choices)"
    results = [Result(f"_next_{result}", result) for result in Step._fields]
    sheet.results("_next", f"TRANSPOSE({call})", results)
    sheet.staleness("_next", "The next step is out of date")


def _state(sheet: Workings, lives: EntryTable) -> None:
    sheet.heading("Can the study be calculated?")
    of_lives = {
        "OR(fit_stale,recommendation_stale,AND(_stepping,_next_stale))": _EDITED,
        "COUNTA(life_times)<=1": "Enter the lives of the part on the Lives sheet.",
        lives.overflows("life_times"): f"The lives {OVERFLOW}",
    }
    sheet.says("lives_fault", "The lives", of_lives)
    of_fit = {"ISNUMBER(shape)": "", 'fit_note=""': NEEDS_PMXL, "failures=0": _NO_FAILURES}
    sheet.says("fit_fault", "The fit", of_fit, "The lives cannot be fitted. {fit_note}")
    of_long_run = {
        'fit_fault<>""': "{fit_fault}",
        "COUNT(_life_age)=0": "There is no recommendation. {_life_note}",
        "NOT(ISNUMBER(chance_pays))": "There is no recommendation for costs that lie so far apart.",
    }
    sheet.says("_long_run_fault", "The recommendation", of_long_run)
    of_step = {
        "COUNT(_step_age)=0": "There is no next step. {_step_note}",
        "NOT(ISNUMBER(_next_saving))": "There is no next step for these costs and intervals.",
    }
    sheet.says("_step_fault", "The next step", of_step)
    # A schedule needs no fit, but a location that the lives refute is still a mistake.
    needs_fit = "OR(NOT(_scheduled),AND(_assumes_weibull,N(failures)>0))"
    faults = {
        'lives_fault<>""': "{lives_fault}",
        "used_cost_pm<=0": "Enter the cost of a planned replacement on the Inputs sheet.",
        "used_cost_cm<=0": "Enter the cost of a failure on the Inputs sheet.",
        f'AND({needs_fit},_long_run_fault<>"")': "{_long_run_fault}",
        "_stepping": "{_step_fault}",
    }
    sheet.readiness(faults)


def _advice(sheet: Workings) -> None:
    sheet.heading("The advice")
    sheet.flag("advised", "There is a recommendation", "AND(ready,ISNUMBER(chance_pays))")
    sheet.flag("_fitted", "There is a fit", "AND(ready,ISNUMBER(shape))")
    as_typed = 'OR(ISTEXT(next_tp),next_action="keep",COUNT(tp_choices)>0)'
    plan = when("ready", when(as_typed, "next_tp", for_a_planner("next_tp")))
    sheet.time("plan_tp", "Interval to follow", plan)
    expected = when("ready", when("_stepping", "_plan_rate", "expected_cost_rate"))
    sheet.cost_rate("_advised_rate", "Its expected cost rate", expected)
    today = first_of(
        ("_recorded", "(used_cost_pm*_planned+used_cost_cm*failures)/_service"),
        ("_stepping", "_today_rate"),
        otherwise="expected_failure_rate",
    )
    sheet.cost_rate("baseline_rate", "Today's cost rate", when("ready", today))
    share = when("advised", "IF(ISNUMBER(recommended_tp),1-expected_cost_rate/expected_failure_rate,0)")
    sheet.share("stated_saving", "The recommendation against running to failure", share)
    saved = when("advised", "stated_saving*expected_failure_rate*period")
    sheet.money("period_saving", "That is, {per_period}", saved)

    sheet.heading("The sums on the summary, rounded so that they add up")
    sheet.time("_parts_period", "The period, for all the parts", "IFERROR(period*MAX(1,in_service),period)")
    whole = "baseline_rate*_parts_period"
    sheet.money("_sum_today", "Today", when("ready", rounded_like(whole, whole)))
    sheet.money("_sum_saving", "Saving", when("ready", rounded_like(f"saving_on_today*{whole}", whole)))
    sheet.money("_sum_then", "From now on", when("ready", "_sum_today-_sum_saving"))


def _on_the_fit(sheet: Workings) -> None:
    sheet.heading("Each policy on the fitted curve")
    unplanned = when("_fitted", "used_cost_cm/mean_life")
    sheet.cost_rate("run_to_failure_cost_rate", "Run to failure: cost rate", unplanned)
    for prefix, label, tp in (
        ("", "Best interval", "optimal_tp"),
        ("plan_", "Interval to follow", "plan_tp"),
        ("current_", "Today's interval", "today_tp"),
    ):
        rate = when("_fitted", f"PM_COST_RATE({tp},{COSTS},{LIFE})")
        sheet.cost_rate(f"{prefix}cost_rate", f"{label}: cost rate", rate)
        # Rounded, so that running to failure saves 0 and not a last digit.
        saving = when("_fitted", f"ROUND(1-{prefix}cost_rate/run_to_failure_cost_rate,12)")
        sheet.share(f"{prefix}saving", f"{label}: saving", saving, "Against running to failure.")
        life = when("_fitted", f"PM_ET({tp},{LIFE})")
        sheet.time(f"{prefix}maintained_life", f"{label}: mean time to failure", life)


def _life_curve(sheet: Workings) -> None:
    """The curve behind the advice and the summary's charts: the step's, or else the recommendation's."""
    book = sheet.book
    sheet.tabulate("life", f"PM_LIFE_CURVE({evidence(book)})", LifeCurve._fields, LIFE_CURVE_ROWS)
    sheet.tabulate("step", f"PM_STEP_CURVE({step_evidence(book)})", LifeCurve._fields, LIFE_CURVE_ROWS)
    columns = [
        Column("_curve_age", "age", each=curve_at("age", "[#]")),
        Column("_curve_cost", "cost rate", each=_cost_in("[#]")),
    ]
    scratch_table(book, "Curve", "The curve that the advice rests on.", columns, FINITE_ROWS)
    sheet.heading("Expected cost rates, read from that curve")
    sheet.cost_rate("_unplanned_rate", "Run to failure", _cost_in("ROWS(_life_age)"))
    COST_CURVE.read(sheet, "today", "Today's interval", "today_tp")
    COST_CURVE.read(sheet, "plan", "Interval to follow", "plan_tp")
    COST_CURVE.read(sheet, "optimum", "The fit's optimum", "optimal_tp")
    COST_CURVE.read(sheet, "low", "Lower bound", "recommended_low")
    COST_CURVE.read(sheet, "high", "Upper bound", "recommended_high")


def curve_at(column: str, row: str) -> str:
    """A formula for one cell of the curve that the advice rests on."""
    return drawn(when("_stepping", f"INDEX(_step_{column},{row})", f"INDEX(_life_{column},{row})"))


def _cost_in(row: str) -> str:
    planned, failures = curve_at("planned_rate", row), curve_at("failure_rate", row)
    return drawn(f"used_cost_pm*{planned}+used_cost_cm*{failures}")
