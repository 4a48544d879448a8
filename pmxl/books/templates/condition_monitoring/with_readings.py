"""The advice of `pmxl monitor`, from the tables of PM_MONITOR_TABLE.

Those do not depend on the costs, and all that does is in plain formulas. So a shared copy, which freezes the
tables, still moves the limit and the verdicts with the costs.
"""

from pmxl.books.kit import style
from pmxl.books.kit.book import Book
from pmxl.books.kit.curves import CostCurve
from pmxl.books.kit.form import Result, Workings
from pmxl.books.kit.formulas import (
    UNDO,
    Formula,
    first_sentence,
    for_a_planner,
    or_blank,
    rounded_like,
    sentence,
    when,
)
from pmxl.books.kit.table import Column, scratch_table, table_sheet
from pmxl.books.templates.condition_monitoring.inputs import EXAMPLE, Plant
from pmxl.core.monitoring.limits import LIMITS
from pmxl.core.monitoring.monitor import CLEAR_SAVING, SPACINGS
from pmxl.core.recommendation.life_curve import LIFE_CURVE_ROWS
from pmxl.functions.monitoring_table import DRAWN_READINGS, DRAWN_UNITS, Facts, UnitInService

_DATA = "_all_readings,_lives,fails_at,object_status"
_UNITS, _PRINTED_UNITS, _NAMED_UNITS = 200, 30, 8


def _call(table: str) -> str:
    return f'PM_MONITOR_TABLE("{table}",{_DATA},_{table}_rows)'


def _unit_count(plant: Plant) -> int:
    """At most so many are in service."""
    units = len(plant.readings.units) if plant.readings else 0
    return max(units - int(plant.ends.failed.sum()), 0) if plant.ends else units


def in_service_sheet(book: Book, plant: Plant) -> None:
    def shown(column: str) -> str:
        return when("_leads", f"INDEX(_units_{column},[#])")

    reached = "_direction*[_shown_index]>=_direction*monitor_limit"
    is_due = f"IF(_on_signal,{reached},IF(ISNUMBER(_best_age),[_shown_age]+_spacing/2>=_best_age,FALSE))"
    verdict = when("ISNUMBER([_shown_age])", when(is_due, '"replace now"', '"keep"'))
    columns = (
        Column("", "Unit", style.WORDS, 20, each=shown("unit"), shrink=True),
        Column("_verdict", "Verdict", style.WORDS, 13, each=verdict),
        Column("_shown_age", "Last read at ({time_unit})", each=shown("age")),
        Column("_shown_index", "Signal or index", "0.0##", each=shown("health")),
        Column("", "Chance of failing before the next reading", style.RISK, 16, each=shown("risk")),
        Column("", "Time left ({time_unit})", each=shown("time_left")),
        Column("", "At least ({time_unit})", each=shown("low")),
        Column("", "At most ({time_unit})", each=shown("high")),
    )
    intro = {
        "NOT(_has_readings)": "This list needs readings. Paste them on the Readings sheet.",
        "NOT(_leads)": "{_readings_problem}",
        "_in_service=0": "No unit with readings is still in service.",
    }
    listed = (
        "The nearest to the limit come first. "
        "The time left is until failure, and its range holds 9 times in 10."
    )
    words, units = Formula(first_sentence(intro, listed)), _unit_count(plant)
    rows, printed = max(_UNITS, units), max(_PRINTED_UNITS, units)
    table = table_sheet(book, "In service", "Units in service", words, columns, rows, printed=printed)
    table.highlight('[_verdict]="replace now"', style.ALERT)


def fill(sheet: Workings, plant: Plant) -> None:
    _facts(sheet, plant is EXAMPLE)
    _tables(sheet, max(_UNITS, _unit_count(plant)))
    _best_age(sheet)
    _at_each_spacing(sheet)
    _rule(sheet)
    _decision_words(sheet)
    _due_words(sheet)
    _spacing_words(sheet)


