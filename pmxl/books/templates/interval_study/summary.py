"""The study's first page: one answer, and the evidence for it."""

from pmxl.books.kit import style
from pmxl.books.kit.formulas import DASH, Formula, first_sentence, for_a_planner, when
from pmxl.books.kit.summary import Summary, Tile
from pmxl.books.templates.interval_study import summary_charts
from pmxl.books.templates.interval_study.workings import PLANNED


def fill(page: Summary) -> None:
    page.decision("headline", "detail")
    _tiles(page)
    page.heading("How the part fails")
    how = (
        'TRIM(_pattern_words&" "&_unsure_words&" "&_early_words&" "&IF(location_is_typed,location_words,""))'
    )
    page.paragraph(Formula(how), lines=3)
    page.checks()
    page.charts(summary_charts.COST, points=300)
    page.charts(summary_charts.RELIABILITY, points=270)
    page.further_warnings()


def _tiles(page: Summary) -> None:
    """Without an interval there is no range, chance or saving, so the tiles say what to expect instead."""

    def words(planned: str, unplanned: str, waiting: str = "") -> Formula:
        return Formula(first_sentence({PLANNED: planned, "ready": unplanned}, waiting))

    def label(planned: str, unplanned: str) -> Formula:
        return words(planned, unplanned, planned)

    def figure(planned: str, unplanned: str) -> str:
        return when(PLANNED, planned, when("ready", for_a_planner(unplanned), DASH))

    each = "{currency_input} for each part"
    page.tiles(
        Tile(
            label("Replace every", "Replace"),
            words("{plan_words}", "on failure", "–").text,
            words("or on failure, if that comes first", "and not before"),
        ),
        Tile(
            label("Range of the best interval", "Mean life"),
            figure("range_words", "_mean_life"),
            words("{confidence_words}", "{time_unit}, from installation to failure"),
            style.ROUND,
        ),
        Tile(
            label("Chance that it pays", "Failures {per_period}"),
            figure("chance_words", "(period/_mean_life)"),
            words("against running to failure", "for each part in use"),
            style.ROUND,
        ),
        Tile(
            label("Saving {per_period}", "Cost {per_period}"),
            figure(f"IFERROR({for_a_planner('period_saving')},0)", "_advice_y"),
            words(each + ": {saving_words}", each),
            style.ROUND,
        ),
    )
