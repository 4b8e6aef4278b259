"""Letters to phones by the eight schwa rules of the paper on Sinhala grapheme-to-phoneme conversion."""

from itertools import chain

from handa.lexicons.phones import Phones
from handa.plugins.memo import Memo
from handa.plugins.rewrite import Rewriter, rule_pass
from handa.plugins.sinhala import script
from handa.plugins.sinhala.phones import PHONES
from handa.plugins.sinhala.tags import aksharas

_CONSONANTS = [phone.ipa for phone in PHONES if not phone.is_vowel]

SETS = {
    "C": _CONSONANTS,
    "NotH": [phone for phone in _CONSONANTS if phone != "h"],
    "Closing": [phone for phone in _CONSONANTS if phone not in ("r", "b", "ɖ", "ʈ")],
    "BeforeH": ["a", "e", "æ", "o", "ə"],
    "RL": ["r", "l"],
    "Long": ["aː", "eː", "oː"],
    "MH": ["m", "h"],
    "UI": ["u", "i"],
}
_GLIDE_VOWELS = {"w": "u", "j": "i"}

PASSES = (
    rule_pass(
        "rule 1: the first syllable",
        "# s w [ ə ] = ə",
        "# k [ ə ] r = ə",
        "# C [ ə ] # = ə",
        "# C C * [ ə ] = a",
    ),
    rule_pass("rule 2: after a consonant and r", "C r [ ə ] h = a", "C r [ a ] NotH = ə"),
    rule_pass("rule 3: after a vowel and h", "BeforeH h [ ə ] = a"),
    rule_pass("rule 4: before two consonants", "[ ə ] C C = a"),
    rule_pass("rule 5: before the last consonant", "[ ə ] Closing # = a"),
    rule_pass("rule 6: before a final ji", "[ ə ] j i # = a"),
    rule_pass("rule 7: between k and ru or lu", "k [ ə ] RL u = a"),
    rule_pass(
        "rule 8: forms of kal",
        "k [ a ] l Long j = ə",
        "k [ a ] l e MH UI = ə",
        "k [ a l ə ] h UI = ə l e",
        "k [ a ] l ə = ə",
    ),
    rule_pass(
        "diphthongs",
        *(f"[ {p.parts[0]} {p.parts[1]} {_GLIDE_VOWELS[p.parts[1]]} ] = {p.ipa}" for p in PHONES if p.parts),
    ),
)
RULES = Rewriter((phone.ipa for phone in PHONES), SETS, PASSES)
SCHWA_RULES = Rewriter((phone.ipa for phone in PHONES), SETS, PASSES[:-1])
"""Without the diphthongs, so that every phone keeps its place."""

LETTERS = script.VOWELS | script.SIGNS | script.CONSONANTS | script.MARKS
_TAKE_A_VOWEL = set(script.CONSONANTS) - set(script.WITHOUT_INHERENT_VOWEL)


def akshara_phones(akshara: str) -> Phones:
    phones = tuple(phone for letter in akshara if letter in LETTERS for phone in LETTERS[letter].phones)
    return (*phones, script.INHERENT_VOWEL) if akshara in _TAKE_A_VOWEL else phones


_SOUNDS = Memo(akshara_phones)


def letter_phones(word: str) -> Phones:
    """Each letter's sounds, with ə after every bare consonant: what the rules start from."""
    return tuple(chain.from_iterable(map(_SOUNDS.__getitem__, aksharas(word))))
