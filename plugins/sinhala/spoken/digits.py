"""The way back from spoken numbers to figures."""

import re
from collections.abc import Sequence
from functools import lru_cache

from . import numbers, terms
from .context import rules
from .dictated import SAID_NAMES, SAID_STEMS, TENS, UNITS
from .figures import form_before
from .numbers import AND, LOCATIVE, MINUS, PERCENT, PLUS, POINT, SCALES

_NAME_VALUES, _STEM_VALUES = (
    {form: n for n in forms for form in forms[n]} for forms in (SAID_NAMES, SAID_STEMS)
)
_VALUES = _STEM_VALUES | _NAME_VALUES | {numbers.FIRST: 1}
_ONLY_STEMS = _STEM_VALUES.keys() - _NAME_VALUES
_LONGEST_FIRST = sorted(_VALUES, key=len, reverse=True)
_WRITTEN = {f"{LOCATIVE}දී": "දී", "\u0dd9න්": "න්", "\u0dd9හි": "හි"}
_is_ending = re.compile("|".join([numbers.PLAIN_SUFFIX, LOCATIVE, *_WRITTEN, ""])).fullmatch
_is_ordinal = re.compile(numbers.ORDINAL_SUFFIX).fullmatch
_MOST_WORDS, _LONGEST_WORD = 20, 60
_COUNTED = {*terms.UNITS.values(), *terms.CURRENCIES.values(), *terms.MULTIPLES.values(), *terms.MONTHS}
_COUNTED |= {terms.CENTS, terms.MINUTES, terms.INCHES, PERCENT, "අංක", "ලක්ෂ", "කෝටි", "අවුරුදු", "මාස", "කිලෝ"}
_PER_HUNDRED = (PERCENT, "සීයට")
_TIME_ENDINGS = ("ට", "ටත්", "ටම", LOCATIVE, "\u0dd9න්")
_HALF = re.compile(f"(.+?)හ?{terms.AND_A_HALF[1:]}(.*)").fullmatch
_TELEPHONE_DIGITS, _FEWEST_UNLINKED, _FEWEST_LINKED = 10, 7, 3
_WORDS_IN_A_ROW = re.compile("[\u0d80-\u0df3\u200d]+(?: [\u0d80-\u0df3\u200d]+)*")
_follows_latin = re.compile("(?<=[A-Za-z\\d] )|(?<=[A-Za-z]{2})").match
_Found = tuple[str, int] | None
"""A token in figures, and the place of the first word after it."""


@lru_cache(maxsize=50_000)
def _pieces(word: str) -> tuple[tuple[str, ...], str] | None:
    """The number words that are joined in a word, and its ending."""
    if len(word) <= _LONGEST_WORD:
        for form in filter(word.startswith, _LONGEST_FIRST):
            rest = word.removeprefix(form)
            if not rest or _is_ordinal(rest) or (form in _NAME_VALUES and _is_ending(rest)):
                return (form,), rest
            if form in _STEM_VALUES and (more := _pieces(rest)):
                return (form, *more[0]), more[1]
    return None


def _value(parts: Sequence[int]) -> int | None:
    """None unless the parts, in this order, make one number."""
    if len(parts) == 1:
        return parts[0]
    if (scale := max(parts)) < 100:
        return sum(parts) if len(parts) == 2 and parts[0] in (10, *TENS) and parts[1] in UNITS else None
    place = len(parts) - 1 - parts[::-1].index(scale)
    count = _value(parts[:place]) if place else 1
    rest = _value(parts[place + 1 :]) if parts[place + 1 :] else 0
    if not count or rest is None or count >= {100: 10, SCALES[0]: scale}.get(scale, 100) or rest >= scale:
        return None
    return None if 0 in parts else count * scale + rest


def _at(words: Sequence[str], place: int) -> str:
    return words[place] if 0 <= place < len(words) else ""


