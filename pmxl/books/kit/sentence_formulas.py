"""The sentences and warnings of `pmxl.advice` as formulas, so that each is written once."""

from collections.abc import Mapping, Sequence
from typing import cast

from pmxl.advice.facts import Condition, Facts, Sentence, pieces
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import RUN_TO_FAILURE, first_of, first_sentence, for_a_planner, quoted, when


class _Term:
    """Stands for a fact in a condition, and writes down what is done with it."""

    def __init__(self, text: str, joined_by: str = "") -> None:
        self.text, self._joined_by = text, joined_by

    def _joined(self, function: str, other: "_Term") -> "_Term":
        """AND within AND is written as one, and so is OR within OR."""
        return _Term(f"{function}({self._within(function)},{other._within(function)})", function)

    def _within(self, function: str) -> str:
        if self._joined_by != function:
            return self.text
        return self.text.removeprefix(f"{function}(").removesuffix(")")

    def _with(self, pattern: str, other: object) -> "_Term":
        if not isinstance(other, _Term):
            other = _Term(quoted(other) if isinstance(other, str) else str(other))
        return _Term(pattern.format(self.text, other.text))

    def __lt__(self, other: object) -> "_Term":
        return self._with("{}<{}", other)

    def __gt__(self, other: object) -> "_Term":
        return self._with("{}>{}", other)

    def __ge__(self, other: object) -> "_Term":
        return self._with("{}>={}", other)

    def __eq__(self, other: object) -> "_Term":  # type: ignore[override]
        return self._with("{}={}", other)

    def __ne__(self, other: object) -> "_Term":  # type: ignore[override]
        return self._with("{}<>{}", other)

    def __mul__(self, other: object) -> "_Term":
        return self._with("{}*{}", other)

    def __and__(self, other: "_Term") -> "_Term":
        return self._joined("AND", other)

    def __or__(self, other: "_Term") -> "_Term":
        return self._joined("OR", other)

    def __bool__(self) -> bool:
        raise TypeError("A condition that a workbook repeats joins its parts with & and |.")


def condition(holds: Condition, cells: Mapping[str, str]) -> str:
    """As a formula. `cells` gives each fact's cell, in which running to failure is the number `never`."""
    result: object = holds(Facts(**{fact: _Term(cells.get(fact, "NA()")) for fact in Facts._fields}))  # type: ignore[arg-type]
    return "TRUE" if result is True else cast(_Term, result).text


class SentenceFormulas:
    """Writes each figure's words once, on `sheet`, when a sentence first needs them."""

    def __init__(self, sheet: Workings, cells: Mapping[str, str]) -> None:
        self._sheet, self._cells = sheet, cells

    def formula(self, sentence: Sentence) -> str:
        """It is empty until the template's name `ready` is TRUE."""
        cases = [(condition(holds, self._cells), self._words(words)) for holds, words in sentence]
        last = cases.pop()[1] if cases[-1][0] == "TRUE" else '""'
        return when("ready", first_of(*cases, otherwise=last))

    def paragraph(self, sentences: Sequence[Sentence], name: str, label: str) -> None:
        """Defines `name`: those of the sentences that apply, as `say_all` joins them."""
        parts = [f"_{name.lstrip('_')}_{number}" for number, _ in enumerate(sentences, 1)]
        for number, (part, sentence) in enumerate(zip(parts, sentences, strict=True), 1):
            self._sheet.words(part, f"{label}: sentence {number}", self.formula(sentence), lines=2)
        joined = '&" "&'.join(parts)
        self._sheet.words(name, label, f"TRIM({joined})", lines=3)

    def _words(self, words: str) -> str:
        terms = (
            (text and quoted(text), fact and self.phrase(fact, form)) for text, fact, form in pieces(words)
        )
        return "&".join(term for pair in terms for term in pair if term) or '""'

    def phrase(self, fact: str, form: str) -> str:
        """The name of a cell that words a fact as `pmxl.advice.wording.FORMATS` does."""
        name, cell = f"_{fact}_as_{form}", self._cells[fact]
        if name not in self._sheet.book.places:
            self._sheet.words(name, f"{fact} as {form}", when("ready", self._formatted(fact, form, cell)))
        return name

    def _formatted(self, fact: str, form: str, cell: str) -> str:
        if form == "name":
            return f'""""&{cell}&""""'
        if form == "words":
            return cell
        if form == "round":
            return f"IFERROR({for_a_planner(cell)},0)"
        if form in ("figure", "exact"):
            number = cell if form == "exact" else self.phrase(fact, "round")
            return first_sentence({f"{cell}<{self._cells['never']}": f"{{exact({number})}}"})
        if form in ("age", "exact_age"):
            age = self.phrase(fact, "figure" if form == "age" else "exact") + '&" "&time_unit'
            return when(f"{cell}<{self._cells['never']}", age, RUN_TO_FAILURE)
        if form == "in_ten":
            tenths = f"ROUND(10*{cell},0)"
            cases = {f"{tenths}=0": "under 1 in 10", f"{tenths}=10": "over 9 in 10"}
            return first_sentence(cases, f"{{{tenths}}} in 10")
        cases = {f"100*{cell}<1": "under 1 %", f"100*(1-{cell})<1": "over 99 %"}
        return first_sentence(cases, f"{{whole_percent({cell})}}")
