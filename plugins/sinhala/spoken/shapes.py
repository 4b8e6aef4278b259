"""How a number is written: where it ends, its shape, its unit and its ending.

A shape alone seldom says what a number means. `context` decides that from the kinds that are named here.
"""

import re
import unicodedata
from typing import NamedTuple

from . import terms
from .numbers import SUFFIX
from .patterns import LETTER, any_of

KINDS = {
    "whole": "25, 1,500",
    "day": "a whole number from 1 to 31",
    "(day)": "the same, after an opening bracket",
    "tens": "10, 20 and so on to 90, or a year that ends so",
    "year": "a whole number from 1500 to 2199",
    "short": "three or four digits",
    "long": "seven digits or more, without commas",
    "decimal": "2.75",
    "clock": "a decimal that could be a time: 8.32",
    "round-clock": "the same, in fives of minutes: 8.30",
    "colon-time": "8:30, 8:30:15",
    "am/pm": "a time with am or pm after it",
    "lap": "2:07.76",
    "date": "2024.05.18, 18/05/2024",
    "telephone": "071-2345678",
    "dotted": "1.2.3",
    "rising": "3-8",
    "falling": "2-1, 20-20",
    "times": "8.30-10.30",
    "years": "2024/25, 2023-25, 88/89",
    "ratio": "40:60",
    "product": "2x4",
    "height": "5'6\"",
    "slash": "any two numbers around a slash",
    "fraction": "1/2 to 9/10, 18/20, 7/100, ½",
    "innings": "245/6, and a bowler's 2/79",
    "mixed": "1 1/2, 1½",
    "month/day": "10/28, 28/10",
    "padded-date": "the same with a leading zero: 02/08",
    "padded": "any slash with a leading zero: 03/2016",
    "roman": "II, XIV",
    "letter": "I, V, X, XL and XXX, which may not be numerals at all",
    "measure": "any of these with a unit or a currency",
}
"""The kinds that the table of rules may name."""

EXACTLY = "="
"""Marks the kind that is one number alone, such as `=24/7`."""
VULGAR = "¼-¾⅐-⅞"
_WHOLE = r"(?:\d{1,3}(?:,\d{2,3})*(?:,\d{3}|, 000(?:,000)*)(?!\d)|\d+)"
_FIGURE = rf"{_WHOLE}(?:\.\d+(?!\.?\d))?"
MONTH, DAY = r"(?:1[0-2]|0?[1-9])", r"(?:[12]\d|3[01]|0?[1-9])"
HOUR, SIXTY = r"(?:2[0-4]|[01]?\d)", r"[0-5]\d"
_TIME = rf"{HOUR}:{SIXTY}"
_DATES = [
    *(rf"\d{{4}}{mark}{MONTH}{mark}{DAY}" for mark in (r" ?\. ?", " ?- ?", " ?/ ?")),
    *(rf"(?:{DAY}{mark}{MONTH}|{MONTH}{mark}{DAY}){mark}\d{{4}}" for mark in (r"\. ?", "-", "/")),
    r"(?:19|20)\d\d (?:0[1-9]|1[0-2]) (?:0[1-9]|[12]\d|3[01])",
    rf"{DAY}/{MONTH}/\d\d",
]
_ALONE = {
    "date": "|".join(_DATES),
    "telephone": r"(?:\+(?:94|\d\d?\d?(?=[ -]))|0\d\d(?:\)|/)?)(?:(?:[ -]?\d){7}|(?:[ -]?\d){9,10})",
    "lap": rf"\d\d?:{SIXTY}\.\d\d?\d?",
    "pair": rf"(?:{_TIME}|{_FIGURE})%? ?[-–] ?(?:{_TIME}|{_FIGURE})",
    "time": rf"{_TIME}(?::{SIXTY})?",
    "ratio": r"\d{1,3}:\d{1,3}",
    "mixed": rf"\d{{1,3}}(?: ?[{VULGAR}]| (?:1[/⁄][2-9]|2[/⁄][35]|3[/⁄][458]))",
    "slash": rf"\d+[/⁄]\d+|[{VULGAR}]",
    "product": rf"{_FIGURE} ?[x×*] ?{_FIGURE}",
    "height": r"\d['’′] ?\d\d?(?:[\"”″]|'')",
}
"""Shapes that may not be part of a longer chain of digits and marks, in the order that they are tried."""
_ROMAN = r"(?<![A-Za-z\d'’./&@#_])(?=[IVX])(?:XL|X{0,3})(?:I[XV]|V?I{0,3})(?<=[IVXL])"
_UNIT = any_of([*terms.UNITS, *terms.MULTIPLES, *terms.CURRENCY_SIGNS])

