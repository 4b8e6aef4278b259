"""Finding the English words that a corpus spells in Sinhala letters, and learning how it spells them.

This is hard EM. Each word takes its best spelling among those in the corpus, the odds of each way of
writing a slot are counted from those, and the words choose again.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from .choices import Slot, ways
from .guessing import Trigrams

Spelling = tuple[tuple[Slot, str], ...]
"""Each slot of a word, with the sounds written for it."""

_ROUNDS = 3
_FIRST_GUESS, _LATER_GUESS = 6.0, 0.5
"""Before anything is learnt, the first way is six times as likely as the second, and each later one half."""
_SMOOTHING = 6
"""A context's own counts weigh as much as the wider context's odds when there are this many."""
_OTHER_PRONUNCIATION = 0.15
_LOANS = 0.05
"""The share of a corpus's distinct words that are taken to be English before they are looked at."""
_EVENNESS = 0.3
"""The power of a word's share of English that gives its share of loans: borrowing is more even than use."""
_RIVAL = 0.5
"""A word may claim a spelling if it explains it at least this well, beside the best other explanation."""
_UNSEEN = 1.0
"""The count that a spelling is given for not being in the corpus."""
_TRUST = 0.7
"""The power of a spelling's odds when they are weighed against its count."""
_SHORTEST_EXAMPLE = 4
"""Spellings of fewer sounds are met by chance too often to learn from."""


def sounds(spelling: Spelling) -> str:
    """The whole word's sounds."""
    return "".join(way for _, way in spelling)


def _contexts(slot: Slot) -> list[tuple[object, ...]]:
    """From the widest to the narrowest."""
    fields = (slot.phone, ways(slot), slot.letters, slot.syllable, slot.after, slot.rest, slot.before)
    return [fields[:end] for end in range(2, len(fields) + 1)]


class Habits:
    """How often each way of writing a slot is taken, by interpolated counts over ever narrower contexts."""

    def __init__(self, examples: Iterable[Spelling] = ()) -> None:
        self._counts: dict[tuple[object, ...], Counter[str]] = defaultdict(Counter)
        for spelling in examples:
            for slot, way in spelling:
                if len(ways(slot)) > 1:
                    for context in _contexts(slot):
                        self._counts[context][way] += 1
        self.odds = cache(self._odds)

    def _odds(self, slot: Slot) -> dict[str, float]:
        first, *others = ways(slot)
        if not others:
            return {first: 1.0}
        odds = {first: _FIRST_GUESS} | {way: _LATER_GUESS**rank for rank, way in enumerate(others)}
        total = sum(odds.values())
        odds = {way: share / total for way, share in odds.items()}
        for context in _contexts(slot):
            if not (counts := self._counts.get(context)):
                break
            total = counts.total() + _SMOOTHING
            odds = {way: (counts.get(way, 0) + _SMOOTHING * share) / total for way, share in odds.items()}
        return odds

    def probability(self, spelling: Spelling) -> float:
        """Of this spelling, among all those of its slots."""
        return math.prod(self.odds(slot)[way] for slot, way in spelling)

    def likeliest(self, slots: Iterable[Slot]) -> Spelling:
        """The spelling to expect of a word that the corpus does not have."""
        return tuple((slot, max(odds := self.odds(slot), key=odds.__getitem__)) for slot in slots)


@dataclass(frozen=True)
class Corpus:
    """Sinhala words, as sounds."""

    counts: Mapping[str, int]
    native: frozenset[str]
    """Words of a text that has no English."""
    paired: frozenset[tuple[str, str]]
    """Words in Latin letters, each with a Sinhala word that someone romanised so."""


def _attested(slots: Sequence[Slot], counts: Mapping[str, int], starts: set[str]) -> list[Spelling]:
    paths: list[tuple[str, tuple[str, ...]]] = [("", ())]
    for slot in slots:
        options = ways(slot)
        paths = [
            (text + way, (*taken, way)) for text, taken in paths for way in options if text + way in starts
        ]
        if not paths:
            break
    return [tuple(zip(slots, taken, strict=True)) for text, taken in paths if text in counts]


def mine(
    words: Mapping[str, Sequence[Sequence[Slot]]], shares: Mapping[str, float], corpus: Corpus
) -> dict[str, Spelling]:
    """The usual spelling of each word that the corpus has.

    `words` has the slots of each pronunciation, the standard one first, and `shares` says how common each is.
    """
    starts = {word[:end] for word in corpus.counts for end in range(len(word) + 1)}
    found = {
        word: spellings
        for word, variants in words.items()
        if (
            spellings := [
                (_OTHER_PRONUNCIATION if rank else 1, spelling, sounds(spelling))
                for rank, slots in enumerate(variants)
                for spelling in _attested(slots, corpus.counts, starts)
            ]
        )
    }
    scale = _LOANS / sum(shares[word] ** _EVENNESS for word in words)
    native = Trigrams(corpus.native)
    as_native = {
        text: math.exp(native.log_probability(text)) + (text in corpus.native) / len(corpus.native)
        for spellings in found.values()
        for _, _, text in spellings
    }
    loans: dict[str, Spelling] = {}
    for _ in range(_ROUNDS):
        habits, best_claim = learn(loans), dict(as_native)
        claims = defaultdict(list)
        for word, spellings in found.items():
            for weight, spelling, text in spellings:
                odds = weight * habits.probability(spelling)
                claim = odds * scale * shares[word] ** _EVENNESS
                best_claim[text] = max(best_claim[text], claim)
                claims[word].append((odds, claim, spelling, text))
        loans = {}
        for word, claimed in claims.items():
            expected = habits.likeliest(words[word][0])
            best = habits.probability(expected) ** _TRUST * (_UNSEEN + corpus.counts.get(sounds(expected), 0))
            for odds, claim, spelling, text in claimed:
                owned = claim >= _RIVAL * best_claim[text] or (
                    ((word, text) in corpus.paired or spelling == expected) and text not in corpus.native
                )
                if owned and (score := odds**_TRUST * (_UNSEEN + corpus.counts[text])) >= best:
                    best, loans[word] = score, spelling
    return loans


def learn(loans: Mapping[str, Spelling]) -> Habits:
    """The habits that the mined loans show."""
    return Habits(spelling for spelling in loans.values() if len(sounds(spelling)) >= _SHORTEST_EXAMPLE)
