"""The parts that a log's descriptions name, and the orders that fitted those which the user chooses."""

from collections import Counter
from collections.abc import Container, Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import BoolArray, IntArray
from pmxl.errors import InputError
from pmxl.records import findings
from pmxl.records.findings import Answer, Finding, Questions, Sureness, Topic
from pmxl.records.logs.text.language import Language, Name
from pmxl.records.logs.text.orders import Order, read_orders
from pmxl.records.logs.text.vocabulary import AXES, EVERY, SMALL_PARTS
from pmxl.records.tables.options import FileOptions
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import NO_COLUMN, FileTable
from pmxl.records.tables.values.names import name_key
from pmxl.records.tables.values.status import MOST_WORDS, word_of
from pmxl.records.wording import as_text, counted, listed, quoted

_GUESSED, _LISTED = 10, 80  # parts: those with most orders are the guess, and are offered
_LISTED_SYMPTOMS = 20
_FEWEST_ORDERS = 3  # for a longer name to be a part of its own, and not a spelling of a shorter one
_MOST_KINDS = 4  # a noun with more names before it, such as "hose", stands for many different parts
_MOSTLY = 0.7  # of a noun's longer names: if one has this share, the bare noun means it


class Fittings(NamedTuple):
    """Parallel columns, with an element for each chosen part that a row names."""

    parts: list[str]
    positions: list[frozenset[str]]
    row: IntArray  # its place in the table
    part: IntArray
    position: IntArray
    sure: BoolArray  # that the part was fitted


def _chosen(options: FileOptions, components: Container[str] = ()) -> dict[str, list[str]]:
    """The names of --part, each with the words that stand for it. A component's name is never split."""
    chosen: dict[str, list[str]] = {}
    for value in options.part:
        name, _, words = (value, "", "") if name_key(value) in components else value.partition("=")
        if not name.strip():
            raise InputError(f"--part {quoted(value)} has no name. Write NAME, or NAME=WORD,WORD.")
        others = [words] if name_key(words) in components else words.split(",")
        chosen.setdefault(name.strip(), []).extend(filter(None, map(str.strip, [name, *others])))
    return chosen


def chosen_components(table: FileTable, names: list[str], rows: list[int]) -> list[str | None]:
    """For each name in a column of components, the part that it counts for, if any."""
    spelled = {name_key(name): name for name in names}
    chosen, left = _chosen(table.options, spelled), set(map(name_key, table.options.not_part))
    meant = {key: name for key, name in spelled.items() if not (chosen or key in left)}
    for part, words in chosen.items():
        meant |= dict.fromkeys(map(name_key, words), spelled.get(name_key(part), part))
    parts = [meant.get(name_key(name)) for name in names]
    for name, size, counts_for in zip(names, rows, parts, strict=True):
        table.findings.append(_about_part(name, "", counts_for, size, said=bool(chosen or left)))
    if not any(parts):
        raise table.error(
            f"none of the chosen parts is in the log, which has {listed(list(map(quoted, names)))}."
        )
    if missing := [quoted(part) for part in chosen if meant[name_key(part)] not in parts]:
        table.assume(f"The log has no {listed(missing)}.")
    if unplanned := [quoted(name) for name, part in zip(names, parts, strict=True) if part is None]:
        table.note(f"Left out {listed(unplanned)}, as not chosen.")
    return parts


