"""The ways in which each part of an English word may be spelt in Sinhala, as sounds (`sounds.py`).

The first way listed is a starting guess. How likely each really is, `mining.py` learns.
"""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from .dictionary import VOWELS, Alignment

_END = "#"


class Slot(NamedTuple):
    """A phone, or a silent letter that Sinhala may write, with what is known of its place."""

    phone: str
    """`-` for a silent letter."""
    letters: str
    """Its letter, and the silent vowel letters after it."""
    before: str
    after: str
    """The neighbouring phones, or `#` at an end of the word."""
    syllable: str
    """only, first, middle or last."""
    rest: str
    """The next letters."""
    in_name: bool


class Slots(NamedTuple):
    """One pronunciation of a word."""

    slots: tuple[Slot, ...]
    places: tuple[int, ...]
    """Where in the word each slot's letter is."""


_V = f"(?:{'|'.join(sorted(VOWELS))})"
_RULES = f"""
    -     r     AA|AO|OH  .        .       e?s?#   ර -
    -     r     AA|AO|OH  .        .       .       - ර
    -     r     EH|IH|IY  .        .       .       ර
    -     r     .         .        .       e?s?#   ර / -
    -     r     .         .        last    [dt].*  - ර
    -     r     .         .        .       .       ර -
    -     l     L         {_V}     .       .       - ල
    -     [nmptb] N|M|P|T|B {_V}   .       .       - / =
    -     [lhbdt] {_V}|M  .        .       .       - / =
    -     g     NG        {_V}     .       .       ග -
    -     g     NG        .        .       .       - ග
    AA    o.*   .         .        .       .       ඔ / ඕ ආ
    AA    .     .         .        .       r.*     ආ / අ
    AA    a     W         .        .       .       ඔ / ආ අ
    AA    .     .         .        .       .       ආ / අ ඇ ඈ
    AE    .     .         D|G      only    .       ඈ ඇ / ආ අ
    AE    .     .         N|M|NG   only    .       ඈ ඇ / ආ අ
    AE    .     .         N|M      last    .       ඈ ඇ / ආ අ
    AE    .     .         .        .       .       ඇ ඈ / අ ආ
    AH    o.*   .         .        .       .       අ / ඔ
    AH    .     .         .        .       .       අ / උ
    AO    o     .         S|F|NG|G .       [^r].*  ඔ / ඕ
    AO    [eo]?u .         R        .       .       උ
    AO    .     .         R        .       .       ඕ ඔ
    AO    a.*   .         .        .       .       ඕ / ඔ ආ අවඋ
    AO    .     .         .        .       .       ඕ / ඔ
    OH    a.*   .         .        .       .       ඔ ඕ / ආ අ ඇ
    OH    .     .         .        .       .       ඔ / ඕ අ
    AW    .     .         {_V}     .       .       අව
    AW    .     .         #|Z      .       .       අව / අවඋ ඖ
    AW    .     .         .        .       .       අවඋ / අව ඖ
    AY    .     .         {_V}     .       .       අය / අයඉය ඉය
    AY    .     .         .        .       .       අයඉ / ආයඉ ඉ ඓ
    OY    .     .         {_V}     .       .       ඔය / ඕය
    OY    .     .         .        .       .       ඔයඉ / ඕයඉ
    EH    .     .         AX       .       .       එ
    EH    a.*   .         .        .       .       එ / ඇ ඒ අ
    EH    .     .         .        .       .       එ / ඒ ඇ
    EY    .     .         {_V}     .       .       ඒ එ
    EY    .     .         .        .       .       ඒ / එ එයඉ ආ අ ඇ
    IH|IY .     .         {_V}     .       .       ඉ / ඊ එ
    IH|IY ee    .         #        .       .       ඊ
    IH|IY .     .         #        only    .       ඊ
    IH|IY .     .         #        .       .       ඉ / ඊ ඒ
    IH|AX i?a   .         JH       last    .       ඒ
    IH    a.*   .         .        .       .       ඒ එ අ ඉ
    IH    e     .         T|D|S|Z  last    .       අ එ ඉ
    IH    e     R|B|D     .        first   .       ඉ එ / ඊ
    IH    e     .         .        .       .       එ ඉ අ / ඊ
    IH    .     .         .        only    .       ඉ
    IH    .     .         NG       .       .       ඉ
    IH    .     .         .        .       .       ඉ / ඊ
    IY    ie    .         Z        last    .       ඊ ඉ
    IY    y|ie  .         .        middle|last .   ඉ ඊ
    IY    i     .         .        .       .       ඉ ඊ
    IY    e     .         .        first|middle .  ඊ ඉ එ / ඒ
    IY    .     .         .        .       .       ඊ / ඉ එ ඒ
    OW    .     .         .        only|last .     ඕ / ඔ
    OW    o     .         .        middle  .       ඔ ඕ
    OW    .     .         .        .       .       ඕ ඔ
    UH    .     .         .        .       .       උ / ඌ
    UW    .*w   Y         .        .       .       ව
    UW    .     Y         #        only    .       ඌ උ
    UW    .     Y         .        .       .       උ ඌ
    UW    .     .         {_V}     .       .       උ / ඌ
    UW    u     .         .        first|middle .  උ ඌ ඉයඋ
    UW    u.*   N|D|T     .        .       .       ඉයඋ ඌ උ
    UW    ew    N|D|T     .        .       .       ඉව ඌ
    UW    .     .         .        .       .       ඌ උ
    AX    .     EH        .        .       .       ආ අ
    AX    .*a   .         #        .       h?#     ආ / අ
    AX    a     .         Z        last    s#      ආ අ
    AX    m     M         K        first   .       ඇ
    AX    [lmn] .         .        .       .       අ - / ඉ
    AX    r     .         .        .       .       අ
    AX    u     Y         .        .       .       උ අ
    AX    .     .         .        only    r.*     අ / ඕ එ ඒ උ
    AX    .     .         .        .       r[^aeiouy].*  අ / ඕ ඔ ආ එ ඒ උ
    AX    a     #         .        .       .       අ ඇ එ / ආ
    AX    a     .         T        last    te.*    ඒ අ
    AX    a.*   .         .        .       .       අ ඇ එ / ආ ඉ
    AX    e     .         .        first   .       එ ඉ අ
    AX    e     .         R|N|M|L|S|T|D|Z . .      අ එ / ඉ -
    AX    e.*   .         .        .       .       එ අ ඉ
    AX    [iy]  .         .        .       .       ඉ අ
    AX    o     .         .        last    .       අ ඔ / ඕ
    AX    o     .         .        .       .       ඔ අ / ඕ
    AX    u     F         L        .       .       උ අ
    AX    .     .         .        only    .       අ / උ
    AX    .     .         .        .       .       අ උ ඉයඅ ඔ
    Y     .     #|{_V}    .        .       .       ය
    Y     .*w   .         UW       .       .       ඉ
    Y     .     .         UW       .       ew.*    ඉ
    Y     .     CH|JH|SH|ZH|R .    .       .       - / ඉය
    Y     .     S|Z       UW|UH    .       .       - ඉය
    Y     u     L         UW       first   .       - ඉය
    Y     .     .         .        .       .       ඉය / ය -
    NG    .     .         K|G      .       .       න ං
    NG    .     IH        .        middle|last .   න ං
    NG    .     .         .        .       .       ං න
    G     x     .         .        .       .       ක ග
    T     d     .         .        .       .       ඩ
    T     .     .         .        .       .       ට / ත
    D     .     .         .        .       .       ඩ / ද
    TH    .     .         .        .       .       ත / ථ
    DH    .     .         .        .       .       ද ත
    SH    .     .         .        .       .       ෂ / ශ ස
    ZH    g.*   .         .        .       .       ජ ෂ
    ZH    .     .         .        .       .       ෂ / ශ ස ජ
    CH    t.*   .         .        .       u.*     ච ටඉය
    JH    d.*   .         .        .       u.*     ඩඉය ජ
    V     f.*   .         .        .       .       ෆ
"""
"""Patterns for a slot's fields, then its ways. `.` is anything, `-` nothing, `=` the letter's own sound.

Ways after `/` are for names alone, which often come by their letters or from another language. In a common
word they would mostly find some other word. The first row that fits is used, and a consonant that none fits
has the one sound below.
"""
_CONSONANTS = dict(
    pair.split(":")
    for pair in "B:බ CH:ච D:ඩ F:ෆ G:ග H:හ HH:හ JH:ජ K:ක L:ල M:ම N:න P:ප R:ර S:ස T:ට V:ව W:ව Z:ස".split()  # noqa: SIM905
)
_FIELDS = len(Slot._fields) - 1
_GLIDES = dict.fromkeys(["IH", "IY", "EH", "EY"], "ය") | dict.fromkeys(["UH", "UW", "OW", "AO"], "ව")
_SILENT_VOWELS = re.compile("[aeiouyw]*").match


