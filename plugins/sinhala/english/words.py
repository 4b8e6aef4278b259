"""One word in Latin letters as Sri Lankans say it: from the tables, by its parts, or by a guess."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from functools import cache, lru_cache, partial
from itertools import pairwise
from typing import NamedTuple

from ....common.errors import HandaError
from . import names
from .guessing import guess, sinhala_odds
from .sounds import sounds_of, spelt, written
from .tables import BUNDLED, SortedTable, read_table

LOAN, COMMON, RARE, NAME, SPELT = "lcrns"
"""The kinds of row in the table of words."""
LONGEST_ACRONYM = 3
"""Capitals up to this long are spelt even if they could be said, unless they are a common word."""
_LONGEST_UNSAYABLE = 6
"""Up to this long, a word with a cluster that English lacks is an acronym, unless it may be a name."""
_SHORTEST_PART, _LONGEST_COMPOUND = 3, 30
_PREFIXES = "egitvx"
"""Letters that are said by their names before a word: ebook, tshirt."""

_ACRONYM, _NAME, _CONVENTION = "spelt acronym", "romanised Sinhala", "English by convention"
_DICTIONARY, _PARTS, _LETTER = "English dictionary", "English by its parts", "Latin letter"
_SOURCES = {LOAN: "English loan", COMMON: _DICTIONARY, RARE: _DICTIONARY, NAME: _NAME, SPELT: _ACRONYM}

_ONSET = "(?:[bcfgkps]l|[bcdfgkpt]r|[cgkpstwz]h|[cpst]hr|s[ckmnptw]|s[cpt]r|spl|sch|[dt]w|[^aeiou])"
_CODA = (
    "(?:[cgpst]h|ck|ght|[lr][dfkmpt]|r[bcgln]|m[bp]|n[cdgkt]|[nrt]ch|[cfpsx]t|s[kp]"
    "|ff|ll|ss|tt|zz|[^aeiouqj])s?"
)
pronounceable = re.compile(f"(?!.*(?:ii|uu))(?:{_ONSET}?[aeiouy]{{1,2}}(?:{_CODA})?)+(?<!iu)").fullmatch
"""Matches a short word in lower case that is made of English syllables."""
_VOWEL = re.compile("[aeiouy]").search
_ENDS_WELL = re.compile(f"[aeiouy](?:{_CODA})?$").search
_CAMEL = re.compile("[A-Z]{2,}s(?![a-z])|[A-Z]+(?![a-z])|[A-Z]?[a-z]+").findall
_STRETCHED = re.compile(r"([a-z])\1{2,}").sub
_PLAIN_LETTERS = str.maketrans(
    {
        "ß": "ss",
        "æ": "ae",
        "œ": "oe",
        "ø": "o",
        "đ": "d",
        "ð": "d",
        "þ": "th",
        "ł": "l",
        "ı": "i",
        "ŋ": "ng",
        "ħ": "h",
    }
    | {"ç": "s", "ñ": "ny", "š": "sh", "ś": "sh", "ṣ": "sh", "č": "ch", "ć": "ch", "ə": "a", "’": "'"}
)
_CLITICS = {"s": "ස්", "d": "ඩ්", "ll": "ල්", "m": "ම්", "re": "ර්", "t": "ට්", "ve": "ව්"}


class Reading(NamedTuple):
    """A word in Sinhala letters, and what decided it."""

    said: str
    source: str


_sorted = cache(partial(SortedTable, BUNDLED))
_whole = cache(partial(read_table, BUNDLED))


@cache
def conventions() -> dict[str, str]:
    """The editable table, which overrides the model. An acronym that is spelt has no value."""
    path, table = BUNDLED / "conventions.tsv", {}
    for number, row in enumerate(path.read_text("utf-8-sig").splitlines(), 1):
        word, _, said = row.strip().partition("\t")
        if word and word[0] != "#":
            if not said:
                raise HandaError(f"{path}:{number}: expected a word, a tab, and Sinhala or `spelt`")
            table[word] = "" if said == "spelt" else said
    return table


def _listed(key: str) -> Reading | None:
    if (said := conventions().get(key)) is not None:
        return Reading(said, _CONVENTION) if said else Reading(spelt(key), _ACRONYM)
    if row := _sorted("words").get(key):
        return Reading(row[2:] or spelt(key), _SOURCES[row[0]])
    return None


def _everyday(key: str) -> str:
    """A word that is well enough known to be sought inside another."""
    row = _sorted("words").get(key)
    return conventions().get(key) or (row[2:] if row[:1] in (LOAN, COMMON) else "")


def _plural(said: str) -> str:
    return written(sounds_of(said) + "අස") if said.endswith(("ස්", "ෂ්", "ශ්", "ච්", "ජ්")) else f"{said}ස්"


def _past(said: str) -> str:
    return written(sounds_of(said) + "අඩ") if said.endswith(("ට්", "ඩ්")) else f"{said}ඩ්"


def _participle(said: str) -> str:
    return written(sounds_of(said) + "ඉන")


def inflections(word: str) -> Iterator[tuple[str, Callable[[str], str]]]:
    """The stems of which a word may be a regular form, each with what makes that form in Sinhala letters."""
    for ending, inflect in (("s", _plural), ("es", _plural), ("ed", _past), ("ing", _participle)):
        if word.endswith(ending) and len(stem := word.removesuffix(ending)) >= _SHORTEST_PART:
            if ending in ("ed", "ing"):
                yield stem[:-1] if stem[-1] == stem[-2] else f"{stem}e", inflect
            if stem[-1] != "s" or ending != "s":
                yield stem, inflect


def _compound(word: str, most: int = 3) -> list[str]:
    """The fewest everyday words that make up this one, the first as long as can be."""
    cuts = range(len(word) - _SHORTEST_PART, _SHORTEST_PART - 1, -1)
    starts = [(said, word[cut:]) for cut in cuts if (said := _everyday(word[:cut]))]
    for said, rest in starts:
        if last := _everyday(rest):
            return [said, last]
    for said, rest in starts if most > 2 else ():
        if len(word) > 11 and (others := _compound(rest, most - 1)):
            return [said, *others]
    return []


def _joined(parts: list[str]) -> str:
    """As one word, except around a letter's name and before a vowel letter."""
    text = parts[0]
    for before, part in pairwise(parts):
        text += " " * (" " in before + part or part[0] <= "ඖ") + part
    return text


