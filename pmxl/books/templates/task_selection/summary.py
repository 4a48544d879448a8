"""The first page, its sentences and its charts."""

from pmxl.books.kit import chart, style
from pmxl.books.kit.book import Book
from pmxl.books.kit.chart import Axis, Chart, Series, place_charts
from pmxl.books.kit.curves import drawn
from pmxl.books.kit.entries import short_name
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import Formula, first_sentence, quoted, when
from pmxl.books.kit.summary import Summary, define_texts, plain_tile, subject
from pmxl.books.kit.table import Column, PageTable, scratch_table
from pmxl.books.templates.task_selection.decision import TASKS

_TOP = 12
_IN_TOP = "AND(ready,[#]<=modes_listed)"
_MEANINGS = (
    "On condition: inspect, and act on a warning sign. Hard time: replace at a set age. Failure finding: "
    "test that it still works. The tasks are proposals: a competent person must approve those for safety."
)
_EXACT = "Each shape and scale is taken as exact. Where you have lives, the interval study allows for doubt."
_BARS = chart.BARS | {"data_labels": {"value": True, "num_format": "0;;", "font": {"size": 8}}}
_BARE = {"major_gridlines": {"visible": False}, "major_tick_mark": "none", "line": {"none": True}}
_CHARTS = (
    Chart(
        "Risk priority",
        "The risk priority number of each failure mode in the table above, in the same order.",
        Axis("Failure mode"),
        Axis("Severity × occurrence × detection"),
        (Series("Risk priority number", "top_name", "top_rpn", _BARS),),
        kind="bar",
    ),
    Chart(
        "The tasks",
        "How many failure modes have each of the six kinds of task.",
        Axis("Task"),
        Axis("Failure modes", ";;;", {"min": 0, **_BARE}),
        (Series("Failure modes", "kind_name", "kind_count", _BARS),),
        kind="bar",
    ),
)


def wording(sheet: Workings) -> None:
    sheet.heading("Wording for the summary")
    headline = {
        "modes_left_out>0": (
            "Not complete: {modes_left_out} of {modes_listed} rows must be mended. The rest: "
            "{modes_scheduled} with a scheduled task, {modes_redesigned} to redesign, "
            "{modes_unmaintained} run to failure."
        ),
        "modes_unmaintained=modes_listed": (
            "Run everything to failure. Nothing can do harm, and no task saves enough."
        ),
    }
    otherwise = (
        "Schedule a task for {modes_scheduled} of the failure modes, "
        "redesign {modes_redesigned} and run {modes_unmaintained} to failure."
    )
    first = '{INDEX(task_name,MATCH("Redesign",task_kind,0))}'
    start = f"Start with the redesign of “{first}”. Until then, no task controls that risk. "
    rest = quoted("The Tasks sheet gives every reason. Where harm is possible, cost plays no part.")
    detail = first_sentence({"modes_redesigned>0": start}) + "&" + rest
    subtitle = subject("system_name") + "&" + first_sentence({"ready": "Failure modes: {modes_listed}."})
    define_texts(sheet, subtitle, first_sentence(headline, otherwise), detail)
    sheet.setting("longest_name", "Letters of a name that fit", 30)


def chart_data(book: Book) -> None:
    priority = when(_IN_TOP, "N(INDEX(task_rpn,[#]))", "0")
    gravest = (
        Column("top_name", "Failure mode", style.WORDS, 40, each=when(_IN_TOP, short_name("task_name"))),
        Column("top_rpn", "Risk priority number", style.WHOLE, 22, each=priority),
    )
    kinds = (
        Column("kind_name", "Task", style.WORDS, values=TASKS),
        Column("kind_count", "Failure modes", style.WHOLE, each=drawn("COUNTIF(row_task,[kind_name])")),
    )
    scratch_table(book, "Chart data", "The bars of the two charts.", gravest, _TOP).beneath(kinds)


def add(book: Book) -> None:
    def top(header: str, formula: str, shown: str) -> Column:
        return Column("", header, shown, each=when(_IN_TOP, formula))

    page = Summary(book)
    page.tiles(
        plain_tile("Scheduled tasks", "modes_scheduled", "inspect, replace, test or service", style.WHOLE),
        plain_tile("To redesign", "modes_redesigned", "no practical task is enough", style.WHOLE),
        plain_tile("Can do harm", "modes_harmful", "to people or the environment", style.WHOLE),
        plain_tile("High risk priority", "modes_urgent", "with a number of {high_rpn} or more", style.WHOLE),
    )
    page.checks()
    page.heading("The gravest failure modes: those that can do harm, then by risk priority")
    columns = (
        top("Item and failure mode", "INDEX(top_name,[#])", style.WORDS),
        top("Consequence", "INDEX(task_consequence,[#])", style.GENERAL),
        top("Hidden or evident", "LOWER(INDEX(row_evidence,INDEX(task_row,[#])))", style.GENERAL),
        top("Risk priority number", "INDEX(task_rpn,[#])", style.WHOLE),
        Column("top_task", "Task", style.GENERAL, each=when(_IN_TOP, "INDEX(task_kind,[#])")),
        top("Every ({time_unit})", "INDEX(task_interval,[#])", style.FIGURE),
        top("That is", "INDEX(task_schedule,[#])", style.GENERAL),
    )
    table = PageTable(page, columns, _TOP, ruled=False)
    table.highlight('OR([top_task]="Redesign",[top_task]="No task yet")', style.ALERT)
    table.highlight(_IN_TOP, style.RULED)
    page.note(_MEANINGS)
    assumed = {"_modes_assumed>0": " For {_modes_assumed} of the rows they are assumed, as Tasks explains."}
    page.note(Formula(f"{quoted(_EXACT)}&{first_sentence(assumed)}"), lines=2)
    place_charts(page, _CHARTS, 270)
