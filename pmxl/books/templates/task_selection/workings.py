"""A row of workings for each failure mode. Each pmxl function is called once for all of them."""

from pmxl.books.kit import patterns, style
from pmxl.books.kit.book import Book
from pmxl.books.kit.entries import USED, first_fault, read_columns, workings_table
from pmxl.books.kit.formulas import first_of, first_sentence, or_blank, when
from pmxl.books.kit.table import Column
from pmxl.books.templates.task_selection import schedule
from pmxl.books.templates.task_selection.decision import FIRST_RULE, ITS_INTERVAL, ITS_SAVING, REMARKS
from pmxl.books.templates.task_selection.inputs import FIELDS

_LIFE = "_shape,_scale,row_location"
_COSTS = "row_cost_pm,row_cost_cm"
_SOUND = "ISNUMBER([row_sound])"

# Why a row has no task: a bad value, or a blank that its kind of failure mode cannot do without.
_NO_LIFE = "COUNT([_shape],[_scale])<2"
_A_LIFE = "a mean time between failures, or a shape and a scale"
_ONLY_SERVICED = "AND(ISNUMBER([row_service]),NOT([row_watched]),COUNT([row_shape]:[row_cost_cm],[_shape])=0)"
_HALF_A_CURVE = f"AND({_NO_LIFE},ISNUMBER([row_mtbf]))"
# The first that holds counts, and "" means that the row has all that it needs.
_BLANKS = {
    _HALF_A_CURVE: "Give both a shape and a scale, or clear the shape, the scale and the location.",
    f"AND([row_hidden],{_NO_LIFE})": f"A hidden failure needs {_A_LIFE}.",
    "[row_hidden]": "",
    'AND([row_watched],[row_warning]="")': "Monitoring needs a warning time.",
    f"AND([row_harmful],NOT([row_watched]),{_NO_LIFE})": (
        f"It can do harm, so it needs monitoring, {_A_LIFE}."
    ),
    "[row_harmful]": "",
    'AND([row_watched],[row_cost_check]="")': "Monitoring needs an inspection cost.",
    _ONLY_SERVICED: "",
    f"OR({_NO_LIFE},COUNT([row_cost_pm],[row_cost_cm])<2)": (
        f"It needs a planned cost and a failure cost, and {_A_LIFE}."
    ),
}
_UNCALCULATED = "AND(COUNT([_shape],[_scale])=2,COUNT([row_mean_life],[row_quantile])<2)"
# In groups, which keeps each formula short.
_FAULTS = {
    "ratings": first_fault(FIELDS, ("severity", "occurrence", "detection")),
    "words": first_fault(FIELDS, ("consequence", "evidence", "monitored")),
    "life": first_fault(FIELDS, ("shape", "scale", "location", "cost_pm", "cost_cm")),
    "tasks": first_fault(FIELDS, ("warning", "cost_check", "service")),
    "mtbf": first_fault(FIELDS, ("mtbf", "pattern", "current_tp")),
    "blanks": first_sentence(_BLANKS),
    "range": first_sentence({_UNCALCULATED: "These values are beyond what can be calculated."}),
}


def add(book: Book, rows: int) -> None:
    columns = (
        *read_columns("mode", FIELDS, errors_as_text=True),
        *patterns.curve_columns("COUNT([row_shape]:[row_location])=0"),
        *_kind(),
        *_faults(),
        _each("sound", "Sound (1)", USED, when('AND([row_fault]="",input_fault="")', "1"), style.WHOLE),
        *_for_risk(),
        *_for_cost(),
        *_task(),
        *_cautions(),
    )
    # Harmful modes come first, and unsound rows last.
    group = f"IF({_SOUND},IF([row_harmful],0,1),2)"
    place = f"{group}*ROWS(row_number)+IF(ISNUMBER([row_rpn]),RANK([row_rpn],row_rpn),ROWS(row_number))"
    workings_table(book, "Failure modes", columns, place, rows)


