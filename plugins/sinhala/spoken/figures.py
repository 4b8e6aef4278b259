"""Finding the numbers of a text, and saying each as its neighbours ask."""

import re
from functools import partial
from typing import NamedTuple

from ...g2p.memo import Memo
from . import latin, terms
from .context import APART, AS_LETTERS, AS_MINUS, QUOTE, Fits, Rule, rules
from .numbers import MINUS, STEMS, formed, inflect
from .patterns import LETTER, any_of, is_in_word
from .readings import READINGS
from .rewrites import Rewrite
from .shapes import VULGAR, Number, match_number, number_in, whole_kinds

_next_number = re.compile(f"[0-9IVX{VULGAR}]").search
_REACH = 40
"""How many characters before a number are looked at."""
_LEAD = re.compile(
    rf"(?:(?<![{LETTER}])(?P<word>[{LETTER}]+?)(?:\.?(?P<hyphen>-)|[ :(\[\"“‘'–]*?))??"
    rf"(?P<lead>(?:(?:(?<![{LETTER}])|(?=\W))\u200d?"
    rf"(?P<currency>{any_of(terms.CURRENCIES)})[.:]? ?)?"
    rf"(?P<sign>(?<![^\s(\[=:]){any_of(['-', *terms.SIGNS])}|−)?)\Z"
).search
_is_latin, _has_latin = re.compile("[A-Za-z]-?\\Z").search, re.compile("[A-Za-z]").search
_is_word_and_space = re.compile("[\u0d80-\u0de5][\u0d80-\u0de5\u200d]* ").fullmatch
_TOKEN_END = re.compile(r"[!-~]{0,200}").match
_Said = tuple[str, tuple[Rule | None, ...]] | None
"""A number's words, and the rules that chose them."""
_NUMBERS: dict[tuple[str, str, bool], "_Known"] = {}
_MOST_KEPT = 50_000
_UNIT_WORDS = frozenset(
    " ".join([*terms.UNITS.values(), *terms.CURRENCIES.values(), *terms.MULTIPLES.values()]).split()
) | {terms.MORNING, terms.AFTERNOON}
_FORM_STAYS = frozenset(["from-to", "between"])


class _Lead(NamedTuple):
    """What stands before a number."""

    word: str
    currency: str
    sign: str
    bracketed: bool
    width: int
    """Of the currency and the sign, which are said with the number."""
    open: bool
    """Whether the word before is further back."""


class _Known(NamedTuple):
    """A number that has been met before."""

    number: Number
    written: Fits
    wanted: Fits
    """The rules that could ever apply to it. Neighbours that differ only in others read it alike."""
    said: dict[tuple[str, tuple[str, ...], Fits], _Said]


def _lead_of(token: str) -> _Lead:
    """For the text between a number and the space before its last character."""
    if _is_word_and_space(token) and token[:-1] not in terms.CURRENCIES:
        return _Lead(token[:-1], "", "", False, 0, False)
    token = token.rpartition("\n")[2]
    found = _LEAD(token)
    assert found  # all of its parts are optional
    word, currency = found["word"] or "", terms.CURRENCIES.get(found["currency"], "")
    width = len(found["lead"]) + bool(found["hyphen"] and not found["lead"])
    rest = token[: len(token) - width]
    return _Lead(word, currency, found["sign"] or "", rest.endswith("("), width, not rest.strip(' (["“‘-–'))


_LEADS = Memo(_lead_of)
_BEFORE, _ENDINGS, _AFTER = (Memo(partial(rules().beside, name)) for name in ("before", "ending", "after"))
_BY_READING = rules().fitting("written", READINGS)
_READ_AS = Memo(lambda say: rules().fitting("written", [say]))


def _token_before(text: str, end: int) -> tuple[int, _Lead]:
    reach = end - _REACH if end > _REACH else 0
    start = text.rfind(" ", reach, end and end - 1) + 1 or reach
    return start, _LEADS[text[start:end]]


def _unit_words_before(text: str, end: int) -> tuple[str, ...]:
    return tuple(filter(_UNIT_WORDS.__contains__, text[max(end - _REACH, 0) : end].split()[-2:]))


def _in_form(said: str, form: Rule | None, ending: str) -> str:
    if form is None:
        return inflect(said, ending)
    if form.say == APART:
        return f"{said} {ending}"
    name, _, added = form.say.partition("+")
    return formed(said, name) + added + ending


def _unit(number: Number, said: str, earlier: tuple[str, ...]) -> str:
    """What is said first, less the words that already stand before it: අංශක 32°."""
    if number.currency and said.startswith((terms.CENTS, *terms.SMALL_CHANGE.values())):
        return ""
    half = number.half * ("am/pm" not in number.kinds)
    return " ".join([part for part in f"{half} {number.unit}".split() if part not in earlier])