def _facts(sheet: Workings, is_example: bool) -> None:
    sheet.heading("What the readings show")
    facts = [Result(f"_{name}", name.replace("_", " ").capitalize(), style.GENERAL) for name in Facts._fields]
    sheet.results("_facts", f'INDEX(PM_MONITOR_TABLE("facts",{_DATA}),0,2)', facts)
    sheet.why("_readings_note", "What pmxl says of them", "PM_MONITOR_TABLE", f'"facts",{_DATA}')
    sheet.staleness("_facts", "They are out of date")
    sheet.flag("_has_readings", "There are readings", "COUNT(reading_ages)>0")
    mixed = 'AND(NOT(own_data),TRIM(example_confirmed)<>"yes")'
    problem = {
        '_input_problem<>""': "{_input_problem}",
        "_facts_stale": (
            "The readings, the lives or the value at failure have changed since this copy was made, and it "
            f"cannot learn from them again. {UNDO}"
        ),
        **({mixed: "The Objects sheet still holds the example's lives. Clear them."} if is_example else {}),
        "NOT(ISNUMBER(_failures))": "The readings give no limit. {_readings_note}",
    }
    sheet.says("_readings_problem", "First thing to mend", problem)
    sheet.flag("_leads", "They lead the summary", 'AND(_has_readings,_readings_problem="")')


def _tables(sheet: Workings, units: int) -> None:
    rows = LIFE_CURVE_ROWS + LIMITS * len(SPACINGS)
    counts = {"units": units, "histories": DRAWN_UNITS * DRAWN_READINGS, "limits": rows}
    for name, count in counts.items():
        sheet.setting(f"_{name}_rows", f"Rows in the table of {name}", count, style.WHOLE)
    sheet.tabulate("units", _call("units"), UnitInService._fields, units)
    sheet.tabulate("histories", _call("histories"), ("unit", "age", "index"), counts["histories"])

    cost = when("AND(_leads,ISNUMBER([_row_planned]))", "cost_pm*[_row_planned]+cost_cm*[_row_failures]")
    columns = (
        Column("_row_spacing", "Times today's spacing, or 0 for an age", style.GENERAL),
        Column("_row_limit", "Limit", style.GENERAL),
        Column("_row_planned", "Planned replacements per unit of time", style.GENERAL),
        Column("_row_failures", "Failures", style.GENERAL),
        Column("_row_reads", "Readings", style.GENERAL),
        Column("_row_cost", "Cost rate, without the readings", style.GENERAL, each=cost),
    )
    table = scratch_table(sheet.book, "Limits", "What each age and each limit would cost.", columns, rows)
    table.spread(or_blank(_call("limits")), "_row_spacing", "_row_reads")
    first = table.header + 1
    table.sheet.define("_finite_ages", (first, 1, first + LIFE_CURVE_ROWS - 2, 1))
    for step in (0, *SPACINGS):  # each spacing's rows get names of their own, such as `_cost_1`
        last = first + (LIMITS if step else LIFE_CURVE_ROWS) - 1
        for position, column in enumerate(columns[1:], 1):
            name = f"{column.name.removeprefix('_row')}_{step}"
            table.sheet.define(name, (first, position, last, position))
        first = last + 1


def _best_age(sheet: Workings) -> None:
    sheet.heading("The best age")
    for name, label, formula in (
        ("_age_row", "Its row", "IF(cost_cm>cost_pm,MATCH(MIN(_cost_0),_cost_0,0),ROWS(_cost_0))"),
        ("_best_age", "The age", "INDEX(_limit_0,_age_row)"),
        ("_age_rate", "Its cost rate", "INDEX(_cost_0,_age_row)"),
        ("_age_time", "Mean time in service", "1/(INDEX(_planned_0,_age_row)+INDEX(_failures_0,_age_row))"),
        ("_failure_rate", "Cost rate of running to failure", "INDEX(_cost_0,ROWS(_cost_0))"),
    ):
        sheet.result(name, label, when("_leads", formula), style.PRECISE)
    by_age = CostCurve("_leads", "_finite_ages", "_cost_0", "_failure_rate")
    by_age.read(sheet, "today", "Today's interval", "current_tp")


