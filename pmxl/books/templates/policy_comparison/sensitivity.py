"""How age replacement responds to the two inputs that are usually least certain."""

from pmxl.books.kit import chart, curves, style
from pmxl.books.kit.book import Book, Page
from pmxl.books.kit.chart import Axis, Chart, Series, place_charts
from pmxl.books.kit.formulas import DASH, when
from pmxl.books.kit.table import Column, PageTable

_COST_FACTORS = (0.25, 0.5, 0.75, 1, 1.5, 2, 4)
_SHAPE_FACTORS = (0.4, 0.6, 0.8, 1, 1.2, 1.6, 2)
_TIMES = '0.0#" ×"'


def add(book: Book) -> None:
    intro = (
        "What if an input is wrong? Each row changes one input and finds the best age again. "
        "The last column is what it costs to keep the age that your inputs give."
    )
    sheet = Page(book, "Sensitivity", "Sensitivity of age replacement", intro, (15,) * 7, tab=style.NAVY)
    sheet.xlsx.fit_to_pages(1, 1)
    # An induced failure costs what any failure does, so the planned cost moves too.
    varied_cost = "cost_pm+p_induced*by_cost_value,by_cost_value,shape,scale,location"
    sheet.heading("If a failure costs more or less")
    _table(sheet, "by_cost", "cost_cm", "Cost of a failure ({currency})", _COST_FACTORS, varied_cost)
    varied_shape = "used_cost_pm,cost_cm,by_shape_value,scale,location"
    sheet.heading("If the shape is higher or lower, at the same scale")
    _table(sheet, "by_shape", "shape", "Shape", _SHAPE_FACTORS, varied_shape)
    sheet.gap()
    place_charts(sheet, [_chart("by_cost", "cost of a failure"), _chart("by_shape", "shape")], 280)


def _table(sheet: Page, name: str, varied: str, header: str, factors: tuple[float, ...], model: str) -> None:
    def called(column: str, title: str, shown: str, call: str, otherwise: str = DASH) -> Column:
        formula = when("ready", f"IFERROR({call},{otherwise})", otherwise)
        return Column(f"{name}_{column}", title, shown, array=formula)

    rate = '[=0]"–";[>=1]#,##0.00;0.00####'  # the charts need a number where there is no answer
    extra = when(f"[{name}_rate]>0", f"MAX(0,[{name}_kept]/[{name}_rate]-1)", DASH)
    columns = (
        Column(f"{name}_factor", "Times\nyour input", _TIMES, values=factors),
        Column(f"{name}_value", header, each=when("ready", f"[{name}_factor]*{varied}", DASH)),
        called("tp", "Best age ({time_unit})", style.FIGURE, f"PM_OPT_TP({model})"),
        called("saving", "Saving against\nrun to failure", style.PERCENT, f"PM_SAVING({name}_tp,{model})"),
        called("rate", "At the best age ({rate_unit})", rate, f"PM_COST_RATE({name}_tp,{model})", "0"),
        called("kept", "Age unchanged ({rate_unit})", rate, f"PM_COST_RATE(age_tp,{model})", "0"),
        Column(f"{name}_extra", "Extra cost of\nnot changing", style.PERCENT, each=extra),
    )
    table = PageTable(sheet, columns)
    table.highlight(f"[{name}_factor]=1", style.CHOSEN)
    own = table.rows[factors.index(1)]
    sheet.define_cell(f"{name}_own_factor", own, 0)
    sheet.define_cell(f"{name}_own_rate", own, 4)


def _chart(name: str, varied: str) -> Chart:
    return Chart(
        f"Cost rate against the {varied}",
        f"The cost rate as the {varied} changes, with the best age for each value and with the age kept.",
        Axis(f"The {varied}, times your input", "General"),
        curves.COST_AXIS,
        (
            Series("At the best age", f"{name}_factor", f"{name}_rate", chart.SOLID),
            Series("Age unchanged", f"{name}_factor", f"{name}_kept", chart.DASHED),
            Series("Your inputs", f"{name}_own_factor", f"{name}_own_rate", chart.OPTIMUM),
        ),
    )
