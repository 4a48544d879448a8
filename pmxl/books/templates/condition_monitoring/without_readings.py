"""The paper's three policies, from each object's life and its signal at failure, and their sentences.

A shared copy freezes whatever reads the objects. The cost of monitoring is added afterwards, and the
fixed interval rests on the fit alone, so that both stay live there.
"""

from pmxl.books.kit import style
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import (
    LIFE,
    NEEDS_PMXL,
    RATE_UNIT,
    UNDO,
    first_of,
    interval_in_words,
    or_blank,
    when,
)
from pmxl.books.templates.condition_monitoring.inputs import HEADER_ROW, SIGNAL

DATA = "object_lives,object_signals,signal_new"
MODEL = f"cost_pm,cost_cm,no_monitoring_cost,{DATA},signal_method,readings"
DISTANCES = or_blank('IF(object_signals="","",ABS(object_signals-signal_new))')
_FIT = 'object_lives,"","",fit_location'


def fill(sheet: Workings) -> None:
    _fit(sheet)
    _signal(sheet)
    _state(sheet)
    _without_monitoring(sheet)
    _choice(sheet)
    _wording(sheet)


def _fit(sheet: Workings) -> None:
    sheet.heading("Weibull fit of the lives")
    sheet.over_ranges("objects", "Objects", "SUM(IFERROR(1*(object_lives*1>0),0))", style.WHOLE)
    sheet.time("fit_location", "Location given to the fit", 'IF(location_input="",0,location_input)')
    sheet.weibull_fit(_FIT)
    sheet.why("fit_note", "What the fit says", "WEIBULL3_FIT", _FIT)
    sheet.staleness("fit", "The fit is out of date")


def _signal(sheet: Workings) -> None:
    sheet.heading("Replacing on the signal")
    note = "It is the same at every signal, so it is added afterwards."
    sheet.setting("no_monitoring_cost", "Cost of monitoring during the search", 0, unit=RATE_UNIT, note=note)
    sheet.result("optimal_sp", "Best signal", or_blank(f"PM_OPT_SP({MODEL})"), style.PRECISE, SIGNAL)
    sheet.why("signal_note", "What the search says", "PM_OPT_SP", MODEL)
    sheet.staleness("optimal_sp", "It is out of date")
    rate = or_blank(f"PM_SIGNAL_COST_RATE(optimal_sp,{MODEL})")
    sheet.cost_rate("free_cost_rate", "Cost rate if monitoring were free", rate)
    served = or_blank(f"PM_SIGNAL_TIME(optimal_sp,{DATA},readings)")
    sheet.time("signal_time", "Mean time in service", served)
    left = or_blank(f"PM_TIME_LEFT(signal_now,optimal_sp,{DATA},readings)")
    sheet.time("time_left", "Time left from today's signal", left)
    sheet.staleness("time_left", "That is out of date")
    moves = 'SUM(IFERROR(IF(object_signals="",0,object_signals-signal_new),0))'
    sheet.over_ranges("direction", "Direction: 1 rising, −1 falling", f"SIGN({moves})", style.WHOLE)
    sheet.over_ranges("furthest", "Furthest from a new part's signal", f"MAX({DISTANCES})", unit=SIGNAL)


def _state(sheet: Workings) -> None:
    sheet.heading("Can the policies be compared?")
    position = f"ROW(object_labels)-ROW(Objects!$A${HEADER_ROW})"
    misnumbered = f"SUM(IF(ISNUMBER(object_labels),1*(object_labels<>{position}),0))"
    sheet.over_ranges("misnumbered", "Objects whose number is not their place", misnumbered, style.WHOLE)
    problem = {
        '_input_problem<>""': "{_input_problem}",
        "ISBLANK(signal_new)": "On the Inputs sheet: Signal of a new part is missing.",
        "fit_stale": (
            "The lives or the location have changed since this copy was made, and it cannot "
            f"fit them again. {UNDO}"
        ),
        "COUNTA(object_lives)<=1": (
            "Enter the life and the last signal of each failed part on the Objects sheet."
        ),
        'COUNTA(object_status)-1>COUNTIF(object_status,"F")+COUNTIF(object_status,"failed")': (
            "Parts that have not failed can be used only with readings. Paste those on the Readings sheet."
        ),
        "AND(misnumbered>0,COUNT(reading_ages)>0)": (
            "Readings find their object by its place, but the numbers on the Objects sheet do not run "
            "1, 2, 3 from the top. Put the objects in that order."
        ),
        'fit_note=""': NEEDS_PMXL,
        "NOT(ISNUMBER(shape))": "The lives cannot be fitted. {fit_note}",
        'AND(optimal_sp="",NOT(optimal_sp_stale))': "The signals or readings cannot be used. {signal_note}",
    }
    sheet.says("_paper_problem", "First thing to mend", problem)
    sheet.flag("_paper_ready", "They can", '_paper_problem=""')
    current = "AND(_paper_ready,NOT(optimal_sp_stale))"
    sheet.flag("signal_current", "The signal's figures are current", current)
    sheet.flag("signal_helps", "and some signal saves money", "AND(signal_current,ISNUMBER(optimal_sp))")


