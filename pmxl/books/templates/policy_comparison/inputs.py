"""What the user enters. The example is the pump; its two downtimes are made up."""

from pmxl.books.kit import rules, style
from pmxl.books.kit.book import Book
from pmxl.books.kit.form import Inputs
from pmxl.books.kit.formulas import TIME

_AS_PLANNED = "Blank: the cost of a planned replacement."


def add(book: Book) -> None:
    sheet = Inputs(book, "Shape, scale and the first two costs are enough for an answer.")
    sheet.heading("The part")
    sheet.text("part_name", "Part", "Example: pump")
    note = "Above 1, the part wears out. Shape and scale are taken as exact."
    sheet.ask("shape", "Shape", 2.5, rules.POSITIVE, "number", note, required=True)
    note = "The age beyond the location by which 63 % have failed."
    sheet.ask("scale", "Scale", 1000, rules.POSITIVE, TIME, note, required=True)
    note = "The age before which no part can fail. Blank: 0."
    sheet.ask("location", "Location", None, rules.NOT_NEGATIVE, TIME, note)
    note = "That a planned replacement itself causes a failure. Blank: 0 %."
    sheet.ask("p_induced", "Chance of an induced failure", 0, rules.CHANCE, "%", note, shown=style.PERCENT)
    note = "The age at which you replace it today. Blank: it runs to failure. The saving is against this."
    sheet.todays_interval(None, note)
    _costs(sheet)
    sheet.heading("Downtime, for availability")
    for name, label, hours in ("down_pm", "a planned replacement", 4), ("down_cm", "a failure", 48):
        sheet.ask(name, f"Downtime of {label}", hours, rules.POSITIVE, TIME, "Its cost belongs in the costs.")
    sheet.units("h", "EUR", 8760)
    sheet.close(is_example=True)


def _costs(sheet: Inputs) -> None:
    sheet.costs(500, 5000)
    note = f"Where replacing together is cheaper. {_AS_PLANNED}"
    sheet.cost("cost_block", "Cost for each part in a block", None, note)
    note = "The whole cost of a failure that is mended without a new part. Blank: the cost of a failure."
    sheet.cost("cost_repair", "Cost of a minimal repair", None, note)
    sheet.heading("Costs for the unused-resource interval")
    sheet.cost("cost_part", "Price of the part", None, _AS_PLANNED)
    note = "Blank: what a failure costs beyond a planned replacement."
    sheet.cost("cost_downtime", "Cost of one failure's downtime", None, note)
