"""From weighted texts and word lists to one bigram model."""

from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...lexicons.ngrams import trigrams
from ..g2p.memo import Memo
from .context import FOREIGN
from .tokens import is_native
from .vocabulary import FIRST_WORD

ENGLISH_WORD = "<english>"
"""Stands for any English word in a text."""
Texts = list[tuple[Iterable[Sequence[str]], float]]
WordCounts = list[tuple[Mapping[str, float], float]]
_Estimator = Callable[[np.ndarray, int], trigrams.Trigrams]


class Register(NamedTuple):
    """Texts and word lists as word numbers, each with its weight."""

    texts: list[tuple[np.ndarray, float]]
    lists: list[tuple[np.ndarray, list[float], float]]


def numbered_register(texts: Texts, word_counts: WordCounts, numbers: dict[str, int]) -> Register:
    """New words are added to `numbers`, from `FIRST_WORD`. An empty word is a gap in a text."""

    def number(word: str) -> int:
        if word and is_native(word):
            return numbers.setdefault(word, len(numbers) + FIRST_WORD)
        return FOREIGN if word == ENGLISH_WORD else trigrams.UNKNOWN

    numbered, found = Memo(number).__getitem__, Register([], [])
    for sentences, weight in texts:
        text = array("i")
        for sentence in sentences:
            text.extend([trigrams.START, *map(numbered, sentence), trigrams.END])
        found.texts.append((np.array(text), weight))
    for counts, weight in word_counts:
        found.lists.append(
            (np.array([numbered(word) for word in counts], int), list(counts.values()), weight)
        )
    return found


def mixed_model(register: Register, size: int, estimate: _Estimator, by_history: float) -> trigrams.Trigrams:
    """A bigram model over `size` numbers, of which the English class is the last if the text has it.

    `by_history` is that of `trigrams.mix`.
    """

    def classed(words: np.ndarray) -> np.ndarray:
        return np.where(words == FOREIGN, size - 1, words)

    nothing = trigrams.grams(np.zeros(0, np.int64), np.zeros(0))
    parts = [
        ([*estimate(classed(text), size)[:2], nothing], weight)
        for text, weight in register.texts
        if len(text)
    ]
    for listed, times, weight in register.lists:
        if len(listed):
            counts = np.bincount(classed(listed), times, size)[:size]
            parts.append((list(trigrams.from_word_counts(counts)), weight))
    return trigrams.mix([model for model, _ in parts], [weight for _, weight in parts], by_history)
