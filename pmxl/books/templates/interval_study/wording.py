"""The study's sentences. Those that `pmxl study` also says come from `pmxl.advice.sentences`.

They and the warnings rest on the facts of `pmxl.advice.facts`, and `CELLS` names the cell that holds each.
"""

from pmxl.advice import sentences
from pmxl.advice.facts import THRESHOLDS
from pmxl.books.kit import style
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import DASH, first_sentence, or_blank, quoted, sentence, when
from pmxl.books.kit.sentence_formulas import SentenceFormulas
from pmxl.books.kit.summary import define_texts
from pmxl.core.fit_quality.heaps import HEAPS_WARNING

# The facts that have a cell already, those that are thresholds, and those that `_facts` works out.
_ELSEWHERE = {
    **{fact: fact for fact in ("failures", "longest_life", "pattern")},
    **{fact: f"_{fact}" for fact in ("against_today", "assumes_weibull", "mean_age", "sums")},
    "cost_pm": "used_cost_pm",
    "cost_cm": "used_cost_cm",
    "plan_saving": "saving_on_today",
}
_SETTINGS = {
    "confidence": ("confidence_level", "Confidence"),
    "few_failures": ("few_failures", "Too few failures: under"),
    "poor_fit_p_value": ("poor_fit_p_value", "Poor fit: p value under"),
    "far_beyond": ("far_beyond", "Far beyond: times the longest life"),
    "small_saving": ("small_saving", "Small saving: under"),
    "narrow": ("_narrow", "Two intervals are as one: ratio under"),
    "unsure": ("_unsure", "An unsure pattern: chance under"),
    "clear": ("_clear", "A clearly cheapest group: chance from"),
    "young": ("_young", "A young failure: share of today's interval"),
    "slip": ("_slip", "Perhaps another unit: times apart"),
}
_AGES = {
    "plan": "plan_tp",
    "current": "today_tp",
    "interval": "recommended_tp",
    "low": "recommended_low",
    "high": "recommended_high",
    "optimum": "optimal_tp",
    "first_failure": "first_failure",
}
# Text counts as above every number, so a figure that is missing must become 0.
_MAY_BE_MISSING = (
    *("chance_pays", "early_share", "early_age", "early_saving"),
    *("chance_better", "review_after", "stop_after"),
)
_WORKED_OUT = {
    **{fact: f"IF(ISNUMBER({cell}),{cell},_never)" for fact, cell in _AGES.items()},
    **{fact: f"N({fact})" for fact in _MAY_BE_MISSING},
    **{f"yearly_{name}": f"IF(ISNUMBER(use_per_year),_sum_{name},0)" for name in ("today", "then", "saving")},
    "saving": "N(stated_saving)",
    "optimum_saving": "N(saving)",
    "action": when("_stepping", "next_action"),
    "shortest_choice": "MIN(tp_choices)",
    "longest_choice": "IF(COUNT(tp_choices)>0,MAX(tp_choices),_never)",
    "pattern_chance": "IF(ISNUMBER(pattern_chance),pattern_chance,1)",
    "mean_life": when("advised", "used_cost_cm/expected_failure_rate", "0"),
    "heaped": f"ISNUMBER(FIND({quoted(HEAPS_WARNING.partition('.')[0])},_life_note))",
    "location_open": "ISTEXT(known_location)",
    "p_value": "IF(_location_open,_open_p_value,IF(ISNUMBER(fit_p_value),fit_p_value,1))",
    "open_p_value": "IF(ISNUMBER(open_p_value),open_p_value,1)",
}
CELLS = {
    **_ELSEWHERE,
    **{fact: name for fact, (name, _) in _SETTINGS.items()},
    **{fact: f"_{fact}" for fact in ("never", *_WORKED_OUT)},
}


def fill(sheet: Workings) -> None:
    _facts(sheet)
    sheet.heading("Wording")
    live = SentenceFormulas(sheet, CELLS)
    _phrases(sheet, live)
    _sums(sheet)
    _advice(sheet, live)
    _optimum(sheet, live)
    _subtitle(sheet)
    _location(sheet)


def _facts(sheet: Workings) -> None:
    sheet.heading("Thresholds")
    for fact, (name, label) in _SETTINGS.items():
        sheet.setting(name, label, THRESHOLDS[fact])
    sheet.setting("_never", "Running to failure, as a number", 1e300, "0E+00")
    sheet.heading("Further facts for the sentences and the checks")
    for fact, formula in _WORKED_OUT.items():
        sheet.result(f"_{fact}", fact, when("ready", formula), "0.000E+00")  # no other format fits `_never`


