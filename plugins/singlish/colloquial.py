"""Readers' comments made into text that chat can be learnt from: standard spelling, and an English class."""

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise

from ..romanised.word_models import ENGLISH_WORD
from ..sinhala.language import Sinhala
from ..sinhala.script import VIRAMA

Sentences = list[list[str]]

_MENDS = [
    (re.compile(pattern).sub, standard)
    for pattern, standard in (
        ("^(?:උන|වුන|උණ(?=[ාේෙො]))(?=$|[ාේෙො]|ත්|ද$|ම$|ට$)", "වුණ"),
        ("^කල(?=[ාේෙ](?:ද|ට|ම|නම්|නේ|නෙ|ත්|ලු)?$|ොත්|ත්$)", "කළ"),
        ("^හොද", "හොඳ"),
        ("(?<=[ක-ෆ])වු$", "ව්"),
        ("^කව්(?=ද|රු)", "කවු"),
        ("නවාද$", "නවද"),
        ("^([නබ])ැ(?=$|න[ෙේ]$)", r"\1ෑ"),
        ("ෙ$", "ේ"),
        ("(?<=..)ො$", "ෝ"),
    )
]
"""Faults of whole families of words, whose rarer members no counts could settle: the past of වෙනවා and
of කරනවා, හොඳ, the glide, questions, and a last vowel written short as it is said."""
_PAST = re.compile("(..+)ුන([ාේ]|ොත්|ත්|ා?(?:[දටම]|නම්|නේ|ලු))")
"""ලැබුනා for ලැබුණා, if there is a verb ලැබෙනවා."""
_CLIPPED_VERB = re.compile("(?:ල|නව)$")
_EDITED_WEIGHT, _MARKED_WEIGHT = 8, 1.5
_MARKED = re.compile("[ණළඳඟඹඬ]")
"""Writers put the plain letter for one of these far more often than the reverse."""
_ARTICLES = frozenset(["එක", "එකේ", "එකක්", "එකට", "එකෙන්", "එකක", "එකකට"])
_NOT_A_NOUN = re.compile("(?:ත්|[ක-ෆුෙ]ක්|[ිෙ]න්|නම්)$")
"""Sinhala endings, after which එක is another word."""
PRONOUNS = ("ඒක", "ඒකේ", "ඒකෙන්", "ඒකට", "ඒකත්", "ඒකද", "ඒකයි", "ඒකම")
"""They are typed as the articles are, and do not follow an English noun."""
_NOUN_PHRASE = re.compile(f"(?:{ENGLISH_WORD} )+එක(?=(?:ේ|ට|ෙන්)?(?: |$))")
_LOAN_SHARE, _LOAN_TIMES = 0.12, 2


def standard_spellings(counts: Counter[str], edited: Mapping[str, int]) -> dict[str, str]:
    """Each word of `counts` in the spelling that edited text prefers."""

    def mended(word: str) -> str:
        for substitute, standard in _MENDS:
            word = substitute(standard, word)
        if (past := _PAST.fullmatch(word)) and f"{past[1]}ෙනවා" in counts:
            word = f"{past[1]}ුණ{past[2]}"
        # කරල for කරලා: the long form is the commoner, and edited text has little use for the short one.
        rare = counts[word] * (0.5 if _CLIPPED_VERB.search(word) else 0.04)
        return f"{word}ා" if counts[f"{word}ා"] > counts[word] > 0 and edited.get(word, 0) < rare else word

    spellings = {word: mended(word) for word in counts}
    votes: dict[str, float] = {}
    for word, spelling in spellings.items():
        trust = _MARKED_WEIGHT ** len(_MARKED.findall(spelling))
        votes[spelling] = votes.get(spelling, 0) + trust * (
            counts[word] + _EDITED_WEIGHT * edited.get(word, 0)
        )
    forms = Sinhala().standard_forms({word: vote for word, vote in votes.items() if word})
    return {word: forms.get(spelling) or spelling for word, spelling in spellings.items()}


def with_final_verbs(sentences: Sentences) -> Sentences:
    """ගත්ත is right before a noun. At a sentence's end, where ගත්තා is the commoner, it stands for that."""
    last = Counter(sentence[-1] for sentence in sentences if sentence)
    long = {word: f"{word}ා" for word, times in last.items() if last[f"{word}ා"] > times}
    return [[*sentence[:-1], long.get(sentence[-1], sentence[-1])] for sentence in sentences if sentence]


def english_loans(sentences: Sentences) -> set[str]:
    """English words in Sinhala letters: they end in a consonant and often take එක, as in බස් එකේ."""
    counts = Counter(word for sentence in sentences for word in sentence)
    before = Counter(word for sentence in sentences for word, then in pairwise(sentence) if then in _ARTICLES)
    return {
        word
        for word, times in before.items()
        if times >= max(_LOAN_TIMES, _LOAN_SHARE * counts[word])
        and word.endswith(VIRAMA)
        and not _NOT_A_NOUN.search(word)
    }


def with_english_class(sentences: Sentences, loans: set[str]) -> Sentences:
    """In every other sentence, the loans are given to the class."""
    return [
        [ENGLISH_WORD if word in loans else word for word in sentence] if place % 2 else sentence
        for place, sentence in enumerate(sentences)
    ]


def with_pronouns(sentences: Sentences) -> Sentences:
    """Also each sentence with ඒක for its "link එක", so that what follows does not speak for එක alone."""
    texts = [" ".join(sentence) for sentence in sentences]
    return sentences + [
        _NOUN_PHRASE.sub("ඒක", text).split(" ") for text in texts if _NOUN_PHRASE.search(text)
    ]


def most_like(sample: Sentences, sentences: Sentences, share: float) -> Sentences:
    """The share of sentences whose words are the most typical of the sample, by unigram cross-entropy."""
    own, general = (Counter(word for sentence in text for word in sentence) for text in (sample, sentences))
    scale = general.total() / own.total()
    gains = {word: math.log(0.5 + 0.5 * scale * own[word] / (times + 1)) for word, times in general.items()}

    def gain(sentence: Sequence[str]) -> float:
        return sum(map(gains.__getitem__, sentence)) / (len(sentence) + 2)

    return sorted(sentences, key=gain, reverse=True)[: round(share * len(sentences))]
