"""A row of workings for each row of Components. Each pmxl function is called once for all of them."""

from pmxl.books.kit import style
from pmxl.books.kit.book import Book
from pmxl.books.kit.fields import first_fault
from pmxl.books.kit.formulas import RUN_TO_FAILURE, first_sentence, when
from pmxl.books.kit.table import Column, entered, scratch_table
from pmxl.books.templates.fleet_plan import live
from pmxl.books.templates.fleet_plan.inputs import FIELDS
from pmxl.books.templates.fleet_plan.log import LIFE, RATES

_LIFE = "row_shape,row_scale,row_location"
_COSTS = "row_cost_pm,row_cost_cm"


def add(book: Book, rows: int, *, logged: bool) -> None:
    columns = (
        Column("row_number", "Row", style.WHOLE, 7, values=range(1, rows + 1)),
        *_inputs(logged),
        *(_recommendation() if logged else ()),
        *_rates("row_tp" if logged else "row_optimum"),
        *(_stated_rates() if logged else ()),
        *_state(logged),
        *_sums("stated" if logged else "row"),
    )
    intro = "Nothing here needs typing. The rows are in the order of the Components sheet."
    scratch_table(book, "Workings", intro, columns, rows)


def _inputs(logged: bool) -> list[Column]:
    columns = [
        Column(f"row_{name}", field.header, field.shown, each=entered(f"component_{name}", "[row_number]"))
        for name, field in FIELDS.items()
    ]
    columns[0] = Column("row_name", "Component", style.WORDS, 30, each=columns[0].each)
    filled = "row_shape&row_cost_pm" if logged else "row_shape"  # a recommendation needs no fit
    baseline = f'IF(row_current_tp="",IF({filled}="","",{RUN_TO_FAILURE}),row_current_tp)'
    return [
        *columns,
        Column("row_baseline_tp", "Baseline interval", array=f'IFERROR({baseline},"")'),
        Column("row_optimum", "The fit's optimum", array=_called(f"PM_OPT_TP({_COSTS},{_LIFE})")),
    ]


def _recommendation() -> list[Column]:
    study = f'IFERROR(MATCH({entered("component_study", "[row_number]")},study_number,0),"")'
    unchanged = ",".join(f'[row_{name}]&""=INDEX(study_{name},[row_study])&""' for name in LIFE)
    holds = f"IFERROR(IF(AND(INDEX(_first_ratio,[row_study])>0,{unchanged}),1,0),0)"
    before = "INDEX(study_tp,[row_study])"
    moved = f"IFERROR(IF(ABS([row_tp]/{before}-1)>_least_move,1,0),IF([row_tp]={before},0,1))"
    return [
        Column("row_study", "Its study", style.WHOLE, each=study),
        Column("row_advised", "Follows it (1)", style.WHOLE, each=when("ISNUMBER([row_study])", holds)),
        *live.recommendation_columns(),
        Column("row_tp", "Interval to follow", each="IF([row_advised]=1,[_live_interval],[row_optimum])"),
        Column("_row_moved", "Moved since then (1)", style.WHOLE, each=when("ISNUMBER([row_study])", moved)),
    ]


def _called(call: str) -> str:
    return f'IFERROR({call},"")'


def _rates(tp: str) -> list[Column]:
    """For one part and one unit of time. With a cost of 1 for each event, a cost rate counts events."""
    formulas = {
        "cost_rate": f"PM_COST_RATE({tp},{_COSTS},{_LIFE})",
        "baseline_cost_rate": f"PM_COST_RATE(row_baseline_tp,{_COSTS},{_LIFE})",
        "failure_rate": 'IF(row_life="no failures",0,1/row_life)',
        "baseline_failure_rate": 'IF(row_baseline_life="no failures",0,1/row_baseline_life)',
        "parts_rate": f"PM_COST_RATE({tp},1,1,{_LIFE})",
    }
    return [
        Column("row_life", "Mean time to failure", array=_called(f"PM_ET({tp},{_LIFE})")),
        Column(
            "row_baseline_life",
            "Baseline mean time to failure",
            array=_called(f"PM_ET(row_baseline_tp,{_LIFE})"),
        ),
        *(
            Column(f"row_{name}", label.capitalize(), array=_called(formulas[name]))
            for name, label in RATES.items()
        ),
    ]


