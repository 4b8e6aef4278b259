"""Sinhala words in Latin letters, as the names of people and places are written: Nugegoda, Perera."""

import re
from collections.abc import Iterable, Iterator

from .sounds import sounds_of

_ROMAN = {
    sound: roman
    for roman, sounds in (
        pair.split(":")
        for pair in """
            a:අආඇඈ i:ඉඊ u:උඌ e:එඒ o:ඔඕ ai:ඓ au:ඖ ri:ඍ k:කඛ g:ගඝ ng:ඟ ch:චඡ j:ජඣ gn:ඤඥ t:ටඨ d:ඩඪද
            dh:ධ n:ණනංඞ nd:ඬඳ th:තථ p:පඵ b:බ bh:භ m:ම mb:ඹ y:ය r:ර l:ලළ w:ව sh:ශෂ s:ස h:හඃ f:ෆ
        """.split()  # noqa: SIM905
    )
    for sound in sounds
}
_SAME = {"aa": "a", "ae": "a", "ee": "i", "ii": "i", "oo": "u", "uu": "u", "v": "w", "ck": "k", "x": "ks"}
_SAME |= {"ngh": "nh", "dh": "d", "bh": "b", "kh": "k", "gh": "g", "ph": "p"}
_EVEN = re.compile("|".join(_SAME)).sub
_LOOSE = re.compile(r"(?<=[ts])h|(?<=[aeiou])y(?=i)").sub
_OLD_SPELLING = [
    (re.compile(pattern).sub, result)
    for pattern, result in (
        ("^abey(?![aeiou])", "abe"),
        ("naike", "nayaka"),
        ("(?<=[^aeiou])e$", "a"),
        (r"([^aeiou])\1", r"\1"),
        ("(?<=...)e", "a"),
    )
]
"""Surnames keep an older spelling, with e for the schwa: Senanayake, Jayawardene, Wickremesinghe."""
_SHORTEST_SURNAME = 8
_RARER = 30
"""A word this many times further down the list than one with its loose key is taken for a misspelling."""
_LOOSE_MARK = "~"
"""Starts a key in which t and th are the same, as are s and sh."""


def _keys(word: str) -> tuple[str, str]:
    """What the ways of romanising one word share: a close key and a loose one."""
    close = _EVEN(lambda match: _SAME[match[0]], word)
    return close, _LOOSE_MARK + _LOOSE("", close)


def lookups(word: str) -> Iterator[str]:
    """The keys under which to look for a word in lower case, the best first."""
    yield from _keys(word)
    if len(word) >= _SHORTEST_SURNAME:
        for substitute, result in _OLD_SPELLING:
            if word != (word := substitute(result, word)):
                yield _keys(word)[1]


def usual(word: str) -> str:
    """A word in the letters that `examples` uses, where it has others."""
    for other, letters in (
        ("v", "w"),
        ("ck", "k"),
        ("x", "ks"),
        ("q", "k"),
        ("z", "s"),
        ("ee", "i"),
        ("oo", "u"),
    ):
        word = word.replace(other, letters)
    return re.sub("c(?!h)", "k", word)


def _romanisations(sounds: str) -> Iterator[list[str]]:
    """The usual letters for each sound. ඇ is written a or e: Kandana, Kurunegala."""
    for variant in dict.fromkeys([sounds, re.sub("[ඇඈ]", "එ", sounds)]):
        if len(variant) > 2 and all(sound in _ROMAN for sound in variant):
            yield [_ROMAN[sound] for sound in variant]


def index(words: Iterable[str]) -> dict[str, str]:
    """The words, the commonest first, by their keys. A close key is left out if the loose one will do."""
    table: dict[str, str] = {}
    ranks: dict[str, int] = {}
    for rank, word in enumerate(words, _RARER):
        for letters in _romanisations(sounds_of(word)):
            close, loose = _keys("".join(letters))
            is_rival = table.setdefault(loose, word) != word and rank < _RARER * ranks[loose]
            if is_rival and close not in ranks:
                table[close] = word
            ranks.setdefault(loose, rank)
            ranks.setdefault(close, rank)
    return table


def examples(words: Iterable[str]) -> dict[str, list[str]]:
    """Sinhala words romanised, each with the sounds of each of its Latin letters."""
    found: dict[str, list[str]] = {}
    for sounds in map(sounds_of, words):
        for letters in _romanisations(sounds):
            pairs = zip(sounds, letters, strict=True)
            found.setdefault(
                "".join(letters), [said for sound, run in pairs for said in [sound, *[""] * (len(run) - 1)]]
            )
    return found
