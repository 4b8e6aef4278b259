"""Whatever is written in Latin letters: words, codes, and web and e-mail addresses.

The patterns have no capturing groups, so that they can be parts of others.
"""

import re

from ..english.sounds import LETTER_NAMES, spelt
from ..english.words import common_words, conventions, read
from ..script import SIGN, VIRAMA
from .numbers import cardinal, digit_names, listed

__all__ = [
    "ADDRESS",
    "CODE",
    "LETTER_NAMES",
    "WORD",
    "address",
    "code",
    "common_words",
    "in_sinhala",
    "source",
    "with_ending",
]

_LETTERS = "A-Za-zÀ-ÖØ-öø-ɏḀ-ỿ"
_STYLED = "ﬀ-ﬆＡ-Ｚａ-ｚ\U0001d400-\U0001d6a3"
"""Ligatures, and the wide, bold and italic letters of social media."""
_RUN = f"[{_LETTERS}{_STYLED}][{_LETTERS}{_STYLED}\u0300-\u036f]*"
WORD = f"{_RUN}(?:['’]{_RUN})*"

_START, _END = f"(?<![{_LETTERS}0-9])", f"(?![{_LETTERS}0-9])"
_DOMAINS = (
    "com|org|net|edu|gov|info|biz|lk|io|app|dev|xyz|online|uk|au|ca|nz|sg|jp|cn|de|fr|ru|eu|tv|fm|ly|gl|ai|co"
)
_WORDY_DOMAINS = "in|it|me|us|be|to"
"""These are also words, which may follow a full stop with no space. They count only before a path."""
_FILES = "pdf|docx?|xlsx?|pptx?|txt|csv|jpe?g|png|gif|mp[34]|wav|zip|rar|exe|apk|html?|php"
_LABELS = r"[A-Za-z0-9][\w-]{0,62}(?:\.[\w-]{1,63}){0,8}".replace(r"\w", "A-Za-z0-9_")
_PATH = r"(?::[0-9]{2,5})?(?:[/?#][A-Za-z0-9/?#@&=%+~_.:-]*[A-Za-z0-9/]|/)?"
ADDRESS = (
    rf"{_START}(?:(?i:https?://|ftp://|www\.){_LABELS}{_PATH}"
    rf"|[A-Za-z0-9][A-Za-z0-9._+-]{{0,63}}@[A-Za-z]{_LABELS}"
    rf"|{_LABELS}\.(?:{_DOMAINS}|{_FILES}|(?:{_WORDY_DOMAINS})(?=/)|COM|Com|LK|ORG|NET|PDF|JPG){_END}{_PATH}"
    r"|[#@][A-Za-z][A-Za-z0-9_]*)"
)
CODE = (
    rf"{_START}(?:(?:[A-Z]{{2}}[ -])?[A-Z]{{2,3}}[ -](?!19|20|..00)[0-9]{{4}}(?![.,][0-9])"  # a number plate
    r"|[A-Z]{1,2}-[0-9]{1,3}[A-Z]{0,2}(?![.,][0-9])"
    r"|(?:[A-Za-z]++[0-9]|[0-9]++[A-Za-z])[A-Za-z0-9]*+(?:\.[0-9](?![0-9]))?"
    r"|[A-Za-z](?:[/.&][A-Za-z])+s?|[A-Z]{1,3}&[A-Z]{1,3})" + _END
)
_PLATE = re.compile("([A-Z -]{2,})[ -]([0-9]{2})([0-9]{2})").fullmatch
_PIECES = re.compile(r"[A-Za-z]+|[0-9]+(?:(?:st|nd|rd|th)(?![a-z]))?|\S").findall

_ONES = "සීරෝ වන් ටූ ත්‍රී ෆෝ ෆයිව් සික්ස් සෙවන් එයිට් නයින්".split()  # noqa: SIM905
_ONES += "ටෙන් ඉලෙවන් ට්වෙල්ව් තර්ටීන් ෆෝටීන් ෆිෆ්ටීන් සික්ස්ටීන් සෙවන්ටීන් එයිටීන් නයින්ටීන්".split()  # noqa: SIM905
_TENS = dict(enumerate("ට්වෙන්ටි තර්ටි ෆෝටි ෆිෆ්ටි සික්ස්ටි සෙවන්ටි එයිටි නයින්ටි".split(), 2))  # noqa: SIM905
_HUNDRED, _THOUSAND, _NOUGHT, _BY, _POINT = "හන්ඩ්‍රඩ්", "තවුසන්ඩ්", "ඕ", "බයි", "පොයින්ට්"
_ORDINALS = {"1st": "ෆස්ට්", "2nd": "සෙකන්ඩ්", "3rd": "තර්ඩ්"}
_SIGNS = dict(
    pair.split(">")
    for pair in """
        .>ඩොට් />ස්ලෑෂ් @>ඇට් #>හෑෂ් ->ඩෑෂ් _>අන්ඩර්ස්කෝර් :>කෝලන් ?>ක්වෙස්චන්_මාක් =>ඊක්වල් &>ඇන්ඩ්
        %>පර්සන්ට් +>ප්ලස් ~>ටිල්ඩා
    """.split()  # noqa: SIM905
)
"""As they are said in an address."""
_HASHTAG = "හෑෂ් ටැග්"
_BOUND = re.compile(
    "(?:[යව](?:ක්|කට|කින්|ක|ට|ෙන්|ේ|ෙහි)?|වල(?:ට|ින්)?|ලා?(?:ට|ගේ|ගෙන්)?|ක්|කට|කින්|ක|ට|ග[ේෙ]|ගෙන්|හි|යි|න්)?"
    "(?:ද[ීි])?(?:ත්|ම|ද|වත්|යි){0,2}"
).fullmatch
"""Case endings and particles, which are not words by themselves."""


