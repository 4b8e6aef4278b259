"""Sinhala spelling as a string of sounds, which can be joined freely.

A sound is a bare consonant, a vowel letter or ං, so ක්ලාස් is කලආස.
"""

import re
from string import ascii_uppercase

from .. import script
from ..script import JOINER, VIRAMA

_NAMES = "ඒ බී සී ඩී ඊ එෆ් ජී එච් අයි ජේ කේ එල් එම් එන් ඕ පී කිව් ආර් එස් ටී යූ වී ඩබ්ලිව් එක්ස් වයි සෙඩ්"
LETTER_NAMES = dict(zip(ascii_uppercase, _NAMES.split(), strict=True))

_CONSONANT, _VOWEL = "[ක-ෆ]", "[අ-ඖ]"
_SIGNS = {"අ": ""} | {
    vowel: sign
    for vowel, letter in script.VOWELS.items()
    for sign, carried in script.SIGNS.items()
    if letter.phones == carried.phones
}
_LETTERS = str.maketrans(
    {sign: vowel for vowel, sign in _SIGNS.items() if sign} | {"ෘ": "රඋ", "ෲ": "රඌ", VIRAMA: "", JOINER: ""}
)
_INHERENT = re.compile(f"(?<={_CONSONANT})(?![{VIRAMA}-ෳ])").sub
_AKSHARA = re.compile(f"({_CONSONANT})({_VOWEL}?)").sub
_RAKAR = re.compile(f"(?<=[කගටඩතදපබෆශභ]{VIRAMA})(?=ර(?!{VIRAMA}))").sub
_HIATUS = re.compile(f"([ඉඊඑඒ])(?={_VOWEL})|([උඌඔඕ])(?={_VOWEL})|{_VOWEL}(?={_VOWEL})").sub
_STRAY_NASAL = re.compile(f"(?<!{_VOWEL})ං|ං(?={_VOWEL})").sub


def sounds_of(word: str) -> str:
    """The sounds of a word in Sinhala letters."""
    return _INHERENT("අ", word).translate(_LETTERS)


def _parted(vowel: re.Match[str]) -> str:
    return f"{vowel[1]}ය" if vowel[1] else f"{vowel[2]}ව" if vowel[2] else ""


def written(sounds: str) -> str:
    """Any string of sounds as a well-formed word. A glide parts two vowels, or the first is dropped."""
    sounds = _STRAY_NASAL("න", _HIATUS(_parted, sounds))
    return _RAKAR(JOINER, _AKSHARA(lambda match: match[1] + _SIGNS.get(match[2], VIRAMA), sounds))


def spelt(letters: str) -> str:
    """The names of Latin letters."""
    return " ".join(LETTER_NAMES[letter] for letter in letters.upper() if letter in LETTER_NAMES)
