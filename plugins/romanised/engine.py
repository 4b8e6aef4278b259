"""Lines of romanised text into their own script, with all else left in its place."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from operator import add
from pathlib import Path

from ...lexicons.ngrams.trigrams import END, START, UNKNOWN
from .context import FOREIGN
from .model import ENGLISH, Conventions, NoisyChannelModel, Option
from .tokens import LETTERS, key, split_line

_BATCH, _MOST_REMEMBERED = 600, 60_000
_CONTENDERS, _CONTENDING = 6, 7.0
"""How many of a word's candidates the sentence chooses among, and how much dearer they may be, in nats."""
_LONGEST_ELISION = 2
_ACRONYM_COST, _COST_PER_INITIAL, _NUMBER_COST = 6.0, 2.5, 7.0
_COST_PER_BRAND_LETTER, _NAME_GAIN = 1.5, 3.0
"""For a word with capitals inside it (PickMe), and an English word with a capital inside a chat sentence."""
_ENGLISH_LINE = 4.0
"""What it costs for a line to be wholly English and not chat, in nats."""
_SENTENCE_END = re.compile(r"[.?!]")


@dataclass(frozen=True)
class Candidate:
    """A word that typed letters may stand for."""

    word: str
    probability: float
    source: str
    """Where it was found, such as `word list`, `new word`, or `English` for one that stays as it is."""


def _posteriors(options: Sequence[Option], style: int = 0) -> list[Candidate]:
    """A softmax of the negated costs, in plain floats since a word has only a few options."""
    least = min((option.costs[style] for option in options), default=0.0)
    weights = [math.exp(least - option.costs[style]) for option in options]
    total = sum(weights)
    return [Candidate(o.word, weight / total, o.source) for o, weight in zip(options, weights, strict=True)]