class _Names:
    """The names of the parts that were fitted, and the chosen part that each stands for."""

    def __init__(self, language: Language, uses: Counter[Name], options: FileOptions) -> None:
        self._nouns = language.parts
        self._trailing = _trailing_words(language, uses)
        self.uses: Counter[Name] = Counter()  # the orders for each name
        for name, used in uses.items():
            self.uses[self.trimmed(name)] += used
        self.spellings: dict[Name, Counter[Name]] = {}  # the rare names that end in each usual one
        for name, used in self.uses.most_common():
            usual = next((end for end in _endings(name) if self.uses[end] >= _FEWEST_ORDERS), name[-1:])
            self.spellings.setdefault(usual, Counter())[name] = used
        self.same: dict[Name, Name] = {}  # a bare noun, and the one part that it nearly always means
        self.mixed: set[Name] = set()  # the bare nouns that stand for many parts
        self._judge_bare_nouns()
        self.orders: Counter[Name] = Counter()  # for each part, under all its names
        for name, spellings in self.spellings.items():
            self.orders[self.same.get(name, name)] += spellings.total()
        # The part that a name stands for if it ends in these words, or None if it is left.
        self.said: dict[Name, str | None] = dict.fromkeys(map(language.name, options.not_part))
        self.said |= {language.name(word): part for part, words in _chosen(options).items() for word in words}
        self.said.pop((), None)
        by_bare_noun = {noun: self.said[name] for noun, name in self.same.items() if name in self.said}
        self._meant = by_bare_noun | self.said

    def _judge_bare_nouns(self) -> None:
        longer: dict[Name, Counter[Name]] = {}
        for name, used in self.uses.items():
            if len(name) > 1:
                longer.setdefault(name[-1:], Counter())[name[-2:]] += used
        for noun, kinds in longer.items():
            commonest, used = kinds.most_common(1)[0]
            if commonest in self.spellings and used >= _MOSTLY * kinds.total():
                self.same[noun] = commonest
            elif len(kinds) > _MOST_KINDS and (kinds.total() > self.uses[noun] or noun[0] in SMALL_PARTS):
                self.mixed.add(noun)

    def trimmed(self, name: Name) -> Name:
        """Without what follows the part's name, such as the crew or the place."""
        if name[-1] in self._nouns:
            return name
        for end in range(1, len(name)):
            follows = self._trailing.get(name[end])
            if follows and (name[end - 1] in self._nouns or name[:end] in follows):
                return name[:end]
        return name

    def ranked(self) -> list[Name]:
        """By their orders. A bare noun comes right after the part that it means."""

        def rank(name: Name) -> tuple[int, Name, int]:
            part = self.same.get(name, name)
            return -self.orders[part], part, -len(name)

        return sorted(self.spellings, key=rank)

    def part_of(self, name: Name) -> tuple[str | None, bool]:
        """The chosen part that a name stands for, and whether all of the name does.

        An unknown word after "battery" may make it another part.
        """
        name = self.trimmed(name)
        for end in range(len(name), 0, -1):
            if found := next((words for words in _endings(name[:end]) if words in self._meant), None):
                return self._meant[found], end == len(name)
            if name[end - 1] in self._nouns:
                break
        return None, False


def _endings(name: Name) -> Iterator[Name]:
    """The longest first: "fuel pump", and then "pump"."""
    return (name[start:] for start in range(len(name)))


