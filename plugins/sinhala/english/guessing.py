"""Sounds from letters alone, for a word that is in no table.

A letter's sounds are those of the widest window of letters around it that the rules list (an IGTree).
There are rules for English and for romanised Sinhala, and letter trigrams say which a word looks like.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from operator import itemgetter

_OFFSETS = (0, 1, -1, 2, -2, 3, -3, 4)
"""The order in which the window grows."""
_REACH = 4
_WINDOW = itemgetter(*(_REACH + offset for offset in _OFFSETS))
_EDGE = "_"
_LEAST_GAIN = 2
"""A rule is kept if it mends this many letters of the training words."""


def _windows(word: str) -> list[str]:
    padded = _EDGE * _REACH + word + _EDGE * _REACH
    return ["".join(_WINDOW(padded[place : place + 2 * _REACH + 1])) for place in range(len(word))]


def learn_rules(examples: Iterable[tuple[str, Sequence[str]]]) -> dict[str, str]:
    """Rules from words, each with the sounds of each of its letters."""
    rules: dict[str, str] = {}

    def grow(cases: list[tuple[str, str]], width: int, inherited: str | None) -> None:
        groups = defaultdict(list)
        for case in cases:
            groups[case[0][:width]].append(case)
        for window, group in groups.items():
            counts = Counter(said for _, said in group)
            said, count = counts.most_common(1)[0]
            if inherited is None or count - counts[inherited] >= _LEAST_GAIN:
                rules[window] = said
            else:
                said = inherited
            if len(group) - counts[said] >= _LEAST_GAIN and width < len(_OFFSETS):
                grow(group, width + 1, said)

    grow([case for word, said in examples for case in zip(_windows(word), said, strict=True)], 1, None)
    return rules


def guess(word: str, rules: Mapping[str, str]) -> str:
    """The sounds of a word in lower case."""
    said = []
    for window in _windows(word):
        while window and window not in rules:
            window = window[:-1]
        said.append(rules.get(window, ""))
    return "".join(said)


def _trigrams(word: str) -> list[str]:
    padded = _EDGE * 2 + word + _EDGE
    return [padded[place : place + 3] for place in range(len(word) + 1)]


class Trigrams:
    """A letter trigram model of a word list, with add-k smoothing."""

    _K, _ALPHABET = 0.1, 30

    def __init__(self, words: Iterable[str]) -> None:
        self.counts = Counter(trigram for word in words for trigram in _trigrams(word))
        self._histories: Counter[str] = Counter()
        for trigram, count in self.counts.items():
            self._histories[trigram[:2]] += count

    def step(self, trigram: str) -> float:
        """The log probability of the last letter after the first two."""
        return math.log(
            (self.counts[trigram] + self._K) / (self._histories[trigram[:2]] + self._K * self._ALPHABET)
        )

    def log_probability(self, word: str) -> float:
        """Of a whole word."""
        return sum(map(self.step, _trigrams(word)))


def learn_origins(sinhala: Iterable[str], english: Iterable[str]) -> dict[str, str]:
    """Each trigram's log odds of being romanised Sinhala and not English, in tenths."""
    ours, theirs = Trigrams(sinhala), Trigrams(english)
    seen = ours.counts + theirs.counts
    return {key: str(round(10 * (ours.step(key) - theirs.step(key)))) for key in seen if seen[key] > 2}


def sinhala_odds(word: str, origins: Mapping[str, str]) -> float:
    """The log odds that a word is romanised Sinhala."""
    return sum(int(origins.get(trigram, 0)) for trigram in _trigrams(word)) / 10
