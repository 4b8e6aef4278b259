"""The tables by which `data/numbers.scm` reads a number in its sentence, from the ones that Python reads."""

import re
from collections.abc import Iterable, Sequence

from ...speaking import Datum, Symbol
from . import latin, terms
from .context import NOTHING, QUOTE, Rule, rules
from .expansion import say_token
from .numbers import LOCATIVE, MINUS, OVER
from .shapes import DAY, HOUR, KINDS, MONTH, SIXTY

_WHOLE = "[0-9][0-9,]*"
_SHAPES = {
    "whole": _WHOLE,
    "day": DAY,
    "year": r"(?:1[5-9]|2[01])\d\d",
    "tens": r"(?:[1-9]|(?:1[5-9]|2[01])\d)0",
    "short": r"\d\d\d\d?",
    "decimal": rf"{_WHOLE}\.[0-9]+",
    "clock": rf"{HOUR}\.{SIXTY}",
    "round-clock": rf"{HOUR}\.[0-5][05]",
    "colon-time": f"{HOUR}:{SIXTY}",
    "long": r"\d\d\d\d\d\d\d+",
    "ratio": r"(?:2[5-9]|[3-9]\d):\d+",
    "date": rf"\d\d\d\d[-./]{MONTH}[-./]{DAY}",
    "slash": r"\d+/\d+",
    "fraction": "1/[2-9]|2/[3-9]|3/[4-9]|4/[5-9]|5/[6-9]|6/[7-9]|7/[89]|8/9|[1-9]/10",
    "innings": r"[2-9]\d/\d|[1-9]\d\d/(?:\d|10)",
    "years": r"(?:19|20)\d\d[-/](?:19|20|)\d\d",
    "padded": r"0\d+/\d+|\d+/0\d+",
    "padded-date": rf"0[1-9]/{DAY}|1[0-2]/0[1-9]",
    "month/day": f"{MONTH}/{DAY}",
    "roman": "[IVX]+",
}
"""Festival has no counted repeats and no looking around, so it knows only the plainer kinds."""
_UNKNOWN_KINDS = KINDS.keys() - {*_SHAPES, "rising", "falling", "measure"}
_LONGEST_ACRONYM = 4


def _festival_regex(pattern: str) -> str:
    return re.sub("[(|)]", r"\\\g<0>", f"({pattern})".replace("(?:", "(").replace(r"\d", "[0-9]"))


def _cues(entries: Iterable[str]) -> list[Datum]:
    return [{NOTHING: "", "*": ".+"}.get(entry, entry.replace("*", ".*")) for entry in sorted(entries)]


def _rule(rule: Rule) -> Datum | None:
    kinds = sorted(rule.written - _UNKNOWN_KINDS)
    head, *say = ["words", *rule.say.strip(QUOTE).split()] if rule.say[0] == QUOTE else rule.say.split("+")
    row: Datum = [kinds, _cues(rule.before), _cues(rule.ending), _cues(rule.after), Symbol(head), *say]
    return row if kinds or not rule.written else None


def _section(name: str) -> list[Datum]:
    return [row for rule in rules().rows if rule.section == name and (row := _rule(rule))]


def _said(texts: Iterable[str]) -> list[Datum]:
    return [[text, *say_token(text).split()] for text in texts]


def _english() -> list[Datum]:
    """Short capitals are spelt unless they are listed."""
    words = latin.common_words()
    capitals = (word.upper() for word in words if len(word) <= _LONGEST_ACRONYM)
    acronyms = [word for word in capitals if " " not in say_token(word)]
    return [*([word, *said.split()] for word, said in words.items()), *_said(acronyms)]


def context_tables() -> dict[str, Sequence[Datum]]:
    """By the names that the Scheme asks for."""
    units = ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"]
    numerals = {"X" * (value // 10) + units[value % 10]: value for value in range(30)}
    return {
        "shapes": [[kind, _festival_regex(pattern)] for kind, pattern in _SHAPES.items()],
        "dashes": _section("dash"),
        "readings": _section("reading"),
        "forms": _section("form"),
        "numerals": [[numeral, str(value)] for numeral, value in numerals.items() if len(numeral) > 1],
        "halves": _said(f"{whole}½" for whole in range(1, 21)),
        "portions": [[written, said] for written, said in terms.PORTIONS.items()],
        "months": list(terms.MONTHS),
        "minus": [MINUS],
        "dot": [latin.in_sinhala("dot") or ""],
        "halves_of_day": [terms.MORNING, terms.AFTERNOON],
        "links": [
            *(["in", LOCATIVE], ["over", OVER], ["against", terms.AGAINST], ["both", terms.BOTH]),
            *(["from", terms.RANGE_FROM], ["to", terms.RANGE_TO], ["out-of", "න්"]),
        ],
        "english": _english(),
    }
