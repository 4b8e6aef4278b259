"""What the chat register is trained on."""

import random
from collections import Counter
from itertools import pairwise

from ..romanised.paper import Pair
from ..romanised.tokens import is_native
from ..romanised.training import ChatData
from ..romanised.word_models import ENGLISH_WORD
from . import colloquial, english, typist
from .colloquial import Sentences

_CONVERSATION_SHARE = 0.2
"""The share of the comments that count again, being the most like chat."""
_WRITTEN_TIMES = 30
"""How many times the written sentences count beside those, in ranking the words of chat."""
_TYPED_WORDS, _KNOWN_WORDS, _KNOWN_TIMES = 9000, 3000, 60
"""So many words teach the channel. So many are remembered as typed, each from so many tries."""
_FINAL_SHARE = 0.3
"""How many of the a's that end a word are dropped, in clipped chat."""


def _styles(words: list[str]) -> list[Counter[Pair]]:
    """The commonest words as chat types them, in full and clipped; the commoner, the more often."""
    chance = random.Random(0)
    uses = [word for rank, word in enumerate(words[:_TYPED_WORDS]) for _ in range(1 + 1500 // (rank + 150))]
    typed = [(typist.typed(word, chance), word) for word in uses]
    return [
        Counter(typed),
        Counter((typist.clipped(t, chance, _FINAL_SHARE), word) for t, word in typed),
    ]


def _known(words: list[str]) -> Counter[Pair]:
    """The commonest words in all their ways, which the channel alone misses: una for වුණා."""
    chance = random.Random(0)
    typed = [(typist.typed(word, chance), word) for word in words[:_KNOWN_WORDS] for _ in range(_KNOWN_TIMES)]
    pairs = Counter(typed) + Counter((typist.clipped(t, chance, _FINAL_SHARE), w) for t, w in typed[::3])
    return Counter({pair: times for pair, times in pairs.items() if times > 1})


def _counts(text: Sentences) -> Counter[str]:
    return Counter(word for sentence in text for word in sentence)


def chat_data(
    comments: Sentences, written: Sentences, subtitles: Counter[str], edited: Counter[str]
) -> ChatData:
    """From readers' comments, chat sentences, and word counts of subtitles and of edited text."""
    counts = _counts(comments)
    standard = colloquial.standard_spellings(counts + subtitles, edited + _counts(written))
    times: Counter[str] = Counter()
    for word, count in counts.items():
        times[standard[word]] += count
    # A word that was seen once, and in no edited text, is most often a slip.
    standard = {word: form if times[form] > 1 or form in edited else "" for word, form in standard.items()}
    comments = [[standard[word] for word in sentence] for sentence in comments]
    loans = colloquial.english_loans(comments)
    comments = colloquial.with_english_class(colloquial.with_final_verbs(comments), loans)
    written = colloquial.with_pronouns(written)
    conversation = colloquial.most_like(written, comments, _CONVERSATION_SHARE)
    spoken: Counter[str] = Counter()
    for word, count in subtitles.items():
        spoken[standard[word]] += count
    usual = _counts(conversation + written * _WRITTEN_TIMES).most_common()
    words = [word for word, _ in usual if word and is_native(word)]
    # What follows the class is left to the bigrams, or එක would be likely everywhere.
    free = Counter(
        word for sentence in written for last, word in pairwise(["", *sentence]) if last != ENGLISH_WORD
    )
    return ChatData(
        styles=_styles(words),
        known=_known(words),
        texts=[(written, 0.2), (conversation, 0.35), (comments, 0.35)],
        word_counts=[(free, 0.08), (spoken, 0.02)],
        english=english.WEIGHTS,
        asides=english.ASIDES,
        loans=loans,
        not_after_english=colloquial.PRONOUNS,
    )
