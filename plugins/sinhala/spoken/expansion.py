"""Writing out everything that is not a plain word.

Abbreviations and numbers depend on their neighbours, so they are read in the line. What is left, such as
English words and symbols, is read one token at a time, and callers may remember the result.
"""

import re
import unicodedata
from collections.abc import Callable
from functools import cache

from ..script import SILENT_PUNCTUATION
from . import latin, terms
from .abbreviations import say_abbreviations
from .figures import say_numbers
from .patterns import any_of, is_in_word
from .rewrites import Rewrite

needs_saying = re.compile(
    f"[^\u0d80-\u0de5\u200d{SILENT_PUNCTUATION}]|[.'‘’][\u0d80-\u0de5]|(?<![\u0d80-\u0de5]{{4}})[.]"
).search
"""A full stop after a short word may end an abbreviation."""

_Rewrites = list[Rewrite] | None
_has_latin, _has_digit = re.compile(latin.WORD).search, re.compile("[0-9]").search
_OTHER_NUMERALS = re.compile(r"[^\D0-9]|[Ⅰ-ⅿ]|[\U000111e1-\U000111f4]{1,8}|(?<=^\()[ivx]{1,5}(?=\))")
_SYMBOL = re.compile(any_of(terms.SYMBOLS))
_ENDING = "(?P<ending>[\u0d80-\u0df3][\u0d80-\u0df3\u200d]*)?"


def _archaic(signs: str) -> int:
    """Sinhala Illakkam has signs for units, tens, a hundred and a thousand, and no zero."""
    total = pending = 0
    for value in (int(unicodedata.numeric(sign)) for sign in signs):
        if value < 100:
            pending += value
        elif value == 100:
            pending = (pending or 1) * 100
        else:
            total, pending = total + (pending or 1) * value, 0
    return total + pending


def _in_digits(match: re.Match[str]) -> str:
    if match[0].isascii():  # an item of a list: (iv)
        return {"i": "1", "v": "5", "x": "10"}.get(match[0]) or match[0].upper()
    return str(_archaic(match[0]))


@cache
def _with_ending(pattern: str) -> re.Pattern[str]:
    return re.compile(f"(?P<latin>{pattern}){_ENDING}")


def _apart(said: str, match: re.Match[str]) -> str:
    text, (start, end) = match.string, match.span()
    return " " * bool(start and is_in_word(text, start - 1)) + said + " " * bool(is_in_word(text, end))


def _say_latin(
    text: str, pattern: str, say: Callable[[str], str | None], rule: str, rewrites: _Rewrites
) -> str:
    def replace(match: re.Match[str]) -> str:
        if (said := say(match["latin"])) is None:
            return match[0]
        if match["ending"]:
            said = latin.with_ending(said, match["ending"])
        if rewrites is not None:
            rewrites.append(Rewrite(match[0], said, rule or latin.source(match["latin"])))
        return _apart(said, match)

    return _with_ending(pattern).sub(replace, text)


def _say_symbols(text: str, rewrites: _Rewrites) -> str:
    def replace(match: re.Match[str]) -> str:
        if rewrites is not None:
            rewrites.append(Rewrite(match[0], terms.SYMBOLS[match[0]], "symbol"))
        return _apart(terms.SYMBOLS[match[0]], match)

    return _SYMBOL.sub(replace, text)


def say_in_context(text: str, rewrites: _Rewrites = None) -> str:
    """Lines with their abbreviations and numbers in words. Each token that is left can be said by itself."""
    return say_numbers(say_abbreviations(text, rewrites), rewrites)


def say_token(token: str, rewrites: _Rewrites = None) -> str:
    """A normalised token in words. Punctuation, and whatever cannot be said, stays as it is."""
    if not needs_saying(token):
        return token
    text = say_in_context(_OTHER_NUMERALS.sub(_in_digits, token), rewrites)
    if _has_latin(text):
        if not text.isalpha():
            text = _say_latin(text, latin.ADDRESS, latin.address, "address", rewrites)
            text = _say_latin(text, latin.CODE, latin.code, "code", rewrites)
        if _has_digit(text):
            text = say_numbers(text, rewrites, beside_latin=True)
        text = _say_latin(text, latin.WORD, latin.in_sinhala, "", rewrites)
    return _say_symbols(text, rewrites)


def explained(line: str) -> str:
    """A normalised line in words and, after a tab, each token that was rewritten, with its rule."""
    rewrites: list[Rewrite] = []
    said = " ".join([say_token(token, rewrites) for token in say_in_context(line, rewrites).split(" ")])
    places: list[int] = []
    for rewrite in rewrites:  # each pass goes from left to right
        later = line.find(rewrite.written, places[-1] + 1 if places else 0)
        places.append(later if later >= 0 else line.find(rewrite.written))
    in_order = (str(rewrite) for _, rewrite in sorted(zip(places, rewrites, strict=True)))
    return f"{said}\t{' | '.join(in_order)}" if rewrites else said