def _at_each_spacing(sheet: Workings) -> None:
    floor = "0"
    for step in SPACINGS:
        sheet.heading(f"At {step} × today's spacing")
        row, free = f"_row_at_{step}", f"_free_at_{step}"
        readings = f"N(cost_monitoring)+N(cost_reading)*INDEX(_reads_{step},{row})"
        for name, label, formula in (
            (row, "The cheapest row", f"MATCH(MIN(_cost_{step}),_cost_{step},0)"),
            (f"_limit_at_{step}", "Its limit", f"INDEX(_limit_{step},{row})"),
            (free, "Its cost rate, which fewer readings cannot lower", f"MAX({floor},MIN(_cost_{step}))"),
            (f"_rate_at_{step}", "With monitoring", f"{free}+{readings}"),
            (f"_every_{step}", "The time between readings", f"{step}*_spacing"),
        ):
            sheet.result(name, label, when(f"COUNT(_cost_{step})>0", formula), style.PRECISE)
        floor = free


def _rule(sheet: Workings) -> None:
    sheet.heading("The rule")
    sheet.setting("_clear_saving", "Readings must beat age by", CLEAR_SAVING, style.WHOLE_PERCENT)
    clearly = "AND(cost_cm>cost_pm,_free_at_1<(1-_clear_saving)*_age_rate)"
    sheet.flag("_warns", "The readings warn of failure", "COUNT(_cost_1)>0")
    sheet.flag("_on_signal", "and a limit on them beats age", when("_warns", clearly, "FALSE"))
    sheet.flag("_pays", "and pays for its monitoring", when("_on_signal", "_rate_at_1<_age_rate", "FALSE"))
    sheet.result("monitor_limit", "The limit", when("_on_signal", "_limit_at_1", "_best_age"), style.GENERAL)
    sheet.cost_rate("monitor_cost_rate", "Its cost rate", when("_on_signal", "_rate_at_1", "_age_rate"))
    ended = "(INDEX(_planned_1,_row_at_1)+INDEX(_failures_1,_row_at_1))"
    sheet.time("_served", "Its mean time in service", when("_on_signal", f"1/{ended}"))
    missed = "INDEX(_failures_1,_row_at_1)*_served"
    sheet.share("_missed", "The share that fails first", when("_on_signal", missed))
    most = "MAX(0,_age_rate-_free_at_1-N(cost_monitoring))/INDEX(_reads_1,_row_at_1)"
    sheet.money("most_per_reading", "The most that a reading may cost", when("_on_signal", most))
    sheet.count("_due", "Units to replace now", 'COUNTIF(_verdict,"replace now")')


def _decision_words(sheet: Workings) -> None:
    sheet.heading("Wording for the readings")
    sheet.words("_level_words", "The limit", when("_on_signal", _as_typed("monitor_limit")))
    sheet.time("_round_age", "The best age, rounded", when("ISNUMBER(_best_age)", for_a_planner("_best_age")))
    age = {"ISNUMBER(_best_age)": "{exact(_round_age)} {time_unit}"}
    sheet.says("_age_words", "In words", age, "{_best_age}")
    sheet.words("_way_words", "The way to the limit", when("N(_direction)<0", '"falls"', '"rises"'))
    watched = 'IF(_is_alarm,_watched,"the health index")'
    sheet.words("_watched_words", "What is watched", when("_leads", watched))
    saves = "{_saving_words}"
    headline = {
        "NOT(_leads)": "",
        "_pays": "Monitoring pays: replace when {_watched_words} {_way_words} to {_level_words}." + saves,
        "ISNUMBER(_best_age)": "Monitoring does not pay: replace every {_age_words}." + saves,
    }
    otherwise = "Monitoring does not pay: run to failure." + saves
    sheet.says("_readings_headline", "Headline", headline, otherwise)

    few = {"N(_missed)*100<1": "under 1 %"}
    sheet.says("_missed_words", "The share that fails first", few, "{whole_percent(_missed)}")
    detail = {
        "NOT(_leads)": "",
        "NOT(_warns)": "The readings show no clear warning of failure.",
        "NOT(_on_signal)": "At these costs the readings add too little to age.",
        "NOT(_pays)": "The readings prevent failures, but at today's spacing they cost more than that saves.",
        "NOT(_is_alarm)": (
            "No plain alarm does as well as {_watched}. Of all units, {_missed_words} will fail first."
        ),
        "_memory>0": (
            "In that mean a reading's weight falls to about a third in {figure(_memory)} {time_unit}. Of all "
            "units, {_missed_words} will fail first."
        ),
    }
    otherwise = (
        "Take a unit out at the first reading that shows it. Of all units, {_missed_words} will fail first."
    )
    sheet.says("_readings_detail", "Beneath the headline", detail, otherwise)


