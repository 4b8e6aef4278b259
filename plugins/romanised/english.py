"""English words and their costs, from the dictionary and language model that come with pocketsphinx."""

from collections.abc import Iterable

import numpy as np

from ...common.arrays import Arrays
from ...lexicons.english import english_shares
from .store import from_lines, to_costs, to_lines, to_steps

_MOST_WORDS = 30_000
_LETTERS = 27
"""A to z, and 0 for a word's edge."""


def train_english() -> Arrays:
    """The commonest English words, with their unigram costs in steps."""
    shares = english_shares()
    words = [word for word in shares if word.replace("'", "").isalpha()]
    kept = sorted(sorted(words, key=lambda word: -shares[word])[:_MOST_WORDS])
    return {"words": from_lines(kept), "steps": to_steps(np.array([shares[word] for word in kept]))}


def read_english(arrays: Arrays) -> dict[str, float]:
    """Each word's unigram cost, in nats."""
    return dict(zip(to_lines(arrays["words"]), to_costs(arrays["steps"]).tolist(), strict=True))


def _trigrams(text: str) -> tuple[np.ndarray, ...]:
    letters = np.frombuffer(f"``{text}`".encode(), np.uint8) - ord("`")
    return letters[:-2], letters[1:-1], letters[2:]


def train_english_spelling(words: Iterable[str]) -> np.ndarray:
    """`(27, 27, 27)` steps: the cost of a letter after two others."""
    counts = np.zeros((_LETTERS,) * 3)
    np.add.at(counts, _trigrams("``".join(word for word in words if word.isascii() and word.isalpha())), 1)
    counts[:, 0, 0] = 0
    pairs = counts.sum(0) + 0.1
    counts += 3 * pairs / pairs.sum(1, keepdims=True)
    return to_steps(counts / counts.sum(2, keepdims=True))


class EnglishSpelling:
    """How much a word that no list has looks like English."""

    def __init__(self, steps: np.ndarray) -> None:
        self._costs = to_costs(steps)

    def cost(self, word: str) -> float:
        """In nats, for a word of the letters a to z."""
        return float(self._costs[_trigrams(word)].sum())
