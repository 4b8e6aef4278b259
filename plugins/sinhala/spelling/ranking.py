"""A word's candidates with their odds, and the sums that are done on them."""

from collections.abc import Mapping
from math import exp, log

Ranking = list[tuple[float, str]]
"""Log odds and spellings, the likeliest first."""
_TINY, _HUGE = 1e-12, 25.0


def chances(word: str, ranking: Ranking) -> dict[str, float]:
    """From odds against the word as it stands: the probability of each spelling, the word's own included."""
    weights = {word: 1.0} | {other: exp(min(odds, _HUGE)) for odds, other in ranking}
    total = sum(weights.values())
    return {spelling: weight / total for spelling, weight in weights.items()}


def against_the_rest(word: str, chance_of: Mapping[str, float]) -> Ranking:
    """Each other spelling with its odds against all the rest, so that two good rivals make neither sure."""
    return sorted(
        ((log((p + _TINY) / max(1 - p, _TINY)), other) for other, p in chance_of.items() if other != word),
        reverse=True,
    )