def _name(word: str) -> str:
    return next(filter(None, map(_sorted("names").get, names.lookups(word))), "")


def _guessed_english(word: str) -> Reading:
    return Reading(written(guess(word, _whole("english-rules"))) or spelt(word), "guessed as English")


def _unstretched(word: str) -> str:
    """The word behind sooo or goooood."""
    once, twice = _STRETCHED(r"\1", word), _STRETCHED(r"\1\1", word)
    if once == word or len(once) < 2:
        return ""
    first, second = (once, twice) if word[-1] == word[-2] else (twice, once)
    return _everyday(first) or _everyday(second)


def _with_letters(word: str) -> str:
    """An everyday word with letters that are said by their names: tshirt, chatgpt."""
    if word[0] in _PREFIXES and len(word) > 4 and (said := _everyday(word[1:])):
        return f"{spelt(word[0])} {said}"
    if len(word) > _LONGEST_UNSAYABLE and not _ENDS_WELL(word):
        for cut in (-2, -3):
            if not _VOWEL(word[cut:]) and (said := _everyday(word[:cut])):
                return f"{said} {spelt(word[cut:])}"
    return ""


def _unlisted(word: str, is_capitalised: bool = False) -> Reading:
    if said := _unstretched(word):
        return Reading(said, _DICTIONARY)
    if len(word) < LONGEST_ACRONYM or not _VOWEL(word):
        return Reading(spelt(word), _ACRONYM)
    if (len(word) > LONGEST_ACRONYM or pronounceable(word)) and (name := _name(word)):
        return Reading(name, _NAME)
    for stem, inflect in inflections(word):
        if (found := _listed(stem)) and found.source != _NAME:
            return Reading(inflect(found.said) if found.source != _ACRONYM else f"{found.said}ස්", _PARTS)
    if said := _with_letters(word):
        return Reading(said, _PARTS)
    is_sinhala = sinhala_odds(names.usual(word), _whole("origins")) > 0
    is_short = len(word) <= _LONGEST_UNSAYABLE
    may_be_name = len(word) > 4 and (is_sinhala or is_capitalised)
    if is_short and not may_be_name and not pronounceable(word):
        return Reading(spelt(word), _ACRONYM)
    if is_sinhala:
        return Reading(written(guess(names.usual(word), _whole("sinhala-rules"))), "guessed as Sinhala")
    if not is_short and len(word) <= _LONGEST_COMPOUND and (parts := _compound(word)):
        return Reading(_joined(parts), _PARTS)
    return _guessed_english(word)


