"""The default method: candidates from the trie, ranked by the error model, the counts and the neighbours."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from math import exp, log

from ....common.workers import batches
from ....lexicons.ngrams.trigrams import BITS
from .archive import BUNDLED
from .counts import Counts
from .evidence import Evidence, Pair
from .habits import is_habit
from .homophones import HOMOPHONES
from .letters import LONGEST, SOUND_ALIKE, sound_of, within_groups
from .prose import Prose
from .ranker import Ranker
from .ranking import Ranking, against_the_rest, chances
from .registers import Register, are_variants
from .verdict import Verdict

RANKER = BUNDLED / "ranker.npz"
SURE, DOUBTFUL = 1.27, 0.3
"""The log odds above which a word is corrected, and above which it is shown.

The first was chosen on the folds that docs/figures.md describes, to change under 3% of the right words.
"""
WITHIN_GROUPS = 1.4
"""Added in a list for a change that leaves the sound as it is, since a wrong one costs the reader little."""
_SURE_IN_PROSE, _WITHIN_GROUPS_IN_PROSE = 1.35, 0.7
"""Chosen by reading the changes made to samples of the training text."""
_USUAL_NAME = 20
"""A spelling of a name that was seen this often is not even shown."""
_HOMOPHONE_ODDS, _HABIT_ODDS = -1.5, 3.5
_HOPELESS, _UNSEEN_FLOOR = -12.0, -1.0
"""The log odds below which a known word, and one that was never seen, is not even suggested."""
_NEIGHBOURS_WEIGHT, _PRIOR_PAIRS = 0.7, 3.0
_BATCH, _REMEMBERED, _CANDIDATES = 250, 100_000, 12
_RIGHT, _UNCHECKED = Verdict(), Verdict(doubtful=True, unchecked=True)

Rank = Callable[[list[list[str]], Register], Iterator[dict[str, Ranking]]]


def _is_close(word: str, odds: float, other: str) -> bool:
    """Whether the neighbours could tip the choice between the two."""
    return odds > -1 or (odds > -5 and sound_of(other) == sound_of(word))


def _is_doubtful(ranking: Ranking) -> bool:
    """Whether the candidates together are likelier than the word."""
    return sum(1 / (1 + exp(-odds)) for odds, _ in ranking) > 1 / (1 + exp(-DOUBTFUL))


class BestMethod:
    """Ranks each word's candidates once, then shifts the close ones by their bigram counts in context."""

    def __init__(self, counts: Counts, ranker: Ranker | None = None) -> None:
        self._counts = counts
        self._pairs = counts.pairs.data  # one look-up is much quicker without numpy
        self._ranker = ranker or Ranker.load(RANKER)
        self.prose = Prose(counts)
        self._rankings: dict[Register, dict[str, Ranking]] = defaultdict(dict)
        self._right: dict[Register, set[str]] = defaultdict(set)
        """Known words that no neighbours could put in doubt."""
        self.elsewhere: Rank | None = None
        """Does `rank` for several batches in other processes."""

    @cached_property
    def _evidence(self) -> Evidence:
        return Evidence(self._counts)

    def _weighed(self, words: Iterable[str], pairs: Sequence[Pair], in_prose: bool) -> dict[str, Ranking]:
        """Each word's best candidates, with their odds against it."""
        found: dict[str, Ranking] = {word: [] for word in words}
        leaning = _WITHIN_GROUPS_IN_PROSE if in_prose else WITHIN_GROUPS
        log_odds = self._ranker.log_odds(pairs, self._evidence.table(pairs)).tolist() if pairs else []
        for (word, other), odds in zip(pairs, log_odds, strict=True):
            if in_prose and odds < _HABIT_ODDS and is_habit(word, other, self._counts):
                found[word].append((_HABIT_ODDS, other))
            elif odds > (_HOPELESS if self._counts.of(other) else _UNSEEN_FLOOR):
                found[word].append((odds + leaning * within_groups(word, other), other))
        return {word: sorted(ranking, reverse=True)[:_CANDIDATES] for word, ranking in found.items()}

    def respellings(self, words: Iterable[str]) -> dict[str, Ranking]:
        """The known words that sound like each, with their odds against it."""
        words, trie = list(words), self._counts.trie
        pairs = [
            (word, other)
            for word in words
            if word not in HOMOPHONES
            for other in sorted(trie.respellings(word, SOUND_ALIKE) - {word})
        ]
        return self._weighed(words, pairs, in_prose=True)

    def rank(self, words: list[str], register: Register) -> dict[str, Ranking]:
        """Each word's candidates, with their odds against all other spellings."""
        plain = [word for word in words if word not in HOMOPHONES]
        pairs = self._evidence.candidates(plain)
        if register == "list":
            found = self._weighed(plain, pairs, in_prose=False)
            found = {word: against_the_rest(word, chances(word, found[word])) for word in plain}
        else:
            found = self._weighed(plain, self.prose.plausible(pairs), in_prose=True)
            found = self.prose.reweighed(found, self.respellings, register == "formal")
        for word in HOMOPHONES.intersection(words):
            rivals = (other for other in sorted(HOMOPHONES) if within_groups(word, other) and other != word)
            found[word] = [(_HOMOPHONE_ODDS, other) for other in rivals if not are_variants(word, other)]
        return found

    def _ranked(self, words: list[str], register: Register) -> Iterator[dict[str, Ranking]]:
        parts = list(batches(words, _BATCH))
        if parts:
            _ = self._evidence, self._counts.trie  # built here once, not in every forked worker
        if self.elsewhere and len(parts) > 1:
            return self.elsewhere(parts, register)
        return (self.rank(part, register) for part in parts)

    def _together(self, first: str, second: str) -> int:
        numbers, pairs = self._counts.trie.numbers, self._pairs
        if first not in numbers or second not in numbers:
            return 0
        key = numbers[first] << BITS | numbers[second]
        place = bisect_left(pairs, key)
        return self._counts.pair_counts.item(place) if place < len(pairs) and pairs[place] == key else 0

    def _paired(self, word: str) -> int:
        number = self._counts.trie.numbers.get(word)
        return 0 if number is None else self._counts.paired_totals.item(number)

    def _in_context(self, word: str, other: str, odds: float, before: str, after: str) -> float:
        """Shift the odds by how much more these neighbours favour the other word than text at large does."""
        typed, meant = self._paired(word) + 0.5, self._paired(other) + 0.5
        share, shift, seen = meant / (typed + meant), 0.0, 0
        for with_typed, with_meant in (
            (self._together(before, word), self._together(before, other)),
            (self._together(word, after), self._together(other, after)),
        ):
            shift += log((with_meant / share + _PRIOR_PAIRS) / (with_typed / (1 - share) + _PRIOR_PAIRS))
            seen += with_meant - with_typed
        if word in HOMOPHONES:
            return odds + shift + log(meant / typed) * (seen > 0)
        return odds + _NEIGHBOURS_WEIGHT * shift

    def _verdict(self, word: str, ranking: Ranking, before: str, after: str, register: Register) -> Verdict:
        if ranking and ranking[0][1] == word:
            return _RIGHT
        if before or after:
            ranking = sorted(
                (
                    (self._in_context(word, other, odds, before, after), other)
                    if _is_close(word, odds, other)
                    else (odds, other)
                    for odds, other in ranking
                ),
                reverse=True,
            )
        known, doubtful = self._counts.of(word), _is_doubtful(ranking)
        if not doubtful and (known or word in HOMOPHONES or self._evidence.accounts_for(word)):
            return _RIGHT
        named = doubtful and register != "list" and self.prose.may_be_a_name(word, ranking[0][1], after)
        if named and known >= _USUAL_NAME:
            return _RIGHT
        sure = doubtful and not named and ranking[0][0] > (SURE if register == "list" else _SURE_IN_PROSE)
        return Verdict(tuple(other for _, other in ranking), doubtful=True, sure=sure)

    def judge(
        self, words: list[str], neighbours: list[tuple[str, str]], register: Register = "everyday"
    ) -> Iterator[Verdict]:
        """Each verdict comes as soon as its word is ranked, while any workers go on with later words."""
        if len(self._rankings[register]) >= _REMEMBERED:
            self._rankings[register] = {}
        right, rankings = self._right[register], self._rankings[register]
        waiting = [
            w for w in dict.fromkeys(words) if w not in right and w not in rankings and len(w) <= LONGEST
        ]
        parts = self._ranked(waiting, register)
        for word, beside in zip(words, neighbours, strict=True):
            while word not in right and word not in rankings and len(word) <= LONGEST:
                for new, ranking in next(parts).items():
                    if self._counts.of(new) and not any(_is_close(new, *other) for other in ranking):
                        right.add(new)
                    else:
                        rankings[new] = ranking
            if word in rankings:
                yield self._verdict(word, rankings[word], *beside, register)
            else:
                yield _RIGHT if word in right else _UNCHECKED