@cache
def _rules(phone: str) -> list[tuple[re.Pattern[str], list[str]]]:
    rows = [row.split() for row in _RULES.strip().splitlines()]

    def pattern(cells: list[str]) -> re.Pattern[str]:
        return re.compile("\n".join(".*" if cell == "." else f"(?:{cell})" for cell in cells))

    return [(pattern(row[1:_FIELDS]), row[_FIELDS:]) for row in rows if phone in row[0].split("|")]


@cache
def ways(slot: Slot) -> tuple[str, ...]:
    """The sounds that may be written for a slot."""
    place = "\n".join((slot.letters, slot.before, slot.after, slot.syllable, slot.rest))
    listed = next((row for pattern, row in _rules(slot.phone) if pattern.fullmatch(place)), None)
    if listed is None:
        return (_CONSONANTS.get(slot.phone, ""),)
    if "/" in listed:
        cut = listed.index("/")
        listed = listed[:cut] + listed[cut + 1 :] * slot.in_name
    glide = _GLIDES.get(slot.before, "") if slot.phone in VOWELS else ""
    own = _CONSONANTS.get(slot.letters[0].upper(), "")
    return tuple({"-": "", "=": own}.get(way, glide + way) for way in listed)


def _placed(word: str, alignment: Alignment, is_name: bool) -> Iterator[tuple[Slot, int]]:
    flat = [_END, *(phone for phones in alignment for phone in phones), _END]
    syllables = sum(phone in VOWELS for phone in flat)
    silent = "".join("." if phones else letter for letter, phones in zip(word, alignment, strict=True))
    done = vowels = 0
    for place, (letter, phones) in enumerate(zip(word, alignment, strict=True)):
        letters = letter
        if letter in "aeiouy" and (run := _SILENT_VOWELS(silent, place + 1)):
            letters += run[0]
        rest = f"{word[place + len(letters) :]}{_END}"[:3]
        unsaid_r = letter == "r" and "R" not in phones and word[place - 1] != "r" and flat[done + 1] != "R"
        for phone in (*phones, "-") if unsaid_r or not (phones or letter in "aeiouyr") else phones:
            vowels += phone in VOWELS
            syllable = (
                "only"
                if syllables < 2
                else "first"
                if vowels < 2
                else "last"
                if vowels == syllables
                else "middle"
            )
            before = flat[done]
            done += phone != "-"
            yield Slot(phone, letters, before, flat[done + 1], syllable, rest, is_name), place


def slots(word: str, alignment: Alignment, is_name: bool) -> Slots:
    """The slots of one pronunciation."""
    return Slots(*zip(*_placed(word, alignment, is_name), strict=True))
