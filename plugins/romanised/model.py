"""A trained model, which lists the words that a typed word may stand for.

A candidate's cost is that of the word itself plus that of typing it so: a noisy channel.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...lexicons.ngrams.trigrams import START, UNKNOWN
from .alphabet import Alphabet
from .channel import Channel
from .chat import ChatRegister
from .context import FOREIGN, BigramModel
from .english import read_english
from .new_words import UnitNgramModel
from .paper import PaperCascade
from .search import Beam, Found, search
from .store import has_part, read_part, to_costs, to_lines
from .vocabulary import Vocabulary

ENGLISH = "English"
_KNOWN_BEAM, _NEW_BEAM, _WIDE_BEAM = Beam(16, 9.0), Beam(5, 5.0), Beam(40, 14.0)
"""The widths were checked on a third of the Singlish development sets: see docs/figures.md."""
_CONVINCING = 17.0
"""No new word is looked for where a known one costs less than this, in nats."""
_NEW_WORD_COST = 3.0
"""The out-of-vocabulary penalty, in nats."""
_OFF_STYLE_COST = 2.0
"""What it costs for one word to leave its line's style, in nats."""
_OFF_REGISTER_COST = 4.0
"""What a spelling or an English word that only one register knows costs in the other."""
_CHAT_ONLY = 1.0
"""What an English word of chat costs more where the register is not known."""
_USUAL_ENGLISH, _RESPELT_LOAN_COST = 17.0, 6.0
"""In chat, an English word cheaper than the first stays: writing it in the other script costs the second."""


@dataclass(frozen=True)
class Conventions:
    """What a plugin knows about its language beyond the model."""

    tidy: Callable[[str], str] = str
    """Mends the spelling of a word that is in no list."""
    upper: Callable[[str], str] = str.upper
    respell: Callable[[str], str] = str
    """The respelling by sound with which the model was trained."""
    endings: Mapping[str, str] = field(default_factory=dict)
    """What letters stand for straight after a number, where the word list would mislead."""
    english_cost: float = 7.0
    """How rare English words are in such text, as a negative natural logarithm."""


class Option(NamedTuple):
    """One candidate for a typed word. Costs are in nats, and `number` is its word's in the bigram model."""

    costs: Sequence[float]
    """In each style, with all styles together first."""
    word: str
    number: int
    source: str


class _Known(NamedTuple):
    """Typed words in order, each with a word's number and the cost of typing that so."""

    typed: list[str]
    numbers: np.ndarray
    costs: np.ndarray

    @classmethod
    def read(cls, path: Path, part: str) -> "_Known":
        arrays = read_part(path, part)
        return cls(to_lines(arrays["typed"]), arrays["numbers"], to_costs(arrays["steps"]))