def _defined(name: str) -> str:
    """A scratch name begins with an underscore, and stays as it is."""
    return name if name.startswith("_") else f"row_{name}"


def _each(name: str, header: str, known: str, formula: str, shown: str = style.FIGURE) -> Column:
    return Column(_defined(name), header, shown, each=when(known, formula))


def _called(name: str, header: str, call: str, shown: str = style.FIGURE) -> Column:
    return Column(_defined(name), header, shown, array=or_blank(call))


def _kind() -> list[Column]:
    declared = 'OR(TRIM([row_consequence])="safety",TRIM([row_consequence])="environmental")'
    harmful = "IFERROR(OR([row_declared],N([row_severity])>=safe_severity),TRUE)"
    return [
        _each("hidden", "Hidden", USED, 'TRIM([row_evidence])="hidden"', style.GENERAL),
        _each("declared", "Harm is its consequence", USED, declared, style.GENERAL),
        _each("harmful", "Treated as harmful", USED, harmful, style.GENERAL),
        _each("watched", "Gives warning", USED, 'TRIM([row_monitored])="yes"', style.GENERAL),
        _each("wears", "Wears", USED, "OR(N([_shape])>1,N([row_location])>0)", style.GENERAL),
    ]


def _faults() -> list[Column]:
    def column(name: str, header: str, formula: str) -> Column:
        return Column(name, header, style.WORDS, 34, each=when(USED, formula), wrap=True)

    first = first_of(*((f'[row_fault_{group}]<>""', f"[row_fault_{group}]") for group in _FAULTS))
    groups = [column(f"row_fault_{group}", f"Fault: {group}", formula) for group, formula in _FAULTS.items()]
    return [*groups, column("row_fault", "Why it has no task", first)]


def _for_risk() -> list[Column]:
    availability = when("[row_hidden]", "IF([row_harmful],safe_availability,plain_availability)")
    warns = "AND([row_watched],ISNUMBER([row_warning]))"
    spacing = when(warns, "[row_warning]/IF([row_harmful],safe_checks,plain_checks)")
    practical = when("[row_spacing]>=shortest_interval", schedule.rounded_down("[row_spacing]"))
    # With wear, failures per unit of time are at most H(x) / x, for x the age beyond the location.
    rare = "IF([_shape]>1,[_scale]*EXP(MIN(0,LN([_scale]/safe_mtbf)/([_shape]-1))),0)"
    safe = when("[row_harmful]", f"MIN([row_quantile],N([row_location])+IFERROR({rare},0))")
    return [
        # Not by _SOUND, which reads array formulas. At the foot of a shared copy's long search,
        # LibreOffice's threaded calculation would take those for a circular reference.
        _each("availability", "Availability needed", USED, or_blank(availability), style.PERCENT),
        _called("test_tp", "Test interval", f"PM_TEST_INTERVAL(row_availability,{_LIFE})"),
        _each("spacing", "Inspection interval", _SOUND, spacing),
        _each("check_tp", "As scheduled, if practical", "ISNUMBER([row_spacing])", practical),
        _called("quantile", "Age at the allowed share", f"WEIBULL3_LIFE(safe_share,{_LIFE})"),
        _each("safe_tp", "Safe age", f"AND({_SOUND},ISNUMBER([row_quantile]))", safe),
    ]


