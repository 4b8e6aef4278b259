"""Fitting the ranker to misspellings that people have marked."""

import random
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ....common.errors import HandaError, missing_extra, warn
from ....common.optimiser import Optimiser
from ....common.progress import progress
from ....corpus.documents.tables import read_rows
from ....lexicons.ngrams.trigrams import run_starts
from . import trees
from .counts import CAREFUL, Counts
from .evidence import LETTER_COLUMNS, Evidence
from .homophones import HOMOPHONES
from .letters import LONGEST, WORD, plain, sound_of
from .ranker import CONTENDER, LETTER_ROWS, Ranker, letter_rows, rules

_HIDDEN, _EPOCHS, _BATCH, _DROPOUT = 48, 6, 128, 0.2
_RATE, _RULE_RATE, _DECAY = 0.004, 0.09, 0.05
_PARTS = "first", "embedded", "outputs"
_TYPOS, _COMMON_WORDS, _SHADOWED_WORDS = 1000, 600, 6000


@dataclass(frozen=True)
class Example:
    """A word as typed and as meant, which are the same for a right word."""

    typed: str
    meant: str
    family: str
    """The right word that it belongs with. A family is never split between fitting and measuring."""


def read_examples(errors: Path, right: Path) -> list[Example]:
    """A row of `errors` is a misspelling and its correction; one of `right` is look-alike right words."""
    examples = []
    for number, cells in read_rows(errors):
        if len(cells) != 2:
            raise HandaError(f"{errors}:{number}: expected a misspelling, a tab and its correction")
        examples += [
            Example(cells[0], cells[1], plain(cells[1])),
            Example(cells[1], cells[1], plain(cells[1])),
        ]
    examples += [Example(word, word, plain(cells[0])) for _, cells in read_rows(right) for word in cells]
    return list({example.typed: example for example in reversed(examples)}.values())


def _synthetic_examples(counts: Counts) -> Iterator[Example]:
    """What lists of marked errors lack: slips of the finger, and the commonest words, which are right."""
    chance, commonest, sounds = (
        random.Random(0),
        np.argsort(-counts.by_kind[CAREFUL].astype(int), kind="stable"),
        set(),
    )
    words = [counts.words[number] for number in commonest[:20_000]]
    for rank, word in enumerate(words[:_SHADOWED_WORDS]):
        if sound_of(word) in sounds:
            continue
        sounds.add(sound_of(word))
        longer = (other for other in counts.trie.one_edit_away(word) if len(other) > len(word) > 4)
        if rank < _COMMON_WORDS or any(counts.of(other) > counts.of(word) for other in longer):
            yield Example(word, word, word)
    letters = "".join(words)
    for word in chance.choices(words, k=_TYPOS):
        place, letter = chance.randrange(len(word)), chance.choice(letters)
        head, rest = word[:place], word[place + 1 :]
        slips = (rest, letter + rest, letter + word[place:], rest[:1] + word[place] + rest[1:])
        if len(word) > 4 and not counts.of(typed := plain(head + chance.choice(slips))):
            yield Example(typed, word, word)


def _mirror(rule: str) -> str:
    before, typed, meant, after = rule.split("|")
    return f"{before}|{meant}|{typed}|{after}"