class TransliterationEngine:
    """`paper` asks for the paper's method, and `english=False` converts English words like any other."""

    def __init__(self, path: Path, conventions: Conventions) -> None:
        self._path, self._conventions = path, conventions
        self._options: dict[str, list[Option]] = {}

    @cached_property
    def model(self) -> NoisyChannelModel:
        return NoisyChannelModel(self._path, self._conventions)

    @cached_property
    def _has_capitals(self) -> bool:
        return self.model.alphabet.units != self.model.alphabet.units.upper()

    def _look_up(self, words: Iterable[str]) -> dict[str, list[Option]]:
        """The contenders for each word. Many at once take little longer than one."""
        wanted = set(words)
        if len(self._options) > _MOST_REMEMBERED and not self._options.keys() >= wanted:
            self._options = {}
        remembered = self._options
        new = sorted(wanted.difference(remembered), key=len)
        for start in range(0, len(new), _BATCH):
            batch = new[start : start + _BATCH]
            for word, options in zip(batch, self.model.options(batch), strict=True):
                native = [option for option in options if option.source != ENGLISH]
                close = [o for o in native[:_CONTENDERS] if o.costs[0] < native[0].costs[0] + _CONTENDING]
                remembered[word] = sorted(close + [option for option in options if option.source == ENGLISH])
        return remembered

    def prepare(self, lines: Iterable[str]) -> None:
        """Look up all their words at once, which makes reading the lines much faster."""
        words = {word for line in lines for word in split_line(line)[1::2]}
        parts = {part for word in words if not word.isalpha() for part in LETTERS.findall(word)}
        self._look_up(map(key, words | parts))

    def _is_one_word(self, word: str) -> bool:
        """Whether digits in it are letters, as in 8elw, or an apostrophe is English."""
        if word.isalpha() or key(word) in self.model.english:
            return True
        if not self.model.channel.letters.issuperset(key(word)):
            return False
        keys = [key(part) for part in (word, *LETTERS.findall(word))]
        found = self._look_up(keys)
        whole, *parts = (found[k][0].costs[0] if found[k] else math.inf for k in keys)
        return whole < sum(parts) + _NUMBER_COST

    def _pieces(self, line: str) -> list[str]:
        found = split_line(line)
        pieces = found[:1]
        for word, gap in zip(found[1::2], found[2::2], strict=True):
            before, *rest = ["", word, ""] if self._is_one_word(word) else LETTERS.split(word)
            pieces[-1] += before
            pieces += rest
            pieces[-1] += gap
        return pieces

    def _by_paper(self, word: str, english: bool) -> list[Candidate]:
        sources: dict[str, str] = {}
        for found, source in self.model.paper.cascade(key(word), english=english):
            sources.setdefault(self._conventions.tidy(found) if source == "tree" else found, source)
        return _posteriors(
            [Option([rank], found, UNKNOWN, source) for rank, (found, source) in enumerate(sources.items())]
        )

    def _as_name(self, word: str, options: list[Option], *, opening: bool) -> list[Option]:
        """Capitals speak for English, except the one that opens a sentence."""
        if not word.istitle():
            brand = self.model.foreign(key(word), _ACRONYM_COST + _COST_PER_BRAND_LETTER * len(word))
            return sorted([*options, brand])
        if opening:
            return options
        return [self.model.dearer_in_chat(o, -_NAME_GAIN) if o.source == ENGLISH else o for o in options]

    def _columns(self, pieces: Sequence[str], english: bool) -> list[list[Option]]:
        words = pieces[1::2]
        keys = list(map(key, words))
        found = self._look_up(keys)
        columns: list[list[Option]] = []
        acronyms = english and not self._has_capitals and not all(map(str.isupper, words))
        for before, word, typed, gap in zip(pieces[:-1:2], words, keys, pieces[2::2], strict=True):
            options = found[typed] if english else [o for o in found[typed] if o.source != ENGLISH]
            if len(word) <= _LONGEST_ELISION and gap.startswith(
                ("'", "’")
            ):  # cut short, so not to be completed
                options = [o for o in options if len(o.word) <= len(word)] or options
            if before[-1:].isdigit() and (ending := self._conventions.endings.get(typed)):
                options = [Option([0.0] * len(self.model.channel.costs), ending, UNKNOWN, "number's ending")]
            elif acronyms and len(word) > 1 and word.isupper():
                options = [*options, self.model.foreign(typed, _ACRONYM_COST + _COST_PER_INITIAL * len(word))]
            elif english and self.model.chat and not word.islower() and not word.isupper():
                opening = not columns or bool(_SENTENCE_END.search(before))
                options = self._as_name(word, options, opening=opening)
            columns.append(options or [self.model.foreign(typed, 0.0)])
        return columns

    def _as_english(self, words: Sequence[str]) -> float:
        """The cost of a line that is all English, which chat would otherwise take word by word."""
        if not self.model.chat or key(words[0]) not in self.model.english:
            return math.inf
        return _ENGLISH_LINE + sum(self.model.english.get(key(word), math.inf) for word in words)

    def _best_path(self, columns: Sequence[Sequence[Option]], gaps: Sequence[str], style: int) -> list[int]:
        """`gaps` are what follows each word. A line of chat often holds several sentences."""
        chat = self.model.chat_styles[style]
        context = self.model.chat_context if chat else self.model.context
        lattice = [
            [(o.number if chat or o.source != ENGLISH else FOREIGN, o.costs[style]) for o in column]
            for column in columns
        ]
        ends = [place for place, gap in enumerate(gaps[:-1], 1) if _SENTENCE_END.search(gap)] if chat else []
        return [
            choice
            for start, end in pairwise([0, *ends, len(lattice)])
            for choice in context.viterbi([[(START, 0.0)], *lattice[start:end], [(END, 0.0)]])[1:-1]
        ]

    def _in_context(self, pieces: Sequence[str], english: bool) -> list[list[Candidate]]:
        columns = self._columns(pieces, english)
        if len(columns) < 2:
            return [_posteriors(column) for column in columns]
        cheapest = [map(min, zip(*[option.costs for option in column], strict=True)) for column in columns]
        totals = list(map(sum, zip(*cheapest, strict=True)))
        if self.model.chat:
            totals = list(map(add, totals, self.model.chat.line_costs))
        style = totals.index(min(totals))
        if english and self._as_english(pieces[1::2]) < totals[style]:
            path = [max(range(len(c)), key=lambda place: c[place].source == ENGLISH) for c in columns]
        else:
            path = self._best_path(columns, pieces[2::2], style)
        ranked = [_posteriors(column, style) for column in columns]
        return [[found.pop(choice), *found] for found, choice in zip(ranked, path, strict=True)]

    def read(
        self, line: str, *, paper: bool = False, english: bool = True
    ) -> tuple[list[str], list[list[Candidate]]]:
        """The line's pieces, of which the odd ones are words, and their candidates, the chosen first."""
        pieces = self._pieces(line)
        if paper:
            return pieces, [self._by_paper(w, english) or [Candidate(w, 1.0, ENGLISH)] for w in pieces[1::2]]
        return pieces, self._in_context(pieces, english)

    def written(self, typed: str, candidate: Candidate, *, shouted: bool = False) -> str:
        """The candidate in the case in which it was typed."""
        word = candidate.word
        if candidate.source == ENGLISH:
            return typed
        if typed.isupper() and (shouted or sum(map(str.isalpha, typed)) > 1):
            return self._conventions.upper(word)
        return word.capitalize() if typed[0].isupper() else word

    def convert(self, text: str, *, paper: bool = False, english: bool = True) -> str:
        """A line for each line."""
        if not paper:
            self.prepare(text.split("\n"))
        lines = []
        for line in text.split("\n"):
            pieces, columns = self.read(line, paper=paper, english=english)
            words = pieces[1::2]
            shouted = len(words) > 1 and all(map(str.isupper, words))
            pieces[1::2] = [
                self.written(w, c[0], shouted=shouted) for w, c in zip(words, columns, strict=True)
            ]
            lines.append("".join(pieces))
        return "\n".join(lines)

    def candidates(self, word: str, *, paper: bool = False, english: bool = True) -> list[Candidate]:
        """All that a wide search finds for one word, the likeliest first."""
        if paper:
            return self._by_paper(word, english)
        options = self.model.options([key(word)], thorough=True)[0]
        return _posteriors([option for option in options if english or option.source != ENGLISH])
