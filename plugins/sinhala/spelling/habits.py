"""Misspellings so common that their counts make them look right, such as ලග for ළඟ.

What gives one away is who writes it: proofread text hardly ever, and careless passages far more than careful.
"""

from .counts import CAREFUL, CARELESS, EDITED, INFORMAL, Counts
from .letters import HALF_NASALS, LENGTHS

_UNHEARD = {*HALF_NASALS, "ලළ", "ළල", "නණ", "ණන"}
"""Typed, then meant. A half-nasal is dropped, never added; likewise the length of a vowel."""
_HABITS = {*_UNHEARD, *LENGTHS, "සශ", "සෂ", "ශෂ", "දධ"}
_LEAST_CAREFUL = 15
_CAREFUL_SHARE, _RISE = 0.1, 3.0
"""Beside the right spelling: the most that careful text has, and how many times more careless text has."""
_NEVER_EDITED, _EDITED_SHARE, _EDITED_SHARE_OF_L = 0.02, 0.2, 0.75
"""The same for edited text. It is allowed more for ල and ළ, over which even editors differ."""
_WITHOUT_HALF_NASALS = str.maketrans({pair[1]: pair[0] for pair in HALF_NASALS})
_SHORTEST_STEM = 2


def is_habit(word: str, other: str, counts: Counts) -> bool:
    """Whether `word`, or the stem that it is made from, is a habitual misspelling of `other`."""
    if len(word) != len(other):
        return False
    changes = {place: a + b for place, (a, b) in enumerate(zip(word, other, strict=True)) if a != b}
    if not changes or not _HABITS.issuperset(changes.values()):
        return False
    unheard = _UNHEARD.issuperset(changes.values())
    if _is_careless(word, other, counts, unheard):
        return True
    typed, meant = counts.by_kinds(word), counts.by_kinds(other)
    if not unheard or meant[CAREFUL] + meant[EDITED] < 2 * (typed[CAREFUL] + typed[EDITED]):
        return False
    ends = range(max(max(changes) + 1, _SHORTEST_STEM), len(word))
    return any(_is_careless(word[:end], other[:end], counts, unheard) for end in ends)


def _is_careless(word: str, other: str, counts: Counts, unheard: bool) -> bool:
    typed, meant = counts.by_kinds(word), counts.by_kinds(other)
    if meant[CAREFUL] < _LEAST_CAREFUL:
        return False
    share = [(mine + 0.5) / (theirs + 0.5) for mine, theirs in zip(typed, meant, strict=True)]
    if word == other.translate(_WITHOUT_HALF_NASALS) and share[EDITED] < _NEVER_EDITED:
        return share[CAREFUL] < 2.5 * _CAREFUL_SHARE
    allowed = _EDITED_SHARE_OF_L if word.replace("ල", "ළ") == other.replace("ල", "ළ") else _EDITED_SHARE
    if share[CAREFUL] > _CAREFUL_SHARE or typed[EDITED] > 2 + allowed * meant[EDITED]:
        return False
    if unheard:
        return max(share[CARELESS], share[INFORMAL]) > _RISE * share[CAREFUL]
    # A spelling that sounds different, and that informal text favours, may be a word of the spoken language.
    return share[CARELESS] > _RISE * share[CAREFUL] and share[INFORMAL] < 0.5
