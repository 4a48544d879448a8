"""The Details sheet: the figures in full, and the one Weibull curve that fits best."""

from pmxl.books.kit import style
from pmxl.books.kit.book import Book
from pmxl.books.kit.form import Form, Result
from pmxl.books.kit.formulas import DASH, RUN_TO_FAILURE, Formula, when
from pmxl.books.kit.summary import place_charts
from pmxl.books.kit.table import Column, PageTable
from pmxl.books.templates.interval_study import fit_charts
from pmxl.books.templates.interval_study.workings import (
    COSTS,
    DATA,
    FIT,
    LIFE,
    PLANNED,
    TIME,
    evidence,
    p_value,
    with_modes,
)

# label, when it is known, interval, mean time to failure, cost rate
_OPTIONS = (
    ("Recommended", "advised", "plan_tp", "plan_maintained_life", "plan_cost_rate"),
    ("The fit's optimum", "ready", "optimal_tp", "maintained_life", "cost_rate"),
    ("Today", "ISNUMBER(current_saving)", "current_tp", "current_maintained_life", "current_cost_rate"),
    ("Run to failure", "ready", RUN_TO_FAILURE, "mean_life", "run_to_failure_cost_rate"),
)


_RATE = "{rate_unit}"


def add(book: Book) -> None:
    intro = "For the engineer. Each cell holds its full value, and has a name that your own formulas may use."
    page = Form(book, "Details", "Details", intro, (35, 24, 13, 12, 12, 12, 12), tab=style.NAVY)
    _recommendation(page)
    _pattern(page)
    _fit(page)
    page.heading("The options for one part, if the fit is exact")
    _options(page)
    page.gap(5)
    words = 'TRIM(optimum_words&" "&difference_words&window_words&today_words&savings_words)'
    page.paragraph(Formula(words), style.NOTE, lines=5)
    page.new_page()
    page.heading("The Weibull fit in pictures")
    page.paragraph("Failures near the line support the fit. A bend suggests two ways of failing.", style.NOTE)
    place_charts(page, [fit_charts.PLOT], 320)
    place_charts(page, [fit_charts.COST, fit_charts.RELIABILITY], 280)


def _recommendation(page: Form) -> None:
    page.heading("The recommendation, over all the life curves that the lives allow")
    lives = evidence(page.book)
    results = (
        Result("recommended_tp", "Recommended interval", unit=TIME),
        Result("recommended_low", "The best interval is at least", unit=TIME),
        Result("recommended_high", "and at most", unit=TIME),
        Result("expected_cost_rate", "Expected cost rate", unit=_RATE),
        Result("chance_pays", "Chance that it pays", style.CHANCE, note="Against running to failure."),
    )
    page.results("recommendation", f'IFERROR(TRANSPOSE(PM_RECOMMEND({COSTS},{lives})),"")', results)
    # With equal costs, the recommendation is to run to failure.
    unmaintained = f'IFERROR(INDEX(PM_RECOMMEND(used_cost_cm,used_cost_cm,{lives}),1,4),"")'
    page.result("expected_failure_rate", "Cost rate of running to failure", unmaintained, unit=_RATE)
    share = when("ready", when(PLANNED, "1-expected_cost_rate/baseline_rate", "0"))
    page.result("stated_saving", "Saving against that", share, style.PERCENT)
    money = style.MONEY, "{currency}", "For each part."
    page.result(
        "period_saving", "That is, {per_period}", when("ready", "stated_saving*baseline_rate*period"), *money
    )
    today = when("AND(ready,NOT(ISBLANK(current_tp)))", "MAX(0,_today_rate-expected_cost_rate)*period", DASH)
    page.result("period_saving_on_today", "Saving against today, {per_period}", today, *money)


def _pattern(page: Form) -> None:
    page.heading("How the part fails")
    lives = with_modes(page.book, f"{DATA},life_upper,life_entry")
    results = (Result("pattern", "Likeliest pattern"), Result("pattern_chance", "Its chance", style.CHANCE))
    page.results("_pattern_call", f'IFERROR(TRANSPOSE(PM_PATTERN({lives})),"")', results)
    early = (
        Result("early_share", "Parts that fail early", style.WHOLE_PERCENT),
        Result("early_age", "Nine in ten of those by", unit=TIME),
        Result("early_saving", "Cost that curing them saves", style.WHOLE_PERCENT),
    )
    page.results("_early_call", f'IFERROR(TRANSPOSE(PM_EARLY_FAILURES({COSTS},{lives})),"")', early)


def _fit(page: Form) -> None:
    page.heading("The Weibull curve that fits best, by maximum likelihood")
    parameters = (
        Result("shape", "Shape", note="Above 1, this curve wears out."),
        Result("scale", "Scale", unit=TIME),
        Result("location", "Location", unit=TIME, note="No part fails before this age."),
    )
    page.results("fit", f'IFERROR(TRANSPOSE(WEIBULL3_FIT({FIT})),"")', parameters)
    note = "Under 0.05, this curve fits poorly. Blank: no test."
    page.result("fit_p_value", "Test of fit, p value", p_value("fit_location"), "0.000", note=note)
    for name, label, call in (
        ("mean_life", "Mean life without maintenance", f"WEIBULL3_MTTF({LIFE})"),
        ("life_sd", "Standard deviation of life", f"WEIBULL3_SD({LIFE})"),
        ("optimal_tp", "Best interval if the fit is exact", f"PM_OPT_TP({COSTS},{LIFE})"),
    ):
        page.result(name, label, when("ready", call), unit=TIME)
    ends = (Result("window_low", "Nearly as cheap, from", unit=TIME), Result("window_high", "to", unit=TIME))
    page.results("tp_window", f'IFERROR(TRANSPOSE(PM_TP_WINDOW({COSTS},{LIFE},window_tolerance)),"")', ends)


def _options(page: Form) -> None:
    def shown(position: int) -> list[Formula]:
        return [Formula(when(option[1], option[position], DASH)) for option in _OPTIONS]

    def saving(against: str) -> str:
        # Compared as a ratio, so that a policy does not save a last digit on itself.
        differs = f"IFERROR(ROUND([option_rate]/{against},12)<>1,FALSE)"
        return when(differs, f"({against}-[option_rate])*period", DASH)

    cost = when("ISNUMBER([option_rate])", "[option_rate]*period", DASH)
    columns = (
        Column("", "Policy", style.WORDS, values=[option[0] for option in _OPTIONS]),
        Column("", "Interval ({time_unit})", values=shown(2)),
        Column("", "Mean time to failure ({time_unit})", values=shown(3)),
        Column("option_rate", "Cost rate ({rate_unit})", values=shown(4)),
        Column("", "Cost {per_period}", style.MONEY, each=cost),
        Column("", "Saving against run to failure", style.MONEY, each=saving("run_to_failure_cost_rate")),
        Column("", "Saving against today", style.MONEY, each=saving("current_cost_rate")),
    )
    PageTable(page, columns, len(_OPTIONS)).highlight("AND(ready,[#]=1)", style.CHOSEN)
