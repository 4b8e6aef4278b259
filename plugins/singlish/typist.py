"""Sinhala words typed as in chat, to teach the channel. The rules and their shares are model-written."""

import random
import re

from ..sinhala.script import CONSONANT, JOINER, SIGN, VIRAMA

_INHERENT = "අ"
_WAYS = """
    අ a:1 | ආා a:30 aa:2 | ඇැ a:12 e:7 ae:1 | ඈෑ a:12 e:6 aa:2 ae:2 ee:1 | ඉි i:1 | ඊී i:14 ee:5 ii:1 e:1
    උු u:1 | ඌූ u:16 uu:2 oo:2 | එෙ e:1 | ඒේ e:30 ee:1 | ඔො o:1 | ඕෝ o:30 oo:1 | ඓෛ ai:1 | ඖෞ au:3 aw:1 ou:1
    ඍෘෲ ru:1 | ං n:15 ng:3 m:1 | ඃ h:1 | ක k:1 | ඛ k:3 kh:1 | ග g:1 | ඝ g:3 gh:1 | ඟ g:1 ng:1 | චඡ ch:20 c:1
    ජඣඦ j:1 | ඤ n:1 ny:1 gn:1 kn:1 | ඥ gn:1 | ටඨ t:1 | ඩඪ d:1 | ඬ d:1 nd:1 | ණනඞ n:1 | තථ th:12 t:1
    ද d:20 dh:1 | ධ d:3 dh:1 | ඳ d:1 nd:1 | පඵ p:1 | බ b:1 | භ b:3 bh:1 | ම m:1 | ඹ b:1 mb:1 | ය y:1 | ර r:1
    ලළ l:1 | ව w:7 v:1 | ශෂ sh:4 s:1 | ස s:1 | හ h:1 | ෆ f:1
    යි i:14 yi:4 y:1 | වු u:1 wu:2 w:1 | ව් w:10 v:1 u:2 wu:1 | ත්ත thth:5 tth:2 th:2 tt:1 | ච්ච chch:5 ch:3 cch:1
"""
"""Letters, and the ways to type each with their weights. The last row's are typed as a whole."""
_WHOLES = ("යි", "වු", "ව්", "ත්ත", "ච්ච")
_TYPED = {
    letter: [typed for way in ways for typed in [way.split(":")[0]] * int(way.split(":")[1])]
    for letters, *ways in map(str.split, re.split(r"[|\n]", _WAYS.strip()))
    for letter in ([letters] if letters in _WHOLES else letters)
}
_BARE = re.compile(f"{CONSONANT}(?!{SIGN}|{VIRAMA})")
_PIECE = re.compile(f"(?<=.)යි|වු|ව්(?![ව{JOINER}])|ත්ත|ච්ච|[^{VIRAMA}{JOINER}]")
_DROPPABLE = re.compile("(?<=[^aeiou])(?:a+|[eiou])(?![aeiou])")


def typed(word: str, chance: random.Random) -> str:
    """With all its vowels, but seldom their length."""
    pieces = _PIECE.findall(_BARE.sub(rf"\g<0>{_INHERENT}", word))
    return "".join(chance.choice(_TYPED.get(piece, [""])) for piece in pieces)


def clipped(letters: str, chance: random.Random, final_share: float) -> str:
    """Most a's inside a word are dropped, some other vowels, and this share of the a's that end one."""

    def drop(vowel: re.Match[str]) -> str:
        final = vowel.end() == len(vowel.string)
        share = (final_share if final else 0.8) if vowel[0][0] == "a" else (0.02 if final else 0.1)
        return "" if chance.random() < share else vowel[0]

    return _DROPPABLE.sub(drop, letters)
