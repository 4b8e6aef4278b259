"""Texts as word numbers, and the one vocabulary that the dictionary and the language model share."""

from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from pathlib import Path

import numpy as np

from handa.corpus.errors import HandaError, warn
from handa.corpus.progress import progress
from handa.corpus.text import COUNTED_WORD, read_blocks
from handa.corpus.workers import Workers
from handa.lexicons import ngrams
from handa.lexicons.arpa import MARKS
from handa.plugins.language import Language
from handa.plugins.registry import load_language

_LINES_TO_TELL_BY = 50


@dataclass(frozen=True)
class Text:
    """A text file, and its weight among the others. Texts with no weight are pooled, and weigh 1."""

    path: Path
    weight: float | None = None


@dataclass(frozen=True)
class Source:
    """Sentences of word numbers between START and END or, with `counts`, a list of counted words."""

    numbers: np.ndarray
    weight: float
    counts: np.ndarray | None = None

    def word_counts(self, size: int) -> np.ndarray:
        return ngrams.word_counts(self.numbers, size, self.counts)

    def renumbered(self, table: np.ndarray) -> "Source":
        return Source(table[self.numbers], self.weight, self.counts)


@dataclass(frozen=True)
class Reading:
    """`words` starts with the sentence marks, then runs from the commonest word to the rarest."""

    words: list[str]
    sources: list[Source]


class _Numbering(dict[str, int]):
    @classmethod
    def with_marks(cls) -> "_Numbering":
        return cls({mark: number for number, mark in enumerate(MARKS)})

    def __missing__(self, word: str) -> int:
        self[word] = number = len(self)
        return number


def _number_block(code: str, counted: bool, block: str) -> tuple[list[str], np.ndarray, array, Counter[str]]:
    """A block's words, its text as places in that list, the words' counts, and what could not be said."""
    language, numbering = load_language(code), _Numbering.with_marks()
    numbers, counts = array("i"), array("d")
    unsaid: Counter[str] = Counter()
    lines = block.split("\n")
    language.prepare(lines)
    for line in lines:
        row = COUNTED_WORD.fullmatch(line) if counted else None
        line = row[1] if row else line
        said = list(map(numbering.__getitem__, language.spoken_words(line)))
        if left_out := language.unsaid(line):
            unsaid.update(left_out)
        if counted:
            numbers.extend(said)
            counts.extend([int(row[2]) if row else 1] * len(said))
        elif said:
            numbers.extend([ngrams.START, *said, ngrams.END])
    return list(numbering), np.asarray(numbers), counts, unsaid


def _read(
    name: object,
    blocks: Iterator[str],
    weight: float,
    language: Language,
    numbering: _Numbering,
    workers: Workers,
) -> Source:
    first = next(blocks, "")
    head = first.split("\n", _LINES_TO_TELL_BY)[:-1]
    counted = len(head) == _LINES_TO_TELL_BY and all(map(COUNTED_WORD.fullmatch, head))
    numbers, counts = array("i"), array("d")
    unsaid: Counter[str] = Counter()
    parts = workers.map(partial(_number_block, language.code, counted), chain([first], blocks))
    for words, places, times, left_out in progress(parts, f"Megabytes read of {name}"):
        numbers.frombytes(np.array([numbering[word] for word in words], "i4")[places].tobytes())
        counts += times
        unsaid += left_out
    if not numbers:
        raise HandaError(f"{name}: holds no {language.name} words")
    if unsaid:
        examples = " ".join(token[:30] for token, _ in unsaid.most_common(5))
        warn(
            f"{name}: left out {unsaid.total()} tokens that are not {language.name} words, such as {examples}"
        )
    return Source(np.asarray(numbers), weight, np.asarray(counts) if counted else None)


def _frequencies(sources: Sequence[Source], size: int) -> np.ndarray:
    """Each word's share of the weighted texts. A word seen once in a small text says little."""
    shares = np.zeros(size)
    for source in sources:
        counts = source.word_counts(size)
        shares += source.weight * np.maximum(counts - 0.7, 0) / counts.sum()
    return shares


def read_texts(
    texts: Sequence[Text | Path],
    language: Language,
    workers: Workers,
    *,
    size: int | None = None,
    sentences: Sequence[str] = (),
    required: Sequence[str] = (),
    fix_spelling: bool = False,
) -> Reading:
    """Read texts and extra sentences, keeping the `size` commonest words and all the `required` ones.

    Spellings that differ only in joiners become one word, written in the commonest usual way. With
    `fix_spelling`, so do those that the spell checker is sure are mistakes for another.
    """
    numbering = _Numbering.with_marks()
    sources, pooled = [], []
    for text in (text if isinstance(text, Text) else Text(Path(text)) for text in texts):
        source = _read(text.path, read_blocks(text.path), text.weight or 1.0, language, numbering, workers)
        if text.weight is None and source.counts is None:
            pooled.append(source.numbers)
        else:
            sources.append(source)
    if sentences:
        pooled.append(
            _read("the transcripts", iter(["\n".join(sentences)]), 1.0, language, numbering, workers).numbers
        )
    if pooled:
        sources.append(Source(np.concatenate(pooled), 1.0))
    wanted = [numbering[word] for word in required]

    typed = list(numbering)
    if fix_spelling:
        if language.name != "Sinhala":
            raise HandaError(f"there is no spell checker for {language.name}")
        from handa.plugins.sinhala.spelling.vocabulary import corrections

        fixes = corrections(sorted(set(typed[len(MARKS) :]) - set(required)))
        typed = [fixes.get(word, word) for word in typed]
    shares = _frequencies(sources, len(typed))
    times = sum(source.word_counts(len(typed)) for source in sources) + np.zeros(len(typed))
    keys = [language.spelling_key(word) for word in typed]
    totals: dict[str, float] = {}
    spellings: dict[str, tuple[float, str]] = {}
    for word, key, share, count in list(zip(typed, keys, shares.tolist(), times.tolist(), strict=True))[2:]:
        totals[key] = totals.get(key, 0) + share
        usual = language.usual_spelling(word)
        # Joiners get lost far more often than they get added, so a spelling that has them counts for more.
        spellings[key] = max(spellings.get(key, (0, "")), (count * (1 if usual == key else 4), usual))
    ranked = sorted(totals, key=lambda key: (-totals[key], len(key), key))
    chosen = set(ranked[: min(size or len(ranked), ngrams.MAX_WORDS // 2)]) | {
        keys[number] for number in wanted
    }
    kept = [key for key in ranked if key in chosen]
    new = {key: number for number, key in enumerate(kept, len(MARKS))}
    table = np.array([ngrams.START, ngrams.END, *(new.get(key, ngrams.UNKNOWN) for key in keys[2:])], "i4")
    words = [*MARKS, *(spellings[key][1] for key in kept)]
    return Reading(words, [source.renumbered(table) for source in sources])
