"""A row of workings for each row of Components. Each pmxl function is called once for all of them.

A row follows its study if it has one. Otherwise it rests on one Weibull curve, typed or assumed.
"""

from pmxl.books.kit import patterns, style
from pmxl.books.kit.book import Book
from pmxl.books.kit.entries import entered, first_fault, read_columns, workings_table
from pmxl.books.kit.formulas import RUN_TO_FAILURE, first_of, first_sentence, or_blank, when
from pmxl.books.kit.table import Column
from pmxl.books.templates.fleet_plan import studies
from pmxl.books.templates.fleet_plan.inputs import CURVE_FIELDS, FIELDS, fields
from pmxl.books.templates.fleet_plan.studies import RATES

_COSTS = "row_cost_pm,row_cost_cm"
_ADVISED = "[row_advised]=1"


def add(book: Book, rows: int, *, logged: bool) -> None:
    curve = "row_shape,row_scale,row_location" if logged else "_shape,_scale,row_location"
    columns = (
        *read_columns("component", fields(logged=logged)),
        *(_logged_study() if logged else _own_study()),
        *_intervals(curve),
        *_curve_rates(curve),
        *_stated_rates(),
        *_state(logged),
        *_sums(),
    )
    place = "IF(ISNUMBER([row_saving]),RANK([row_saving],row_saving),ROWS(row_number)+1)"  # unplanned go last
    workings_table(book, "Components", columns, place, rows)


def _logged_study() -> list[Column]:
    """A row keeps the study with its number for as long as it has that study's curve."""
    study = or_blank(f"MATCH({entered('component_study')},study_number,0)")
    unchanged = ",".join(f'[row_{name}]&""=INDEX(study_{name},[row_study])&""' for name in CURVE_FIELDS)
    is_its_own = "INDEX(_study_row,[row_study])=[row_number],INDEX(_first_ratio,[row_study])>0"
    holds = when("ISNUMBER([row_study])", f"IFERROR(IF(AND({is_its_own},{unchanged}),1,0),0)")
    return [
        Column("row_study", "Its study", style.WHOLE, each=study),
        Column("row_advised", "Follows it (1)", style.WHOLE, each=holds),
        # No formula reads it, but a release promised its name.
        Column("row_expected", "Expected rates hold (1)", style.WHOLE, each=when(_ADVISED, "1")),
    ]


def _own_study() -> list[Column]:
    """A row with lives never falls back on its curve, which might contradict them."""
    has_lives = when("ISNUMBER(MATCH([row_name],life_component,0))", "[row_number]")
    if_named = or_blank(when('[row_name]=""', '""', has_lives))
    place = or_blank("MATCH([row_number],_study_row,0)")
    return [
        Column("_row_with_lives", "Its row, if it has lives", style.WHOLE, each=if_named),
        Column("row_advised", "Follows them (1)", style.WHOLE, each=when('[_row_with_lives]=""', '""', "1")),
        Column("row_study", "Its study", style.WHOLE, each=when(_ADVISED, place)),
        *patterns.curve_columns('[row_shape]&[row_scale]&[row_location]&[row_advised]=""'),
    ]


def _if_used(formula: str) -> str:
    return when("[row_used]=1", formula)


def _of_study_or_curve(name: str, header: str, of_study: str, of_curve: str) -> Column:
    studied = or_blank(f"INDEX({of_study},[row_study])")
    return Column(name, header, each=when(_ADVISED, studied, f"[{of_curve}]"))


def _intervals(curve: str) -> list[Column]:
    baseline = or_blank(f'IF([_row_today]="",{RUN_TO_FAILURE},[_row_today])')
    return [
        _of_study_or_curve("_row_today", "Today, if it is known", "_advice_current_tp", "row_current_tp"),
        Column("row_baseline_tp", "Baseline interval", each=_if_used(baseline)),
        Column("row_optimum", "The curve's optimum", array=or_blank(f"PM_OPT_TP({_COSTS},{curve})")),
        _of_study_or_curve("row_tp", "Interval to follow", "_advice_interval", "row_optimum"),
    ]


