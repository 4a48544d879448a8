"""The sentences of the study's summary. They follow the wording of `pmxl study`."""

from pmxl.advice.report import WHY_THEY_DIFFER
from pmxl.books.kit import style
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import first_sentence, interval_in_words, sentence, when

PLANNED = "ISNUMBER(plan_tp)"


def fill(sheet: Workings) -> None:
    sheet.heading("Wording for the summary")
    _phrases(sheet)
    _headline(sheet)
    _detail(sheet)
    _optimum(sheet)
    _basis(sheet)
    _location(sheet)


def _phrases(sheet: Workings) -> None:
    sheet.words("plan_words", "Interval to follow", interval_in_words("plan_tp"))
    sheet.words("best_words", "The fit's optimum", interval_in_words("optimal_tp"))
    sheet.words("low_words", "Lower bound", when("advised", interval_in_words("recommended_low")))
    sheet.words("high_words", "Upper bound", when("advised", interval_in_words("recommended_high")))
    span = {
        "NOT(advised)": "–",
        "low_words=high_words": "{low_words}",
        "ISNUMBER(recommended_high)": "{figure(recommended_low)} to {high_words}",
    }
    sheet.words("range_words", "Range", first_sentence(span, "{low_words} or more"))
    confidence = sentence("with {whole_percent(confidence_level)} confidence")
    sheet.words("confidence_words", "Confidence", confidence)
    sheet.setting("surest_chance", "Highest chance to state", 0.99, style.WHOLE_PERCENT)
    chance = {
        f"NOT(AND(advised,{PLANNED}))": "–",
        "chance_pays>surest_chance": "over {whole_percent(surest_chance)}",
    }
    sheet.words("chance_words", "Chance that it pays", first_sentence(chance, "{whole_percent(chance_pays)}"))


def _headline(sheet: Workings) -> None:
    replace = "Replace every {plan_words}."
    cases = {
        "NOT(ready)": "No answer yet.",
        f"AND(advised,{PLANNED})": (
            f"{replace} The chance that this costs less than running to failure is {{chance_words}}."
        ),
        "advised": "Run to failure. On these data, planned replacement is not expected to save money.",
        PLANNED: f"{replace} That saves {{percent(saving)}} against running to failure.",
    }
    otherwise = "Run to failure. Planned replacement does not save money."
    sheet.words("headline", "Headline", first_sentence(cases, otherwise), lines=2)


def _detail(sheet: Workings) -> None:
    best = "The best interval"
    bounds = {
        "NOT(AND(advised,ISNUMBER(recommended_low)))": "",
        f"NOT({PLANNED})": (
            "More data could still show that it pays, at an interval of {low_words} or longer."
        ),
        "low_words=high_words": best + " is {low_words}, {confidence_words}.",
        "ISNUMBER(recommended_high)": (
            best + " lies between {figure(recommended_low)} and {high_words}, {confidence_words}."
        ),
    }
    otherwise = best + " is {low_words} or longer, {confidence_words}; running to failure may be best."
    sheet.words("bounds_words", "Where the best interval lies", first_sentence(bounds, otherwise), lines=2)
    share = 'IFERROR(1-plan_cost_rate/current_cost_rate,"")'
    sheet.result("saving_on_today", "Saving against today's interval", share, style.PERCENT)
    expected = {
        f"NOT(AND(advised,{PLANNED}))": "",
        "stated_saving<small_saving": " The expected saving is under {whole_percent(small_saving)}.",
    }
    otherwise = " The expected saving is {percent(stated_saving)}."
    sheet.words("saving_words", "What it saves", first_sentence(expected, otherwise))
    today = " If the fit is exact, this saves {percent(saving_on_today)} against today's interval."
    sheet.words("today_words", "Against today", first_sentence({"N(saving_on_today)>=small_saving": today}))
    detail = {
        "NOT(ready)": "{problem}",
        "advised": "{TRIM(bounds_words&saving_words&today_words)}",
        "recommendation_stale": (
            "A cost has changed since this copy was made, so this takes the fit as exact. "
            "For a new recommendation and its range, change the cost in the original workbook."
        ),
    }
    otherwise = "This takes the fit as exact. These data give no recommendation."
    sheet.words("detail", "Beneath the headline", first_sentence(detail, otherwise), lines=3)


def _optimum(sheet: Workings) -> None:
    optimum = {
        "ISNUMBER(optimal_tp)": (
            "Best interval if the fit is exact: {best_words}, "
            "which saves {percent(saving)} against running to failure."
        ),
        "ready": "If the fit is exact, it is best to run to failure.",
    }
    sheet.words("optimum_words", "The fit's optimum, in full", first_sentence(optimum), lines=2)
    start, end = (
        " On the fit, any interval from {figure(window_low)} ",
        " costs at most {whole_percent(window_tolerance)} more than the best.",
    )
    window = {
        "NOT(AND(COUNT(optimal_tp,window_low)=2,NOT(tp_window_stale)))": "",
        "ISNUMBER(window_high)": start + "to {figure(window_high)} {time_unit}" + end,
    }
    sheet.words("window_words", "Its window", first_sentence(window, start + "{time_unit} upwards" + end))
    differ = first_sentence({"plan_words<>best_words": WHY_THEY_DIFFER})
    sheet.words("difference_words", "Why they differ", differ, lines=2)
    allowed = " The saving at the top of the page allows for the fit being wrong, and this table does not."
    sheet.words(
        "savings_words", "Why the savings differ", first_sentence({f"AND(advised,{PLANNED})": allowed})
    )


def _basis(sheet: Workings) -> None:
    part = first_sentence({'part_name<>""': "{part_name}. "})
    source = first_sentence({'data_source<>""': "From {data_source}. "})
    sheet.words("origin_words", "Part and source", f'IFERROR({part}&{source},"")', lines=2)
    lives = {
        "AND(ready,ISNUMBER(failures))": "Failures: {whole(failures)}. Suspensions: {whole(suspensions)}. "
    }
    sheet.words("lives_words", "Lives", first_sentence(lives))
    costs = "Costs: {amount(used_cost_pm)} planned, {amount(used_cost_cm)} on failure"
    priced = first_sentence({"NOT(ready)": "", 'currency_input=""': costs + "."}, costs + " ({currency}).")
    sheet.words("costs_words", "Costs", priced)
    sheet.words("subtitle", "Subtitle", "origin_words&lives_words&costs_words", lines=3)


def _location(sheet: Workings) -> None:
    fitted = (
        "Weibull fit: shape {figure(shape)}, scale {figure(scale)} {time_unit}, "
        "location {figure(location)} {time_unit}. "
    )
    tested = {"NOT(ready)": "", "ISNUMBER(fit_p_value)": fitted}
    sheet.words("fit_words", "The fit", first_sentence(tested, fitted + "These lives allow no test of it. "))
    location = {
        "location_is_typed": (
            "A typed location is in force: no part can fail before {figure(location_input)} {time_unit}. "
            "Clear it on the Inputs sheet unless that is known for these lives."
        ),
        "NOT(ready)": "",
        "ISNUMBER(location_input)": "The location is typed in as 0, so it is taken as known.",
    }
    sheet.result(
        "location_is_typed",
        "A location above 0 is typed",
        "IFERROR(N(location_input)>0,FALSE)",
        style.GENERAL,
    )
    otherwise = "The recommendation treats the location as unknown."
    sheet.words("location_words", "The location", first_sentence(location, otherwise), lines=2)
