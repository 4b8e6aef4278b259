"""Acronyms and English words in Sinhala letters."""

import re
from string import ascii_uppercase

from ....lexicons.english import english_phones
from .. import script
from ..script import CONSONANT, JOINER, VIRAMA

_NAMES = "ඒ බී සී ඩී ඊ එෆ් ජී එච් අයි ජේ කේ එල් එම් එන් ඕ පී කිව් ආර් එස් ටී යූ වී ඩබ්ලිව් එක්ස් වයි සෙඩ්"
LETTER_NAMES = dict(zip(ascii_uppercase, _NAMES.split(), strict=True))
_SOUNDS = dict(
    pair.split(":")
    for pair in """
        AA:ආ AE:ඇ AH:අ AO:ඕ AW:අවු AY:අයි EH:එ ER:අර් EY:ඒ IH:ඉ IY:ඊ OW:ඕ OY:ඔයි UH:උ UW:ඌ
        B:බ් CH:ච් D:ඩ් DH:ද් F:ෆ් G:ග් HH:හ් JH:ජ් K:ක් L:ල් M:ම් N:න් NG:ං P:ප් R:ර් S:ස් SH:ෂ් T:ට් TH:ත්
        V:ව් W:ව් Y:ය් Z:ස් ZH:ෂ්
    """.split()  # noqa: SIM905
)
"""The English dictionary's phones as Sinhala speakers say them."""
_SIGNS = {"අ": ""} | {
    vowel: sign
    for vowel, letter in script.VOWELS.items()
    for sign, carried in script.SIGNS.items()
    if letter.phones == carried.phones
}
_VOWEL = f"[{''.join(_SIGNS)}]"
_SPELLING = [
    (re.compile(pattern).sub, result)
    for pattern, result in (
        ("(?<=..)ඊ$", "ඉ"),
        ("(?<=....)අ$", "ආ"),
        (f"ං(?={_VOWEL})", "ංග්"),
        (f"(?<=[ඉඊඑඒි])(?={_VOWEL})", "ය්"),
        (f"(?<=[උඌඕු])(?={_VOWEL})", "ව්"),
        (f"(?<={VIRAMA})(?=ය්)", "ඉ"),
        (f"(?<=[කගටඩතදපබෆ]{VIRAMA})(?=ර්{_VOWEL})", JOINER),
        (f"({CONSONANT}){VIRAMA}({_VOWEL})", lambda match: match[1] + _SIGNS[match[2]]),
    )
]
_LONGEST_ACRONYM = 3
"""Longer capitals are said as a word if the dictionary has one: NASA, but not WHO."""
WORD = "(?<![^\\W\\d_\u0d80-\u0dff])[A-Za-z]+(?:['’][A-Za-z]+)?(?![^\\W\\d_\u0d80-\u0dff])"
"""A pattern for a word in plain Latin letters; no part of café fits it."""


def _respelt(word: str, phones: list[str]) -> str:
    # The dictionary is American. Sri Lankan English keeps the short o of "doctor".
    sounds = _SOUNDS | {"AA": "ඔ"} if "o" in word and not re.search("a[rl]", word) else _SOUNDS
    text = "".join(sounds[phone] for phone in phones)
    for substitute, result in _SPELLING:
        text = substitute(result, text)
    return text


def in_sinhala(word: str) -> str | None:
    """None for a word that is neither an acronym nor in the English dictionary."""
    short = word.isupper() and len(word) <= _LONGEST_ACRONYM
    if len(word) > 1 and not short and (phones := english_phones(key := word.lower().replace("’", "'"))):
        return _respelt(key, phones)
    if len(word) == 1 or re.fullmatch("[A-Z]+|[A-Z]{2,}['’]?s", word):
        return " ".join(LETTER_NAMES[letter] for letter in word.upper() if letter.isalpha())
    return None


ADDRESS = (
    r"(?:(?:https?://|www\.)[A-Za-z0-9][!-~]*[A-Za-z0-9]"
    r"|[A-Za-z0-9][A-Za-z0-9._@-]*\.(?:com|lk|org|net|pdf)(?![A-Za-z]))"
)
CODE = (
    r"(?<![A-Za-z0-9])(?:[A-Za-z]+[0-9][A-Za-z0-9]*|[0-9]+[A-Za-z][A-Za-z0-9]*"
    r"|[A-Za-z](?:[/.&][A-Za-z])+(?![A-Za-z]))"
)


def code(text: str) -> str:
    """Letters mixed with digits, or joined by signs."""
    from .numbers import cardinal

    parts = re.findall("[A-Za-z]+|[0-9]{1,6}", text)
    return " ".join(
        cardinal(int(p)) if p.isdigit() else in_sinhala(p) or in_sinhala(p.upper()) or p for p in parts
    )


def address(text: str) -> str:
    """A web or e-mail address."""
    return " ඩොට් ".join(map(code, text.split(".")))


def source(word: str) -> str:
    """What decided how the word is said."""
    return "English loan"


def with_ending(said: str, ending: str) -> str:
    """A Latin word as it is said, with the Sinhala ending that was typed straight after it."""
    return f"{said} {ending}"


def common_words() -> dict[str, str]:
    """The commonest Latin words, in lower case."""
    return {}