def _said(known: _Known, sign: str, earlier: tuple[str, ...], neighbours: Fits) -> _Said:
    first, number, written = rules().first, known.number, known.written
    reading = first("reading", neighbours & written)
    if (say := reading.say if reading else "number") == AS_LETTERS:
        return None
    dash = first("dash", neighbours & written) if sign == "-" else None
    form = None if say in _FORM_STAYS else first("form", neighbours & (written | _READ_AS[say]))
    bare = READINGS[say](number) if say in READINGS else say.strip(QUOTE)
    minus = sign == "−" or (dash is not None and dash.say == AS_MINUS)
    said = _in_form(f"{MINUS} {bare}" if minus else bare, form, number.ending)
    if (number.unit or number.half) and (unit := _unit(number, bare, earlier)):
        said = f"{unit} {said}"
    if sign in terms.SIGNS:
        said = terms.SIGNS[sign].format(said)
    return said, (dash, reading, form)


def _known(match: re.Match[str], lead: _Lead) -> _Known:
    if len(_NUMBERS) > _MOST_KEPT:
        _NUMBERS.clear()
    number = number_in(match, lead.currency, bracketed=lead.bracketed)
    written = rules().fitting("written", number.kinds)
    known = _Known(number, written, (written | _BY_READING) & _ENDINGS[number.ending], {})
    _NUMBERS[match[0], lead.currency, lead.bracketed] = known
    return known


def _remembered(match: re.Match[str], lead: _Lead, earlier: tuple[str, ...], before: Fits) -> _Said:
    known = _NUMBERS.get((match[0], lead.currency, lead.bracketed)) or _known(match, lead)
    key = lead.sign, earlier, known.wanted & before & _AFTER[match["after"]]
    if key not in known.said:
        known.said[key] = _said(known, *key)
    return known.said[key]


def form_before(value: int, word: str) -> str:
    """The form, such as `stem`, that a whole number takes before a word."""
    written = rules().fitting("written", whole_kinds(str(value)))
    form = rules().first("form", written & _BEFORE[""] & _ENDINGS[""] & _AFTER[word])
    return form.say if form else "name"


def _is_in_latin_token(text: str, start: int, match: re.Match[str], lead: _Lead) -> bool:
    """Whether the number is part of a code or an address, such as T20 or a.lk/5, which `latin` reads."""
    begin, end = match.span()
    if not lead.currency and _is_latin(text[max(begin - 2, 0) : begin]):
        return True
    rest = _TOKEN_END(text, end)
    assert rest
    if _has_latin(rest[0][:1]) and text[end - 1].isascii():
        return True
    token = text[begin if text[begin - 1 : begin] == " " else start : rest.end()]
    return bool(_has_latin(token) and re.search(latin.ADDRESS, token))


def say_numbers(text: str, rewrites: list[Rewrite] | None = None, *, beside_latin: bool = False) -> str:
    """The text with its numbers in words. Unless `beside_latin`, those in codes and addresses stay."""
    pieces: list[str] = []
    done = place = before = 0
    while found := _next_number(text, place):
        begin = found.start()
        mark = begin and text[begin - 1] in ".+" and match_number(text, begin - 1)
        if not (match := mark or match_number(text, begin)):
            place = begin + 1
            continue
        begin, place = match.span()
        start, lead = _token_before(text, begin)
        near_latin = not beside_latin and _has_latin(text, start, place + _REACH)
        if near_latin and _is_in_latin_token(text, start, match, lead):
            continue
        word = lead.word
        if lead.open and start and text[start - 1] == " " and "\n" not in text[start:begin]:
            earlier = _token_before(text, start)[1]
            word = earlier.word or earlier.currency
        begin = max(begin - lead.width, done)
        gap = text[done:begin]
        linked = pieces and len(gap) < 10 and gap.strip(" ,-–") in terms.LINKS
        before = before | _BEFORE[word] if linked else _BEFORE[word]
        has_unit = lead.currency or match["unit"] or match["rupees"] or match["half"] or match["pair"]
        units = _unit_words_before(text, begin) if has_unit and word in _UNIT_WORDS else ()
        if not (reading := _remembered(match, lead, units, before)):
            continue
        said, chosen = reading
        if rewrites is not None:
            names = ", ".join(rule.name for rule in chosen if rule)
            rewrites.append(Rewrite(text[begin:place].strip(), said, names or "number"))
        said += match["close"] or ""
        if match["after"] and said.endswith(STEMS[2]):  # දෙ is no word by itself
            place += text[place] == " "
        elif is_in_word(text, place):
            said += " "
        pieces += [gap, " " * bool(begin and is_in_word(text, begin - 1)), said]
        done = place
    return "".join([*pieces, text[done:]]) if pieces else text
