"""The Details sheet: the figures in full, and the one Weibull curve that fits best."""

from pmxl.books.kit import style
from pmxl.books.kit.book import Book
from pmxl.books.kit.chart import place_charts
from pmxl.books.kit.form import Form, Result
from pmxl.books.kit.formulas import (
    CURRENCY,
    DASH,
    LIFE,
    RATE_UNIT,
    RUN_TO_FAILURE,
    TIME,
    Formula,
    first_of,
    or_blank,
    quoted,
    when,
)
from pmxl.books.kit.table import Column, PageTable
from pmxl.books.templates.interval_study import fit_charts
from pmxl.books.templates.interval_study.workings import COSTS, FIT, evidence, p_value, step_evidence

_NO_FIT = (
    "No Weibull curve can be fitted to these lives, so the pictures below are empty. The step needs none."
)
_LONG_RUN = "AND(ready,NOT(_stepping))"  # beside a step, the records say too little of longer intervals
# label, when it is shown, interval, cost rate
_OPTIONS = (
    ("The advice", "ready", "plan_tp", "_advised_rate"),
    ("Today", "ready", 'IF(_recorded,"no schedule",today_tp)', "baseline_rate"),
    ("The fit's optimum", _LONG_RUN, "optimal_tp", "_optimum_rate"),
    ("Run to failure", _LONG_RUN, RUN_TO_FAILURE, "expected_failure_rate"),
)


def add(book: Book) -> None:
    intro = "For the engineer. Each cell holds its full value, and has a name that your own formulas may use."
    page = Form(book, "Details", "Details", intro, (35, 24, 13, 12, 12, 12, 12), tab=style.NAVY)
    _next_step(page)
    _options(page)
    _recommendation(page)
    _pattern(page)
    page.new_page()
    _fit(page)
    page.heading("The Weibull fit in pictures")
    page.note("Failures near the line support the fit. A bend suggests two ways of failing.")
    place_charts(page, [fit_charts.PLOT], 270)
    place_charts(page, [fit_charts.COST, fit_charts.RELIABILITY], 250)


def _next_step(page: Form) -> None:
    page.heading("The next step")
    today = first_of(
        ("NOT(ISBLANK(current_tp))", "current_tp"),
        ("ISNUMBER(_found_tp)", "_found_tp"),
        otherwise=RUN_TO_FAILURE,
    )
    note = "As typed, or else as the lives show it."
    page.result("today_tp", "Today's interval", or_blank(today), unit=TIME, note=note)
    interval = when("ready", when("_stepping", "_next_interval", "recommended_tp"))
    page.result("next_tp", "Interval to set now", interval, unit=TIME, note="The summary rounds it down.")
    for name, label, shown, unit in (
        ("next_action", "Action", style.GENERAL, ""),
        ("next_saving", "Saving against today", style.PERCENT, ""),
        ("chance_better", "Chance of any saving", style.CHANCE, ""),
        ("review_after", "Look again after", style.WHOLE, "parts"),
        ("stop_after", "Go back after", style.WHOLE, "failures"),
    ):
        result = f"_next_{name.removeprefix('next_')}"
        page.result(name, label, when("AND(ready,_stepping)", result, DASH), shown, unit)


def _recommendation(page: Form) -> None:
    page.heading("The long-run recommendation, over all the life curves that the lives allow")
    lives = evidence(page.book)
    results = (
        Result("recommended_tp", "Recommended interval", unit=TIME),
        Result("recommended_low", "The best interval is at least", unit=TIME),
        Result("recommended_high", "and at most", unit=TIME),
        Result("expected_cost_rate", "Expected cost rate", unit=RATE_UNIT),
        Result("chance_pays", "Chance that it pays", style.CHANCE, note="Against running to failure."),
    )
    page.results("recommendation", f"TRANSPOSE(PM_RECOMMEND({COSTS},{lives}))", results)
    # With equal costs, the recommendation is to run to failure.
    unmaintained = or_blank(f"INDEX(PM_RECOMMEND(used_cost_cm,used_cost_cm,{lives}),1,4)")
    page.result("expected_failure_rate", "Cost rate of running to failure", unmaintained, unit=RATE_UNIT)
    page.note(Formula('TRIM(IF(_stepping,_long_run_words&" "&bounds_words,""))'), lines=2)


