"""Why a row has no task: a bad value, or a blank that its kind of failure mode cannot do without."""

from pmxl.books.kit import style
from pmxl.books.kit.fields import first_fault
from pmxl.books.kit.formulas import first_of, first_sentence, when
from pmxl.books.kit.table import Column
from pmxl.books.templates.task_selection.inputs import FIELDS

_NO_LIFE = "COUNT([row_shape],[row_scale])<2"
_ONLY_SERVICED = "AND(ISNUMBER([row_service]),NOT([row_watched]),COUNT([row_shape]:[row_cost_cm])=0)"
# The first that holds counts, and "" means that the row has all that it needs.
_BLANKS = {
    f"AND([row_hidden],{_NO_LIFE})": (
        "A hidden failure needs a shape and a scale. For random failures: 1, and the mean life."
    ),
    "[row_hidden]": "",
    'AND([row_watched],[row_warning]="")': "Monitoring needs a warning time.",
    f"AND([row_harmful],NOT([row_watched]),{_NO_LIFE})": (
        "It can do harm, so it needs a shape and a scale, or monitoring."
    ),
    "[row_harmful]": "",
    'AND([row_watched],[row_cost_check]="")': "Monitoring needs an inspection cost.",
    _ONLY_SERVICED: "",
    f"OR({_NO_LIFE},COUNT([row_cost_pm],[row_cost_cm])<2)": (
        "It needs a shape, a scale, a planned cost and a failure cost."
    ),
}
_UNCALCULATED = "AND(COUNT([row_shape],[row_scale])=2,COUNT([row_mean_life],[row_quantile])<2)"
# In groups, which keeps each formula short.
_FAULTS = {
    "ratings": first_fault(FIELDS, ("severity", "occurrence", "detection")),
    "words": first_fault(FIELDS, ("consequence", "evidence", "monitored")),
    "life": first_fault(FIELDS, ("shape", "scale", "location", "cost_pm", "cost_cm")),
    "tasks": first_fault(FIELDS, ("warning", "cost_check", "service")),
    "blanks": first_sentence(_BLANKS),
    "range": first_sentence({_UNCALCULATED: "These values are beyond what can be calculated."}),
}


def columns(used: str) -> list[Column]:
    def column(name: str, header: str, formula: str) -> Column:
        return Column(name, header, style.WORDS, 34, each=when(used, formula), wrap=True)

    first = first_of(*((f'[row_fault_{group}]<>""', f"[row_fault_{group}]") for group in _FAULTS))
    groups = [column(f"row_fault_{group}", f"Fault: {group}", formula) for group, formula in _FAULTS.items()]
    return [*groups, column("row_fault", "Why it has no task", first)]
