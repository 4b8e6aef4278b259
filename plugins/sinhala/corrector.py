"""A log-linear model that corrects the rules, one akshara at a time.

Each akshara has a few edits that it may take, and hashed weights score them on what features.py finds. An
edit is a template such as `C C V` (double the consonant) or `C a`, so that one edit serves every letter.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import chain, pairwise
from math import prod
from pathlib import Path

import numpy as np

from ...common.arrays import ArrayFormat
from ...common.softmax import softmax
from ...lexicons.phones import Phones
from ..g2p.nbest import best_paths
from . import script
from .features import AKSHARAS, Batch
from .phones import PHONES, join_diphthongs, join_written_diphthongs
from .rescorer import Rescorer
from .rules import LETTERS, akshara_phones

FORMAT = ArrayFormat("a pronunciation model", 2)
"""Version 1 has no rescorer. Version 2 may have one, in the arrays named `second.*`."""
CONSONANT, VOWEL, SHORT_VOWEL = "C", "V", "S"
"""In an edit, the akshara's own sounds. Anything else is a phone."""
UNCHANGED = (CONSONANT, VOWEL)
WEIGHT_BITS = 23
WEIGHT_STEP = 1 / 32
"""In nats. Weights are quantised to whole numbers of this, in int8."""
_UNLIKELY = 1e-4
"""An edit with a lower probability is left out of n-best lists."""
_CONFIDENT = 0.95
"""Below this probability for the best edit, the rescorer is asked."""
_RESCORER_WEIGHT = 0.35
"""Its weight in the log-linear interpolation of the two models."""


def own_sounds(akshara: str) -> dict[str, Phones]:
    """What each placeholder of an edit stands for in this akshara."""
    consonant = () if akshara[0] in script.VOWELS else LETTERS[akshara[0]].phones
    vowel = PHONES.split_diphthongs(akshara_phones(akshara)[len(consonant) :])
    return {CONSONANT: consonant, VOWEL: vowel, SHORT_VOWEL: tuple(phone.rstrip("ː") for phone in vowel)}


def _factors(edits: np.ndarray) -> np.ndarray:
    return edits.astype(np.uint32) * np.uint32(0x9E3779B2) + np.uint32(0x85EBCA6B)


def _cells(features: np.ndarray, factors: np.ndarray) -> np.ndarray:
    return (features * factors) >> np.uint32(32 - WEIGHT_BITS)


def weight_cells(features: np.ndarray, edits: np.ndarray) -> np.ndarray:
    """Feature hashing: places in the weights, `(rows, features)`, for such hashes and `(rows,)` edits.

    A missing feature is 0, and gets cell 0.
    """
    return _cells(features, _factors(edits)[:, None])