def _without_monitoring(sheet: Workings) -> None:
    sheet.heading("Without monitoring")
    costs = f"cost_pm,cost_cm,{LIFE}"

    def once_ready(formula: str) -> str:
        return when("_paper_ready", formula)

    sheet.time("mean_life", "Corrective: mean life", once_ready(f"WEIBULL3_MTTF({LIFE})"))
    sheet.cost_rate("corrective_cost_rate", "Corrective: cost rate", once_ready("cost_cm/mean_life"))
    sheet.time("optimal_tp", "Fixed interval: the best one", once_ready(f"PM_OPT_TP({costs})"))
    sheet.cost_rate("interval_cost_rate", "Its cost rate", once_ready(f"PM_COST_RATE(optimal_tp,{costs})"))
    served = f"1/PM_COST_RATE(optimal_tp,1,1,{LIFE})"  # with both costs 1, the cost rate counts replacements
    sheet.time("interval_time", "Its mean time in service", once_ready(served))
    today = f"PM_COST_RATE(IF(_scheduled,current_tp,mean_life),{costs})"
    sheet.cost_rate("_paper_today", "Today's interval: cost rate", once_ready(today))


def _choice(sheet: Workings) -> None:
    sheet.heading("The cheapest policy")
    rate = when("signal_helps", "free_cost_rate+cost_monitoring")
    sheet.cost_rate("predictive_cost_rate", "Predictive: cost rate with monitoring", rate)
    most = first_of(("signal_helps", "MAX(0,interval_cost_rate-free_cost_rate)"), ("signal_current", "0"))
    note = "What the signal saves against the best policy without it."
    sheet.cost_rate("break_even", "The most that monitoring may cost", most, note)
    best = first_of(
        ("NOT(_paper_ready)", "1"),
        ("N(break_even)>cost_monitoring", "3"),
        ("ISNUMBER(optimal_tp)", "2"),
        otherwise="1",
    )
    sheet.count("best_policy", "Policy", best, "1 corrective, 2 fixed interval, 3 predictive.")
    rates = "CHOOSE(best_policy,corrective_cost_rate,interval_cost_rate,predictive_cost_rate)"
    sheet.cost_rate("cost_rate", "Its cost rate", rates)
    saving = when("_paper_ready", "1-cost_rate/corrective_cost_rate")
    sheet.share("saving", "Its saving against running to failure", saving)


def _wording(sheet: Workings) -> None:
    sheet.heading("Wording for the summary")
    # A signal may change by little against its size, so the digits follow the change.
    level = 'ROUND(optimal_sp,2-INT(LOG10(ABS(optimal_sp-signal_new))))&""'
    sheet.words("sp_words", "The best signal", when("signal_helps", f'IFERROR({level},optimal_sp&"")'))
    sheet.words("moves_words", "Its direction", when("direction<0", '"falls"', '"rises"'))
    sheet.words("tp_words", "The fixed interval", interval_in_words("optimal_tp"))
    rival = {"ISNUMBER(optimal_tp)": "the fixed interval"}
    sheet.says("rival_words", "The best policy without monitoring", rival, "running to failure")
    _headline(sheet)
    _detail(sheet)
    _time_left_words(sheet)
    _fit_words(sheet)


def _headline(sheet: Workings) -> None:
    saves = "{_saving_words}"
    cases = {"best_policy=3": "replace when the signal {moves_words} to {sp_words}." + saves}
    cases["best_policy=2"] = "replace every {tp_words}." + saves
    sheet.says("action_words", "What to do", cases, "run to failure." + saves)
    headline = {
        "NOT(signal_current)": "Without monitoring, {action_words}",
        "best_policy=3": "Monitoring pays: {action_words}",
    }
    sheet.says("_paper_headline", "Headline", headline, "Monitoring does not pay: {action_words}")


def _detail(sheet: Workings) -> None:
    detail = {
        "NOT(signal_current)": (
            "A cost, a signal or the method has changed since this copy was made, so it cannot say whether "
            f"monitoring pays. {UNDO}"
        ),
        "NOT(signal_helps)": (
            "Replacing on this signal saves no money at any level, even if monitoring is free."
        ),
        "break_even=0": (
            "Even if monitoring were free, replacing on the signal would cost {figure(free_cost_rate)} "
            "{rate_unit}, against {figure(interval_cost_rate)} for {rival_words}."
        ),
    }
    otherwise = (
        "Monitoring costs {figure(N(cost_monitoring))} {rate_unit}. It is cheaper than {rival_words} "
        "while it costs under {figure(break_even)} {rate_unit}."
    )
    sheet.says("_paper_detail", "Beneath the headline", detail, otherwise)


def _time_left_words(sheet: Workings) -> None:
    known = "AND(signal_helps,ISNUMBER(time_left),NOT(time_left_stale))"
    sheet.flag("time_left_known", "There is a time left to show", known)
    basis = {
        "NOT(_paper_ready)": "",
        "ISBLANK(signal_now)": "enter today's signal on the Inputs sheet",
        "time_left_stale": "out of date in this copy",
        "NOT(time_left_known)": "",
        "direction*(signal_now-optimal_sp)>=0": "today's {signal_now} has reached the best signal",
    }
    sheet.says("time_left_words", "Time left", basis, "on average, from today's signal of {signal_now}")


def _fit_words(sheet: Workings) -> None:
    fitted = (
        "Corrective and fixed interval rest on a Weibull fit of the lives: shape {figure(shape)}, "
        "scale {figure(scale)} {time_unit}"
    )
    fit = {
        "NOT(_paper_ready)": "No fit of the lives yet.",
        "location>0": (
            fitted + ", and a typed location: no part can fail before {figure(location)} {time_unit}. "
            "Clear that on the Inputs sheet unless it is known for these lives."
        ),
    }
    sheet.says("fit_words", "The fit", fit, fitted + ".")