def _due_words(sheet: Workings) -> None:
    # The list is sorted by the index, so only a limit on that puts the units that are due at its top.
    named = "&".join(when(f"_due>={n}", f'", "&INDEX(_units_unit,{n})') for n in range(1, _NAMED_UNITS + 1))
    sheet.words("_due_names", "The first units to replace", f'REPLACE({named},1,2,"")', lines=2)
    unnamed = f"OR(_due>{_NAMED_UNITS},AND(_warns,NOT(_on_signal)))"
    due = {
        "NOT(_leads)": "",
        "_in_service=0": "no unit is in service",
        "_due=0": "of {whole(_in_service)} in service",
        unnamed: "of {whole(_in_service)}: see the sheet In service",
    }
    sheet.says("_due_words", "Those in words", due, "of {whole(_in_service)} in service: {_due_names}")


def _spacing_words(sheet: Workings) -> None:
    for step in SPACINGS:
        known, total = f"ISNUMBER(_every_{step})", f"_total_at_{step}"
        cost = when(known, as_shown(f"_rate_at_{step}"))
        sheet.money(total, f"Cost for a period at {step} × the spacing", cost)
        every = rounded_like(f"_every_{step}", f"_every_{step}")
        sheet.says(f"_spacing_at_{step}", "The spacing in words", {known: f"{{exact({every})}}"})
        sheet.says(f"_sum_at_{step}", "In words", {known: f"{{exact({total})}}"})
    for step in SPACINGS[1:]:
        words = sentence(f" Every {{_spacing_at_{step}}} {{time_unit}}, with a limit of ")
        cost = sentence(f": {{_sum_at_{step}}}.")
        line = f"{words}&{_as_typed(f'_limit_at_{step}')}&{cost}"
        sheet.words(f"_words_at_{step}", f"At {step} × the spacing", when(f"ISNUMBER(_every_{step})", line))
    longer = "".join(f"{{_words_at_{step}}}" for step in SPACINGS[1:])
    today = "Read every {_spacing_at_1} {time_unit}, as today, a part costs {_sum_at_1} {per_period}."
    cases = {
        "NOT(_on_signal)": "The fixed interval rests on the lives alone, as in an interval study.",
        "NOT(ISNUMBER(_every_2))": today + " That is too seldom to tell what a longer spacing would cost.",
    }
    sheet.says("_spacing_words", "How often to read", cases, today + longer)


def _as_typed(limit: str) -> str:
    """A limit is round already."""
    return f'ROUND({limit},12)&""'


def as_shown(rate: str) -> str:
    """A rate as a sum for the period. All on the summary are rounded at one digit, so that they subtract."""
    return rounded_like(f"{rate}*period", "_base_rate*period")


def either(of_readings: str, of_the_paper: str) -> str:
    """A formula for the first where the readings lead, and otherwise for the second."""
    return when("_leads", of_readings, of_the_paper)
