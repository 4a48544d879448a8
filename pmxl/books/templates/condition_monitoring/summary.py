"""The first page. Each of its figures is that of the readings where they lead, and otherwise the paper's."""

from pmxl.books.kit import style
from pmxl.books.kit.book import Book
from pmxl.books.kit.chart import place_charts
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import DASH, Formula, Value, first_of, first_sentence, sentence, when
from pmxl.books.kit.summary import Summary, Tile, define_texts, plain_tile, subject
from pmxl.books.kit.table import Column, PageTable
from pmxl.books.templates.condition_monitoring import charts
from pmxl.books.templates.condition_monitoring.with_readings import as_shown, either


def wording(sheet: Workings) -> None:
    sheet.heading("What the summary shows")
    sheet.flag("ready", "There is an answer", "OR(_leads,_paper_ready)")
    problem = first_of(("ready", '""'), ("_has_readings", "_readings_problem"), otherwise="_paper_problem")
    sheet.words("problem", "First thing to mend", problem, lines=3)
    _saving(sheet)
    costs = "Costs: {amount(cost_pm)} planned, {amount(cost_cm)} on failure ({currency})."
    basis = {
        "_leads": "Units: {whole(_unit_count)}, of which {whole(_failures)} were read and failed. " + costs,
        "ready": "Objects: {whole(objects)}. Readings: {whole(COUNT(reading_ages))}. " + costs,
    }
    subtitle = subject("part_name") + "&" + first_sentence(basis)
    headline = either("_readings_headline", "_paper_headline")
    define_texts(sheet, subtitle, headline, either("_readings_detail", "_paper_detail"))


def _saving(sheet: Workings) -> None:
    """Against today where that is known. Otherwise readings must beat the best age, as in the command."""
    by_age = "AND(_pays,ISBLANK(current_tp),ISNUMBER(_best_age))"
    first = either("_today_rate", "IF(_scheduled,_paper_today,corrective_cost_rate)")
    best = either("IF(_pays,3,IF(ISNUMBER(_best_age),2,1))", "best_policy")
    for name, label, formula in (
        ("_first_rate", "Cost rate of today's interval, or of running to failure", first),
        ("_base_rate", "The cost rate to save against", f"IF({by_age},_age_rate,_first_rate)"),
        ("_best_rate", "The lowest cost rate", either("MIN(monitor_cost_rate,_age_rate)", "cost_rate")),
        ("_best_row", "Its row of the table", f"MAX({best},1+_scheduled)"),
        ("_saved_part", "The share saved", "1-_best_rate/_base_rate"),
        ("_base_sum", "The first for a period, as shown", as_shown("_base_rate")),
        ("_saved_sum", "The saving, as shown", f"_base_sum-{as_shown('_best_rate')}"),
    ):
        sheet.result(name, label, when("ready", formula), style.PRECISE)
    base = {"_scheduled": "today", by_age: "the fixed interval"}
    sheet.says("_base_words", "What the saving is against", base, "running to failure")
    saving = {"N(_saved_sum)>0": " That saves {_share_saved} against {_base_words}."}
    share = either(sentence("{whole_percent(_saved_part)}"), sentence("{percent(_saved_part)}"))
    sheet.words("_share_saved", "The share saved", when("ready", share))
    sheet.says("_saving_words", "In a sentence", saving)


def add(book: Book) -> None:
    page = Summary(book)
    _tiles(page)
    page.checks()
    page.heading("The three policies, for one part")
    _policies(page)
    page.gap()
    typed_location = "AND(ready,NOT(_leads),N(location)>0)"
    page.notice(either("_spacing_words", "fit_words"), alert=typed_location, look=style.TYPED)
    place_charts(page, [charts.HISTORIES, charts.COST], 310)


