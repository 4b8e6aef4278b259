"""What changes when a word stands in running text, and not in a list of headwords.

The ranker is fitted to lists, which count each word once, mend one thing at a time, and allow only written
forms and one spelling of each name. In text, a common word is seldom a slip, and people write as they speak.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property
from math import log

from ..script import JOINER
from .counts import CAREFUL, EDITED, INFORMAL, Counts
from .evidence import Pair
from .letters import sound_of
from .names import HONORIFICS, Names
from .ranking import Ranking, against_the_rest, chances
from .registers import are_variants, as_spoken, spoken_forms, without_clitics, written_forms

_OFTEN, _SLIP_SHARE = 5, 0.004
"""A slip of the finger is seen no more often than this, or than this share of the right word's count."""
_RARER, _NEGLIGIBLE = 10, -3.0
_SLIP_COST, _FORMED_COST = 0.3, 2.0
"""Log odds taken from any slip, and from one that would have made a common word with clitics."""
_FOLLOWED = 0.05
"""A candidate as likely as this is itself checked."""
_WELL_ATTESTED, _SPOKEN_SHARE = 200, 0.015
"""Of a word that informal text has this often, a rarer spoken form than this is only a lost vowel sign."""
_UNANIMOUS = 25
"""Informal text that prefers a spelling by this factor knows a word which formal text does not."""
_WRITTEN_ODDS = 3.0
_AA = "ා"
_FAMOUS, _STRAY_SHARE = 1000, 0.03
"""A name this common has one spelling, if no other reaches this share of its count."""

Respell = Callable[[Iterable[str]], dict[str, Ranking]]


class Prose:
    """Turns the ranker's odds into those of running text."""

    def __init__(self, counts: Counts) -> None:
        self._counts = counts

    @cached_property
    def _names(self) -> Names:
        return Names()

    def plausible(self, pairs: Iterable[Pair]) -> list[Pair]:
        """Leave out, unweighed, the slips that would have to be about as common as the word meant."""
        of = self._counts.of
        return [
            (word, other)
            for word, other in pairs
            if (seen := of(word)) <= _OFTEN
            or of(other) > _RARER * seen
            or sound_of(word) == sound_of(other)
            or (len(other) > len(word) and other.startswith(word[:2]) and word in spoken_forms(other))
        ]

    def reweighed(self, found: dict[str, Ranking], respell: Respell, formal: bool) -> dict[str, Ranking]:
        """`respell` ranks the sound-alike spellings of words, by which ලග reaches ළඟ through ළග.

        A ranking starts with the word itself if that is probably the spoken form of a known word.
        """
        found = {word: self._discounted(word, ranking) for word, ranking in found.items()}
        if formal:
            found = {word: self._written_first(word, ranking) for word, ranking in found.items()}
        first = {word: chances(word, ranking) for word, ranking in found.items()}
        likely = {
            other for word in first for other, p in first[word].items() if p > _FOLLOWED and other != word
        }
        onward = {other: chances(other, ranking) for other, ranking in respell(sorted(likely)).items()}
        reweighed = {}
        for word, chance_of in first.items():
            final: dict[str, float] = defaultdict(float)
            for other, p in chance_of.items():
                followed = p > _FOLLOWED and other != word
                for last, q in onward[other].items() if followed else [(other, 1.0)]:
                    final[self._kept(word, last, formal) if p * q > _FOLLOWED / 50 else last] += p * q
            reweighed[word] = against_the_rest(word, final)
            if not self._counts.of(word) and final[word] - chance_of[word] > 0.5:
                reweighed[word].insert(0, (0.0, word))
        return reweighed

    def _discounted(self, word: str, ranking: Ranking) -> Ranking:
        """Writers share a wrong idea of how a sound is spelt, but not a slip."""
        of, sound, discounted = self._counts.of, sound_of(word), []
        seen, is_formed = of(word), any(of(stem) >= _WELL_ATTESTED for stem in without_clitics(word))
        for odds, other in ranking:
            if sound_of(other) != sound and (odds < _NEGLIGIBLE or as_spoken(word, other) == other):
                odds -= _SLIP_COST + _FORMED_COST * is_formed
                odds -= log(max(1, seen / max(_OFTEN, _SLIP_SHARE * of(other))))
            discounted.append((odds, other))
        return discounted

    def _written_first(self, word: str, ranking: Ranking) -> Ranking:
        """A spoken form is surely one if formal text prefers the written form, however common both are."""

        def formally(spelling: str) -> int:
            return sum(self._counts.by_kinds(spelling)[kind] for kind in (EDITED, CAREFUL))

        best = max([word, *sorted(written_forms(word))], key=formally)
        return ranking if best == word else [(_WRITTEN_ODDS, best), *(r for r in ranking if r[1] != best)]

    def _kept(self, word: str, other: str, formal: bool) -> str:
        """The candidate, with the writer's own choices put back. Informal text shows which are choices."""
        if other == word or are_variants(word, other) or other in spoken_forms(word):
            return word
        spoken, written = as_spoken(word, other), self._informal(other)
        if spoken == other:
            return word if self._informal(word) > _UNANIMOUS * (written + 1) else other
        # A lost sign is a common slip, and one syllable is too little to have an ending.
        may_be_a_slip = other.count(_AA) > spoken.count(_AA) or len(other) < 3
        unheard_of = written >= _WELL_ATTESTED and self._informal(spoken) < _SPOKEN_SHARE * written
        return other if formal or (may_be_a_slip and unheard_of) else spoken

    def _informal(self, word: str) -> int:
        return self._counts.by_kinds(word)[INFORMAL]

    def may_be_a_name(self, word: str, other: str, after: str = "") -> bool:
        """Whether the change may respell a name, which its bearer spells as they like."""
        if word.replace(JOINER, "") == other.replace(JOINER, ""):
            return False
        meant = self._counts.of(other)
        if (
            meant >= _FAMOUS
            and self._counts.of(word) < _STRAY_SHARE * meant
            and sound_of(word) == sound_of(other)
        ):
            return False
        return word in self._names or other in self._names or after.startswith(HONORIFICS)
