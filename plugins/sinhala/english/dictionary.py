"""English pronunciations for the build, aligned with their letters.

Phones are ARPAbet, with AX for the schwa and OH for the British short o. No r is kept unless a vowel follows.
"""

import math
import re
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import pairwise

from rapidfuzz.distance import Levenshtein

from ....lexicons.english import english_phones
from ....lexicons.phones import Phones

Alignment = tuple[Phones, ...]
"""The phones of each letter."""


def _table(text: str) -> dict[str, list[str]]:
    return {key: values for key, *values in (cell.split() for cell in re.split(r"[|\n]", text.strip()))}


_IPA = {
    symbol.replace("+", " "): phone.replace("+", " ")
    for phone, symbols in _table("""
        AA ɑː ɑ aː | AE æ a æː | AH ʌ | AO ɔː ɔ | OH ɒ | EH ɛ e | IH ɪ | IY iː i ɪː | UH ʊ | UW uː u
        AX ə ɜː ɜ əː | ER ɚ ɝ ɝː | EH+AX ɛː | EY e+ɪ ɛ+ɪ eː | AY a+ɪ ʌ+ɪ ɑ+ɪ | OY ɔ+ɪ o+ɪ | AW a+ʊ æ+ʊ
        OW ə+ʊ o+ʊ ɒ+ʊ oː o | B b | CH t͡ʃ t+ʃ | D d | DH ð | F f | G ɡ | HH h | JH d͡ʒ d+ʒ | K k | L l ɫ
        M m | N n | NG ŋ | P p | R ɹ | S s | SH ʃ | T t ʔ | TH θ | V v | W w ʍ | Y j | Z z | ZH ʒ
        AX+L l̩ | AX+M m̩ | AX+N n̩""").items()
    for symbol in symbols
}
_SYMBOL = re.compile(f"(?:{'|'.join(sorted(_IPA, key=len, reverse=True))})(?!\\S)").sub
VOWELS = frozenset("AA AE AH AO AW AX AY EH EY IH IY OH OW OY UH UW".split())  # noqa: SIM905
_NO_VOWEL = f"(?! (?:{'|'.join(sorted(VOWELS))}))"
_NON_RHOTIC = [
    (re.compile(pattern).sub, result)
    for pattern, result in (
        ("ER( R)?", "AX R"),
        (rf"(EH|IH|IY|UH) R\b{_NO_VOWEL}", r"\1 AX"),
        (rf" R\b{_NO_VOWEL}", ""),
        (rf"\b([BDFKPSTVZ]H?) ([LN])\b{_NO_VOWEL}", r"\1 AX \2"),
        ("(JH|CH|ZH|Y) (?:UW|AX) W ", r"\1 UW "),
        ("EH AX R", "EY R"),
        ("IH AX R", "IY R"),
        ("UH AX R", "UW R"),
    )
]
_ANY_VOWEL = sorted(VOWELS)
_CONSONANTS = _table("""
    b B | c K S CH SH | d D JH T | f F V | g G JH ZH F K | h HH | j JH Y HH ZH | k K | l L AX+L
    m M AX+M M+AX | n N NG AX+N | p P F V | q K | r R AX AX+R | s S Z SH ZH IH+Z | t T TH DH SH CH
    v V F | w W V | x K+S G+Z K+SH Z EH+K+S | z Z S ZH T+S""")
_SAYS = {
    letter: {tuple(phones.split("+")): cost for phones, cost in options.items()}
    for letter, options in (
        {
            letter: {phones: 0.5 * phones.count("+") for phones in options}
            for letter, options in _CONSONANTS.items()
        }
        | {
            letter: dict.fromkeys(_ANY_VOWEL, 0.0)
            | dict.fromkeys([f"{glide}+{vowel}" for glide in glides for vowel in _ANY_VOWEL], 1.0)
            | dict.fromkeys(glides, 0.2)
            | {f"{vowel}+AX": 1.5 for vowel in _ANY_VOWEL}
            for letter, glides in {"a": "", "e": "Y", "i": "Y", "o": "W", "u": "YW", "y": "Y"}.items()
        }
    ).items()
}
"""What each letter may stand for, at what cost."""
_ENDINGS = ("s", "es", "d", "ed", "ing", "r", "er", "rs", "ers", "ly", "ment")


def _non_rhotic(phones: str) -> Phones:
    for substitute, result in _NON_RHOTIC:
        phones = substitute(result, phones)
    return tuple(phones.split())


def from_ipa(ipa: str) -> Phones:
    """A row of the British lexicon in this module's phones."""
    return _non_rhotic(_SYMBOL(lambda match: _IPA[match[0]], ipa.replace("\u032f", "")))


@cache
def _american(word: str) -> Phones:
    return _non_rhotic(" ".join(english_phones(word)).replace("AH", "AX"))


def align(word: str, phones: Phones) -> Alignment | None:
    """The cheapest way to share the phones among the letters. Of two that could, the first letter speaks."""
    paths: dict[int, tuple[float, Alignment]] = {0: (0.0, ())}
    for place, letter in enumerate(word):
        says, silence = _SAYS[letter], (0.8 if letter == "e" else 1) - place / 100
        reached = {done: (cost + silence, (*path, ())) for done, (cost, path) in paths.items()}
        for done, (cost, path) in paths.items():
            for end in range(done + 1, min(done + (3 if letter == "x" else 2), len(phones)) + 1):
                total = cost + says.get(phones[done:end], math.inf)
                if total < (reached[end][0] if end in reached else math.inf):
                    reached[end] = total, (*path, phones[done:end])
        cheapest = min(reached.values())[0]
        paths = {done: path for done, path in reached.items() if path[0] < cheapest + 2.5}
    return paths[len(phones)][1] if len(phones) in paths else None


def _strangeness(phones: Phones, american: Phones) -> float:
    """The lexicon lists dialects unmarked. The standard form is near the American one, but for class and new.

    Sri Lankans keep the syllables that are written, as in "personal", so a form gains by each that it has.
    """
    plain = [{"AH": "AX", "OH": "AA"}.get(phone, phone) for phone in phones]
    distance = Levenshtein.distance(plain, american) if american else 0
    british = ("AA" in phones and "AE" in american) + ("Y" in phones) + ("OH" in phones) / 2
    syllables = sum(now in VOWELS and before not in VOWELS for before, now in pairwise(("", *phones)))
    return distance - 1.1 * (british + syllables)


def _through_stem(word: str, british: dict[str, list[Phones]]) -> Iterator[Phones]:
    """The British lexicon has few inflected forms, so the American one lends their endings."""
    whole = _american(word)
    for ending in filter(word.endswith, _ENDINGS):
        cut = word.removesuffix(ending)
        for stem in (cut, f"{cut}e", cut[:-1]):
            if stem in british and (start := _american(stem)) and whole[: len(start)] == start:
                yield from (phones + whole[len(start) :] for phones in british[stem])
                return


def pronunciations(word: str, british: dict[str, list[Phones]]) -> Iterable[Alignment]:
    """The word's pronunciations that fit its letters, the most standard first and the American last."""
    american = _american(word)
    listed = british.get(word) or _through_stem(word, british)
    ranked = sorted(listed, key=lambda phones: _strangeness(phones, american))
    if (
        ranked
        and ranked[0][-1:] in (("IY",), ("IH",), ("AX",))
        and american[-1:] in (("AY",), ("EY",), ("UW",))
    ):
        ranked.insert(0, american)  # the lexicon has only a weak form, as of "my"
    return filter(None, (align(word, phones) for phones in dict.fromkeys([*ranked, american]) if phones))
