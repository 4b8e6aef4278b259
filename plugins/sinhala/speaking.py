"""Sinhala for a synthesiser: the wording of `say-as`, and the tables that `data/numbers.scm` reads."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from ..speaking import Datum, FestivalTokens, SayAs, Symbol
from .character_names import CHARACTER_NAMES, KEY_NAMES
from .script import JOINER
from .spoken import latin, numbers, terms
from .spoken.scheme_tables import context_tables

_SUFFIXES = "වන වැනි වැන්න වෙනි දෙන දා දී දි න් ක් කට කි කු කද කගේ ට ත් යි හි"
"""How the endings of a number begin. `numbers.inflect` is asked what each does."""
_RESTS = "දා දාට ා ෙකු ෙක් ෙකුට න් ම ත් ද යි"
"""How the commoner of them go on."""


class SinhalaSayAs(SayAs):
    """Dates run from the year to the day, and a letter is spelt out with its signs."""

    letter = r"\S[\u0d81-\u0d83\u0dca-\u0ddf\u0df2\u0df3\u200d]*"
    number_ending = r"[\u0d80-\u0dff\u200d ]*"
    ordinal_ending = r"ව[\u0d80-\u0dff]+"
    country_code = "94"
    names = CHARACTER_NAMES

    def date(self, year: int | None, month: int, day: int | None) -> str:
        in_year = "" if year is None else f"{numbers.cardinal(year)}{numbers.LOCATIVE}"
        return f"{in_year} {terms.MONTHS[month - 1]} {day or ''}".strip()

    def without_half_of_day(self, spoken_time: str) -> str:
        return spoken_time.removeprefix(terms.MORNING).removeprefix(terms.AFTERNOON)

    def ordinal(self, digits: str, ending: str | None) -> str:
        return digits + (ending or "වන")

    def telephone(self, text: str, groups: Sequence[str]) -> str:
        if re.fullmatch(r"(?:0|\+94)(?:[ -]?\d){9}", text):  # plain text knows Sri Lanka's numbers
            return text
        said = (" ".join(numbers.digit_names(digits)) for digits in groups)
        return f"{numbers.PLUS} " * text.startswith("+") + ", ".join(said)


def _rows(table: Mapping[str, str] | Mapping[int, str]) -> list[Datum]:
    return [[str(key), *said.split()] for key, said in table.items()]


def _suffix_row(suffix: str) -> Datum:
    form, base = "name", numbers.NAMES[5]
    if not (said := numbers.inflect(base, suffix)).startswith(base):
        first = numbers.inflect(numbers.NAMES[1], suffix).startswith(numbers.FIRST)
        form, base = "ordinal" if first else "stem", numbers.ORDINAL_STEMS[5]
    return [suffix, Symbol(form), said.removeprefix(base)]


def _longest_first(texts: Iterable[str]) -> list[str]:
    return sorted(texts, key=len, reverse=True)


def festival_tokens() -> FestivalTokens:
    """From the same tables as `spoken` reads."""
    stems = {name: numbers.ORDINAL_STEMS[value] for value, name in numbers.NAMES.items()}
    half = terms.PORTIONS["1/2"]
    counts = {name: numbers.STEMS[value] for value, name in numbers.NAMES.items()}
    endings = sorted({start + rest for start in _SUFFIXES.split() for rest in ("", *_RESTS.split())})
    tables: dict[str, Sequence[Datum]] = {
        "names": _rows(numbers.NAMES),
        "stems": _rows(numbers.STEMS),
        "ordinal_stems": _rows({name: stems[name] for name in _longest_first(stems)}),
        "count_stems": _rows({name: counts[name] for name in _longest_first(counts)}),
        "joiner": [JOINER],
        "scales": [list(reversed(str(scale))) for scale in numbers.SCALES],
        "one_before_hundred": [numbers.ONE_BEFORE_HUNDRED],
        "first": [numbers.FIRST],
        "and": [numbers.AND],
        "point": [numbers.POINT],
        "most_digits": [numbers.MOST_DIGITS],
        "suffixes": list(map(_suffix_row, _longest_first(_SUFFIXES.split()))),
        "loose_suffixes": [s for s in endings if re.fullmatch(numbers.SUFFIX, s)] + ["½"],
        "units": _rows(terms.UNITS),
        "terms": _rows({**terms.SYMBOLS, **terms.CURRENCIES, **latin.LETTER_NAMES, "½": half}),
        "spelt": _rows({**CHARACTER_NAMES, **KEY_NAMES, " ": KEY_NAMES["space"]}),
        "short": _rows({key.rstrip("."): said for key, said in terms.ABBREVIATIONS.items()}),
        "initials": list(latin.LETTER_NAMES.values()),
        **context_tables(),
    }
    figures = [numbers.cardinal(n * scale) for n in range(100) for scale in (1, *numbers.SCALES)]
    return FestivalTokens(Path(__file__).parent / "data" / "numbers.scm", tables, figures)
