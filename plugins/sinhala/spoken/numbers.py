"""The words for numbers, and how they are put together.

A number has two forms: its name, which ends a phrase (පහ), and its stem, which stands before another word
(පන් in පන්සිය). The tables are plain so that Scheme can be generated from them.
"""

import re
from functools import lru_cache


def _forms(table: str) -> dict[int, tuple[str, str]]:
    rows = (cell.split() for cell in re.split(r"[|\n]", table) if cell.strip())
    return {int(value): (name, stem) for value, name, stem in rows}


_FORMS = _forms("""
    0 බින්දුව බින්දුව | 1 එක එක් | 2 දෙක දෙ | 3 තුන තුන් | 4 හතර හාර | 5 පහ පන් | 6 හය හය | 7 හත හත්
    8 අට අට | 9 නවය නව | 10 දහය දස | 11 එකොළහ එකොළොස් | 12 දොළහ දොළොස් | 13 දහතුන දහතුන්
    14 දහහතර දහහතර | 15 පහළොව පහළොස් | 16 දහසය දහසය | 17 දහහත දහහත් | 18 දහඅට දහඅට | 19 දහනවය දහනව
    20 විස්ස විසි | 30 තිහ තිස් | 40 හතලිහ හතලිස් | 50 පනහ පනස් | 60 හැට හැට | 70 හැත්තෑව හැත්තෑ
    80 අසූව අසූ | 90 අනූව අනූ
    100 සියය සිය | 1000 දහස දහස් | 100000 ලක්ෂය ලක්ෂ | 10000000 කෝටිය කෝටි""")
NAMES = {value: name for value, (name, _) in _FORMS.items()}
STEMS = {value: stem for value, (_, stem) in _FORMS.items()}
SCALES = (10_000_000, 100_000, 1000, 100)
"""Crore, lakh, thousand and hundred. The stem of 1 to 9 is joined to them."""
ONE_BEFORE_HUNDRED = "එක"
ORDINAL_STEMS = STEMS | {4: "හතර", 5: "පස්"}
"""What stands before වන, and before දෙනා in a count of people."""
FIRST = "පළමු"
"""The ordinal stem of 1 itself; 21 and 101 have එක්."""
MINUS, PLUS, POINT, PERCENT, OVER = "ඍණ", "ධන", "දශම", "සියයට", "යට"
AND = "යි"
"""Joined to every part of a number but the last: හතරයි දශම පහ."""
LOCATIVE = "\u0dda"
"""The vowel sign that makes "in" or "of" a number: අට, අටේ."""
MOST_DIGITS = 14
"""A longer number is read digit by digit."""

FORMS = ("name", "stem", "count", "ordinal", "in")
"""What `formed` makes of 5: පහ, පස්, පන්, පස් (but පළමු of 1) and පහේ."""

_MORE = "[\u0d80-\u0dff]*"
ORDINAL_SUFFIX = f"(?:(?:වන|වැනි|වෙනි)(?:(?:දා|දට|දින|යා){_MORE}|ට|ය|ව)?|වැන්න{_MORE})"
_PEOPLE = f"දෙන[ාෙක]{_MORE}"
PLAIN_SUFFIX = "(?:ක්|කට|කින්|කද[ීි]|කගේ|කගෙන්|කිනි|කි|කුත්|ක|ට|ත්|යි|හි)(?:ම|ත්|ද|වත්|ව|යි?|ලු|නේ){0,2}"
_SPELT_OUT = "[නසහයවකටරත](?:ක්|කට?|කින්|ේ|ෙන්|ම)"
"""Some writers repeat the last letter of the number's name: 3නක්, 20සේ."""
SUFFIX = (
    f"(?:{ORDINAL_SUFFIX}|{_PEOPLE}|{PLAIN_SUFFIX}|දා(?:ට|ය|ත්|යින්)?|ද[ීි](?:ත්|ම|ය|ද)?|න්ම?|නුත්|යේ|ම|කු|වත්"
    f"|(?<=\\d){_SPELT_OUT})(?![\u0d80-\u0dff\u200d])"
)
"""A pattern for the endings that a written number may have."""
_is_spelt_out = re.compile(_SPELT_OUT).fullmatch
_JOINED = {"න්": "\u0dd9න්", "න්ම": "\u0dd9න්ම", "නුත්": "\u0dd9නුත්", "යේ": LOCATIVE}
_LAST_NAME = re.compile(f"(?:{'|'.join(NAMES.values())})$").search
_VALUES = {name: value for value, name in NAMES.items()}


def _parts(number: int, last: dict[int, str]) -> list[str]:
    """The words of a number, ending in one of `last`."""
    for scale in SCALES:
        if number >= scale:
            count, rest = divmod(number, scale)
            words = [ONE_BEFORE_HUNDRED] if (count, scale) == (1, 100) else _parts(count, STEMS)
            word = STEMS[scale] if rest else last[scale]
            if count % 10 and not 10 < count % 100 < 20:
                word = words.pop() + word
            return [*words, word, *(_parts(rest, last) if rest else ())]
    if number in last:
        return [last[number]]
    return [STEMS[number - number % 10], last[number % 10]]


@lru_cache(10_000)
def cardinal(number: int) -> str:
    """A whole number in words."""
    if number < 0:
        return f"{MINUS} {cardinal(-number)}"
    return NAMES.get(number) or " ".join(_parts(number, NAMES))


def listed(parts: list[str]) -> str:
    """The parts of an amount, joined by the suffix for "and"."""
    return f"{AND} ".join(parts)


def digit_names(digits: str) -> list[str]:
    """The name of each digit."""
    return [NAMES[int(digit)] for digit in digits]


def figure(written: str) -> str:
    """Digits with any commas and a decimal point. One leading zero in a pair, as in 05, is only padding."""
    whole, _, fraction = written.replace(",", "").replace(" ", "").partition(".")
    if len(whole) > MOST_DIGITS or (len(whole) > 2 and whole[0] == "0"):
        said = " ".join(digit_names(whole))
    else:
        said = cardinal(int(whole or 0))
    return f"{said}{AND} {POINT} {listed(digit_names(fraction))}" if fraction else said


def formed(said: str, form: str) -> str:
    """A spoken number with its last word in one of `FORMS`."""
    if form == "in":
        return said + LOCATIVE * ("ක" <= said[-1:] <= "ෆ")
    before, _, word = said.rpartition(" ")
    if form == "ordinal" and word == NAMES[1] and not before.endswith(tuple(STEMS.values())):
        return said.removesuffix(word) + FIRST
    if form == "name" or not (last := _LAST_NAME(said, said.rfind(" ") + 1)):
        return said
    return said[: last.start()] + (STEMS if form == "count" else ORDINAL_STEMS)[_VALUES[last[0]]]


def inflect(said: str, suffix: str) -> str:
    """A spoken number with one of the endings of `SUFFIX`, on the stem that the ending takes."""
    if not suffix or not "ක" <= said[-1:] <= "ෆ":
        return said + suffix
    if suffix.startswith("දා"):  # a day of the month is an ordinal
        suffix = "වැනි" + suffix
    if suffix.startswith(("වන", "වැන", "වෙනි")):
        return formed(said, "ordinal") + suffix
    if suffix.startswith("දෙන"):
        return formed(said, "stem") + suffix
    if suffix.startswith("ද"):
        return said + LOCATIVE + suffix
    if suffix[0] == said[-1] and _is_spelt_out(suffix):
        return said + suffix[1:]
    if suffix.startswith("හි"):
        return f"{said}\u0dd9{suffix}"
    return said + _JOINED.get(suffix, suffix)
