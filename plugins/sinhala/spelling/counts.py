"""All that the checker knows of the language: how often words and pairs of words occur."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, compress, groupby
from operator import itemgetter
from pathlib import Path

import numpy as np

from ....common.errors import HandaError
from ....common.progress import progress
from ....common.workers import ALONE, Workers
from ....corpus.documents.reading import read_blocks, source_name
from ....corpus.text.tokens import token_chunks
from ....lexicons.ngrams.trigrams import MAX_WORDS, UNKNOWN, pack, run_starts, unpack
from .archive import BUNDLED, pack_words, read_archive, unpack_words, write_archive
from .letters import LONGEST, WORD, plain, sound_of
from .trie import Trie

BUNDLED_COUNTS = BUNDLED / "counts.npz"
KINDS = ("text", "edited", "informal", "listed", "careful", "careless")
"""Sources are counted apart because they err differently: a spelling that editors avoid is suspect.

The last two are not sources, but the passages of the first with the fewest and the most doubtful words.
"""
TEXT, EDITED, INFORMAL, LISTED, CAREFUL, CARELESS = range(len(KINDS))
_TOKENS_AT_ONCE, _PAIRS_BETWEEN_SUMS = 10_000, 4_000_000
_MOST_TIMES = 10**9
_PASSAGE = 200
SHORTEST_STEM = 3
_ENDINGS = 1500
_WORD_OR_BREAK = re.compile(f"{WORD.pattern}|\\S")


@dataclass(frozen=True)
class Counts:
    """Unigram and bigram counts."""

    words: list[str]
    """Sorted; a word's place here is its number."""
    by_kind: np.ndarray
    """`(KINDS, words)` counts."""
    pairs: np.ndarray
    """The neighbouring words that were seen at least twice, packed and sorted.

    Informal text gives none, since it would teach the contexts of its misspellings.
    """
    pair_counts: np.ndarray
    endings: list[str]
    """What most often turns one word into another, commonest first."""

    @cached_property
    def trie(self) -> Trie:
        return Trie(self.words)

    @cached_property
    def totals(self) -> np.ndarray:
        return self.by_kind[:CAREFUL].sum(axis=0, dtype="u4")

    def of(self, word: str) -> int:
        number = self.trie.numbers.get(word)
        return 0 if number is None else self.totals.item(number)

    def by_kinds(self, word: str) -> list[int]:
        """The word's count in each of the `KINDS`."""
        number = self.trie.numbers.get(word)
        return [0] * len(KINDS) if number is None else self.by_kind[:, number].tolist()

    @cached_property
    def paired_totals(self) -> np.ndarray:
        """`(words,)` counts in the texts whose pairs are counted."""
        return self.by_kind[TEXT] + self.by_kind[EDITED]

    def save(self, path: Path) -> None:
        arrays = {
            "words": pack_words(self.words),
            "by_kind": self.by_kind.astype("u4"),
            "pair_steps": np.diff(self.pairs, prepend=0),
            "pair_counts": self.pair_counts.astype("u4"),
            "endings": pack_words(self.endings),
        }
        write_archive(path, "counts", arrays)

    @classmethod
    def load(cls, path: Path) -> "Counts":
        names = ("words", "by_kind", "pair_steps", "pair_counts", "endings")
        words, by_kind, steps, pair_counts, endings = read_archive(path, "counts", names)
        return cls(unpack_words(words), by_kind, np.cumsum(steps), pair_counts, unpack_words(endings))


def _tokens(line: str) -> list[str]:
    return _WORD_OR_BREAK.findall(line)


def _word(token: str) -> str:
    """Empty for a token that is only a break between words."""
    word = plain(token)
    return word if len(word) <= LONGEST and WORD.fullmatch(word) else ""


def _read(path: Path, numbers: dict[str, int], workers: Workers) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """The word numbers of running text, with UNKNOWN at every break, and how often each counts."""
    texts, found = progress(read_blocks(path), f"Megabytes counted of {source_name(path)}"), False
    for chunk in token_chunks(texts, _tokens, workers, counted=True):
        words = ["", *workers.in_batches(_word, chunk.tokens, _TOKENS_AT_ONCE)]
        table = np.array(
            [numbers.setdefault(word, len(numbers)) if word else UNKNOWN for word in words], "i4"
        )
        if len(numbers) > MAX_WORDS:
            raise HandaError(f"the text has over {MAX_WORDS} different words; count a part of it")
        found |= any(words)
        for block in chunk.blocks:
            yield table[block.numbers], np.minimum(block.times(), _MOST_TIMES).astype("u4")
    if not found:
        raise HandaError(f"{source_name(path)}: has no Sinhala words in Unicode")


