"""The odds that one word was typed for another: an error model, a small network and boosted trees."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from . import trees
from .archive import pack_words, read_archive, unpack_words, write_archive
from .evidence import LETTER_COLUMNS, Pair, changes
from .fragments import BITS

CONTEXTS = ((0, 0), (1, 0), (0, 1), (1, 1), (2, 0), (0, 2), (2, 1), (1, 2), (3, 0), (2, 2), (3, 1), (0, 3))
"""How many characters before and after a change each rule of the error model looks at."""
LETTER_ROWS = LETTER_COLUMNS << BITS
CONTENDER = -5.0
"""The trees see only the pairs to which the network gives higher log odds than this."""
_TREES_SHARE = 0.3


def rules(pairs: Sequence[Pair]) -> list[list[str]]:
    """The rules that could apply to each pair, each written `before|typed|meant|after`."""
    found = []
    for (typed, meant), head, tail in zip(
        pairs, *(shared.tolist() for shared in changes(pairs)), strict=True
    ):
        change = f"|{typed[head : len(typed) - tail]}|{meant[head : len(meant) - tail]}|"
        before, after = "^^^" + typed[:head], typed[len(typed) - tail :] + "$$$"
        found.append([before[head + 3 - left :] + change + after[:right] for left, right in CONTEXTS])
    return found


def letter_rows(table: np.ndarray) -> np.ndarray:
    """`(pairs, LETTER_COLUMNS)` rows of `Ranker.letters`, for a table from `Evidence.table`."""
    return table[:, :LETTER_COLUMNS].astype(int) + (np.arange(LETTER_COLUMNS) << BITS)


@dataclass(frozen=True)
class Ranker:
    """One ReLU layer over a candidate's features, added to the weights of the error model's rules.

    Boosted trees over the same features err differently, so their odds are averaged in.
    """

    inputs: np.ndarray
    """`(numeric features + 1, hidden)`. The last row is the biases."""
    letters: np.ndarray
    """`(LETTER_ROWS, hidden)` embeddings."""
    outputs: np.ndarray
    """`(hidden,)`."""
    error_model: dict[str, float]
    forest: np.ndarray
    """`(trees, nodes)`, perhaps of no trees."""

    def log_odds(self, pairs: Sequence[Pair], table: np.ndarray) -> np.ndarray:
        """`(pairs,)` in nats, for the second word against the first. `table` is `(pairs, features)`."""
        hidden = table[:, LETTER_COLUMNS:] @ self.inputs[:-1] + self.inputs[-1]
        for rows in letter_rows(table).T:
            hidden += self.letters[rows]
        weight = self.error_model.get
        odds = np.maximum(hidden, 0) @ self.outputs + [
            sum(filter(None, map(weight, row))) for row in rules(pairs)
        ]
        if len(self.forest):
            close = odds > CONTENDER
            odds[close] += _TREES_SHARE * (trees.log_odds(self.forest, table[close]) - odds[close])
        return odds

    def save(self, path: Path) -> None:
        arrays = {
            "inputs": self.inputs.astype("f4"),
            "letters": self.letters.astype("f2"),
            "outputs": self.outputs.astype("f4"),
            "rules": pack_words(self.error_model),
            "weights": np.array(list(self.error_model.values()), "f2"),
            "forest": self.forest,
        }
        write_archive(path, "ranker", arrays)

    @classmethod
    def load(cls, path: Path) -> "Ranker":
        names = ("inputs", "letters", "outputs", "rules", "weights")
        inputs, letters, outputs, packed, weights, forest = read_archive(
            path, "ranker", names, forest=trees.NO_TREES
        )
        error_model = dict(zip(unpack_words(packed), weights.tolist(), strict=True))
        return cls(inputs, letters.astype("f4"), outputs, error_model, forest)
