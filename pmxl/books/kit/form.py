"""Sheets of named values, one to a row: the inputs, and the workings."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pmxl.advice.facts import THRESHOLDS
from pmxl.books.kit import rules, style
from pmxl.books.kit.book import Book, Page, height_of, lines_of
from pmxl.books.kit.formulas import (
    CURRENCY,
    NEEDS_PMXL,
    NO_PMXL,
    RATE_UNIT,
    TIME,
    Formula,
    Value,
    first_sentence,
    interval_value,
    or_blank,
    worded,
)
from pmxl.books.kit.rules import Rule
from pmxl.records.tables.values.units import factor, unit_named

_CALENDAR_UNITS = (
    *("min", "minutes", "h", "hr", "hrs", "hour", "hours", "d", "day", "days"),
    *("wk", "week", "weeks", "mo", "month", "months", "y", "yr", "year", "years"),
)
_CONFIRM = "Once the data are yours, the summary lists what is left of the example. Type yes to keep it."
# The sentences for what stops any template, by their conditions.
INPUT_FAULTS = {NO_PMXL: NEEDS_PMXL, 'input_fault<>""': "On the Inputs sheet: {input_fault}"}


class Result(NamedTuple):
    """One of the several results of a call."""

    name: str
    label: str
    shown: str = style.FIGURE
    unit: str = ""
    note: str = ""


class Form(Page):
    """Label, value, unit and note."""

    _columns_after_note = 0

    def heading(self, words: Value, *styles: style.Style) -> None:
        super().heading(words, style.UNDERLINED, *styles)

    def _describe(self, label: str, unit: str, note: str) -> None:
        self.write(self.row, 0, worded(label), style.RULED, style.WRAP)
        self.write(self.row, 2, worded(unit), style.RULED, style.NOTE, style.LEFT)
        last = self.last_column - self._columns_after_note
        self.span(self.row, 3, last, note, style.RULED, style.NOTE, style.WRAP)
        lines = max(lines_of(label, self.widths[0]), lines_of(note, sum(self.widths[3 : last + 1])))
        self.height(self.row, height_of(lines))

    def _name(self, name: str) -> None:
        self.define_cell(name, self.row, 1)
        self.row += 1

    def result(
        self, name: str, label: str, formula: str, shown: str = style.FIGURE, unit: str = "", note: str = ""
    ) -> None:
        """A row whose formula gets the defined `name`. `shown` is its number format."""
        self._describe(label, unit, note)
        self.write(self.row, 1, Formula(formula), style.RULED, style.shown_as(shown))
        self._name(name)

    def results(self, name: str, formula: str, results: Sequence[Result]) -> None:
        """One call with several results. `formula` gives a column, and a refusal leaves it blank."""
        area = (self.row, 1, self.row + len(results) - 1, 1)
        self.write_array(area, or_blank(formula), style.RULED, style.shown_as(results[0].shown))
        self.define(name, area)
        for position, result in enumerate(results):
            self._describe(result.label, result.unit, result.note)
            if position:
                self.write(self.row, 1, 0, style.RULED, style.shown_as(result.shown))
            self._name(result.name)

    def weibull_fit(self, arguments: str) -> None:
        """Define `fit`, and the names of `LIFE` for its parameters."""
        parameters = (
            Result("shape", "Shape", note="Above 1, this curve wears out."),
            Result("scale", "Scale", unit=TIME),
            Result("location", "Location", unit=TIME, note="No part fails before this age."),
        )
        self.results("fit", f"TRANSPOSE(WEIBULL3_FIT({arguments}))", parameters)


class Inputs(Form):
    """What the user types. A bad value is explained beside it, and in the name `input_fault`."""

    _columns_after_note = 1

    def __init__(self, book: Book, intro: str) -> None:
        intro, widths = f"Type in the yellow cells. {intro}", (32, 26, 16, 56, 36)
        super().__init__(book, "Inputs", "Inputs", intro, widths, landscape=True, tab=style.YELLOW)
        self.xlsx.fit_to_pages(1, 1)
        self._first = self.row

    def ask(
        self,
        name: str,
        label: str,
        value: str | float | None,
        rule: Rule,
        unit: str,
        note: str,
        *,
        required: bool = False,
        shown: str = style.GENERAL,
    ) -> None:
        """A yellow cell with the defined `name`, which opens holding `value`."""
        self._describe(label, unit, note)
        self.write(self.row, 1, value, style.INPUT, style.WRAP, style.shown_as(shown))
        self.validate((self.row, 1, self.row, 1), rule)
        fault = Formula(rule.fault(name, label, required=required))
        self.write(self.row, 4, fault, style.RULED, style.WRAP, style.WARNING)
        self.highlight((self.row, 4, self.row, 4), f'$E${self.row + 1}<>""', style.ALERT)
        self.height(self.row, height_of(max(2, lines_of(note, self.widths[3]))) - 3)
        self.book.typed[name] = [value]
        self._name(name)

    def ask_several(
        self, name: str, label: str, values: Sequence[float | None], rule: Rule, unit: str, note: str
    ) -> None:
        """A short column of yellow cells, with `name` for them all."""
        first = self.row
        for number, value in enumerate(values):
            self.ask(f"_{name}_{number}", label, value, rule, unit, "" if number else note)
            self.height(self.row - 1, height_of(1))
            if number:
                self.write(self.row - 1, 0, None, style.RULED)
        self.define(name, (first, 1, self.row - 1, 1))

    def text(self, name: str, label: str, value: str, note: str = "For the top of the summary.") -> None:
        self.ask(name, label, value, rules.NAME, "text", note, shown=style.TEXT)

    def cost(self, name: str, label: str, value: float | None, note: str, *, required: bool = False) -> None:
        self.ask(name, label, value, rules.POSITIVE, CURRENCY, note, required=required, shown=style.MONEY)

    def costs(self, cost_pm: float, cost_cm: float, *, built_up: bool = False) -> None:
        """The two that every policy needs. Those that can be `built_up` from their parts may stay blank."""
        self.heading("Costs")
        note = "The part, the labour and any lost output."
        if built_up:
            note = "Type it, or leave it blank and build it up below."
        self.cost("cost_pm", "Cost of a planned replacement", cost_pm, note, required=not built_up)
        note = "The whole cost: the replacement, the damage and lost output."
        self.cost("cost_cm", "Cost of a failure", cost_cm, note, required=not built_up)

    def todays_interval(self, interval: float | None, note: str) -> None:
        self.ask("current_tp", "Today's interval", interval_value(interval), rules.INTERVAL, TIME, note)

    def units(self, time_unit: str, currency: str, use_per_year: float | None) -> None:
        """The inputs that `Workings.units` needs."""
        self.heading("Units")
        self.text("time_unit_input", "Unit of time", time_unit, "Such as h, days or km.")
        self.text("currency_input", "Currency", currency, "Such as EUR.")
        note = (
            "How much one part runs in a year: 8,760 h is round the clock. It turns rates into yearly sums."
        )
        self.ask("use_per_year", "Use per year", use_per_year, rules.POSITIVE, "{time_unit} a year", note)

    def close(self, *, is_example: bool) -> None:
        """Call after the last input. An example gets one more, which `example_check` needs."""
        if is_example:
            self.heading("The example")
            label = "What is left of it is right"
            self.ask("example_confirmed", label, None, rules.one_of("yes", "no"), "yes or no", _CONFIRM)
        faults = f"E{self._first + 1}:E{self.row}"
        first = or_blank(f'INDEX({faults},MATCH("?*",{faults},0))')
        self.heading("State of the inputs")
        self.write(self.row, 0, "First thing to mend, if any", style.RULED)
        self.span(self.row, 1, self.last_column, Formula(first), style.RULED, style.LEFT)
        self.height(self.row, height_of(1))
        self._name("input_fault")


class Workings(Form):
    """Each figure is calculated once, on this hidden sheet, and has a name that other formulas use."""

    def __init__(self, book: Book, name: str = "Workings") -> None:
        intro = "Nothing here needs typing. Formulas refer to these cells by name."
        super().__init__(book, name, name, intro, (40, 17, 16, 56), hidden=True)

    def flag(self, name: str, label: str, condition: str, note: str = "") -> None:
        """A `result` that is TRUE or FALSE. The next five are results of other kinds."""
        self.result(name, label, condition, style.GENERAL, note=note)

    def count(self, name: str, label: str, formula: str, note: str = "") -> None:
        self.result(name, label, formula, style.WHOLE, note=note)

    def share(self, name: str, label: str, formula: str, note: str = "") -> None:
        self.result(name, label, formula, style.PERCENT, note=note)

    def time(self, name: str, label: str, formula: str, note: str = "") -> None:
        self.result(name, label, formula, style.PRECISE, TIME, note)

    def money(self, name: str, label: str, formula: str, note: str = "") -> None:
        self.result(name, label, formula, style.MONEY, CURRENCY, note)

    def cost_rate(self, name: str, label: str, formula: str, note: str = "") -> None:
        self.result(name, label, formula, style.PRECISE, RATE_UNIT, note)

    def over_ranges(
        self, name: str, label: str, formula: str, shown: str = style.FIGURE, unit: str = ""
    ) -> None:
        """One result that works through ranges cell by cell, which Excel 2016 does in array formulas only."""
        self._describe(label, unit, "")
        self.write_array((self.row, 1, self.row, 1), formula, style.RULED, style.shown_as(shown))
        self._name(name)

    def words(self, name: str, label: str, formula: str, lines: int = 1) -> None:
        """A formula that gives a sentence."""
        self.write(self.row, 0, label, style.RULED, style.WRAP)
        self.span(self.row, 1, self.last_column, Formula(formula), style.RULED, style.LEFT, style.WRAP)
        self.height(self.row, height_of(lines))
        self._name(name)

    def says(self, name: str, label: str, cases: Mapping[str, str], otherwise: str = "") -> None:
        """The `sentence` of the first condition that holds."""
        lines = max(lines_of(words, sum(self.widths[1:])) for words in (*cases.values(), otherwise))
        self.words(name, label, first_sentence(cases, otherwise), lines)

    def why(self, name: str, label: str, function: str, arguments: str) -> None:
        """What pmxl says of a call: OK, a caveat, or why it refuses. It is blank without the add-in."""
        self.words(name, label, or_blank(f'PM_WHY("{function}",{arguments})'), lines=3)

    def setting(
        self, name: str, label: str, value: Value, shown: str = style.GENERAL, unit: str = "", note: str = ""
    ) -> None:
        """A constant of the method. It stands here, so that no formula holds it."""
        self._describe(label, unit, note)
        self.write(self.row, 1, value, style.RULED, style.shown_as(shown))
        self._name(name)

    def tabulate(self, name: str, call: str, results: Sequence[str], rows: int) -> None:
        """Puts a call that gives a table on a hidden sheet, where a refusal leaves "".

        It defines `_name` for the whole, and names such as `_name_age` for the columns.
        """
        title, last = f"{name.title()} table", len(results) - 1
        intro = f"The results of {call.partition('(')[0]}."
        page = Page(self.book, title, title, intro, [14] * len(results), hidden=True)
        top, bottom = page.row + 1, page.row + rows
        page.write_array((top, 0, bottom, last), or_blank(call))
        page.define(f"_{name}", (top, 0, bottom, last))
        for position, result in enumerate(results):
            page.write(page.row, position, result, style.HEADER)
            page.define(f"_{name}_{result}", (top, position, bottom, position))

    def readiness(self, faults: Mapping[str, str]) -> None:
        """Define `problem` and `ready`, from the sentences for the template's faults by their conditions."""
        self.words("problem", "First thing to mend", first_sentence({**INPUT_FAULTS, **faults}), lines=3)
        self.flag("ready", "Ready", 'problem=""')

    def staleness(self, name: str, label: str) -> None:
        """Define `name_stale`, which a shared copy turns TRUE once the frozen `name` is out of date."""
        self._describe(label, "", "Only a shared copy, where this result is frozen, can show TRUE.")
        self.xlsx.write_boolean(self.row, 1, False, self.book.format(style.RULED, style.RIGHT))
        self._name(f"{name}_stale")

    def units(self) -> None:
        """Define time_unit, currency, rate_unit, and `period` with `per_period` ("a year") for sums."""
        self.heading("Units")
        time_unit = 'IF(time_unit_input="","units of time",time_unit_input&"")'
        self.words("time_unit", "Unit of time", or_blank(time_unit))
        self.words("currency", "Currency", or_blank('IF(currency_input="","money",currency_input&"")'))
        money = 'IF(ISBLANK(currency_input),"per ",currency&"/")'
        # "days" loses its s, and "hrs" or "s" do not.
        singular = 'LEFT(time_unit,LEN(time_unit)-IF(AND(LEN(time_unit)>3,RIGHT(time_unit)="s"),1,0))'
        rate_unit = f'{money}&IF(ISBLANK(time_unit_input),"unit of time",{singular})'
        self.words("rate_unit", "Unit of a cost rate", rate_unit)
        self.setting("default_period", "Period for sums without a use per year", 1000, style.WHOLE, TIME)
        known = "ISNUMBER(use_per_year)"
        self.time("period", "Period for sums", f"IF({known},use_per_year,default_period)")
        otherwise = "per {whole(default_period)} {time_unit}"
        self.says("per_period", "That period in words", {known: "a year"}, otherwise)
        use = {f"AND(ready,{known})": " A part runs {amount(use_per_year)} {time_unit} a year."}
        self.says("use_words", "The use, for the subtitle", use)
        self.setting("_long_year", "A year may be this long", THRESHOLDS["long_year"], unit="× the mean")
        first = self.row
        for spelling in _CALENDAR_UNITS:
            self.write(self.row, 0, spelling, style.RULED)
            self.write(self.row, 1, factor("years", unit_named(spelling)), style.RULED)
            self.row += 1
        year = f"IFERROR(VLOOKUP(TRIM(time_unit),$A${first + 1}:$B${self.row},2,FALSE),0)"
        self.time("_year", "A year in the unit of time, or 0", year)