def edit_probabilities(offered: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """`(aksharas, choices)`, from a mask of that shape and a logit for each of its true cells.

    Column 0 is no change, whose logit is 0.
    """
    table = np.full(offered.shape, -np.inf, np.float32, order="F")  # short rows are slow to reduce
    table[:, 0], table[offered] = 0, scores
    return softmax(table)


@dataclass
class Corrector:
    """Pronounces spelling keys by choosing an edit of each akshara's own sounds."""

    edits: Sequence[Phones]
    """The first is `UNCHANGED`."""
    choices: np.ndarray
    """`(AKSHARAS, choices)`. A row is 0, the numbers of the other edits that it may take, then zeros."""
    weights: np.ndarray
    """`(2 ** WEIGHT_BITS,)`, in units of `WEIGHT_STEP`."""
    commonness: np.ndarray
    """From `commonness_table`."""
    rescorer: Rescorer | None = None

    def __post_init__(self) -> None:
        self._edited = cache(self._edit)
        self._written = np.full(self.choices.size, None)
        """By akshara and choice, once it has been needed: its phones, each after a space."""

    def _edit(self, akshara: int, choice: int) -> Phones:
        own, edit = own_sounds(AKSHARAS[akshara]), self.edits[self.choices[akshara, choice]]
        return tuple(phone for item in edit for phone in own.get(item, (item,)))

    def _probabilities(self, batch: Batch) -> np.ndarray:
        choices = self.choices[batch.aksharas]
        offered = choices > 0
        rows, factors = offered.nonzero()[0], _factors(choices[offered])
        scores = np.zeros(len(rows), np.int16)
        for column in batch.feature_columns():  # no index is out of range, and `wrap` is the fastest mode
            scores += self.weights.take(_cells(column.take(rows, mode="wrap"), factors), mode="wrap")
        probabilities = edit_probabilities(offered, scores * WEIGHT_STEP)
        if self.rescorer:
            rows = np.flatnonzero(probabilities.max(1) < _CONFIDENT)
            rescored = self.rescorer.probabilities(batch.windows(rows), choices[rows])
            both = probabilities[rows] ** (1 - _RESCORER_WEIGHT) * rescored**_RESCORER_WEIGHT
            probabilities[rows] = both / both.sum(1, keepdims=True)
        return probabilities

    def best(self, keys: Sequence[str]) -> list[Phones]:
        """The first of each key's `guesses`, without the cost of ranking the rest."""
        batch = Batch(keys, self.commonness)
        edits = batch.aksharas * self.choices.shape[1] + self._probabilities(batch).argmax(1)
        for edit in set(edits[~self._written.take(edits).astype(bool)].tolist()):
            self._written[edit] = " ".join(("", *self._edited(*divmod(edit, self.choices.shape[1]))))
        written = np.insert(self._written.take(edits), batch.ends, " \n")
        text = join_written_diphthongs("".join(written.tolist()))
        return list(map(tuple, map(str.split, text.splitlines())))

    def guesses(self, keys: Sequence[str], count: int) -> list[list[tuple[Phones, float]]]:
        """For each spelling key, up to `count` pronunciations with their probabilities, best first."""
        batch = Batch(keys, self.commonness)
        probabilities, numbers = self._probabilities(batch), batch.aksharas.tolist()
        best, top = probabilities.argmax(1), probabilities.max(1)
        said, sure = list(map(self._edited, numbers, best.tolist())), top.tolist()
        others: dict[int, list[tuple[float, Phones]]] = {}
        probabilities[np.arange(len(best)), best] = 0
        for row, edit in np.argwhere(probabilities > _UNLIKELY).tolist() if count > 1 else ():
            share = float(probabilities[row, edit]) / sure[row]
            others.setdefault(row, []).append((share, self._edited(numbers[row], edit)))
        return [
            _ranked(said[start:end], prod(sure[start:end]), [others.get(n) for n in range(start, end)], count)
            for start, end in pairwise([0, *batch.ends.tolist()])
        ]

    def save(self, path: Path) -> None:
        """Write the model in `FORMAT`."""
        arrays = {
            "edits": np.array([" ".join(edit) for edit in self.edits]),
            "choices": self.choices,
            "weights": self.weights,
            "commonness": self.commonness,
        }
        if self.rescorer:
            arrays |= {
                f"second.{name}": values.astype("f2") for name, values in self.rescorer.weights.items()
            }
        FORMAT.write(path, arrays)

    @classmethod
    def load(cls, path: Path) -> "Corrector":
        """Raises HandaError for a file that is damaged, or newer than `FORMAT`."""
        with FORMAT.open(path) as arrays:
            edits = [tuple(edit.split()) for edit in arrays["edits"].tolist()]
            if {item for edit in edits for item in edit if item not in PHONES} - {*UNCHANGED, SHORT_VOWEL}:
                raise ValueError("phones")
            network = {n.removeprefix("second."): arrays[n].astype("f4") for n in arrays if "." in n}
            tables = arrays["choices"], arrays["weights"], arrays["commonness"]
            corrector = cls(edits, *tables, Rescorer(network) if network else None)
            if corrector.choices.max() >= len(edits) or len(corrector.weights) != 1 << WEIGHT_BITS:
                raise ValueError("sizes")
            corrector.guesses([AKSHARAS[-1]], 1)  # arrays of the wrong shape fail here, not in mid-text
        return corrector


def _spliced(parts: Iterable[Phones]) -> Phones:
    return join_diphthongs(tuple(chain.from_iterable(parts)))


def _ranked(
    best: list[Phones], chance: float, others: Sequence[list[tuple[float, Phones]] | None], count: int
) -> list[tuple[Phones, float]]:
    """`others` holds each akshara's further edits, with their probability as a share of its best edit's."""
    found: dict[Phones, float] = {}
    for share, changes in best_paths(others, count + 1):  # two paths may sound the same
        found.setdefault(_spliced(map(changes.get, range(len(best)), best)), share * chance)
    return list(found.items())[:count]