def _curve_rates(curve: str) -> list[Column]:
    """For one part and one unit of time. With a cost of 1 for each event, a cost rate counts events."""
    formulas = {
        "cost_rate": f"PM_COST_RATE(row_tp,{_COSTS},{curve})",
        "baseline_cost_rate": f"PM_COST_RATE(row_baseline_tp,{_COSTS},{curve})",
        "failure_rate": 'IF(row_life="no failures",0,1/row_life)',
        "baseline_failure_rate": 'IF(row_baseline_life="no failures",0,1/row_baseline_life)',
        "parts_rate": f"PM_COST_RATE(row_tp,1,1,{curve})",
    }
    baseline_life = or_blank(f"PM_ET(row_baseline_tp,{curve})")
    return [
        Column("row_life", "Mean time to failure", array=or_blank(f"PM_ET(row_tp,{curve})")),
        Column("row_baseline_life", "Baseline mean time to failure", array=baseline_life),
        *(Column(f"row_{x}", words.capitalize(), array=or_blank(formulas[x])) for x, words in RATES.items()),
    ]


def _stated_rates() -> list[Column]:
    return [
        _of_study_or_curve(f"stated_{rate}", f"Stated {words}", f"_expected_{rate}", f"row_{rate}")
        for rate, words in RATES.items()
    ]


def _state(logged: bool) -> list[Column]:
    life_fault = first_fault(FIELDS, CURVE_FIELDS)
    no_rates = "COUNTBLANK([stated_cost_rate]:[stated_parts_rate])>0"
    if logged:
        no_curve = {"AND([row_advised]=0,ISTEXT([row_scale]))": "Not planned: see Components."}
        no_advice = {}
    else:
        untyped = 'IFERROR([row_shape]&[row_scale]&[row_location]="",FALSE)'
        life_fault = when(untyped, first_fault(FIELDS, patterns.FIELDS), life_fault)
        no_curve = {
            f'AND({untyped},IFERROR([row_advised]&[row_mtbf]="",FALSE))': (
                "Give its lives, or a shape and a scale, or a mean time between failures."
            )
        }
        unusable = f'OR({no_rates},_lives_fault<>"")'
        no_advice = {
            f'AND({_ADVISED},[row_study]="")': f"Only {studies.MOST} components can have lives.",
            f"AND({_ADVISED},{unusable})": "Its lives give no advice. The Summary says why.",
        }
    fault = {
        "[row_used]<>1": "",
        **no_curve,
        'AND([row_life_fault]<>"",[row_advised]<>1)': "{[row_life_fault]}",
        '[row_cost_fault]<>""': "{[row_cost_fault]}",
        **no_advice,
        no_rates: "pmxl cannot calculate these values.",
    }
    cost_fault = first_fault(FIELDS, ("cost_pm", "cost_cm", "installed", "current_tp"))
    return [
        Column("row_life_fault", "Fault in the life", style.WORDS, 36, each=_if_used(life_fault)),
        Column("row_cost_fault", "Fault in the rest", style.WORDS, 52, each=_if_used(cost_fault)),
        Column("row_fault", "Why it is left out", style.WORDS, 52, each=first_sentence(fault)),
        Column("_wrong_unit", "Today's interval is far off (1)", style.WHOLE, each=_in_wrong_unit(logged)),
    ]


def _in_wrong_unit(logged: bool) -> str:
    """An interval in months among lives in hours is out by a factor of hundreds."""
    if logged:
        usual = when(_ADVISED, "INDEX(_study_mean_age,[row_study])", "[row_scale]")
    else:
        usual = first_of(
            (_ADVISED, "AVERAGEIF(life_component,[row_name],life_times)"),
            ('[_assumed_scale]=""', "[row_scale]"),
            otherwise="[row_mtbf]/_intervals_per_failure",
        )
    shortest = f"{usual}/IF({_ADVISED},_times_below_lives,_times_apart)"
    is_far = f"OR([row_current_tp]<{shortest},[row_current_tp]>_times_apart*{usual})"
    return when("ISNUMBER([row_current_tp])", or_blank(when(is_far, "1")))


def _sums() -> list[Column]:
    def total(name: str, header: str, formula: str, shown: str = style.MONEY) -> Column:
        return Column(f"row_{name}", header, shown, array=when('row_use=""', '""', formula))

    use = 'IF((row_used=1)*(row_fault="")*(input_fault=""),row_installed*period,"")'
    return [
        Column("row_use", "Use of all parts {per_period}", array=use),
        total("cost", "Cost", "stated_cost_rate*row_use"),
        total("baseline_cost", "Baseline cost", "stated_baseline_cost_rate*row_use"),
        total("saving", "Saving", "row_baseline_cost-row_cost"),
        total("failures", "Failures", "stated_failure_rate*row_use", style.RATE),
        total("baseline_failures", "Baseline failures", "stated_baseline_failure_rate*row_use", style.RATE),
        total("parts", "Parts used", "stated_parts_rate*row_use", style.RATE),
    ]
