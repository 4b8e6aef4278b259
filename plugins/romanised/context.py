"""The word model: a back-off bigram, and a Viterbi search through a sentence's candidates."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...common.arrays import Arrays
from ...lexicons.ngrams import trigrams
from .store import STEPS_PER_NAT, to_steps

_COARSE = 4
"""Bigram costs are rounded to this many steps, which halves their size and changes few choices."""
_DISCOUNTS = np.array([0.85, 1.2, 1.5])
"""For pairs seen once, twice and more."""
_DISCOURAGED = 0.02

FOREIGN = trigrams.UNKNOWN - 1
"""The number of every English word, but for those of the chat register's class."""
_STAYING_FOREIGN, _BESIDE_CLASS = -4.0, -3.0
"""English words come in runs, so one costs less beside another."""


def estimate_bigrams(text: np.ndarray, size: int) -> trigrams.Trigrams:
    """Interpolated Kneser-Ney with bigrams as the highest order.

    The bigrams of a trigram model count contexts and not uses, which blunts the set phrases of short lines.
    """
    first, second = text[:-1], text[1:]
    usable = (second != trigrams.START) & (first != trigrams.UNKNOWN) & (second != trigrams.UNKNOWN)
    keys, counts = np.unique(trigrams.pack(first[usable], second[usable]), return_counts=True)
    first, second = trigrams.unpack(keys, 2)
    unigrams, _, nothing = trigrams.from_word_counts(np.bincount(second, minlength=size).astype(float))
    discounts = _DISCOUNTS[np.minimum(counts, len(_DISCOUNTS)) - 1]
    totals = np.bincount(first, counts, size)
    backoff = np.divide(np.bincount(first, discounts, size), totals, np.ones(size), where=totals > 0)
    chances = (counts - discounts) / totals[first] + backoff[first] * unigrams.probability[second]
    bigrams = trigrams.grams(keys, chances, (counts - discounts) / len(text))
    return [replace(unigrams, backoff=backoff.astype("f4")), bigrams, nothing]


def discouraged(model: trigrams.Trigrams, first: int, followers: Sequence[int]) -> trigrams.Trigrams:
    """The model with these words far less likely after `first` than they are elsewhere."""
    seconds = np.array(followers, int)
    added = trigrams.pack(np.full(len(seconds), first), seconds)
    keys, places = np.unique(np.r_[added, model[1].keys], return_index=True)
    chances = np.r_[model[0].probability[seconds] * _DISCOURAGED, model[1].probability]
    return [model[0], trigrams.grams(keys, chances[places]), model[2]]


def train_bigrams(model: trigrams.Trigrams, numbers: np.ndarray) -> Arrays:
    """For each bigram, what it costs beyond its second word alone. `numbers` renumbers the model's words."""
    first, second = trigrams.unpack(model[1].keys, 2)
    steps = to_steps(model[1].probability / model[0].probability[second], np.int8) // _COARSE * _COARSE
    first, second = numbers[first], numbers[second]
    order = np.lexsort([second, first])
    first, second = first[order], second[order]
    gaps = np.where(np.diff(first, prepend=-1) > 0, second, np.diff(second, prepend=0))
    backoff = np.zeros(len(numbers), np.int8)
    backoff[numbers] = to_steps(model[0].backoff, np.int8)
    return {
        "followers": np.bincount(first).astype(np.uint32),
        "gaps": gaps.astype("<u4").view(np.uint8).reshape(-1, 4).T.copy(),  # like bytes pack better together
        "steps": steps[order],
        "backoff": backoff,
    }


class BigramModel:
    """Costs in nats of one word after another, beyond the word's unigram cost."""

    def __init__(self, arrays: Arrays, english_class: int | None = None) -> None:
        self._runs = {FOREIGN << trigrams.BITS | FOREIGN: _STAYING_FOREIGN}
        if english_class is not None:
            self._runs[FOREIGN << trigrams.BITS | english_class] = _BESIDE_CLASS
            self._runs[english_class << trigrams.BITS | FOREIGN] = _BESIDE_CLASS
        followers = arrays["followers"].astype(np.int64)
        sums = np.r_[0, np.cumsum(arrays["gaps"].T.copy().view("<u4")[:, 0], dtype=np.int64)]
        bases = (np.arange(len(followers)) << trigrams.BITS) - sums[np.cumsum(followers) - followers]
        self._keys = np.r_[sums[1:] + np.repeat(bases, followers), np.iinfo(np.int64).max]
        self._steps, self._backoff = np.r_[arrays["steps"], np.int8(0)], arrays["backoff"]

    def _costs(self, keys: np.ndarray) -> list[float]:
        places, first = np.searchsorted(self._keys, keys), keys >> trigrams.BITS
        backoff = self._backoff.take(first, mode="clip") * (first < FOREIGN)
        costs = np.where(self._keys[places] == keys, self._steps[places], backoff) / STEPS_PER_NAT
        for run, cost in self._runs.items():
            costs[keys == run] = cost
        return costs.tolist()

    def viterbi(self, columns: Sequence[Sequence[tuple[int, float]]]) -> list[int]:
        """The place of the best candidate in each column of word numbers and their own costs."""
        keys = [
            first << trigrams.BITS | second
            for before, column in zip(columns, columns[1:], strict=False)
            for second, _ in column
            for first, _ in before
        ]
        links = iter(self._costs(np.array(keys, np.int64)))
        totals, choices = [cost for _, cost in columns[0]], []
        for column in columns[1:]:
            ways = [[total + next(links) for total in totals] for _ in column]
            choices.append([way.index(min(way)) for way in ways])
            totals = [min(way) + cost for way, (_, cost) in zip(ways, column, strict=True)]
        path = [totals.index(min(totals))]
        for choice in reversed(choices):
            path.append(choice[path[-1]])
        return path[::-1]
