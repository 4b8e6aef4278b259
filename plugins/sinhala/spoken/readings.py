"""The ways to read a number, under the names by which the table of rules asks for them."""

import re
from collections.abc import Callable

from . import terms
from .numbers import AND, LOCATIVE, OVER, PLUS, cardinal, digit_names, figure, inflect, listed
from .shapes import Number

Reading = Callable[[Number], str]
READINGS: dict[str, Reading] = {}
"""Each gives the words without the unit or the ending."""


def _reading(say: Reading) -> Reading:
    READINGS[say.__name__.strip("_").replace("_", "-")] = say
    return say


def _hour_and_minutes(written: str) -> str:
    hour, minute, second, *_ = (*map(int, re.split("[.:]", written)), 0, 0)
    parts = [cardinal(hour % 12 or 12), *[cardinal(minute)] * bool(minute)]
    return listed(parts + [f"{terms.SECONDS} {cardinal(second)}"] * bool(second))


def _each(number: Number, *, times: bool = False) -> list[str]:
    return [_hour_and_minutes(part) if times or ":" in part else figure(part) for part in number.parts]


@_reading
def _number(number: Number) -> str:
    """Several figures are said side by side, and money has cents."""
    whole, _, cents = number.parts[0].partition(".")
    if not (number.currency and len(number.parts) == 1 and 0 < len(cents) <= 2):
        return " ".join(_each(number))
    parts = [figure(whole)] if whole.strip("0") or not int(cents) else []
    if int(cents):
        parts.append(f"{terms.SMALL_CHANGE.get(number.unit, terms.CENTS)} {figure(cents.ljust(2, '0'))}")
    return listed(parts)


@_reading
def _digits(number: Number) -> str:
    return listed(digit_names(re.sub(r"\D", "", "".join(number.parts))))


@_reading
def _telephone(number: Number) -> str:
    def group(digits: str) -> list[str]:
        return digit_names(digits) if len(digits) > 4 or digits[0] == "0" else [cardinal(int(digits))]

    code, *rest = number.parts
    start = [f"{PLUS} {cardinal(int(code))}"] if code[0] == "+" else [cardinal(0), *group(code[1:] or "0")]
    return listed([*start, *(part for digits in rest for part in group(digits))])


@_reading
def _hour(number: Number) -> str:
    """A time whose half of the day the sentence gives."""
    return " ".join(_each(number, times=True))


def _half_of_day(number: Number) -> str:
    hour = int(re.split("[.:]", number.parts[0])[0])
    return number.half or (terms.AFTERNOON if 12 <= hour < 24 else terms.MORNING)


@_reading
def _time_of_day(number: Number) -> str:
    return f"{_half_of_day(number)} {_hour(number)}"


@_reading
def _time(number: Number) -> str:
    """With the half of the day only where the figures leave no doubt of it."""
    return _time_of_day(number) if not 0 < int(re.split("[.:]", number.parts[0])[0]) <= 12 else _hour(number)


@_reading
def _lap(number: Number) -> str:
    minutes, seconds, fraction = number.parts
    return f"{terms.MINUTES} {figure(minutes)}{AND} {terms.SECONDS} {figure(f'{seconds}.{fraction}')}"


def _month_and_day(month: int, day: int) -> str:
    if month > len(terms.MONTHS):
        month, day = day, month
    return f"{terms.MONTHS[month - 1]} {cardinal(day)}"


@_reading
def _month_day(number: Number) -> str:
    return _month_and_day(*map(int, number.parts))


@_reading
def _date(number: Number) -> str:
    year, month, day = map(int, number.parts if len(number.parts[0]) == 4 else number.parts[::-1])
    return f"{cardinal(year)}{LOCATIVE} {_month_and_day(month, day)}"


def _ends(number: Number) -> list[str]:
    return _each(number, times="times" in number.kinds)


@_reading
def _from(number: Number) -> str:
    return f"{LOCATIVE} {terms.RANGE_FROM} ".join(_ends(number))


@_reading
def _from_to(number: Number) -> str:
    return f"{_from(number)} {terms.RANGE_TO}"


@_reading
def _between(number: Number) -> str:
    return f"{terms.BOTH} ".join(_ends(number)) + ("" if number.ending else terms.BOTH)


@_reading
def _against(number: Number) -> str:
    return f"{terms.AGAINST} ".join(_each(number))


@_reading
def _dotted(number: Number) -> str:
    return f" {terms.DOT} ".join(_each(number))


@_reading
def _product(number: Number) -> str:
    return f" {terms.SYMBOLS['×']} ".join(_each(number))


@_reading
def _height(number: Number) -> str:
    feet, inches = _each(number)
    return listed([f"{terms.UNITS['ft']} {feet}", f"{terms.INCHES} {inches}"])


@_reading
def _over(number: Number) -> str:
    return f" {OVER} ".join(_each(number))


@_reading
def _fraction(number: Number) -> str:
    """තුනෙන් දෙක, "two out of three"."""
    top, bottom = number.parts[-2:]
    return (
        terms.PORTIONS["1/2"]
        if (top, bottom) == ("1", "2")
        else f"{inflect(figure(bottom), 'න්')} {figure(top)}"
    )


@_reading
def _portion(number: Number) -> str:
    """As in a shop or a kitchen, where quarters have names."""
    return terms.PORTIONS.get("/".join(number.parts[-2:])) or _fraction(number)


@_reading
def _mixed(number: Number) -> str:
    whole = figure(number.parts[0])
    if number.parts[1:] == ("1", "2"):
        return whole.removesuffix(terms.AND_A_HALF[0]) + terms.AND_A_HALF  # පහමාර
    return listed([whole, _portion(number)])