match_number = re.compile(
    r"(?:(?!\d+ ?[\u0d80-\u0de5])(?<!\d)(?<!\d[-./:,])(?:"  # most numbers are plain, and skip these
    + "|".join(rf"(?P<{name}>{shape})(?![-./:,]?\d)" for name, shape in _ALONE.items())
    + rf")|(?P<dotted>\d+(?:\.\d+){{2,}})|(?P<figure>{_FIGURE}|(?<![^\s(])\.\d+)"
    + rf"|(?P<roman>{_ROMAN})(?![A-Za-z\d]|[-.'’/&][A-Za-z]))"
    + r"(?:(?P<ordinal>st|nd|rd|th)(?![A-Za-z])"
    + r"|(?P<rupees> ?/[=-](?!\d)|/(?=ක්|කට|ට))"
    + r"| ?(?P<half>(?i:[ap]\.?m)(?![A-Za-z])\.?)"
    + rf"|(?<![IVXL]) ?(?![\u0d80-\u0de5])(?P<unit>{_UNIT})(?![A-Za-z\d]))?"
    + rf"(?:(?P<close>\))? ?(?P<ending>{SUFFIX}))?"
    + rf"(?=\)? ?(?P<after>[{LETTER}]*))"
).match
"""At the start of a number. The match's `after` is the next word, which it does not include."""

_SHAPES = (*_ALONE, "dotted", "figure", "roman")
_DIGITS, _PAIR_PARTS = re.compile(r"\d+").findall, re.compile(r"[\d.:]+(?:, ?[\d.]+)*").findall
_is_clock = re.compile(rf"{HOUR}[.:]{SIXTY}").fullmatch
_ROMAN_VALUES = {"I": 1, "V": 5, "X": 10, "L": 50}
_YEARS, _DAYS, _MONTHS = range(1500, 2200), range(1, 32), range(1, 13)
_ROUND = (12, 16, 20, 25, 50, 100, 1000)


class Number(NamedTuple):
    """A written number, taken apart."""

    kinds: set[str]
    parts: tuple[str, ...]
    """Its figures as they are written; Roman numerals and signs such as ½ are in digits."""
    unit: str = ""
    """In words. It is said first."""
    currency: bool = False
    """Whether the unit is one that has cents."""
    half: str = ""
    """The half of the day, in words."""
    ending: str = ""


def roman_value(numeral: str) -> int:
    """Of a well-formed numeral in capitals, below 90."""
    values = [_ROMAN_VALUES[letter] for letter in numeral]
    return sum(-one if one < later else one for one, later in zip(values, [*values[1:], 0], strict=True))


def whole_kinds(figure: str) -> set[str]:
    """For a whole number as it is written."""
    if "," in figure or len(figure) > 4:
        return {"whole", "long"} if figure.isdigit() and len(figure) > 6 else {"whole"}
    value = int(figure)
    fits = {
        "day": value in _DAYS,
        "year": value in _YEARS,
        "tens": value % 10 == 0 and (0 < value < 100 or value in _YEARS),
        "short": len(figure) > 2,
    }
    return {"whole", *filter(fits.get, fits)}


def _figure_kinds(figure: str) -> set[str]:
    if "." not in figure:
        return whole_kinds(figure)
    if not _is_clock(figure):
        return {"decimal"}
    return {"decimal", "clock", "round-clock"} if figure[-1] in "05" else {"decimal", "clock"}