def _summed(keys: list[np.ndarray], counts: list[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    joined = np.concatenate(keys)
    order = joined.argsort(kind="stable")  # which merges the sorted parts
    joined = joined[order]
    starts = run_starts(joined)
    return joined[starts], np.add.reduceat(np.concatenate(counts)[order], starts).astype("u4")


def _endings_among(words: list[str]) -> Counter[str]:
    known = set(words)
    return Counter(
        word[cut:] for word in words for cut in range(SHORTEST_STEM + 1, len(word)) if word[:cut] in known
    )


def _endings(words: Sequence[str], workers: Workers) -> list[str]:
    endings: Counter[str] = Counter()
    # Sorted words that start with different letters share no stem.
    for some in workers.map(_endings_among, (list(group) for _, group in groupby(words, itemgetter(0)))):
        endings.update(some)
    return [ending for ending, _ in endings.most_common(_ENDINGS)]


def _count_by_care(text: np.ndarray, words: Sequence[str], by_kind: np.ndarray, workers: Workers) -> None:
    """Mistakes come in clusters, so a spelling that keeps bad company is probably one, however frequent."""
    if len(text) < 10 * _PASSAGE:
        return
    sounds: dict[str, int] = {}
    classes = np.array(
        [
            sounds.setdefault(sound, len(sounds))
            for sound in workers.in_batches(sound_of, words, _TOKENS_AT_ONCE)
        ]
    )
    totals = by_kind[:CAREFUL, : len(words)].sum(axis=0)
    commonest = np.zeros(len(sounds), totals.dtype)
    np.maximum.at(commonest, classes, totals)
    doubtful = ((totals * 4 < commonest[classes]) & [len(word) > 3 for word in words])[text]
    before = np.cumsum(np.pad(doubtful, (_PASSAGE // 2 + 1, _PASSAGE // 2)), dtype="i4")
    around = before[_PASSAGE + 1 :] - before[: -_PASSAGE - 1] - doubtful
    few, many = np.percentile(around, (25, 75))
    np.add.at(by_kind[CAREFUL], text[around <= few], 1)
    np.add.at(by_kind[CARELESS], text[around > many], 1)


def count(
    sources: Mapping[str, Sequence[Path]],
    base: Counts | None = None,
    workers: Workers = ALONE,
    prune: bool = False,
) -> Counts:
    """Count the files of each kind, on top of `base`. A line of one word and a number counts that often.

    `prune` leaves out each word whose one occurrence is in edited or informal text.
    """
    numbers = {word: number for number, word in enumerate(base.words if base else [])}
    by_kind = np.zeros((len(KINDS), MAX_WORDS + 1), "u4")
    pairs, pair_counts, passages = [], [], [np.zeros(0, "i4")]
    if base:
        by_kind[:, : len(base.words)] = base.by_kind
        pairs, pair_counts = [base.pairs], [base.pair_counts]
    for kind, paths in sources.items():
        for text, times in chain.from_iterable(_read(path, numbers, workers) for path in paths):
            np.add.at(by_kind[KINDS.index(kind)], text, times)
            if kind == KINDS[TEXT]:
                passages.append(text[text != UNKNOWN])
            both = (text[:-1] != UNKNOWN) & (text[1:] != UNKNOWN) & (kind != KINDS[INFORMAL])
            keys, seen = np.unique(pack(text[:-1][both], text[1:][both]), return_counts=True)
            pairs.append(keys)
            pair_counts.append(seen)
            if sum(map(len, pairs[1:])) > max(len(pairs[0]), _PAIRS_BETWEEN_SUMS):
                pairs, pair_counts = ([summed] for summed in _summed(pairs, pair_counts))
    by_kind[LISTED] = by_kind[LISTED] > 0
    passages = [np.concatenate(passages)]
    _count_by_care(passages.pop(), list(numbers), by_kind, workers)

    kept = ~(prune & (by_kind[EDITED] + by_kind[INFORMAL] == 1) & ~by_kind[[TEXT, LISTED]].any(axis=0))
    words = sorted(compress(numbers, kept))
    if not words:
        raise HandaError("no word of the text occurs twice, so pruning would leave none")
    old = np.array([numbers[word] for word in words])
    new = np.zeros(len(numbers), int)
    new[old] = np.arange(len(old))
    keys, seen = _summed(pairs, pair_counts)
    first, second = unpack(keys[seen > 1], 2)
    both = kept[first] & kept[second]
    keys = pack(new[first[both]], new[second[both]])
    order = keys.argsort()
    return Counts(words, by_kind[:, old], keys[order], seen[seen > 1][both][order], _endings(words, workers))
