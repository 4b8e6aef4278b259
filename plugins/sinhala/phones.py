"""The phones of Sinhala."""

import re
from collections.abc import Callable
from functools import partial
from itertools import pairwise

from ...lexicons.phones import Phones, parse_phone_table

PHONES = parse_phone_table(
    """
ə   ax   vowel short mid central                    ~ a
əː  axx  vowel long mid central                     ~ ə
a   a    vowel short low central                    ~ ə
aː  aa   vowel long low central                     ~ a
æ   ae   vowel short low front                      ~ e
æː  aee  vowel long low front                       ~ æ
i   i    vowel short high front                     ~ e
iː  ii   vowel long high front                      ~ i
u   u    vowel short high back round                ~ o
uː  uu   vowel long high back round                 ~ u
e   e    vowel short mid front                      ~ i
eː  ee   vowel long mid front                       ~ e
o   o    vowel short mid back round                 ~ u
oː  oo   vowel long mid back round                  ~ o
iu  iu   vowel diphthong high front                 = i w
eu  eu   vowel diphthong mid front                  = e w
æu  aeu  vowel diphthong low front                  = æ w
ou  ou   vowel diphthong mid back round             = o w
au  au   vowel diphthong low central                = a w
ui  ui   vowel diphthong high back round            = u j
ei  ei   vowel diphthong mid front                  = e j
æi  aei  vowel diphthong low front                  = æ j
oi  oi   vowel diphthong mid back round             = o j
ai  ai   vowel diphthong low central                = a j
k   k    consonant stop velar                       ~ g
g   g    consonant stop velar voiced                ~ k
ŋ   ng   consonant nasal velar voiced               ~ n
ᵑg  ngg  consonant stop velar voiced prenasal       ~ ŋ g
c   ch   consonant affricate palatal                ~ ʃ
ɟ   jh   consonant affricate palatal voiced         ~ c
ɲ   ny   consonant nasal palatal voiced             ~ n j
ᶮɟ  njh  consonant affricate palatal voiced prenasal ~ n ɟ
ʈ   tt   consonant stop retroflex                   ~ t
ɖ   dd   consonant stop retroflex voiced            ~ d
ⁿɖ  ndd  consonant stop retroflex voiced prenasal   ~ n ɖ
t   t    consonant stop dental                      ~ d
d   d    consonant stop dental voiced               ~ t
ⁿd  nd   consonant stop dental voiced prenasal      ~ n d
n   n    consonant nasal alveolar voiced            ~ m
p   p    consonant stop labial                      ~ b
b   b    consonant stop labial voiced               ~ p
ᵐb  mb   consonant stop labial voiced prenasal      ~ m b
m   m    consonant nasal labial voiced              ~ n
j   y    consonant glide palatal voiced             ~ i
r   r    consonant liquid alveolar voiced           ~ l
l   l    consonant liquid lateral alveolar voiced   ~ r
w   w    consonant glide labial voiced              ~ u
ʃ   sh   consonant fricative palatal                ~ s
s   s    consonant fricative alveolar               ~ ʃ
h   h    consonant fricative glottal                ~ k
f   f    consonant fricative labial                 ~ p
""",
    standard="""t>t̪ d>d̪ ⁿd>ⁿd̪ c>t͡ʃ ɟ>d͡ʒ ᶮɟ>ᶮd͡ʒ g>ɡ ᵑg>ᵑɡ w>ʋ
        iu>iu̯ eu>eu̯ æu>æu̯ ou>ou̯ au>au̯ ui>ui̯ ei>ei̯ æi>æi̯ oi>oi̯ ai>ai̯""",
    variants="""y>j v>w ɾ>r ɹ>r ɦ>h ɸ>f ɕ>ʃ ʂ>ʃ ɳ>n ɭ>l ɱ>m tɕ>c dʑ>ɟ ⁿdʑ>ᶮɟ cç>c ɟʝ>ɟ
        ɑ>a ɑː>aː ɐ>a ɐː>aː ʌ>a ɪ>i ɪː>iː ʊ>u ʊː>uː ɛ>e ɛː>eː ɔ>o ɔː>oː ɜː>əː
        i̯>j ɪ̯>j u̯>w ʊ̯>w aɪ>ai aʊ>au eɪ>ei oʊ>ou ɔɪ>oi ɑi>ai ɑu>au""",
)

_DIPHTHONGS = {phone.parts: phone.ipa for phone in PHONES if phone.parts}
KEEPS_GLIDE = {
    glide: frozenset([glide, "j", *(phone.ipa for phone in PHONES if phone.is_vowel)]) for glide in "jw"
}
"""Before these, a glide starts a syllable or is doubled, and so is no part of a diphthong."""


def _joiner(glide: str) -> Callable[[str], str]:
    """A diphthong is spelt as its vowel and an i or u, which takes the place of the glide and its space."""
    endings = {vowel: ipa.removeprefix(vowel) for (vowel, last), ipa in _DIPHTHONGS.items() if last == glide}
    (ending,) = set(endings.values())
    pattern = f" {glide}(?<= [{''.join(endings)}] {glide})(?= )(?! (?:{'|'.join(KEEPS_GLIDE[glide])}) )"
    return partial(re.compile(pattern).sub, ending)


_JOINERS = list(map(_joiner, KEEPS_GLIDE))


def join_written_diphthongs(text: str) -> str:
    """In text that has one space on each side of every phone."""
    for join in _JOINERS:
        text = join(text)
    return text


def join_diphthongs(phones: Phones) -> Phones:
    """Each vowel and glide that make a diphthong, as one phone."""
    if _DIPHTHONGS.keys().isdisjoint(pairwise(phones)):
        return phones
    return tuple(join_written_diphthongs(f" {' '.join(phones)} ").split())
