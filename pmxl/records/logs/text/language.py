"""An order's text as plain words: without tags and sizes, with shorthand spelled out and typos mended."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from typing import TypeAlias

import numpy as np

from pmxl.core.arrays import IntArray
from pmxl.records.logs.text import vocabulary
from pmxl.records.logs.text.vocabulary import FLUIDS, PARTS, Kind
from pmxl.records.tables.values.names import Typos

Name: TypeAlias = tuple[str, ...]  # the nouns of a part, in the singular

_NUMBERED = re.compile(r"(?:\b(?:no|n\.o|nr|number|pos)\.?|#) ?-? ?0?(\d\d?)\b")
_FIGURES = re.compile(r"(?<![#\w])(?:[a-z]{1,2}-|[a-z]{0,3})\d\w*|(?<=[a-z]{4})\d\w*")  # tags, sizes, counts
_TOKEN = re.compile(r"#\d+|[^\W\d_]+|[-,;:.()/&+@~!?]")
_UNSPACED = re.compile("[\u2e80-\u9fff]")  # Chinese and Japanese, which put no space between words
_AS_LETTERS = str.maketrans("0123456789", "⓪①②③④⑤⑥⑦⑧⑨", " -")  # which are not taken for figures
_SHORTEST_TYPO = 6  # letters: among shorter words, one letter makes another word
_RARE, _COMMON = 3, 6  # a typo is used at most so often, and the word that it stands for more than so often
_MOST_TOKENS = 200  # of one order
_CACHED_NOUNS = 2**16
_WEAKER_THAN_FITTING = (Kind.REPAIR, Kind.CHECK, Kind.SERVICE, Kind.PREPARATION, Kind.SYMPTOM)


def _plain(text: str) -> str:
    text = text.casefold().replace("'", "").replace("’", "")
    return text if text.isascii() else re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))


def _any_of(words: Iterable[str]) -> str:
    return "|".join(map(re.escape, sorted(map(_plain, words), key=len, reverse=True)))


@lru_cache(_CACHED_NOUNS)
def singular(noun: str) -> str:
    if noun in PARTS or len(noun) < 4 or not noun.endswith("s") or noun.endswith(("ss", "us", "is")):
        return noun
    if noun.endswith("ies"):
        return noun[:-3] + "y"
    return noun[:-2] if noun.endswith(("ches", "shes", "xes", "sses")) else noun[:-1]


class Language:
    """The vocabulary, with a plant's own words for fitting a part, for fitting none, and for its parts."""

    def __init__(
        self, fitting: Sequence[str] = (), idle: Sequence[str] = (), parts: Sequence[str] = ()
    ) -> None:
        self._kinds = dict(vocabulary.KINDS)
        self._phrases: dict[str, list[tuple[list[str], Name]]] = {}
        for spelling, words in vocabulary.SPELLINGS.items():
            self._spell(_TOKEN.findall(spelling.lower()), words)
        self._coded = _any_of(part for part in parts if re.search(r"\d", part))
        self._unspaced = _any_of(word for word in (*fitting, *idle, *parts) if _UNSPACED.search(word))
        self.parts = PARTS | {name[-1] for name in map(self.name, parts) if name}
        for phrase in fitting:
            self._teach(phrase, Kind.FITTING, {Kind.SYMPTOM: Kind.NEW})
        for phrase in idle:
            self._teach(phrase, Kind.UNDONE, dict.fromkeys(_WEAKER_THAN_FITTING, Kind.SERVICE))

    def _without_figures(self, texts: Iterable[str]) -> list[str]:
        """In one pass, after which many texts are the same as another. A chosen part keeps its own."""
        text = _plain("\n".join(texts))
        if self._coded:
            text = re.sub(
                rf"(?<!\w)(?:{self._coded})(?!\w)", lambda found: found[0].translate(_AS_LETTERS), text
            )
        if self._unspaced:
            text = re.sub(self._unspaced, r" \g<0> ", text)
        return _FIGURES.sub("", _NUMBERED.sub(r" #\1 ", text)).split("\n")

    def _spell(self, tokens: list[str], words: Name) -> None:
        phrases = self._phrases.setdefault(tokens[0], [])
        phrases.insert(0, (tokens, words))
        phrases.sort(key=lambda phrase: -len(phrase[0]))

    def _teach(self, phrase: str, kind: Kind, milder: dict[Kind, Kind]) -> None:
        """A word that was a symptom or a check still gives way to a plain verb of fitting."""
        (text,) = self._without_figures([" ".join(phrase.split())])
        words = self._words(text)
        if len(words) == 1:
            self._kinds[words[0]] = milder.get(self._kinds.get(words[0], Kind.NOUN), kind)
        elif words:
            self._kinds[text] = kind
            nouns = [word for word in words if singular(word) in self.parts]
            self._spell(_TOKEN.findall(text), (text, *nouns))

    def _words(self, text: str) -> list[str]:
        """With shorthand spelled out."""
        tokens = _TOKEN.findall(text)[:_MOST_TOKENS]
        words: list[str] = []
        place = 0
        while place < len(tokens):
            token = tokens[place]
            for phrase, spelled in self._phrases.get(token, ()):
                if tokens[place : place + len(phrase)] == phrase:
                    words += spelled
                    place += len(phrase)
                    break
            else:
                words.append(token)
                place += 1
        return words

    def name(self, text: str) -> Name:
        """A part's name, as it is found in orders."""
        words = self._words(self._without_figures([" ".join(text.split())])[0])
        kinds = (Kind.NOUN, Kind.CHECK, Kind.SERVICE, Kind.PREPARATION)
        return tuple(singular(word) for word in words if self.kind(word) in kinds)

    def kind(self, word: str) -> Kind:
        if word[0] == "#":
            return Kind.POSITION
        return self._kinds.get(word, Kind.FILLER if len(word) == 1 and word.isascii() else Kind.NOUN)

    def sentences(self, texts: Sequence[str]) -> tuple[list[list[str]], IntArray]:
        """The words of the texts that differ in more than their figures, and which of those each text is."""
        places: dict[str, int] = {}
        which = [places.setdefault(text, len(places)) for text in self._without_figures(texts)]
        sentences = list(map(self._words, places))
        mended = self._typos(Counter(word for words in sentences for word in words))
        if mended:
            sentences = [[mended.get(word, word) for word in words] for words in sentences]
        return sentences, np.array(which[: len(texts)], np.intp)

    def words_of(self, *kinds: Kind) -> set[str]:
        return {word for word, kind in self._kinds.items() if kind in kinds}

    def _typos(self, uses: Counter[str]) -> dict[str, str]:
        """A rare word that is one slip of the finger from a common one is that word."""
        known = self._kinds.keys() | self.parts | FLUIDS
        suspects = [
            word
            for word, used in uses.items()
            if used <= _RARE and len(word) >= _SHORTEST_TYPO - 1 and known.isdisjoint([word, singular(word)])
        ]
        if not suspects:
            return {}
        common = known | {word for word, used in uses.items() if used > _COMMON}
        typos = Typos(word for word in common if len(word) >= _SHORTEST_TYPO)
        mended = {}
        for word in suspects:
            near = [other for other in typos.near(word) if other[0] == word[0] and other != singular(word)]
            # "Tensioned" is no typo for "tensioner".
            if near and (not word.endswith("ed") or near[0].endswith("ed")):
                mended[word] = max(near, key=uses.__getitem__)
        return mended


@cache
def plain_language() -> Language:
    return Language()