def _stated_rates() -> list[Column]:
    """The expected rates of a row that follows its recommendation, and otherwise the fit's."""
    cost = "[row_cost_pm]*[_{0}_planned]+[row_cost_cm]*[_{0}_failures]"
    expected = {
        # No interval beats the recommendation, though reading between rows can make one seem to.
        "cost_rate": f"MIN({cost.format('plan')},{cost.format('baseline')})",
        "baseline_cost_rate": cost.format("baseline"),
        "failure_rate": "[_plan_failures]",
        "baseline_failure_rate": "[_baseline_failures]",
        "parts_rate": "[_plan_planned]+[_plan_failures]",
    }
    return [
        Column("row_expected", "Expected rates hold (1)", style.WHOLE, each=when("[row_advised]=1", "1")),
        *live.rate_columns("plan", "[row_tp]"),
        *live.rate_columns("baseline", "[row_baseline_tp]"),
        *(
            Column(
                f"stated_{name}",
                f"Stated {label}",
                each=when("[row_expected]=1", f'IFERROR({expected[name]},"")', f"[row_{name}]"),
            )
            for name, label in RATES.items()
        ),
    ]


def _state(logged: bool) -> list[Column]:
    def faults(*names: str) -> str:
        return when("[row_used]=1", first_fault(FIELDS, names))

    used = 'IF(COUNTBLANK([row_name]:[row_current_tp])<COLUMNS([row_name]:[row_current_tp]),1,"")'
    life_fault, unfitted, rates = '[row_life_fault]<>""', {}, "row"
    if logged:
        life_fault, rates = f"AND({life_fault},[row_advised]<>1)", "stated"
        unfitted = {"AND([row_advised]=0,ISTEXT([row_scale]))": "Not planned: see Components."}
    fault = {
        "[row_used]<>1": "",
        **unfitted,
        life_fault: "{[row_life_fault]}",
        '[row_cost_fault]<>""': "{[row_cost_fault]}",
        f"COUNTBLANK([{rates}_cost_rate]:[{rates}_parts_rate])>0": "pmxl cannot calculate these values.",
    }
    return [
        Column("row_used", "In use (1)", style.WHOLE, 8, each=used),
        Column(
            "row_life_fault", "Fault in the life", style.WORDS, 36, each=faults("shape", "scale", "location")
        ),
        Column(
            "row_cost_fault",
            "Fault in the rest",
            style.WORDS,
            52,
            each=faults("cost_pm", "cost_cm", "installed", "current_tp"),
        ),
        Column("row_fault", "Why it is left out", style.WORDS, 52, each=first_sentence(fault)),
    ]


def _sums(rates: str) -> list[Column]:
    def total(name: str, header: str, formula: str, shown: str = style.MONEY) -> Column:
        return Column(f"row_{name}", header, shown, array=when("ISNUMBER(row_use)", formula))

    use = 'IF((row_used=1)*(row_fault="")*(input_fault=""),row_installed*period,"")'
    # The fraction keeps equal savings apart. Rows that are left out go last.
    place = "IF(ISNUMBER([row_saving]),RANK([row_saving],row_saving),ROWS(row_number)+1)"
    key = when("[row_used]=1", f"{place}+[row_number]/(ROWS(row_number)+1)")
    return [
        Column("row_use", "Use of all parts {per_period}", array=use),
        total("cost", "Cost", f"{rates}_cost_rate*row_use"),
        total("baseline_cost", "Baseline cost", f"{rates}_baseline_cost_rate*row_use"),
        total("saving", "Saving", "row_baseline_cost-row_cost"),
        total("failures", "Failures", f"{rates}_failure_rate*row_use", style.RATE),
        total("baseline_failures", "Baseline failures", f"{rates}_baseline_failure_rate*row_use", style.RATE),
        total("parts", "Parts used", f"{rates}_parts_rate*row_use", style.RATE),
        Column("row_key", "Place in the plan", "0.0000", each=key),
    ]