def _pair_kinds(low: str, high: str) -> set[str]:
    if ":" in low + high:
        return {"times", "colon-time"}
    first, second = (float(re.sub("[, ]", "", part)) for part in (low, high))
    short_year = first in _YEARS and len(high) == 2 and second > first % 100
    rising = (first < second and not (low[0] == "0" and first >= 1 and len(low) > 2)) or short_year
    fits = {
        "times": _is_clock(low) and _is_clock(high),
        "years": short_year or (first in _YEARS and second in _YEARS),
    }
    return {"rising" if rising else "falling", *filter(fits.get, fits)}


def _slash_kinds(top: str, bottom: str) -> set[str]:
    if max(len(top), len(bottom)) > 4:
        return {"slash"}
    first, second, padded = int(top), int(bottom), any(p[0] == "0" and len(p) > 1 for p in (top, bottom))
    next_year = first > 31 and len(top) != 3 and (first + 1) % 100 == second % 100
    date = (first in _MONTHS and second in _DAYS) or (first in _DAYS and second in _MONTHS)
    fits = {
        "fraction": not padded and 0 < first < second and (second <= 10 or second in _ROUND),
        "innings": not padded and min(first, second) <= 10 and 20 <= max(first, second) < 1000,
        "month/day": date,
        "padded-date": date and padded,
        "years": next_year or (first in _YEARS and second in _YEARS),
        "padded": padded,
    }
    return {"slash", *filter(fits.get, fits)}


def _taken_apart(shape: str, written: str) -> tuple[set[str], list[str]]:
    if shape == "figure":
        return _figure_kinds(written), [written]
    if shape == "roman":
        unsure = len(written) == 1 or written in ("XL", "XXX")
        return {"letter" if unsure else "roman"}, [str(roman_value(written))]
    if shape in ("pair", "product"):
        parts = _PAIR_PARTS(written)
        return _pair_kinds(*parts) if shape == "pair" else {shape}, parts
    if shape == "time":
        return {"colon-time"}, [written]
    if shape == "telephone":
        return {shape}, re.findall(r"\+94|\+\d+|^0\d\d|\d+", written)
    parts = _DIGITS(unicodedata.normalize("NFKC", re.sub(f"(?=[{VULGAR}])", " ", written)))
    return _slash_kinds(*parts) if shape == "slash" else {shape}, parts


def number_in(match: re.Match[str], currency: str, *, bracketed: bool) -> Number:
    """For a match of `match_number`, and the currency in words that stands before it, if any."""
    shape = "figure" if match["figure"] else next(filter(match.group, _SHAPES))
    kinds, parts = _taken_apart(shape, match[shape])
    kinds.add(EXACTLY + match[shape].replace(" ", ""))
    if bracketed and "day" in kinds:
        kinds.add("(day)")
    if not (currency or shape == "pair" or any(match.group("unit", "rupees", "half", "ordinal"))):
        return Number(kinds, tuple(parts), ending=match["ending"] or "")
    written, half = match["unit"], ""
    unit = currency or terms.CURRENCIES.get(written or "", terms.RUPEES if match["rupees"] else "")
    has_cents = bool(unit)
    if written and written not in terms.CURRENCIES:
        first, second = (terms.MULTIPLES, terms.UNITS) if currency else (terms.UNITS, terms.MULTIPLES)
        unit, has_cents = f"{currency} {first.get(written) or second[written]}".lstrip(), False
    elif not unit and "%" in match[shape]:
        unit = terms.UNITS["%"]
    if match["half"]:
        half = terms.AFTERNOON if match["half"][0] in "pP" else terms.MORNING
        if kinds & {"day", "clock", "colon-time"}:
            kinds.add("am/pm")
    if unit:
        kinds = kinds - {"day", "(day)", "year", "clock", "round-clock", "times"} | {"measure"}
    ending = match["ending"] or ""
    if match["ordinal"] and not ending.startswith("ව"):
        ending = "වන" + ending
    return Number(kinds, tuple(parts), unit, has_cents, half, ending)