def _trailing_words(language: Language, uses: Counter[Name]) -> dict[str, set[Name]]:
    """The words that follow the names of several unlike parts, and are no part, with those names."""
    follows: dict[str, set[Name]] = {}
    for name in uses:
        for end in range(1, len(name)):
            if name[:end] in uses or name[end - 1] in language.parts:
                follows.setdefault(name[end], set()).add(name[:end])
    several = min(max(len({name[-1] for name in uses} & language.parts) // 2, 2), _MOST_KINDS)
    return {
        word: names
        for word, names in follows.items()
        if len({name[-1] for name in names}) >= several and word not in language.parts and (word,) not in uses
    }


def find_fittings(roles: Roles, jobs: BoolArray, replacements: BoolArray) -> Fittings:
    """`jobs` marks the rows that may have fitted a part. Another column says that `replacements` did."""
    table, column, options = roles.table, roles["description"], roles.table.options
    chosen = _chosen(options)
    spelled = [word for words in chosen.values() for word in words]
    fitting, idle = (
        _of_descriptions(roles, words) for words in (options.replacement_word, options.ignore_word)
    )
    language = Language(fitting, idle, spelled)
    texts = list(map(as_text, column.cells))
    orders, of_cell = read_orders(texts, language)
    of_row = of_cell[column.codes]
    samples = [texts[first] for first in np.unique(of_cell, return_index=True)[1].tolist()]
    if replacements.any():  # each order gets a twin, which fitted what it names
        of_row = np.where(replacements, of_row + len(orders), of_row)
        orders += [order._replace(fitted=order.fitted or order.unsure, unsure=()) for order in orders]
        samples *= 2
    sizes = np.bincount(of_row[jobs], minlength=len(orders)).tolist()
    uses: Counter[Name] = Counter()
    for order, size in zip(orders, sizes, strict=True):
        if size:
            for mention in order.fitted:
                uses[mention.name] += size
    names = _Names(language, uses, options)
    table.findings += _proposals(names, orders, samples)
    if not chosen:
        raise _which_parts(roles, names)
    found = _named_by_orders(table, names, list(chosen), orders, sizes, samples)
    row, which = _matches(np.where(jobs, of_row, -1), found.row)
    if unnamed := [quoted(name) for number, name in enumerate(found.parts) if number not in found.part]:
        if not len(row):
            raise table.error(f"no order in {column} names {listed(unnamed)}. See --part.")
        table.assume(f"No order in {column} names {listed(unnamed)}.")
    _note_spellings(roles, names)
    return Fittings(
        found.parts, found.positions, row, found.part[which], found.position[which], found.sure[which]
    )


def _of_descriptions(roles: Roles, words: tuple[str, ...]) -> list[str]:
    """Without another column's codes. An order that is "new" says nothing of a "new belt"."""
    others = [c for c in roles.table.columns if c is not roles["description"] and len(c.cells) <= MOST_WORDS]
    codes = {word_of(cell) for column in others if words for cell in column.cells}
    return [word for word in words if word_of(word) not in codes]


def _named_by_orders(
    table: FileTable,
    names: _Names,
    parts: list[str],
    orders: list[Order],
    sizes: list[int],
    samples: list[str],
) -> Fittings:
    """With each order's place among `orders` for its row. It stands for `sizes` rows."""
    part_of, numbers = cache(names.part_of), {part: number for number, part in enumerate(parts)}
    positions: dict[frozenset[str], int] = {}
    named: list[tuple[int, int, int, bool]] = []
    symptoms: Counter[str] = Counter()
    examples: dict[str, str] = {}
    for number, (order, size) in enumerate(zip(orders, sizes, strict=True)):
        if not size:
            continue
        for mention in order.fitted + order.unsure:
            part, is_whole = part_of(mention.name)
            if part is None:
                continue
            is_sure = is_whole and mention in order.fitted
            if order.symptom and not is_sure:
                symptoms[order.symptom] += size
                examples.setdefault(order.symptom, samples[number])
            for place in _places(mention.positions):
                named.append((number, numbers[part], positions.setdefault(place, len(positions)), is_sure))
    table.findings += _about_symptoms(symptoms, examples, table.options)
    row, component, position, sure = np.array(named, np.intp).reshape(-1, 4).T
    return Fittings(parts, list(positions), row, component, position, sure.astype(bool))


def _matches(keys: IntArray, sorted_keys: IntArray) -> tuple[IntArray, IntArray]:
    """Every pair of places at which the two have the same key."""
    first, end = (np.searchsorted(sorted_keys, keys, side) for side in ("left", "right"))
    counts = (end - first).astype(np.intp)
    places = np.repeat(np.arange(len(keys)), counts)
    turn_within_key = np.arange(len(places)) - (np.cumsum(counts) - counts)[places]
    return places, first[places] + turn_within_key


@cache
def _places(positions: frozenset[str]) -> list[frozenset[str]]:
    """An order for left and right is one for two places."""
    numbers = sorted(position for position in positions if position[0] == "#")
    axes = [[value for value in axis if value in positions] for axis in AXES]
    places = [frozenset(values) for values in product(*filter(None, [*axes, numbers]))]
    return [places[0] | {EVERY}] if EVERY in positions and len(places) == 1 else places


def _proposals(names: _Names, orders: list[Order], samples: list[str]) -> list[Finding]:
    examples: dict[Name, list[str]] = {}
    for order, sample in zip(orders, samples, strict=True):
        for mention in order.fitted:
            examples.setdefault(names.trimmed(mention.name), []).append(sample)
    found = {}
    for rank, name in enumerate(names.ranked()):
        if rank >= _LISTED and name not in names.said:
            continue
        spellings, text = names.spellings[name], " ".join(name)
        details = f"Such as {listed([quoted(each) for each in examples[next(iter(spellings))][:2]])}."
        if others := [" ".join(each) for each in spellings if each != name]:
            details += f" Also {listed(others, 4)}."
        if name in names.mixed:
            details = f"May be many different parts, whose lives would come out too short. {details}"
        found[text] = _about_part(
            text, details, names.part_of(name)[0], spellings.total(), said=name in names.said
        )
    for name, part in names.said.items():  # those of the user's own
        for text in filter(None, [part, " ".join(name)]):
            found.setdefault(text.casefold(), _about_part(text, "As you said.", part, 0, said=True))
    return list(found.values())


def _about_part(name: str, text: str, part: str | None, rows: int, *, said: bool) -> Finding:
    """`part` is the chosen one that the name counts for, if any."""
    answers = [Answer(findings.PLAN, "--part", name), Answer(findings.LEAVE, "--not-part", name)]
    if part is None:
        answers.reverse()
    elif part.casefold() != name.casefold():
        answers.insert(0, Answer(findings.MERGE + part, "--part", f"{part}={name}"))
    return Finding(Topic.PART, name, text, tuple(answers), Sureness.SAID if said else Sureness.LIKELY, rows)


def _which_parts(roles: Roles, names: _Names) -> InputError:
    column = roles["description"]
    without_description = ["--description", NO_COLUMN] if "description" in roles.chosen else []
    one_kind = Answer("the log is of one kind of part", "--component", NO_COLUMN, *without_description)
    if not names.spellings:
        return roles.question(
            f"There is no column of components, and no order in {column} says that it fitted a part. If the "
            "orders do, add their word for that on the review's sheet Words.",
            one_kind,
        )
    ranked = [name for name in names.ranked()[:_LISTED] if name not in names.same]
    choices = {
        name: Answer(f"{' '.join(name)} ({names.orders[name]:,})", "--part", " ".join(name))
        for name in ranked
    }
    plain = [name for name in ranked if name not in names.mixed] or ranked
    guessed = [choices[name] for name in plain[:_GUESSED]]
    text = (
        f"There is no column of components, but {column} names the parts. Which are to be planned? Those "
        f"with most orders are {listed([each.label for each in guessed], _GUESSED)}."
    )
    guess = Answer("these", *(argument for each in guessed for argument in each.arguments))
    asked = Finding(
        Topic.PART, "", text, (guess, one_kind), rows=names.uses.total(), choices=tuple(choices.values())
    )
    return Questions(roles.table.source, [asked])


def _about_symptoms(
    symptoms: Counter[str], examples: dict[str, str], options: FileOptions
) -> Iterator[Finding]:
    said = set(map(word_of, (*options.replacement_word, *options.ignore_word)))
    meanings = (findings.FITTED, findings.FITTED_NOTHING)
    for word, rows in symptoms.most_common(_LISTED_SYMPTOMS):
        if word_of(word) not in said:
            text = f"Did an order like {quoted(examples[word])} fit a new part? Until you say, none counts."
            yield findings.about_word(word, text, meanings, findings.UNDECIDED, Sureness.UNSURE, rows)


def _note_spellings(roles: Roles, names: _Names) -> None:
    """Several parts under one name would have lives that are too short."""
    others: dict[str, Counter[str]] = {}
    for name in names.uses:
        part, is_whole = names.part_of(name)
        if part and is_whole and " ".join(name) != part.casefold():
            others.setdefault(part, Counter())[" ".join(name)] = names.uses[name]
    taken = [
        f"{listed([quoted(name) for name, _ in spellings.most_common()], 2)} as {part} "
        f"({counted(spellings.total(), 'order')})"
        for part, spellings in others.items()
    ]
    if taken:
        roles.table.assume(f"In {roles['description']}, took {'; '.join(taken)}.")