def _tiles(page: Summary) -> None:
    def caption(of_readings: str, cases: dict[str, str]) -> Formula:
        papers = first_sentence({"NOT(ready)": "", "optimal_sp_stale": "out of date in this copy", **cases})
        return Formula(either(of_readings, papers))

    no_level = "no level saves money"
    level = either(when("_on_signal", "_level_words", DASH), when("signal_helps", "sp_words", DASH))
    level_caption = caption(
        first_sentence({"_on_signal": "when {_watched_words} {_way_words} to it"}, no_level),
        {"signal_helps": "the signal {moves_words} from {signal_new} when new", "ready": no_level},
    )
    left = when("time_left_known", sentence("{figure(time_left)} {time_unit}"), DASH)
    most = either(
        first_sentence({"N(most_per_reading)>0": "{figure(most_per_reading)}"}, "nothing"),
        first_sentence({"NOT(signal_current)": "–", "break_even=0": "nothing"}, "{figure(break_even)}"),
    )
    not_even_free = "even free, it would not pay"
    per_reading = {"N(most_per_reading)>0": "{currency} for each unit, at today's spacing"}
    most_caption = caption(
        first_sentence(per_reading, not_even_free),
        {"break_even>0": "{rate_unit}, or {figure(break_even*period)} {per_period}", "ready": not_even_free},
    )
    most_label = Formula(either('"A reading may cost up to"', '"Monitoring may cost up to"'))
    due_label = Formula(either('"Units to replace now"', '"Time left until then"'))
    due = either(when("_in_service>0", sentence("{whole(_due)}"), DASH), left)
    for_each = "{currency} for each part, against {_base_words}"
    page.tiles(
        Tile("If you monitor, replace at", level, level_caption),
        Tile(due_label, due, Formula(either("_due_words", "time_left_words"))),
        Tile(most_label, most, most_caption),
        plain_tile("Saving {per_period}", "_saved_sum", for_each, style.ROUND, known="N(_saved_sum)>0"),
    )


def _policies(page: Summary) -> None:
    def rows(first: str, fixed: str, predictive: str) -> list[Formula]:
        known = "ready", "ready", either("_on_signal", "signal_helps")
        return [Formula(when(*pair, DASH)) for pair in zip(known, (first, fixed, predictive), strict=True)]

    policies: list[Value] = [Formula('IF(_scheduled,"Today","Corrective")'), "Fixed interval", "Predictive"]
    replace_at = rows(
        first_sentence({"_scheduled": "{amount(current_tp)} {time_unit}"}, "on failure"),
        either("_age_words", "tp_words"),
        either("_level_words", '"signal "&sp_words'),
    )
    served = rows(
        when("_scheduled", DASH, either("cost_cm/_failure_rate", "mean_life")),
        either("_age_time", "interval_time"),
        either("_served", "signal_time"),
    )
    rates = rows(
        "_first_rate",
        either("_age_rate", "interval_cost_rate"),
        either("_rate_at_1", "predictive_cost_rate"),
    )
    monitoring = rows(DASH, DASH, either("_rate_at_1-_free_at_1", "N(cost_monitoring)"))
    # As a ratio, so that a policy does not save a last digit on itself. A far dearer one gets no figure.
    differs = "IFERROR(AND(ROUND([policy_rate]/_base_rate,12)<>1,[policy_rate]<2*_base_rate),FALSE)"
    saving = when(differs, "1-[policy_rate]/_base_rate", DASH)
    cost = when("ISNUMBER([policy_rate])", as_shown("[policy_rate]"), DASH)
    columns = (
        Column("", "Policy", style.WORDS, values=policies),
        Column("", "Replace at", style.GENERAL, values=replace_at, shrink=True),
        Column("", "Mean time in service ({time_unit})", values=served),
        Column("policy_rate", "Cost rate ({rate_unit})", values=rates),
        Column("", "Of which monitoring", values=monitoring),
        Column("", "Cost {per_period}", style.ROUND, each=cost),
        Column("", "Saving against {_base_words}", style.PERCENT, each=saving),
    )
    PageTable(page, columns).highlight("AND(ready,[#]=_best_row)", style.CHOSEN)