class RankerTrainer:
    """The examples with their candidates and evidence, worked out once for any number of fits."""

    def __init__(self, examples: Sequence[Example], counts: Counts) -> None:
        made = list(_synthetic_examples(counts))
        by_word = {plain(example.typed): example for example in [*made, *examples]}
        by_word |= {plain(e.typed): e for e in examples if e.typed == e.meant}
        words = [w for w in by_word if WORD.fullmatch(w) and len(w) <= LONGEST and w not in HOMOPHONES]
        evidence, self.pairs, tables = Evidence(counts), [], []
        for start in progress(range(0, len(words), 1000), "Weighing the examples"):
            if pairs := sorted(evidence.candidates(words[start : start + 1000])):
                self.pairs += pairs
                tables.append(evidence.table(pairs))
        self.right = np.array([plain(by_word[typed].meant) == other for typed, other in self.pairs])
        if not self.right.any():
            raise HandaError("no example's correction is within reach of its misspelling")
        self.table = np.vstack(tables)
        typed = np.array([pair[0] for pair in self.pairs])
        self._starts = run_starts(typed)
        self._sizes = np.diff(self._starts, append=len(typed))
        self._families = [by_word[word].family for word in typed[self._starts]]
        numbers: dict[str, int] = {}
        self._rules = np.array(
            [[numbers.setdefault(r, len(numbers)) for r in row] for row in rules(self.pairs)]
        )
        self._mirrors = np.array(
            [numbers.get(_mirror(rule), len(numbers)) for rule in numbers] + [len(numbers)]
        )
        self._names = list(numbers)

    def _rows(self, words: np.ndarray) -> np.ndarray:
        sizes = self._sizes[words]
        return np.repeat(self._starts[words] - (np.cumsum(sizes) - sizes), sizes) + np.arange(sizes.sum())

    def _general_rules(self, words: np.ndarray) -> np.ndarray:
        """Which rules apply in at least two families. One that fits a single word would only memorise it."""
        families = np.repeat(np.unique(self._families, return_inverse=True)[1][words], self._sizes[words])
        either_way = np.minimum(np.arange(len(self._mirrors)), self._mirrors)
        uses = np.unique(either_way[self._rules[self._rows(words)]] * len(self._families) + families[:, None])
        return (np.bincount(uses // len(self._families), minlength=len(either_way)) > 1)[either_way]

    def fit(self, without: Collection[str] = (), networks: int = 2) -> Ranker:
        """The average of several networks, and trees, fitted to all but the families named."""
        words = np.flatnonzero([family not in without for family in self._families])
        numbers = self.table[:, LETTER_COLUMNS:]
        mean, spread = numbers.mean(axis=0), numbers.std(axis=0) + 1e-3
        letters, general = letter_rows(self.table), self._general_rules(words)
        used = np.bincount(letters[self._rows(words)].ravel(), minlength=LETTER_ROWS) >= 25
        columns = np.where(used, np.cumsum(used), 0)[letters]
        inputs = np.hstack([(numbers - mean) / spread, np.ones((len(numbers), 1), "f4")])
        fits = [
            self._train_network(inputs, columns, words, general, seed)
            for seed in progress(range(networks), "Fitting")
        ]

        first, embedded, outputs = (np.hstack([fit[part] for fit in fits]) for part in range(3))
        first[:-1] /= spread[:, None]
        first[-1] -= mean @ first[:-1]
        by_letter = np.zeros((LETTER_ROWS, len(outputs)), "f4")
        by_letter[used] = embedded[1:]
        weights = np.mean([fit[3] for fit in fits], axis=0)
        error_model = {self._names[n]: weights[n].item() for n in np.flatnonzero(np.abs(weights[:-1]) > 0.02)}
        ranker = Ranker(
            first, by_letter, outputs / networks, dict(sorted(error_model.items())), trees.NO_TREES
        )
        return self._with_trees(ranker, self._rows(words))

    def _with_trees(self, ranker: Ranker, rows: np.ndarray) -> Ranker:
        rows = rows[ranker.log_odds([self.pairs[row] for row in rows], self.table[rows]) > CONTENDER]
        if len(np.unique(self.right[rows])) < 2:
            return ranker
        try:
            return replace(ranker, forest=trees.grow(self.table[rows], self.right[rows]))
        except ImportError:
            warn(f"the ranker has no trees, and is a little weaker: {missing_extra('growing them', 'train')}")
            return ranker

    def _train_network(
        self, inputs: np.ndarray, letters: np.ndarray, words: np.ndarray, general: np.ndarray, seed: int
    ) -> list[np.ndarray]:
        """A softmax over each word and its candidates: Adam for the network, plain steps for the rules."""
        chance = np.random.default_rng(seed)
        shapes = ((0.08, (inputs.shape[1], _HIDDEN)), (0.02, (letters.max() + 1, _HIDDEN)), (0.1, _HIDDEN))
        first, embedded, outputs = weights = [
            chance.normal(0, size, shape).astype("f4") for size, shape in shapes
        ]
        optimiser = Optimiser(dict(zip(_PARTS, weights, strict=True)), decay=_DECAY)
        error_model = np.zeros(len(general), "f4")
        batches = [
            batch
            for _ in range(_EPOCHS)
            for batch in np.array_split(chance.permutation(words), len(words) // _BATCH + 1)
        ]
        for step, batch in enumerate(batches, 1):
            rows, sizes = self._rows(batch), self._sizes[batch]
            numbers, applying = inputs[rows], self._rules[rows]
            present = np.zeros((len(rows), len(embedded)), "f4")
            np.put_along_axis(present, letters[rows], 1, axis=1)
            present[:, 0] = 0  # letters too rare to learn
            hidden = numbers @ first + present @ embedded
            kept = (chance.random((len(batch), _HIDDEN), "f4") > _DROPOUT) / np.float32(1 - _DROPOUT)
            kept = np.repeat(kept, sizes, axis=0) * (hidden > 0)
            hidden *= kept
            odds = np.exp(np.minimum(hidden @ outputs + error_model[applying].sum(axis=1), 30))
            miss = (
                odds / np.repeat(1 + np.add.reduceat(odds, np.cumsum(sizes) - sizes), sizes)
                - self.right[rows]
            )
            back, left = miss[:, None] * outputs * kept, 1 - step / (len(batches) + 1)
            slopes = (numbers.T @ back, present.T @ back, hidden.T @ miss)
            optimiser.step(dict(zip(_PARTS, slopes, strict=True)), _RATE * left)
            # Evidence for a change is also evidence against its reverse.
            change = _RULE_RATE * left * miss[:, None] * general[applying]
            np.add.at(error_model, applying.ravel(), -2 * change.ravel())
            np.add.at(error_model, self._mirrors[applying].ravel(), change.ravel())
        return [*weights, error_model]