def _is_other_word(word: str, pieces: tuple[tuple[str, ...], str], following: str) -> bool:
    """Whether a number word has its everyday sense: නව "new", අසු වන "caught", පහත් "low"."""
    if word == "පහත්":
        return not (_pieces(following) or following.startswith("අතර"))
    alone = len(pieces[0]) == 1 and not _pieces(following)
    return alone and (pieces[0][0] in ("අසු", "අනු", "නම") or (word == "නව" and not _is_ordinal(following)))


def _whole(words: Sequence[str], start: int) -> tuple[int, str, int] | None:
    """The longest whole number at `start`: its value, its ending, and where it stops."""
    forms: list[str] = []
    found = None
    for end, word in enumerate(words[start : start + _MOST_WORDS], start + 1):
        if not (pieces := _pieces(word)) or (forms and forms[-1] not in _STEM_VALUES):
            break
        if not forms and word in (numbers.STEMS[scale] for scale in SCALES):
            break  # සිය is also "own", and ලක්ෂ දෙක is written ලක්ෂ 2
        if not forms and _is_other_word(word, pieces, _at(words, end)):
            break
        forms += pieces[0]
        ending = pieces[1]
        if (value := _value([_VALUES[form] for form in forms])) is not None:
            following = _at(words, end)
            if forms[-1] in _NAME_VALUES or ending or (value > 1 and form_before(value, following) == "stem"):
                found = value, ending, end
            if not ending and forms[-1] in _STEM_VALUES and _is_ordinal(following):
                return value, following, end + 1
        if ending:
            break
    return found


def _decimals(words: Sequence[str], start: int) -> tuple[str, str, int]:
    """The digits after දශම, their ending, and where they stop."""
    digits, ending, end = "", "", start
    while ending in ("", AND) and (more := _whole(words, end)) and (more[0] < 10 or not digits):
        digits, ending, end = digits + str(more[0]), more[1], more[2]
    return digits, ending, end


def _ending(value: int, ending: str, following: str) -> str:
    """As it is written. The one that reading would add before the next word is left out: 2024 මැයි."""
    if ending == LOCATIVE and form_before(value, following) == "in":
        return ""
    if ending == LOCATIVE:  # a vowel sign needs a letter to stand on: 5හේ
        return numbers.cardinal(value)[-1] + ending
    return _WRITTEN.get(ending, ending)


def _telephone(words: Sequence[str], start: int) -> _Found:
    """Groups of digits as one number, with its zeros: බින්දුවයි හැත්තෑ හතයි …, or එකයි එකයි නවය."""
    plus = words[start] == PLUS
    groups: list[str] = []
    ending, linked, end = AND, True, start + plus
    while ending in ("", AND) and (more := _whole(words, end)) and not _is_ordinal(more[1]):
        linked = linked and ending == AND
        groups.append(str(more[0]))
        _, ending, end = more
        if (plus or groups[0] == "0") and len("".join(groups)) >= _TELEPHONE_DIGITS + plus:
            break
    digits = "".join(groups)
    dialled = plus or digits.startswith("0")
    if len(groups) < _FEWEST_LINKED or _at(words, end) == POINT:
        return None
    if (dialled and len(digits) >= _FEWEST_UNLINKED) or (linked and (dialled or len(digits) == len(groups))):
        counted = not dialled and all(int(b) - int(a) == 1 for a, b in zip(digits, digits[1:], strict=False))
        return (
            None
            if counted
            else ("+" * plus + digits + _ending(int(groups[-1]), ending, _at(words, end)), end)
        )
    return None


def _after_daytime(words: Sequence[str], start: int) -> bool:
    return rules().is_listed(_at(words, start - 1), "@daytime")


def _half(words: Sequence[str], start: int) -> _Found:
    """දෙකහමාරක් is 2½ක්, and දෙකහමාරට a time."""
    if not (found := _HALF(words[start])) or not _is_ending(found[2]):
        return None
    if not (value := _NAME_VALUES.get(found[1]) or _NAME_VALUES.get(found[1] + "හ")):
        return None
    is_time = value <= 12 and (found[2] == "ට" or _after_daytime(words, start))
    return f"{value}{'.30' if is_time else '½'}{_ending(value, found[2], _at(words, start + 1))}", start + 1


