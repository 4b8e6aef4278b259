"""Merging the spellings of one word, for dictionaries and language models."""

from collections import Counter
from collections.abc import Iterable

from ....common.workers import batches
from .best import BestMethod
from .counts import BUNDLED_COUNTS, Counts
from .letters import LONGEST, WORD, plain, sound_of

_CONFIDENT = 1.5
_BATCH = 5000


def corrections(words: Iterable[str]) -> dict[str, str]:
    """The words that are almost surely misspelt, each with its correction.

    A correction is a commoner word that differs only in letters that sound alike, vowel length, half-nasals
    or joiners, and is not itself corrected. Spoken endings and names stay. Only bundled files are read, so
    every user gets the same result.
    """
    counts = Counts.load(BUNDLED_COUNTS)
    return confident_changes(words, counts, BestMethod(counts))


def confident_changes(words: Iterable[str], counts: Counts, method: BestMethod) -> dict[str, str]:
    """`corrections`, by these counts and this ranker."""
    commonest: Counter[str] = Counter()
    for word, total in zip(counts.words, counts.totals.tolist(), strict=True):
        sound = sound_of(word)
        commonest[sound] = max(commonest[sound], total)
    spellings = {word: plain(word) for word in words if len(word) <= LONGEST}
    outnumbered = [
        word
        for word in sorted(set(spellings.values()))
        if commonest[sound_of(word)] > max(counts.of(word), 2) and WORD.fullmatch(word)
    ]
    best = {}
    for batch in batches(outnumbered, _BATCH):
        rankings = method.prose.reweighed(method.respellings(batch), method.respellings, formal=False)
        for word, ranking in rankings.items():
            for odds, other in ranking[:1]:
                commoner = counts.of(other) > counts.of(word) and sound_of(other) == sound_of(word)
                if odds > _CONFIDENT and commoner and not method.prose.may_be_a_name(word, other):
                    best[word] = other

    def final(word: str) -> str:
        return final(best[word]) if word in best else word

    return {word: final(spelling) for word, spelling in spellings.items() if spelling in best}
