"""The numbers by which the ranker judges whether one word was typed for another."""

import re
from collections.abc import Sequence
from itertools import compress
from math import log1p

import numpy as np
from rapidfuzz.distance import OSA, Postfix, Prefix

from ..script import AKSHARA, SIGNS, VIRAMA
from .counts import CAREFUL, CARELESS, EDITED, LISTED, SHORTEST_STEM, Counts
from .fragments import Fragments, encode
from .letters import SOUND_ALIKE

_WINDOWS = ((1, 1), (2, 2), (3, 3), (3, 0), (1, 3), (4, 1), (7, 1), (7, 0), (0, 6), (6, 2))
"""How many characters to take before and after the change."""
_NEAR = (-2, -1, 0, 1)
_OFTEN_DROPPED = ("ා", "ි", "ෙ", "ු", "ැ", VIRAMA)
_INVENTED = 2
_ACCOUNTED_FOR = 2.0
_WELL_FORMED = re.compile(f"(?:{AKSHARA})+").fullmatch
LETTER_COLUMNS = 2 + len(_NEAR)
"""The first columns are character codes: typed, meant, and those on either side."""

Pair = tuple[str, str]


def changes(pairs: Sequence[Pair]) -> tuple[np.ndarray, np.ndarray]:
    """How many characters each pair shares at its start, and then at its end."""
    heads = [Prefix.similarity(*pair) for pair in pairs]
    tails = [Postfix.similarity(a[head:], b[head:]) for (a, b), head in zip(pairs, heads, strict=True)]
    return np.array(heads), np.array(tails)


