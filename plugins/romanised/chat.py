"""The chat register: a second word model, for colloquial lines with English words among their own.

English words are one class in its bigrams. The word list's own costs are those of both registers together,
and each register shifts them.
"""

import math
from collections.abc import Mapping

import numpy as np

from ...common.arrays import Arrays
from .english import EnglishSpelling, read_english, train_english_spelling
from .store import STEPS_PER_NAT, from_lines, to_costs, to_lines, to_steps

_COARSE = 3
"""Shifts are rounded to this many steps, to save space."""
_FUNCTION_WORD = 6.5
"""Below this cost in nats, a word is English grammar (me, one, the), which is seldom borrowed by itself."""
_LISTED, _GENERAL, _UNKNOWN = 0.8, 1.1, 0.03
"""The class's shares: the words that the plugin lists, other English words, and words in neither list.

They add up to about 2, since chat has more English than the text that stands in for it.
"""
_FLATTENING = 0.75
"""The power to which English frequencies are raised, since the commonest words are not those borrowed."""
_FORMAL_LINE, _LATER_STYLE = 3.0, 1.5
"""What it costs for a line to be formal, and to be in a style other than its register's first, in nats."""
_ASIDE_COST = 6.0
"""In nats: about that of a common word of the language."""


def train_chat(unigrams: np.ndarray, listed: Mapping[str, float], english: Mapping[str, float]) -> Arrays:
    """The costs of a `ChatRegister`.

    `unigrams` is `(3, numbers)` probabilities: of both registers, the formal one and chat, with the English
    class last. `listed` has weights, and `english` costs.
    """
    shares = {word: np.exp(-_FLATTENING * cost) for word, cost in english.items() if cost >= _FUNCTION_WORD}
    general, weights = sum(shares.values()), sum(listed.values())
    members = {
        word: _GENERAL * shares.get(word, 0) / general + _LISTED * listed.get(word, 0) / weights
        for word in sorted({*shares, *listed})
    }
    whole = unigrams[2, -1]
    shifts = to_steps(unigrams[1:, :-1] / np.maximum(unigrams[0, :-1], 1e-30), np.int8)
    return {
        "shifts": np.clip((shifts / _COARSE).round(), -40, 40).astype(np.int8) * _COARSE,
        "words": from_lines(members),
        "steps": to_steps(whole * np.array(list(members.values()))),
        "unknown": to_steps(np.array(whole * _UNKNOWN)),
        "spelling": train_english_spelling(members),
    }


class ChatRegister:
    """What words cost in each of the channel's styles, some of which are formal and some chat."""

    def __init__(self, arrays: Arrays) -> None:
        self.styles: list[bool] = arrays["styles"].tolist()
        """Whether each style is chat. Style 0 is all together, and belongs to neither register."""
        self.line_costs = [math.inf] + [
            _FORMAL_LINE * (not chat) + _LATER_STYLE * (chat in self.styles[1:style])
            for style, chat in enumerate(self.styles[1:], 1)
        ]
        """The prior of a line in each style, in nats."""
        self._shifts, self._members = arrays["shifts"], read_english(arrays)
        self._unknown, self._spelling = (
            float(to_costs(arrays["unknown"])),
            EnglishSpelling(arrays["spelling"]),
        )
        self.english_class = self._shifts.shape[1]
        """Its number in the bigram model."""
        self.asides = frozenset(to_lines(arrays["asides"]))
        self.loans = frozenset(arrays["loans"].tolist())
        """The numbers of English words as the language's own script spells them."""

    def shifts(self, numbers: np.ndarray) -> np.ndarray:
        """`(words, styles)`, what to add to the word list's costs, in nats."""
        shifts = self._shifts[:, numbers][np.array(self.styles, int)].T / STEPS_PER_NAT
        shifts[:, 0] = 0
        return shifts

    def borrowed(self, typed: str, *, guess: bool) -> float | None:
        """The cost in chat of a word of the English class. `guess` admits any word, by its letters."""
        if typed in self.asides:
            return _ASIDE_COST
        if typed in self._members:
            return self._members[typed]
        if guess and typed.isascii() and typed.isalpha():
            return self._unknown + self._spelling.cost(typed)
        return None