class NoisyChannelModel:
    """A model file's parts. Those that not every text needs are read on first use."""

    def __init__(self, path: Path, conventions: Conventions) -> None:
        self._path, self._conventions = path, conventions
        self.alphabet = Alphabet(*to_lines(read_part(path, "alphabet")["lines"]))
        self.channel = Channel(read_part(path, "channel"))
        self.english = read_english(read_part(path, "english"))
        self.chat = ChatRegister(read_part(path, "chat")) if has_part(path, "chat") else None
        self.chat_styles = self.chat.styles if self.chat else [False] * len(self.channel.costs)
        """Whether each style of typing is one of chat."""
        self._vocabulary = Vocabulary(read_part(path, "vocabulary"))
        self._known = _Known.read(path, "known")
        self._chat_known = _Known.read(path, "chat_known") if self.chat else None

    @cached_property
    def context(self) -> BigramModel:
        return BigramModel(read_part(self._path, "context"))

    @cached_property
    def chat_context(self) -> BigramModel:
        english_class = self.chat.english_class if self.chat else None
        return BigramModel(read_part(self._path, "chat_context"), english_class)

    @cached_property
    def _new_words(self) -> UnitNgramModel:
        return UnitNgramModel(read_part(self._path, "new_words"), self.alphabet)

    @cached_property
    def paper(self) -> PaperCascade:
        def sounds(text: str) -> str:
            return self.alphabet.split(self._conventions.respell(text))

        # Backwards, so that the commonest of a typed word's readings is the one that stays.
        known = dict(zip(self._known.typed[::-1], self._spelt(self._known.numbers[::-1]), strict=True))
        return PaperCascade(read_part(self._path, "paper"), self.alphabet, sounds, known, self.english)

    def _spelt(self, numbers: np.ndarray) -> list[str]:
        return self.alphabet.words(self._vocabulary.units(numbers))

    def foreign(self, typed: str, cost: float) -> Option:
        """The word left as it is, at one cost in every style."""
        number = self.chat.english_class if self.chat else FOREIGN
        return Option([cost] * len(self.channel.costs), typed, number, ENGLISH)

    def dearer_in_chat(self, option: Option, extra: float) -> Option:
        """With so many nats added in the styles of chat, and for a word by itself."""
        styles = zip(option.costs, [True, *self.chat_styles[1:]], strict=True)
        return option._replace(costs=[cost + extra * chat for cost, chat in styles])

    def _shifts(self, numbers: np.ndarray) -> np.ndarray:
        return self.chat.shifts(numbers) if self.chat else np.zeros((len(numbers), len(self.channel.costs)))

    def _costs(self, found: Found, extra: np.ndarray | float) -> list[list[float]]:
        typing = np.minimum(found.typing, found.typing[:, :1] + _OFF_STYLE_COST)
        return (typing + found.prior[:, None] + extra).tolist()

    def _add_listed(self, words: Sequence[str], options: list[dict[str, Option]], beam: Beam) -> None:
        found = search(words, self.channel, self._vocabulary, beam)
        numbers = self._vocabulary.numbers[found.state]
        totals, spelt = self._costs(found, self._shifts(numbers)), self.alphabet.words(found.units)
        for place, costs, word, number in zip(
            found.word.tolist(), totals, spelt, numbers.tolist(), strict=True
        ):
            options[place].setdefault(word, Option(costs, word, number, "word list"))

    def _add_known(
        self, words: Sequence[str], options: list[dict[str, Option]], known: _Known, *, chat: bool
    ) -> None:
        spans = [range(bisect_left(known.typed, w), bisect_right(known.typed, w)) for w in words]
        places = [place for place, span in enumerate(spans) for _ in span]
        rows = [row for span in spans for row in span]
        numbers = known.numbers[rows]
        totals = (known.costs[rows] + self._vocabulary.costs(numbers))[:, None] + self._shifts(numbers)
        totals[:, 1:] += _OFF_REGISTER_COST * (np.array(self.chat_styles[1:]) != chat)
        for place, costs, word, number in zip(
            places, totals.tolist(), self._spelt(numbers), numbers.tolist(), strict=True
        ):
            if other := options[place].get(word):
                costs = list(map(min, costs, other.costs))
            options[place][word] = Option(costs, word, number, "known romanised word")

    def _add_english(self, typed: str, found: dict[str, Option], *, doubtful: bool) -> None:
        formal = self.english[typed] + self._conventions.english_cost if typed in self.english else None
        cost = self.chat.borrowed(typed, guess=doubtful and formal is None) if self.chat else None
        if self.chat is None or cost is None:
            if formal is not None:
                found[typed] = self.foreign(typed, formal)._replace(number=FOREIGN)
            return
        if cost < _USUAL_ENGLISH:
            for word, option in found.items():
                if option.number in self.chat.loans:
                    found[word] = self.dearer_in_chat(option, _RESPELT_LOAN_COST)
        formal = cost + _OFF_REGISTER_COST if formal is None else formal
        costs = [min(formal, cost + _CHAT_ONLY), *(cost if chat else formal for chat in self.chat_styles[1:])]
        found[typed] = Option(
            costs, typed, START if typed in self.chat.asides else self.chat.english_class, ENGLISH
        )

    def _add_new(self, words: Sequence[str], options: list[dict[str, Option]], beam: Beam) -> None:
        found = search(words, self.channel, self._new_words, beam)
        rows = zip(
            found.word.tolist(),
            self._costs(found, _NEW_WORD_COST),
            self.alphabet.words(found.units),
            strict=True,
        )
        for place, costs, spelt in rows:
            word = self._conventions.tidy(spelt)
            options[place].setdefault(word, Option(costs, word, UNKNOWN, "new word"))

    def options(self, words: Sequence[str], *, thorough: bool = False) -> list[list[Option]]:
        """Each lower-case word's candidates, the cheapest first. `thorough` finds more of the dear ones."""
        options: list[dict[str, Option]] = [{} for _ in words]
        self._add_listed(words, options, _WIDE_BEAM if thorough else _KNOWN_BEAM)
        self._add_known(words, options, self._known, chat=False)
        if self._chat_known:
            self._add_known(words, options, self._chat_known, chat=True)
        doubtful = [
            place
            for place, found in enumerate(options)
            if thorough or all(option.costs[0] > _CONVINCING for option in found.values())
        ]
        if doubtful:
            beam = _WIDE_BEAM if thorough else _NEW_BEAM
            self._add_new([words[place] for place in doubtful], [options[place] for place in doubtful], beam)
        unsure = set(doubtful)
        for place, (typed, found) in enumerate(zip(words, options, strict=True)):
            self._add_english(typed, found, doubtful=place in unsure)
        return [sorted(found.values()) for found in options]