class Evidence:
    """Generates a word's candidates, and the features by which the ranker weighs them."""

    def __init__(self, counts: Counts) -> None:
        self.counts = counts
        by_kind = counts.by_kind
        vetted = (by_kind[EDITED] > 0).astype("u4") + by_kind[LISTED]
        self._weights = np.array([np.ones_like(vetted), counts.totals, vetted, *by_kind[[CAREFUL, CARELESS]]])
        # Words seen once would add half again to the time of starting, and are often misspelt.
        indexed = (counts.totals >= min(2, counts.totals.max())) | (vetted > 0)
        self._weights *= indexed
        self._fragments = Fragments(list(compress(counts.words, indexed.tolist())), self._weights[:, indexed])
        self._endings = {
            ending: log1p(len(counts.endings) / rank) for rank, ending in enumerate(counts.endings, 1)
        }

    def candidates(self, words: Sequence[str]) -> list[Pair]:
        """Each word with everything that it may stand for."""
        trie, of, pairs, unseen = self.counts.trie, self.counts.of, [], []
        for word in words:
            alike, near, seen = trie.respellings(word, SOUND_ALIKE), trie.one_edit_away(word), of(word)
            # A slip is seldom commoner than the word meant, so the rest are not worth weighing.
            likely = alike.union(other for other in near if 2 * of(other) > seen)
            pairs += [(word, other) for other in sorted(likely - {word})]
            if seen < 5:
                known = alike | near
                unseen += [(word, other) for other in self._slips(word) if other not in known]
        return pairs + self._likeliest(unseen)

    @staticmethod
    def _slips(word: str) -> list[str]:
        """What one common slip would have turned into this word, whether or not it was ever seen."""
        found = []
        for place, letter in enumerate(word):
            head, tail = word[:place], word[place + 1 :]
            for typed in dict.fromkeys((letter, word[place : place + 2])):
                found += [head + meant + word[place + len(typed) :] for meant in SOUND_ALIKE.get(typed, ())]
            if "ක" <= letter <= "ෆ" and tail[:1] not in SIGNS and tail[:1] != VIRAMA:
                found += [head + letter + sign + tail for sign in _OFTEN_DROPPED]
        return found

    def _likeliest(self, pairs: list[Pair]) -> list[Pair]:
        """For each word, the few changes that make its letters most like those of other words."""
        if not pairs:
            return []
        shared = changes(pairs)
        typed, meant = (self._around(side, *shared, ((2, 2), (4, 1))) for side in zip(*pairs, strict=True))
        gains = (meant - typed).sum(axis=1)
        kept: dict[str, list[Pair]] = {}
        for place in np.argsort(-gains, kind="stable")[: np.count_nonzero(gains > 0)].tolist():
            best = kept.setdefault(pairs[place][0], [])
            if len(best) < _INVENTED and _WELL_FORMED(pairs[place][1]):
                best.append(pairs[place])
        return [pair for best in kept.values() for pair in best]

    def _numbers(self, words: Sequence[str]) -> np.ndarray:
        return np.array([self.counts.trie.numbers.get(word, -1) for word in words])

    def _around(
        self, words: Sequence[str], heads: np.ndarray, tails: np.ndarray, windows: Sequence[tuple[int, int]]
    ) -> np.ndarray:
        """How common the letters round each change are in words other than this one."""
        codes, starts = encode(words)
        ends = starts + np.array([len(word) for word in words])
        numbers = self._numbers(words)
        own = (self._weights[:, numbers] * (numbers >= 0)).T
        columns = []
        for before, after in windows:
            first = np.maximum(starts + heads - before, starts - 1)
            end = np.minimum(ends - tails + after, ends + 1)
            columns.append(self._fragments.weigh(codes, first, end) - own)
        return np.log1p(np.maximum(np.hstack(columns), 0), dtype="f4")

    def analysis(self, word: str) -> tuple[float, float, float]:
        """How well other words account for this one: as stem and ending, word and ending, and two words."""
        of, starting_with = self.counts.of, self.counts.trie.starting_with
        own = word in self.counts.trie.numbers
        inflected = extended = compound = 0.0
        for cut in range(2, len(word)):
            head, tail = word[:cut], word[cut:]
            relatives = starting_with(head) - own
            if relatives <= 0:
                break
            whole = log1p(of(head))
            if cut >= SHORTEST_STEM and (ending := self._endings.get(tail)):
                inflected = max(inflected, min(ending, log1p(relatives) + 1))
                extended = max(extended, min(ending, whole))
            if whole and len(tail) > 2:
                compound = max(compound, min(whole, log1p(of(tail))))
        return inflected, extended, compound

    def accounts_for(self, word: str) -> bool:
        """Whether a word that was never seen is a likely inflection or compound. Endings may be stacked."""
        stems = (word[:cut] for cut in range(SHORTEST_STEM + 2, len(word) - 1) if word[cut:] in self._endings)
        return max(self.analysis(word)) >= _ACCOUNTED_FOR or any(
            self.analysis(stem)[1] >= 1.5 * _ACCOUNTED_FOR for stem in stems
        )

    def _of_words(self, words: Sequence[str]) -> np.ndarray:
        places = {word: place for place, word in enumerate(dict.fromkeys(words))}
        distinct = list(places)
        numbers = self._numbers(distinct)
        by_kind = self.counts.by_kind[:, numbers] * (numbers >= 0)
        longer = [self.counts.trie.starting_with(word) for word in distinct] - (numbers >= 0).astype(int)
        counts = np.log1p([by_kind[:CAREFUL].sum(axis=0), *by_kind, longer]).T
        table = np.hstack([counts, [self.analysis(word) for word in distinct]]).astype("f4")
        return table[[places[word] for word in words]]

    def table(self, pairs: Sequence[Pair]) -> np.ndarray:
        """A row for each pair of what was typed and what may have been meant."""
        heads, tails = changes(pairs)
        typed, meant = zip(*pairs, strict=True)
        letters, sizes, sides = [], [], []
        for words in (meant, typed):
            codes, starts = encode(words)
            size = np.array([len(word) for word in words]) - heads - tails
            letters.append(codes[starts + heads] * (size > 0))
            sizes.append(size)
            sides.append(np.hstack([self._of_words(words), self._around(words, heads, tails, _WINDOWS)]))
        for step in _NEAR:
            inside = heads + step >= -1 if step < 0 else tails >= step
            letters.append(codes[starts + heads + step + size * (step >= 0)] * inside)
        alike = [
            b[h : h + 1] in SOUND_ALIKE.get(a[h : h + 1], ())
            for (a, b), h in zip(pairs, heads.tolist(), strict=True)
        ]
        shape = [*sizes, heads, tails, heads + tails, alike, [OSA.distance(*pair) for pair in pairs]]
        return np.hstack([np.array(letters + shape, "f4").T, sides[1], sides[0] - sides[1]])