def in_sinhala(word: str) -> str | None:
    """A word of `WORD` in Sinhala letters. None only if none of its letters has a plain Latin form."""
    return reading.said if (reading := read(word)) else None


def source(word: str) -> str:
    """A short name for what decided how the word is said."""
    return reading.source if (reading := read(word)) else "unknown letters"


def _english_number(digits: str) -> str:
    """In pairs, as models and flights are named: 320 is three twenty, and 504 is five oh four."""
    if len(digits) > 4 or (len(digits) > 1 and digits[0] == "0"):
        return " ".join(_ONES[int(digit)] for digit in digits)
    number = int(digits)
    high, low = divmod(number, 100)
    if not high:
        tens, ones = divmod(number, 10)
        return _ONES[number] if tens < 2 else _TENS[tens] + f" {_ONES[ones]}" * bool(ones)
    if not low:
        return f"{_english_number(str(high))} {_HUNDRED}" if high % 10 else f"{_ONES[high // 10]} {_THOUSAND}"
    return f"{_english_number(str(high))} {f'{_NOUGHT} ' * (low < 10)}{_english_number(str(low))}"


def _piece(text: str) -> str:
    if text.isascii() and text.isdigit():
        return _english_number(text)
    if text[0] in "0123456789":
        return _ORDINALS.get(text) or f"{_english_number(text[:-2])}ත්"
    return in_sinhala(text) or _SIGNS.get(text, "").replace("_", " ")


def code(text: str) -> str:
    """A match of `CODE`. Its numbers are English, except on a number plate."""
    if said := conventions().get(text.lower().replace("-", "")):
        return said
    if plate := _PLATE(text):
        pairs = [
            digit_names(pair) if pair[0] == "0" else [cardinal(int(pair))] for pair in plate.groups()[1:]
        ]
        return f"{spelt(plate[1])} {listed([name for pair in pairs for name in pair])}"
    pieces, words = _PIECES(text), []
    for before, piece, after in zip(["", *pieces], pieces, [*pieces[1:], ""], strict=False):
        if piece in "xX." and before.isdigit() and after.isdigit():
            words.append(_POINT if piece == "." else _BY)
        elif piece.isalpha() and len(piece) <= 2 + piece.isupper():  # the CAB of CAB12 is no cab
            words.append(f"{spelt(piece[0])}ස්" if before in ("/", ".") and piece[1:] == "s" else spelt(piece))
        elif piece not in "/.-":
            words.append(_piece(piece))
    return " ".join(filter(None, words))


def address(text: str) -> str:
    """A match of `ADDRESS`, with every sign named but a last slash."""
    words = []
    for before, piece in zip(["", *(pieces := _PIECES(text.rstrip("/")))], pieces, strict=False):
        if piece == "#" and not before:
            words.append(_HASHTAG)
        elif before == "." and len(piece) == 2 and piece.isalpha() and piece not in ("co", "in", "me"):
            words.append(spelt(piece))  # a country
        else:
            words.append(_piece(piece))
    return " ".join(filter(None, words))


def with_ending(said: str, ending: str) -> str:
    """Join what was typed straight after Latin letters: an ending to the word, and a word after a space."""
    closed = said.endswith(VIRAMA)
    if re.match(SIGN, ending):
        return (said[:-1] if closed else f"{said}ය") + ending
    if not _BOUND(ending):
        return f"{said} {ending}"
    if ending.startswith("ක"):  # the indefinite article needs a vowel before it
        return (said[:-1] if closed else said + ("ව" if said[-1] in "ාැෑුූොෝඕ" else "ය")) + ending
    if closed and ending.startswith(("ත්", "යි", "න්")):
        return said[:-1] + ("ි" if ending[0] == "න" else "ු") + ending
    return said + ending
