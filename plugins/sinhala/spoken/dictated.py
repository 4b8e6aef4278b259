"""Numbers as people say them: their words and their grammar."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import product

from . import numbers, terms
from .numbers import AND, LOCATIVE, MINUS, PERCENT, POINT, SCALES

_Forms = dict[int, list[str]]


def _with_everyday(table: str, *formal: Mapping[int, str]) -> _Forms:
    rows = {int(row[0]): row[1:] for row in map(str.split, re.split(r"[|\n]", table)) if row}
    return {n: list(dict.fromkeys([*(forms[n] for forms in formal), *rows.get(n, ())])) for n in formal[0]}


SAID_NAMES = _with_everyday(
    """0 බිංදුව | 6 සය | 9 නමය | 11 එකොලහ | 12 දොලහ | 14 දාහතර | 15 පහලොව පහළව පහලව | 16 දාසය | 17 දාහත
    18 දහාට | 19 දහනමය | 40 හතළිහ | 70 හැත්තැව | 80 අසුව | 100 සීය | 1000 දාහ""",
    numbers.NAMES,
)
SAID_STEMS = _with_everyday(
    """1 එක | 6 සය | 9 නම | 10 දහ | 11 එකොලොස් | 12 දොලොස් | 14 දාහතර | 15 පහලොස් | 16 දාසය | 17 දාහත් | 19 දහනම
    40 හතළිස් | 70 හැත්තැ | 80 අසු | 90 අනු | 100 සීය | 1000 දාස්""",
    numbers.STEMS,
    numbers.ORDINAL_STEMS,
)
del SAID_STEMS[0]
UNITS, _TEENS, TENS = range(1, 10), range(10, 20), range(20, 100, 10)
_ORDINALS = ("වන", "වැනි", "වෙනි")


def _of(forms: _Forms, values: Iterable[int]) -> list[str]:
    return [form for value in values for form in forms[value]]


def _joined(*parts: Sequence[str]) -> list[str]:
    return list(map("".join, product(*parts)))


def _multiples(forms: _Forms, scale: int) -> list[str]:
    """Written as one word: දෙසීය, හත්දාහ, විසිදහස්."""
    counts = [*UNITS, *((10, *TENS) if scale == 1000 else ())]
    stems = [stem for stem in _of(SAID_STEMS, counts) if stem not in ("සය", "හැත්තැ", "අසු", "අනු")]
    return _joined(stems, forms[scale])


def _choice(words: Iterable[str]) -> str:
    return f"( {' | '.join(words)} )"


def _rules() -> dict[str, str]:
    """`<nK>` is a number that has no scale above K."""
    tens, units = _of(SAID_STEMS, TENS), _of(SAID_NAMES, UNITS)
    larger = _of(SAID_NAMES, [*_TEENS, *TENS]) + _joined(tens, units)
    rules = {
        "tens": _choice(tens),
        "units": _choice(_of(SAID_STEMS, UNITS)),
        "times": f"[ <tens> ] <units> | <tens> | {_choice(_of(SAID_STEMS, _TEENS))}",
        "n1": f"[ <tens> ] {_choice(units)} | {_choice(larger)}",
    }
    below = 1
    for scale in reversed(SCALES):
        times, before = ("<units>", "") if scale == 100 else ("<times>", "[ <tens> ]")
        name, stem = (
            f"[ {times} ] {_choice(forms[scale])} | {before} {_choice(_multiples(forms, scale))}"
            for forms in (SAID_NAMES, SAID_STEMS)
        )
        rules[f"n{scale}"] = f"{name} | [ {stem} ] <n{below}>"
        below = scale
    linked = _choice(_joined(_of(SAID_NAMES, [0, *UNITS, *_TEENS, *TENS, *SCALES]), [AND]))
    rules["number"] = f"[ {MINUS} | {POINT} ] ( <n{below}> | {_choice(SAID_NAMES[0])} | [ <tens> ] {linked} )"
    return rules


def number_grammar() -> str:
    """A JSGF grammar of one or more spoken numbers."""
    rules = (f"<{name}> = {body};" for name, body in _rules().items())
    return "\n".join(["#JSGF V1.0;", "grammar numbers;", "public <numbers> = <number>+;", *rules, ""])


def number_words() -> list[str]:
    """The words that spoken numbers are made of, for a recogniser's vocabulary."""
    names = list(numbers.NAMES.values())
    stems = [numbers.FIRST, *(stem for value, stem in numbers.ORDINAL_STEMS.items() if value)]
    return sorted(
        {
            *re.findall("[\u0d80-\u0dff]+", number_grammar()),
            *_joined(names, ["ක්", "ට", LOCATIVE]),
            *_joined(stems, _ORDINALS),
            *(*_ORDINALS, numbers.FIRST, numbers.PLUS, numbers.OVER, PERCENT, terms.RUPEES, terms.CENTS),
            *(*terms.MONTHS, *terms.MULTIPLES.values(), terms.MORNING, terms.AFTERNOON),
        }
    )