def _capitals(word: str) -> Reading:
    key = word.lower()
    if word in conventions() or (len(word) <= LONGEST_ACRONYM and key not in conventions()):
        return _listed(word) or Reading(spelt(word), _ACRONYM)
    if len(word) <= _LONGEST_UNSAYABLE and not pronounceable(key) and not _everyday(key):
        return Reading(spelt(word), _ACRONYM)
    found = _listed(key)
    if len(word) == LONGEST_ACRONYM + 1 and (not found or found.source == _NAME):  # WADA is not වැඩ
        return _guessed_english(key)
    return found or _unlisted(key)


def _plain_letter(letter: str) -> str:
    plain = letter.lower().translate(_PLAIN_LETTERS)
    if not plain.isascii():  # its name has its plain form, as in LATIN SMALL LETTER B WITH HOOK
        base = re.match(r"LATIN .*?\b([A-Z])\b", unicodedata.name(letter, ""))
        plain = base[1].lower() if base else ""
    return plain.upper() if letter.isupper() else plain


def _plain(word: str) -> str:
    """Without accents. A last é is said, as in café."""
    return "".join(map(_plain_letter, re.sub("(?<=..)ée?$", "ay", unicodedata.normalize("NFKC", word))))


def _with_apostrophe(word: str) -> Reading | None:
    parts = re.findall("[A-Za-z]+", word)
    clitic = _CLITICS.get(parts[-1].lower(), "") if len(parts) > 1 else ""
    readings = [_letters(part) for part in (parts[:-1] if clitic else parts)]
    if not readings:
        return None
    said = _joined([reading.said for reading in readings])
    is_word = readings[-1].source not in (_ACRONYM, _LETTER)
    return Reading(_plural(said) if clitic == _CLITICS["s"] and is_word else said + clitic, _PARTS)


def _letters(word: str) -> Reading:
    key = word.lower()
    if len(word) == 1:
        return Reading(spelt(word), _LETTER)
    if word.isupper():
        return _capitals(word)
    if word[1:].islower():
        return _listed(key) or _unlisted(key, word[0].isupper())
    if word[-1] == "s" and word[:-1].isupper():
        return Reading(f"{_capitals(word[:-1]).said}ස්", _PARTS)
    if len(word) <= LONGEST_ACRONYM and key not in conventions():  # PhD, BSc
        return Reading(spelt(word), _ACRONYM)
    if (found := _listed(key)) and found.source != _NAME:
        return found
    return Reading(_joined([_letters(part).said for part in _CAMEL(word)]), _PARTS)


@lru_cache(20_000)
def read(word: str) -> Reading | None:
    """None if it has no letter that can be said."""
    if not word.isascii():
        bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", word))
        word = bare if bare.isascii() and _everyday(bare.lower()) else _plain(word)
    if word.isalpha():
        return _letters(word)
    said = conventions().get(word.lower())
    return Reading(said, _CONVENTION) if said else _with_apostrophe(word)


def common_words() -> dict[str, str]:
    """The commonest words and the conventions, in lower case, without the acronyms that are spelt."""
    keys = sorted({*_whole("commonest"), *(key for key in conventions() if key.isalpha() and key.islower())})
    return {key: found.said for key in keys if (found := _listed(key)) and found.source != _ACRONYM}
