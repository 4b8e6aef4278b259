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
from .steps import Step

needs_saying = re.compile(
    f"[^\u0d80-\u0de5\u200d{SILENT_PUNCTUATION}]|[.'‘’][\u0d80-\u0de5]|(?<![\u0d80-\u0de5]{{4}})[.]"
).search
"""A full stop after a short word may end an abbreviation."""

_Steps = list[Step] | None
_has_latin, _has_digit = re.compile("[A-Za-z\u00c0-\u024f\u1e00-\u1eff]").search, re.compile("[0-9]").search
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


def _say_latin(text: str, pattern: str, say: Callable[[str], str | None], rule: str, steps: _Steps) -> str:
    def replace(match: re.Match[str]) -> str:
        if (said := say(match["latin"])) is None:
            return match[0]
        if match["ending"]:
            said = latin.with_ending(said, match["ending"])
        if steps is not None:
            steps.append(Step(match[0], said, rule or latin.source(match["latin"])))
        return _apart(said, match)

    return _with_ending(pattern).sub(replace, text)


def _say_symbols(text: str, steps: _Steps) -> str:
    def replace(match: re.Match[str]) -> str:
        if steps is not None:
            steps.append(Step(match[0], terms.SYMBOLS[match[0]], "symbol"))
        return _apart(terms.SYMBOLS[match[0]], match)

    return _SYMBOL.sub(replace, text)


def say_in_context(text: str, steps: _Steps = None) -> str:
    """Lines with their abbreviations and numbers in words. Each token that is left can be said by itself."""
    return say_numbers(say_abbreviations(text, steps), steps)


def say_token(token: str, steps: _Steps = None) -> str:
    """A normalised token in words. Punctuation, and whatever cannot be said, stays as it is."""
    if not needs_saying(token):
        return token
    text = say_in_context(_OTHER_NUMERALS.sub(_in_digits, token), steps)
    if _has_latin(text):
        if not text.isalpha():
            text = _say_latin(text, latin.ADDRESS, latin.address, "address", steps)
            text = _say_latin(text, latin.CODE, latin.code, "code", steps)
        if _has_digit(text):
            text = say_numbers(text, steps, beside_latin=True)
        text = _say_latin(text, latin.WORD, latin.in_sinhala, "", steps)
    return _say_symbols(text, steps)


def explained(line: str) -> str:
    """A normalised line in words and, after a tab, each token that was rewritten, with its rule."""
    steps: list[Step] = []
    said = " ".join([say_token(token, steps) for token in say_in_context(line, steps).split(" ")])
    places: list[int] = []
    for step in steps:  # each pass goes from left to right
        later = line.find(step.written, places[-1] + 1 if places else 0)
        places.append(later if later >= 0 else line.find(step.written))
    in_order = (str(step) for _, step in sorted(zip(places, steps, strict=True)))
    return f"{said}\t{' | '.join(in_order)}" if steps else said
