"""The study's calculations.

A call that a shared copy freezes depends on nothing but its own arguments, so that only a change
to those makes it stale. Everything else waits for `ready`.
"""

from pmxl.advice.study import CONFIDENCE
from pmxl.books.kit import style
from pmxl.books.kit.form import Result, Workings
from pmxl.books.kit.formulas import NEEDS_PMXL, NO_PMXL, first_of, quoted, sentence, when
from pmxl.books.kit.table import EntryTable
from pmxl.functions.status_words import INEXACT_STEMS

LIFE = "shape,scale,location"
COSTS = "used_cost_pm,used_cost_cm"
DATA = "life_times,life_status,life_counts"
TIME = "{time_unit}"

_FIT = f'{DATA},fit_location,"MLE",life_upper,life_entry'
_EVIDENCE = f"{DATA},known_location,confidence_level,life_upper,life_entry"


def fill(sheet: Workings, lives: EntryTable) -> None:
    _costs(sheet)
    _fit(sheet)
    _lives(sheet)
    _state(sheet, lives)
    _optimum(sheet)
    _recommendation(sheet)
    _options(sheet)
    _saving(sheet)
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


def _fit(sheet: Workings) -> None:
    sheet.heading("Weibull fit, by maximum likelihood")
    for name, label, blank in (
        ("fit_location", "Location given to the fit", "0"),
        ("known_location", "Location given to the recommendation", '"auto"'),
    ):
        sheet.result(name, label, f'IF(location_input="",{blank},location_input)', style.GENERAL, TIME)
    parameters = (
        Result("shape", "Shape", style.PRECISE, note="Above 1, the part wears out."),
        Result("scale", "Scale", style.PRECISE, TIME),
        Result("location", "Location", style.PRECISE, TIME),
    )
    sheet.results("fit", f'IFERROR(TRANSPOSE(WEIBULL3_FIT({_FIT})),"")', parameters)
    sheet.words("fit_note", "What the fit says", f'IFERROR(PM_WHY("WEIBULL3_FIT",{_FIT}),"")', lines=3)
    sheet.staleness("fit", "The fit is out of date")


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
    for name, label, location, note in (
        (
            "fit_p_value",
            "Test of fit, p value",
            "known_location",
            "Small: not one Weibull curve. Blank: no test.",
        ),
        (
            "open_p_value",
            "The same with the location left open",
            '"auto"',
            "It tells a bad location from a bad fit.",
        ),
    ):
        p_value = when("exact_lives", f'IFERROR(INDEX(WEIBULL3_GOF({DATA},{location}),1,2),"")')
        sheet.result(name, label, p_value, "0.0000", note=note)


def _state(sheet: Workings, lives: EntryTable) -> None:
    sheet.heading("Can the study be calculated?")
    edited = (
        "The lives or the location have changed since this copy was made, and it cannot fit them again. "
        "Undo the change, or make it in the original workbook."
    )
    lives_fault = first_of(
        ("fit_stale", quoted(edited)),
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
        otherwise="fit_fault",
    )
    sheet.words("problem", "First thing to mend", problem, lines=3)
    sheet.result("ready", "Ready", 'problem=""', style.GENERAL)


def _optimum(sheet: Workings) -> None:
    sheet.heading("If the fit is exact")
    for name, label, call in (
        ("mean_life", "Mean life without maintenance", f"WEIBULL3_MTTF({LIFE})"),
        ("life_sd", "Standard deviation of life", f"WEIBULL3_SD({LIFE})"),
        ("optimal_tp", "Best interval", f"PM_OPT_TP({COSTS},{LIFE})"),
    ):
        sheet.result(name, label, when("ready", call), style.PRECISE, TIME)
    sheet.setting("window_tolerance", "Extra cost allowed in its window", 0.05, style.WHOLE_PERCENT)
    ends = (
        Result("window_low", "Window, from", style.PRECISE, TIME),
        Result("window_high", "Window, to", style.PRECISE, TIME),
    )
    sheet.results("tp_window", f'IFERROR(TRANSPOSE(PM_TP_WINDOW({COSTS},{LIFE},window_tolerance)),"")', ends)
    sheet.staleness("tp_window", "The window is out of date")


def _recommendation(sheet: Workings) -> None:
    sheet.heading("Recommendation, over all the life curves that the data allow")
    sheet.setting("confidence_level", "Confidence", CONFIDENCE, style.WHOLE_PERCENT)
    results = (
        Result("recommended_tp", "Recommended interval", style.PRECISE, TIME),
        Result("recommended_low", "The best interval is at least", style.PRECISE, TIME),
        Result("recommended_high", "and at most", style.PRECISE, TIME),
        Result(
            "expected_cost_rate",
            "Expected cost rate",
            style.PRECISE,
            "{rate_unit}",
            "The mean over those curves.",
        ),
        Result("chance_pays", "Chance that it pays", style.PERCENT, note="Against running to failure."),
    )
    sheet.results("recommendation", f'IFERROR(TRANSPOSE(PM_RECOMMEND({COSTS},{_EVIDENCE})),"")', results)
    unmaintained = f'IFERROR(INDEX(PM_RECOMMEND(used_cost_cm,used_cost_cm,{_EVIDENCE}),1,4),"")'
    note = "With equal costs, the recommendation is to run to failure."
    label = "Expected cost rate of running to failure"
    sheet.result("expected_failure_rate", label, unmaintained, style.PRECISE, "{rate_unit}", note)
    sheet.staleness("recommendation", "The recommendation is out of date")
    advised = "AND(ready,ISNUMBER(chance_pays),NOT(recommendation_stale))"
    sheet.result("advised", "There is a current recommendation", advised, style.GENERAL)
    note = "The recommendation, or else the fit's optimum."
    sheet.result(
        "plan_tp", "Interval to follow", "IF(advised,recommended_tp,optimal_tp)", style.PRECISE, TIME, note
    )


def _options(sheet: Workings) -> None:
    sheet.heading("Each policy on the fitted curve")
    rate = (style.PRECISE, "{rate_unit}")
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


def _saving(sheet: Workings) -> None:
    sheet.heading("What the interval to follow saves against running to failure")
    note = "Expected, for a recommendation. Otherwise on the fitted curve."
    baseline = "IF(advised,expected_failure_rate,run_to_failure_cost_rate)"
    sheet.result(
        "baseline_rate", "Cost rate of running to failure", baseline, style.PRECISE, "{rate_unit}", note
    )
    share = "IF(advised,ROUND(1-expected_cost_rate/baseline_rate,12),plan_saving)"
    sheet.result("stated_saving", "Saving", share, style.PERCENT)
    money = when("ready", "stated_saving*baseline_rate*period")
    sheet.result("period_saving", "Saving {per_period}", money, style.MONEY, "{currency}", "For each part.")