def _phrases(sheet: Workings, live: SentenceFormulas) -> None:
    sheet.words("plan_words", "Interval to follow", live.phrase("plan", "exact_age"))
    sheet.words("best_words", "The fit's optimum", live.phrase("optimum", "age"))
    sheet.words("low_words", "Lower bound", live.phrase("low", "age"))
    sheet.words("high_words", "Upper bound", live.phrase("high", "age"))
    span = {
        "NOT(advised)": "–",
        "low_words=high_words": "{low_words}",
        "ISNUMBER(recommended_high)": f"{{{live.phrase('low', 'figure')}}} to {{high_words}}",
    }
    sheet.says("range_words", "Range", span, "{low_words} or more")
    confidence = sentence("with {whole_percent(confidence_level)} confidence")
    sheet.words("confidence_words", "Confidence", confidence)
    # No formula reads it, but a release promised its name.
    sheet.setting("surest_chance", "Highest chance that is stated", 0.99, style.WHOLE_PERCENT)
    chance = when("AND(advised,ISNUMBER(recommended_tp))", live.phrase("chance_pays", "share"), DASH)
    sheet.words("chance_words", "Chance that it pays", chance)
    share = f"{{{live.phrase('plan_saving', 'share')}}}"
    saves = {"N(saving_on_today)<=0": "", "_against_today": f": {share} against today"}
    sheet.says("saving_words", "What it saves", saves, f": {share} against running to failure")
    today = {
        "NOT(ready)": "",
        'next_action="keep"': "as today",
        "_scheduled": f"today: every {{{live.phrase('current', 'exact_age')}}}",
        "_recorded": "today: planned work, but no schedule",
    }
    found = when("AND(ready,_scheduled,ISBLANK(current_tp))", quoted(" (found from the lives)"))
    sheet.words("today_words", "Today", first_sentence(today, "today: on failure") + "&" + found)


def _sums(sheet: Workings) -> None:
    many = {"AND(ISNUMBER(in_service),in_service>1)": "for all {whole(in_service)} parts"}
    sheet.words("_parts_words", "The parts", or_blank(first_sentence(many, "for each part")))
    sheet.words("_money_words", "Their money", or_blank('TRIM(currency_input&" "&_parts_words)'))
    unit = 'TRIM(currency_input&" "&per_period&IF(ISNUMBER(in_service),""," for each part"))'
    sheet.words("_sums", "After a sum", or_blank(unit))


def _advice(sheet: Workings, live: SentenceFormulas) -> None:
    live.paragraph(sentences.HEADLINE, "_decision", "The decision")
    live.paragraph(sentences.FOLLOW_UP, "_follow_up", "What follows")
    live.paragraph(sentences.HOW_IT_FAILS, "_how_it_fails", "How the part fails")
    sheet.words("bounds_words", "Where the best interval lies", live.formula(sentences.RANGE), lines=2)
    sheet.words("_long_run_words", "The long run", live.formula(sentences.LONG_RUN), lines=2)
    detail = 'TRIM(_follow_up&" "&IF(_stepping,"",bounds_words))'
    define_texts(sheet, "origin_words&lives_words&costs_words", "_decision", detail)


def _optimum(sheet: Workings, live: SentenceFormulas) -> None:
    for name, label, words in (
        ("optimum_words", "The fit's optimum, in full", sentences.OPTIMUM),
        ("difference_words", "Why they differ", sentences.DIFFERENCE),
        ("_carry_words", "Whether the fit may be used elsewhere", sentences.NOT_ONE_CURVE),
    ):
        sheet.words(name, label, when("AND(_fitted,advised)", live.formula(words)), lines=2)
    start = " On the fit, any interval from {figure(window_low)} "
    end = " costs at most {whole_percent(window_tolerance)} more than the best."
    window = {
        "NOT(AND(COUNT(optimal_tp,window_low)=2,NOT(tp_window_stale)))": "",
        "ISNUMBER(window_high)": start + "to {figure(window_high)} {time_unit}" + end,
    }
    sheet.says("window_words", "Its window", window, start + "{time_unit} upwards" + end)
    allowed = "Like the summary, this table allows for all the life curves that could have given these lives."
    sheet.says("savings_words", "What the options rest on", {"ready": allowed})


def _subtitle(sheet: Workings) -> None:
    part = first_sentence({'part_name<>""': "{part_name}. "})
    source = first_sentence({'data_source<>""': "From {data_source}. "})
    sheet.words("origin_words", "Part and source", or_blank(f"{part}&{source}"), lines=2)
    lives = {"AND(ready,ISNUMBER(failures))": "Failed: {whole(failures)}. Not failed: {whole(suspensions)}. "}
    sheet.says("lives_words", "Lives", lives)
    costs = "Costs: {amount(used_cost_pm)} planned, {amount(used_cost_cm)} on failure"
    unpriced = {"NOT(ready)": "", 'currency_input=""': costs + "."}
    sheet.says("costs_words", "Costs", unpriced, costs + " ({currency}).")


def _location(sheet: Workings) -> None:
    fitted = (
        "Weibull fit: shape {figure(shape)}, scale {figure(scale)} {time_unit}, "
        "location {figure(location)} {time_unit}. "
    )
    tested = {"NOT(_fitted)": "", "ISNUMBER(fit_p_value)": fitted}
    sheet.says("fit_words", "The fit", tested, fitted + "These lives allow no test of it. ")
    location = {
        "location_is_typed": (
            "A typed location is in force: no part can fail before {figure(location_input)} {time_unit}. "
            "Clear it on the Inputs sheet unless that is known for these lives."
        ),
        "NOT(ready)": "",
        "ISNUMBER(location_input)": "The location is typed in as 0, so it is taken as known.",
    }
    sheet.flag("location_is_typed", "A location above 0 is typed", "IFERROR(N(location_input)>0,FALSE)")
    otherwise = "The recommendation treats the location as unknown."
    sheet.says("location_words", "The location", location, otherwise)
