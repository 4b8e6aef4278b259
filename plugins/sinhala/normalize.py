"""Mending Sinhala that looks right on the screen but is typed wrongly."""

import re

from ..g2p.memo import by_token
from .script import CONSONANT, JOINER, MARK, SIGN, VIRAMA, VOWEL, WORD_CHARACTERS

INVISIBLE = "\u00ad\u200b\u200c\u2060\u2063\ufeff"
"""The soft hyphen, zero-width space, non-joiner, word joiner, separator and a stray byte-order mark."""

MENDS = dict(
    pair.split(">")
    for pair in """
        අා>ආ අැ>ඇ අෑ>ඈ උෟ>ඌ ඍෘ>ඎ ඏෟ>ඐ එ්>ඒ එෙ>ඓ ඔ්>ඕ ඔෟ>ඖ උෳ>ඌ ඔෳ>ඖ
        \u0dd9\u0dd9>ෛ \u0dd9\u0dca>ේ \u0dd9\u0dcf>ො \u0ddc\u0dca>ෝ \u0dd9\u0ddf>ෞ \u0dda\u0dcf>ෝ
        \u0dd9\u0df3>ෞ \u0dd8\u0dd8>ෲ \u0dcf\u0dd9>ො \u0dca\u0dd9>ේ
        ආා>ආ ඇැ>ඇ ඈෑ>ඈ ඒ්>ඒ ඕ්>ඕ ඊී>ඊ ඉි>ඉ උු>උ
        \u0dda\u0dca>ේ \u0ddd\u0dca>ෝ \u0ddc\u0dcf>ො \u0ddd\u0dcf>ෝ \u0dd9\u0dda>ේ
        \u0dd9\u0ddc>ො \u0dd9\u0ddd>ෝ
        \u0dd2\u0dd3>ී \u0dd3\u0dd2>ී \u0dd4\u0dd6>ූ \u0dd6\u0dd4>ූ \u0dd0\u0dd1>ෑ \u0dd1\u0dd0>ෑ
    """.split()  # noqa: SIM905
)
"""Two characters typed for one."""

WRITTEN_BEFORE = "\u0dd9\u0ddb"
"""The kombuva and its double stand left of their consonant, and so get typed before it.

One that starts a word is moved, unless the word has another kombuva: that one could belong to either side.
"""

_RUN = re.compile(f"[{WORD_CHARACTERS}{INVISIBLE}]+")
_STEPS = [
    (re.compile(pattern).sub, result)
    for pattern, result in (
        (f"^([{WRITTEN_BEFORE}])({CONSONANT}(?:{VIRAMA}{JOINER}[යර])?)(?!.*[{WRITTEN_BEFORE}])", r"\2\1"),
        (f"(?<={VIRAMA})\u200b(?=[යර])", JOINER),
        (f"[{INVISIBLE}]", ""),
        (f"{JOINER}+", JOINER),
        (f"{JOINER}(?={VIRAMA}{JOINER})", ""),
        (
            f"(?:(?<!{CONSONANT}{VIRAMA}){JOINER}|{JOINER}(?!{CONSONANT}))(?!(?<={CONSONANT}.){VIRAMA}{CONSONANT})",
            "",
        ),
        (f"({MARK})({SIGN})", r"\2\1"),
        ("|".join(MENDS), lambda match: MENDS[match[0]]),
        (f"({SIGN}|{MARK}|{VIRAMA})\\1+", r"\1"),
    )
]
is_sound = re.compile(
    f"(?:(?:{CONSONANT}(?:{SIGN}|{VIRAMA}(?:{JOINER}(?={CONSONANT}))?)?|{VOWEL}){MARK}?)++"
).fullmatch
"""Matches one word that needs no mending."""


def _mend(match: re.Match[str]) -> str:
    word, before = match[0], None
    if is_sound(word) or not word.strip(INVISIBLE + JOINER):  # emoji and other scripts use joiners too
        return word
    while word != before:
        before = word
        for substitute, result in _STEPS:
            word = substitute(result, word)
    return word


def normalize_token(token: str) -> str:
    """One token with its mistyped Sinhala mended."""
    return token if is_sound(token) else _RUN.sub(_mend, token)


normalize = by_token(normalize_token)
