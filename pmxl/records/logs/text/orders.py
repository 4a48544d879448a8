"""What an order's text says was done: which parts it fitted, or that it fitted none, or neither.

An order fitted a part if it has a verb of fitting that is not negated. The part is the verb's object, whose
last noun says what it is. Positions are taken out, since they tell two parts apart but make no other
component.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from pmxl.core.arrays import IntArray
from pmxl.records.logs.text import vocabulary
from pmxl.records.logs.text.language import Language, Name, plain_language, singular
from pmxl.records.logs.text.vocabulary import ALSO_NOUNS, ASSEMBLIES, FLUIDS, SMALL_PARTS, Kind

_LUBRICANTS = FLUIDS & ALSO_NOUNS
_NO_PART_FITTED = (Kind.CHECK, Kind.SERVICE, Kind.PREPARATION)


class Mention(NamedTuple):
    name: Name
    positions: frozenset[str]


class Order(NamedTuple):
    fitted: tuple[Mention, ...] = ()
    unsure: tuple[Mention, ...] = ()  # named, with only a symptom or a repair
    fits: bool = False  # it has a verb of fitting, even if that has no object
    denies: bool = False  # it has one that is negated
    denied: tuple[Mention, ...] = ()  # the objects of that
    check: str = ""  # its word for an inspection or the like
    symptom: str = ""  # the word that leaves it unsure


@dataclass(slots=True)
class _Piece:
    """One word, or all the nouns of a name."""

    kind: Kind
    words: list[str]
    positions: set[str] = field(default_factory=set)


def read_orders(
    texts: Sequence[str], language: Language | None = None, *, with_parts: bool = True
) -> tuple[list[Order], IntArray]:
    """The different orders, and which of them each text is. Without their parts, most need no parsing."""
    language = language or plain_language()
    sentences, which = language.sentences(texts)
    qualifiers = language.words_of(Kind.CHECK, Kind.NEGATION, Kind.UNDONE)
    fittings = language.words_of(Kind.FITTING, Kind.NEW)
    orders = []
    for words in sentences:
        if with_parts or not qualifiers.isdisjoint(words):
            orders.append(_order(language, _pieces(language, words)))
        else:
            orders.append(Order(fits=not fittings.isdisjoint(words)))
    return orders, which


def _pieces(language: Language, words: list[str]) -> list[_Piece]:
    """The nouns that follow each other become one name, with its positions. A stop always ends the list."""
    kinds = list(map(language.kind, words))
    pieces: list[_Piece] = []
    waiting: set[str] = set()  # positions, for the name that follows
    for place, (word, kind) in enumerate(zip(words, kinds, strict=True)):
        last = pieces[-1] if pieces and pieces[-1].kind == Kind.NOUN else None
        preceding = kinds[place - 1] if place else None
        following = kinds[place + 1] if place + 1 < len(kinds) else None
        if word in ALSO_NOUNS and kind in _NO_PART_FITTED and _is_noun(pieces, word, following, kinds):
            kind = Kind.NOUN
        if kind == Kind.POSITION:
            (last.positions if last else waiting).add(word)
        elif kind == Kind.NOUN and last and preceding == Kind.POSITION and _is_whole(language, last):
            pieces += [_Piece(Kind.PREPOSITION, ["on"]), _Piece(kind, [word])]
        elif kind == Kind.NOUN and last:
            last.words.append(word)
        elif kind == Kind.NOUN:
            pieces.append(_Piece(kind, [word], waiting))
            waiting = set()
        elif kind != Kind.FILLER and not preceding == following == Kind.POSITION:  # as in "left and right"
            pieces.append(_Piece(kind, [word]))
    pieces.append(_Piece(Kind.STOP, ["."], waiting))
    for piece in pieces:
        if piece.kind == Kind.NOUN:
            _trim(language, piece)
    return pieces


def _is_whole(language: Language, name: _Piece) -> bool:
    """Whether a position after it starts its place, as in "fuel pump left engine"."""
    noun = singular(name.words[-1])
    return noun in language.parts and (len(name.words) > 1 or noun not in ASSEMBLIES)


def _trim(language: Language, name: _Piece) -> None:
    """A last word such as "whining" says how the part is, and an assembly where it is."""
    words = list(map(singular, name.words))
    while words and words[-1] not in language.parts and words[-1].endswith(("ing", "ed", "ly")):
        words.pop()
    small = [n for n, word in enumerate(words[:-1]) if word in SMALL_PARTS]
    if small and words[-1] in ASSEMBLIES and (len(words) > 2 or words[-1] not in ("pump", "motor")):
        words = words[: small[-1] + 1]
    if words:
        name.words = words
    else:
        name.kind = Kind.SYMPTOM


def _order(language: Language, pieces: list[_Piece]) -> Order:
    first = {piece.kind: piece.words[0] for piece in reversed(pieces)}  # the first word of each kind
    check = first.get(Kind.CHECK) or next((w for p in pieces for w in p.words if w in _LUBRICANTS), "")
    undone = first.get(Kind.UNDONE, "")
    if undone and undone not in vocabulary.KINDS:  # the plant's own word
        return Order()
    told = _by_verbs(language, pieces, is_undone=bool(undone))
    if told.fits or told.denies:
        return told._replace(check=check)
    if undone:
        return Order(check=check or ("" if undone.startswith("not ") else undone))
    if Kind.REPAIR not in first and first.keys() & _NO_PART_FITTED:
        return Order(check=check)
    symptom = first.get(Kind.REPAIR) or first.get(Kind.SYMPTOM, "")
    return Order(unsure=_mentions(_subjects(pieces), pieces), check=check, symptom=symptom)


def _by_verbs(language: Language, pieces: list[_Piece], *, is_undone: bool) -> Order:
    """What the verbs of fitting say. In an order that was not carried out, only a past one holds."""
    fitted, hedged, denied = list[_Piece](), list[_Piece](), list[_Piece]()
    has_hedge = any(piece.kind == Kind.HEDGE for piece in pieces)
    fits = denies = False
    for verb in _fitting_verbs(pieces):
        objects = _objects(language, pieces, verb)
        is_past = pieces[verb].words[0].endswith("ed")
        if _is_negated(pieces, verb) or (is_undone and not is_past):
            denied += objects
            denies |= not objects or bool(_mentions(objects, pieces))
        elif has_hedge or _is_one_choice(pieces, verb):
            hedged += objects
            fits = True
        else:
            fitted += objects
            fits = True
    fitted = [piece for piece in fitted if piece not in denied]
    hedged = [piece for piece in hedged if piece not in denied]
    if denied and not (fitted or hedged):
        fits = False
    if not (fits or denies):
        return Order()
    return Order(
        _mentions(fitted, pieces), _mentions(hedged, pieces), fits, denies, _mentions(denied, pieces)
    )


def _is_known(language: Language, name: _Piece | None) -> bool:
    return name is not None and (not language.parts.isdisjoint(name.words) or name.words[-1] in FLUIDS)


def _objects(language: Language, pieces: list[_Piece], verb: int) -> list[_Piece]:
    """The name after the verb, or else the one that the order was about before it."""
    earlier = _subjects(pieces[:verb], fluids=pieces[verb - 1].kind in (Kind.NOUN, Kind.NEGATION))
    known = [name for name in earlier if _is_known(language, name)]
    before = (known or earlier)[-1] if earlier else None
    adjoins = before is pieces[verb - 1]
    # Without a known part before the verb, its object may stand further off.
    passed = {Kind.SYMPTOM, Kind.NEW, Kind.FITTING, Kind.REPAIR, Kind.OR, Kind.AND}
    if not known:
        passed |= {Kind.STOP, Kind.PREPOSITION, *_NO_PART_FITTED}
    place = next((n for n in range(verb + 1, len(pieces)) if pieces[n].kind not in passed), len(pieces) - 1)
    after = pieces[place] if pieces[place].kind == Kind.NOUN else None
    is_passive = adjoins and known and pieces[verb].words[0].endswith(("ed", "ment"))
    if after and not is_passive and (_is_known(language, after) or not (adjoins or known)):
        return [after, *_joined(language, pieces, place, 1)]
    return [before, *_joined(language, pieces, pieces.index(before), -1)] if before else []


def _joined(language: Language, pieces: list[_Piece], place: int, step: int) -> Iterator[_Piece]:
    """The other names of a list, as in "replace belt and pulley", but not in "..., pulley worn"."""
    while 0 <= place + 2 * step < len(pieces) - 1:
        link, name = pieces[place + step], pieces[place + 2 * step]
        place += 2 * step
        is_link = link.kind == Kind.AND or (step > 0 and link.words[0] in ",/")
        ends = step < 0 or pieces[place + 1].kind in (Kind.STOP, Kind.AND, Kind.PREPOSITION)
        if not (is_link and name.kind == Kind.NOUN and _is_known(language, name) and ends):
            return
        if step > 0 and pieces[place + 1].words == ["ok"]:
            return
        yield name


def _is_noun(before: list[_Piece], word: str, following: Kind | None, kinds: list[Kind]) -> bool:
    """For a word such as "grease" or "check", which may also be a verb."""
    if before and before[-1].kind not in (Kind.STOP, Kind.AND, Kind.OR):
        return following == Kind.NOUN or word in FLUIDS
    return (
        word in FLUIDS
        and following in (Kind.NOUN, Kind.SYMPTOM)
        and bool({Kind.SYMPTOM, Kind.FITTING} & {*kinds})
    )


def _is_negated(pieces: list[_Piece], verb: int) -> bool:
    """As in "not replaced", or in "no new belt fitted"."""
    before = [piece for piece in pieces[:verb] if piece.kind != Kind.NEW][-2:]
    if [piece.kind for piece in before] == [Kind.NEGATION, Kind.NOUN] and before[0].words == ["no"]:
        return pieces[verb].words[0].endswith(("ed", "ment"))
    return bool(before) and before[-1].kind == Kind.NEGATION


def _fitting_verbs(pieces: list[_Piece]) -> list[int]:
    verbs = [n for n, piece in enumerate(pieces) if piece.kind == Kind.FITTING]
    if verbs:
        return [n for n in verbs if n - 1 not in verbs]
    if any(piece.kind in _NO_PART_FITTED for piece in pieces):
        return []
    news = [n for n, piece in enumerate(pieces) if piece.kind == Kind.NEW]
    # "New pump leaking" tells of an earlier order.
    return [
        n
        for n in news
        if vocabulary.KINDS.get(pieces[n].words[0]) != Kind.NEW
        or [piece.kind for piece in pieces[n + 1 : n + 3]] != [Kind.NOUN, Kind.SYMPTOM]
    ]


def _is_one_choice(pieces: list[_Piece], verb: int) -> bool:
    """As in "repair or replace", or in "quote to replace"."""
    kinds = [piece.kind for piece in pieces]
    follows_repair = kinds[:verb][-2:] == [Kind.REPAIR, Kind.OR]
    precedes_repair = kinds[verb + 1 : verb + 3] == [Kind.OR, Kind.REPAIR]
    is_prepared = (
        Kind.PREPARATION in kinds[:verb] and kinds[verb - 1] != Kind.AND and Kind.STOP not in kinds[:verb]
    )
    return follows_repair or precedes_repair or is_prepared


def _subjects(pieces: list[_Piece], *, fluids: bool = False) -> list[_Piece]:
    """The names that the words are about. One after a preposition only says where, if there is another."""
    names = [
        (piece, n > 0 and pieces[n - 1].kind == Kind.PREPOSITION)
        for n, piece in enumerate(pieces)
        if piece.kind == Kind.NOUN and (fluids or piece.words[-1] not in FLUIDS)
    ]
    return [piece for piece, is_place in names if not is_place] or [piece for piece, _ in names]


def _mentions(names: list[_Piece], pieces: list[_Piece]) -> tuple[Mention, ...]:
    """A name without a position takes those of the whole order, as in "replace hose on left boom"."""
    anywhere = {position for piece in pieces for position in piece.positions}
    found = (
        Mention(tuple(name.words), frozenset(name.positions or anywhere))
        for name in names
        if name.words[-1] not in FLUIDS
    )
    return tuple(dict.fromkeys(found))