def _second_part(
    words: Sequence[str], start: int, whole: tuple[int, str, int]
) -> tuple[str, str, int] | None:
    """Decimals, cents, minutes or the end of a rough amount, with their mark; their ending; their end."""
    value, ending, end = whole
    if ending in ("", AND) and _at(words, end) == POINT and (decimals := _decimals(words, end + 1))[0]:
        return f".{decimals[0]}", *decimals[1:]
    cents = _at(words, end) == terms.CENTS
    if not (second := _whole(words, end + cents)):
        return None
    if ending == AND and cents and second[0] < 100:
        return f".{second[0]:02}", *second[1:]
    ends_range = _at(words, start - 1) == terms.RANGE_FROM
    is_time = second[1] in _TIME_ENDINGS or ends_range or _after_daytime(words, start)
    if ending == AND and 0 < value <= 12 and 0 < second[0] < 60 and is_time:
        return f".{second[0]:02}", *second[1:]
    if not (ending or cents) and value < second[0] <= 2 * value and second[1].startswith("ක"):
        return f"-{second[0]}", *second[1:]
    return None


def _figure(words: Sequence[str], start: int) -> _Found:
    percent = words[start] in _PER_HUNDRED and start + 1 < len(words)
    minus = words[start + percent] == MINUS
    if not (whole := _whole(words, start + percent + minus)):
        return None
    rest, ending, end = _second_part(words, start, whole) or ("", *whole[1:])
    written = f"{'-' * minus}{whole[0]}{rest}{'%' * percent}"
    return written + _ending(whole[0], ending, _at(words, end)), end


def _is_article(words: Sequence[str], place: int) -> bool:
    """Among ordinary words එක means "the" or "a" (කාර් එක), unless it counts something."""
    one = ((numbers.NAMES[1],), "")
    pieces = _pieces(words[place])
    if not pieces or pieces[0] != one[0] or len(words) == 1:
        return False
    before, after = _at(words, place - 1), _at(words, place + 1)
    if before in _COUNTED or after == POINT or (pieces[1] and _after_daytime(words, place)):
        return False
    if pieces[1] not in ("", AND):
        return True
    earlier, whole = _pieces(before), _whole(words, place)
    if earlier and earlier[1] in ("", AND) and earlier != one and before not in _ONLY_STEMS:
        return False  # one of a row of digits
    if whole and whole[2] > place + 1:  # එක සිය පනහ, but not ටිකට් එක සීයයි
        return bool(before) and whole[2] == place + 2 and not after.startswith(numbers.STEMS[100])
    if not (second := _whole(words, place + 1)):
        return True
    if pieces[1] == AND:
        return bool(before) and not (_telephone(words, place) or second[1] in _TIME_ENDINGS)
    in_a_row = not second[1] and _whole(words, second[2]) is not None
    return not (in_a_row or (not before and second[0] != 1 and (second[0] < 10 and second[1][:1] in "ක")))


def to_digits(words: Sequence[str]) -> list[tuple[str, int]]:
    """Tokens with spoken numbers as figures, each with how many of the words it stands for."""
    tokens, place = [], 0
    while place < len(words):
        found = None
        if not _is_article(words, place):
            found = _telephone(words, place) or _half(words, place) or _figure(words, place)
        token, end = found or (words[place], place + 1)
        tokens.append((token, end - place))
        place = end
    return tokens


def text_to_digits(text: str) -> str:
    """`to_digits` of each run of Sinhala words in normalised text. All else stays."""

    def convert(run: re.Match[str]) -> str:
        # After an English word, එක is an article as it is after any other.
        latin = ["-"] if _follows_latin(text, run.start()) else []
        return " ".join(token for token, _ in to_digits([*latin, *run[0].split(" ")])[len(latin) :])

    return _WORDS_IN_A_ROW.sub(convert, text)