def _for_cost() -> list[Column]:
    # Every failure is caught in time, so each life ends in a planned replacement.
    inspecting = "1-([row_cost_pm]+[row_cost_check]*[row_mean_life]/[row_check_tp])/[row_cost_cm]"
    priced = "COUNT([row_cost_pm],[row_cost_cm],[row_cost_check],[row_mean_life],[row_check_tp])=5"
    pays = f"AND({_SOUND},ISNUMBER([row_optimum]))"
    keeps = "IFERROR(1-[_rounded_saving]>(1-_worth_changing)*(1-[_current_saving]),FALSE)"
    kept_saving = "IF([_keeps],[_current_saving],[_rounded_saving])"

    def saving(name: str, header: str, tp: str) -> Column:
        return _called(name, header, f"PM_SAVING({tp},{_COSTS},{_LIFE})", style.PERCENT)

    return [
        _called("mean_life", "Mean life", f"WEIBULL3_MTTF({_LIFE})"),
        _each("check_saving", "Saving by inspecting", priced, inspecting, style.PERCENT),
        _called("optimum", "Cheapest age", f"PM_OPT_TP({_COSTS},{_LIFE})"),
        _each("_rounded_tp", "As scheduled", pays, schedule.rounded_down("[row_optimum]")),
        saving("_rounded_saving", "Saving at that age", "_rounded_tp"),
        saving("_current_saving", "Saving at today's age", "row_current_tp"),
        _each("_keeps", "Today's age is as good", pays, keeps, style.GENERAL),
        _each("age_tp", "Cheapest practical age", pays, "IF([_keeps],[row_current_tp],[_rounded_tp])"),
        _each("age_saving", "Saving by replacing", pays, kept_saving, style.PERCENT),
    ]


def _task() -> list[Column]:
    rated, rpn = f'AND({USED},[row_fault_ratings]="")', "[row_severity]*[row_occurrence]*[row_detection]"
    for_cost = f"IF({_SOUND},NOT(OR([row_harmful],[row_hidden])),FALSE)"
    # An interval that was chosen for its cost is rounded already, or else is the one in use.
    at_risk = "AND(OR([row_harmful],[row_hidden]),ISNUMBER([_limit]))"
    interval = when(at_risk, schedule.rounded_down("[_limit]"), "[_limit]")
    in_words = schedule.in_words("[row_interval]")
    change = "1-(1-[_saving])/(1-[_current_saving])"
    remarks = [_each(f"_remark_{name}", f"On {name}", _SOUND, x, style.WORDS) for name, x in REMARKS.items()]
    return [
        _each("rpn", "Risk priority number", rated, rpn, style.WHOLE),
        _each("rule", "Rule", _SOUND, FIRST_RULE, style.WHOLE),
        Column("row_task", "Task", style.WORDS, 17, each=when(_SOUND, "INDEX(rule_task,[row_rule])")),
        _each("_limit", "Interval before rounding", _SOUND, ITS_INTERVAL),
        _each("interval", "Interval ({time_unit})", _SOUND, interval),
        _each("_schedule", "In words", "ISNUMBER([row_interval])", in_words, style.WORDS),
        _each("_saving", "Saving against run to failure", for_cost, ITS_SAVING, style.PERCENT),
        _each("_change", "Saving against today", "COUNT([_saving],[_current_saving])=2", change),
        *remarks,
        _each("remark", "Added to the reason", _SOUND, "&".join(f"[{x.name}]" for x in remarks), style.WORDS),
    ]


def _cautions() -> list[Column]:
    """1 in the rows of which a check warns."""
    times = "[row_warning],[row_service],[row_current_tp]"
    too_short = f"AND(COUNT({times})>0,MIN({times})<shortest_interval)"
    too_long = "MAX(N([row_warning]),N([row_current_tp]))>_times_too_long*[row_mean_life]"
    far_too_often = "AND(ISNUMBER([row_scale]),_times_too_short*[row_current_tp]<[row_mean_life])"
    suspect = f"OR({too_short},IFERROR({too_long},FALSE),IFERROR({far_too_often},FALSE))"
    by_life = 'OR([row_task]="Failure finding",AND([row_harmful],[row_task]="Hard time"))'
    guessed = f"AND(N([_assumed_shape])>1,{by_life})"
    return [
        _each("_wrong_unit", "A time may be in another unit", _SOUND, when(suspect, "1"), style.WHOLE),
        _each("_wear_assumed", "Safety rests on assumed wear", _SOUND, when(guessed, "1"), style.WHOLE),
    ]
