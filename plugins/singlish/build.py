"""Rebuilding the bundled model: `python -m handa.plugins.singlish.build DATA`."""

import random
import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from ...common.progress import announce, progress
from ...corpus.documents.reading import read_lines
from ..g2p.memo import Memo
from ..rebuilding import rebuild
from ..romanised.paper import Pair
from ..romanised.training import (
    TransliterationData,
    read_pairs,
    read_word_counts,
    train,
    word_pairs,
    words_of,
)
from ..romanised.word_models import ENGLISH_WORD
from ..sinhala.language import Sinhala
from ..sinhala.script import AKSHARA, JOINER, MARK, VIRAMA
from . import english, typist
from .chat_data import chat_data
from .colloquial import Sentences
from .language import Singlish

_TEXTS = {"news": 0.36, "wikipedia": 0.2, "prompts": 0.14, "books": 0.08}
_SENTENCES_WEIGHT = 0.06
_WRITTEN = Singlish.model.with_name("chat.txt")
"""Model-written chat sentences. The comments seldom speak to one person, and have almost no Latin letters."""
_FINAL_SHARE = 0.08
"""How many of the a's that end a word are dropped, in clipped typing."""
_WELL_FORMED = re.compile(f"(?!{MARK})(?:{AKSHARA})+").fullmatch
_LATIN = re.compile("[a-z]{2,}").fullmatch
_JOINED_SHARE = 0.1
"""Joiners are often lost and seldom added, so a spelling with them wins if it has this share of the uses."""


def _clipped(pairs: Counter[Pair]) -> Counter[Pair]:
    chance = random.Random(0)
    clipped: Counter[Pair] = Counter()
    for (typed, word), count in pairs.items():
        clipped[typist.clipped(typed, chance, _FINAL_SHARE), word] += count
    return clipped


def _usual(counts: Counter[str]) -> dict[str, str]:
    """One spelling for all that differ only in their joiners."""
    best: dict[str, str] = {}
    for word in sorted(counts, key=lambda word: counts[word] / _JOINED_SHARE ** word.count(JOINER)):
        best[word.replace(JOINER, "")] = word
    return {word: best[word.replace(JOINER, "")] for word in counts}


def training_set(data: Path) -> TransliterationData:
    """Romanised words and sentences, as typed and clipped, with formal and colloquial Sinhala text."""
    sinhala = Sinhala()

    def cleaned(word: str) -> str:
        word = sinhala.usual_spelling(sinhala.normalize(word))
        return word if _WELL_FORMED(word) and f"{JOINER}{VIRAMA}" not in word else ""

    def sentences(lines: Iterable[str]) -> Sentences:
        return [[clean[word] for word in words_of(line)] for line in dict.fromkeys(lines)]

    def chat_sentences(path: Path) -> Sentences:
        spelt = Memo(lambda word: ENGLISH_WORD if _LATIN(word) else usual.get(clean[word], clean[word]))
        lines = dict.fromkeys(read_lines(path))
        return [[spelt[word] for word in words_of(line) if word not in english.ASIDES] for line in lines]

    clean = Memo(cleaned)
    rows = list(read_pairs(data / "singlish" / "sentences-train.tsv"))
    texts = [(sentences(text for _, text, _ in rows), _SENTENCES_WEIGHT)]
    for name, weight in progress(_TEXTS.items(), "Reading text"):
        texts.append((sentences(read_lines(data / "text-si" / f"{name}.txt.xz")), weight))
    typed = word_pairs([*rows, *read_pairs(data / "singlish" / "words-train.tsv", swapped=True)])

    counts = Counter(word for text, _ in texts for sentence in text for word in sentence)
    counts.update(clean[word] for _, word in typed)
    usual = _usual(counts)
    texts = [([[usual[word] for word in sentence] for sentence in text], weight) for text, weight in texts]
    pairs: Counter[Pair] = Counter()
    for (letters, word), count in typed.items():
        if clean[word]:
            pairs[letters, usual[clean[word]]] += count
    subtitles: Counter[str] = Counter()
    for word, count in read_word_counts(data / "text-si" / "subtitle-word-counts.txt").items():
        subtitles[usual.get(clean[word], clean[word])] += count
    edited = Counter(word for text, _ in texts for sentence in text for word in sentence)
    announce("Reading comments")
    comments = chat_sentences(data / "text-si" / "comments.txt.xz")
    return TransliterationData(
        styles=[pairs, _clipped(pairs)],
        known=pairs,
        texts=list(texts),
        chat=chat_data(comments, chat_sentences(_WRITTEN), subtitles, edited),
    )


if __name__ == "__main__":
    rebuild(lambda data, output: train(training_set(data), output), Singlish.model)
