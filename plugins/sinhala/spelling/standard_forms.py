"""One spelling for each form of a word, so that a recogniser does not spend its search on spellings."""

import re
from collections.abc import Mapping

from ..script import JOINER, VIRAMA
from .homophones import HOMOPHONES
from .letters import HALF_NASALS, PAPER_GROUPS
from .registers import as_spoken

SUFFIXES = frozenset("ට යි ත් ක් කි න් ව හි ලු යේ".split())  # noqa: SIM905
"""They cannot stand alone, though old or careless writing puts a space before them."""
_FRAGMENT = re.compile(f"[අඇඉඋඑඔ]|[ක-ෆ][{VIRAMA}ැිුෙො]?")
"""One short syllable, or less. Of these only `_PARTICLES` are words."""
_PARTICLES = frozenset(["ද", "ම", "ය", "නො"])
_SYLLABLE = re.compile(f"[අ-ෆ](?!{VIRAMA})")
_RARER = 0.4
"""A spelling that sounds a little different is a slip if it is under this share of the commonest's count."""
_SPOKEN = 0.02
"""A spoken ending, as in යන්නෙ, is kept if its word has this share of the written form's count."""


def _folding(*groups: str) -> dict[int, str]:
    return str.maketrans({letter: group[0] for group in groups for letter in group[1:]})


_SAME_SOUND = _folding(*(group.replace("ස", "") for group in PAPER_GROUPS))
_NEAR_SOUND = _SAME_SOUND | _folding(*HALF_NASALS)
_HIGH_VOWELS = _folding("ිී", "ුූ")
_LAST_VOWELS = _folding("ිී", "ුූ", "ෙේ", "ැෑ", "ොෝ")


def _sound(word: str) -> str:
    """Length is not heard in a last vowel. Elsewhere it often tells two short words apart (මිට, මීට)."""
    word = word.translate(_NEAR_SOUND)
    stem = word[:-1].translate(_HIGH_VOWELS) if len(_SYLLABLE.findall(word)) > 2 else word[:-1]
    return stem + word[-1:].translate(_LAST_VOWELS)


def standard_forms(counts: Mapping[str, float]) -> dict[str, str | None]:
    """Each variant with the commonest spelling of its sound and register, and each fragment with None."""
    totals: dict[str, float] = {}
    commonest_way: dict[str, str] = {}
    for word in sorted(counts, key=lambda word: -counts[word]):
        key = word.replace(JOINER, "")
        totals[key] = totals.get(key, 0) + counts[word]
        commonest_way.setdefault(key, word)
    by_sound: dict[str, str] = {}
    forms: dict[str, str | None] = {}
    for key in sorted(totals, key=lambda key: -totals[key]):
        best = by_sound.setdefault(_sound(key), key)
        alike = totals[key] < _RARER * totals[best] or key.translate(_SAME_SOUND) == best.translate(
            _SAME_SOUND
        )
        if key == best or not alike or {key, best} <= HOMOPHONES:
            best = key
        elif totals.get(spoken := as_spoken(key, best), 0) >= _SPOKEN * totals[best]:
            best = spoken
        if _FRAGMENT.fullmatch(best) and best not in _PARTICLES:
            forms[key] = None
        elif best != key:
            forms[key] = commonest_way[best]
    return {word: forms[key] for word in counts if (key := word.replace(JOINER, "")) in forms}