def _pattern(page: Form) -> None:
    page.heading("How the part fails")
    lives = step_evidence(page.book)
    results = (Result("pattern", "Likeliest pattern"), Result("pattern_chance", "Its chance", style.CHANCE))
    page.results("_pattern_call", f"TRANSPOSE(PM_PATTERN({lives}))", results)
    early = (
        Result("early_share", "Parts that fail early", style.WHOLE_PERCENT),
        Result("early_age", "Nine in ten of those by", unit=TIME),
        Result("early_saving", "Cost that curing them saves", style.WHOLE_PERCENT),
    )
    page.results("_early_call", f"TRANSPOSE(PM_EARLY_FAILURES({COSTS},{lives}))", early)


def _fit(page: Form) -> None:
    page.heading("The Weibull curve that fits best, by maximum likelihood")
    page.weibull_fit(FIT)
    note = "Under 0.05, this curve fits poorly. Blank: no test."
    page.result("fit_p_value", "Test of fit, p value", p_value("fit_location"), "0.000", note=note)
    for name, label, call in (
        ("mean_life", "Mean life without maintenance", f"WEIBULL3_MTTF({LIFE})"),
        ("life_sd", "Standard deviation of life", f"WEIBULL3_SD({LIFE})"),
        ("optimal_tp", "Best interval if the fit is exact", f"PM_OPT_TP({COSTS},{LIFE})"),
    ):
        page.result(name, label, when("_fitted", call), unit=TIME)
    ends = (Result("window_low", "Nearly as cheap, from", unit=TIME), Result("window_high", "to", unit=TIME))
    page.results("tp_window", f"TRANSPOSE(PM_TP_WINDOW({COSTS},{LIFE},window_tolerance))", ends)
    page.gap(5)
    page.highlight_row('_carry_words<>""')
    unfitted = when("AND(ready,NOT(_fitted))", quoted(_NO_FIT), "_carry_words")
    page.paragraph(Formula(unfitted), lines=2)
    said = when('AND(_fitted,_stepping,fit_note<>"OK")', '" "&fit_note')
    page.note(Formula(f'TRIM(optimum_words&" "&difference_words&window_words&{said})'), lines=4)


def _options(page: Form) -> None:
    page.heading("The options for one part")
    # Rounded as a share, so that a policy does not save a last digit on itself.
    share = when("ready", "ROUND(1-_advised_rate/baseline_rate,12)")
    page.result("saving_on_today", "The advice saves, against today", share, style.PERCENT)
    saved = when("ready", "saving_on_today*baseline_rate*period")
    page.result("period_saving_on_today", "That is, {per_period}", saved, style.MONEY, CURRENCY)
    page.gap(5)
    intervals = [Formula(when(applies, interval, DASH)) for _, applies, interval, _ in _OPTIONS]
    rates = [Formula(when(applies, rate, DASH)) for _, applies, _, rate in _OPTIONS]
    known = "ISNUMBER([option_rate])"
    saving = "ROUND(1-[option_rate]/baseline_rate,12)*baseline_rate*period"
    columns = (
        Column("", "Policy", style.WORDS, values=[label for label, *_ in _OPTIONS]),
        Column("", "Interval ({time_unit})", values=intervals),
        Column("option_rate", "Cost rate ({rate_unit})", values=rates),
        Column("", "Cost {per_period}", style.MONEY, each=when(known, "[option_rate]*period", DASH)),
        Column("", "Saving against today", style.MONEY, each=when(known, saving, DASH)),
    )
    PageTable(page, columns).highlight("AND(ready,[#]=1)", style.CHOSEN)
    page.note(Formula("savings_words"))
