"""A row of workings for each failure mode. Each pmxl function is called once for all of them."""

from pmxl.books.kit import style
from pmxl.books.kit.book import Book
from pmxl.books.kit.formulas import when
from pmxl.books.kit.table import Column, entered, scratch_table
from pmxl.books.templates.task_selection import faults
from pmxl.books.templates.task_selection.decision import FIRST_RULE, ITS_INTERVAL, REMARKS
from pmxl.books.templates.task_selection.inputs import FIELDS

_LIFE = "row_shape,row_scale,row_location"
_COSTS = "row_cost_pm,row_cost_cm"
_USED, _SOUND = "ISNUMBER([row_used])", "ISNUMBER([row_sound])"


def add(book: Book, rows: int) -> None:
    columns = (
        Column("row_number", "Row", style.WHOLE, 7, values=range(1, rows + 1)),
        *_inputs(),
        *_kind(),
        *faults.columns(_USED),
        _each("sound", "Sound (1)", _USED, when('AND([row_fault]="",input_fault="")', "1"), style.WHOLE),
        *_for_risk(),
        *_for_cost(),
        *_task(),
    )
    intro = "Nothing here needs typing. The rows are in the order of the Failure modes sheet."
    scratch_table(book, "Workings", intro, columns, rows)


def _inputs() -> list[Column]:
    return [
        Column(
            f"row_{name}",
            field.header,
            style.WORDS if field.shown == style.TEXT else field.shown,
            36 if name == "name" else 15 if name == "consequence" else 12,
            each=f'IFERROR({entered(f"mode_{name}", "[row_number]")},"error")',
        )
        for name, field in FIELDS.items()
    ]


def _each(name: str, header: str, known: str, formula: str, shown: str = style.FIGURE) -> Column:
    return Column(f"row_{name}", header, shown, each=when(known, formula))


def _called(name: str, header: str, call: str, shown: str = style.FIGURE) -> Column:
    return Column(f"row_{name}", header, shown, array=f'IFERROR({call},"")')


def _kind() -> list[Column]:
    cells = "[row_name]:[row_service]"
    declared = 'OR(TRIM([row_consequence])="safety",TRIM([row_consequence])="environmental")'
    harmful = "IFERROR(OR([row_declared],N([row_severity])>=safe_severity),TRUE)"
    flags = (
        ("hidden", "Hidden", 'TRIM([row_evidence])="hidden"'),
        ("declared", "Harm is its consequence", declared),
        ("harmful", "Treated as harmful", harmful),
        ("watched", "Gives warning", 'TRIM([row_monitored])="yes"'),
        ("wears", "Wears", "OR(N([row_shape])>1,N([row_location])>0)"),
    )
    return [
        _each("used", "In use (1)", f"COUNTBLANK({cells})<COLUMNS({cells})", "1", style.WHOLE),
        *(_each(name, header, _USED, holds, style.GENERAL) for name, header, holds in flags),
    ]


def _for_risk() -> list[Column]:
    availability = when("[row_hidden]", "IF([row_harmful],safe_availability,plain_availability)")
    warns = "AND([row_watched],ISNUMBER([row_warning]))"
    spacing = when(warns, "[row_warning]/IF([row_harmful],safe_checks,plain_checks)")
    practical = when("[row_spacing]>=shortest_interval", "[row_spacing]")
    # With wear, failures per unit of time are at most H(x) / x, for x the age beyond the location.
    rare = "IF([row_shape]>1,[row_scale]*EXP(MIN(0,LN([row_scale]/safe_mtbf)/([row_shape]-1))),0)"
    safe = when("[row_harmful]", f"MIN([row_quantile],N([row_location])+IFERROR({rare},0))")
    return [
        # Not by _SOUND, which reads array formulas. At the foot of a shared copy's long search,
        # LibreOffice's threaded calculation would take those for a circular reference.
        _each("availability", "Availability needed", _USED, f'IFERROR({availability},"")', style.PERCENT),
        _called("test_tp", "Test interval", f"PM_TEST_INTERVAL(row_availability,{_LIFE})"),
        _each("spacing", "Inspection interval", _SOUND, spacing),
        _each("check_tp", "The same, if practical", "ISNUMBER([row_spacing])", practical),
        _called("quantile", "Age at the allowed share", f"WEIBULL3_LIFE(safe_share,{_LIFE})"),
        _each("safe_tp", "Safe age", f"AND({_SOUND},ISNUMBER([row_quantile]))", safe),
    ]


def _for_cost() -> list[Column]:
    # Every failure is caught in time, so each life ends in a planned replacement.
    inspecting = "1-([row_cost_pm]+[row_cost_check]*[row_mean_life]/[row_check_tp])/[row_cost_cm]"
    priced = "COUNT([row_cost_pm],[row_cost_cm],[row_cost_check],[row_mean_life],[row_check_tp])=5"
    pays = f"AND({_SOUND},ISNUMBER([row_optimum]))"
    return [
        _called("mean_life", "Mean life", f"WEIBULL3_MTTF({_LIFE})"),
        _each("check_saving", "Saving by inspecting", priced, inspecting, style.PERCENT),
        _called("optimum", "Cheapest age", f"PM_OPT_TP({_COSTS},{_LIFE})"),
        _each("age_tp", "Cheapest practical age", pays, "MAX([row_optimum],shortest_interval)"),
        _called(
            "age_saving", "Saving by replacing", f"PM_SAVING(row_age_tp,{_COSTS},{_LIFE})", style.PERCENT
        ),
    ]


def _task() -> list[Column]:
    rated, rpn = f'AND({_USED},[row_fault_ratings]="")', "[row_severity]*[row_occurrence]*[row_detection]"
    # Harmful modes come first, and unsound rows last. The fraction keeps equal places apart.
    group = f"IF({_SOUND},IF([row_harmful],0,1),2)"
    place = f"{group}*ROWS(row_number)+IF(ISNUMBER([row_rpn]),RANK([row_rpn],row_rpn),ROWS(row_number))"
    return [
        _each("rpn", "Risk priority number", rated, rpn, style.WHOLE),
        _each("rule", "Rule", _SOUND, FIRST_RULE, style.WHOLE),
        Column("row_task", "Task", style.WORDS, 17, each=when(_SOUND, "INDEX(rule_task,[row_rule])")),
        _each("interval", "Interval ({time_unit})", _SOUND, ITS_INTERVAL),
        Column("row_remark", "Added to the reason", style.WORDS, 60, each=when(_SOUND, REMARKS), wrap=True),
        _each("key", "Place in the list", _USED, f"{place}+[row_number]/(ROWS(row_number)+1)", "0.0000"),
    ]
