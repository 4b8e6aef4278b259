"""A feed-forward network over a window of aksharas, which rescores edits where the corrector is in doubt.

The two err on different words: the weights remember exact spellings, and the network sees likenesses.
"""

from dataclasses import dataclass

import numpy as np

from ...common.optimiser import Optimiser, Weights
from ...common.progress import progress
from ...common.softmax import softmax
from .features import TRAITS

_EMBEDDING, _HIDDEN = 24, 256
_EPOCHS, _BATCH_SIZE, _RATE = 16, 384, 6e-3
_DECAY_SLOPE = 1.3
"""The learning rate is flat for the first 1 - 1/1.3 = 23% of the steps, then falls linearly to zero."""
_INPUT_DROPOUT, _HIDDEN_DROPOUT = 0.1, 0.2


def _over_choices(scores: np.ndarray, choices: np.ndarray) -> np.ndarray:
    """Probabilities `(rows, choices)` from logits `(rows, edits)`. A zero after column 0 is padding."""
    scores = np.take_along_axis(scores, choices, 1)
    scores[:, 1:][choices[:, 1:] == 0] = -np.inf
    return softmax(scores)


@dataclass(frozen=True)
class Rescorer:
    """Summed embeddings of each akshara's traits, one ReLU layer, and a softmax over the edits on offer."""

    weights: Weights

    def probabilities(self, windows: np.ndarray, choices: np.ndarray) -> np.ndarray:
        """`(rows, choices)`, from `Batch.windows` and the edit numbers `(rows, choices)` on offer."""
        weights = self.weights
        inputs = np.zeros((*windows.shape[:2], weights["traits"].shape[1]), "f4")
        for trait in np.moveaxis(windows, 2, 0):
            inputs += weights["traits"].take(trait, 0)
        hidden = inputs.reshape(len(windows), len(weights["hidden"])) @ weights["hidden"]
        hidden += weights["hidden_bias"]
        return _over_choices(np.maximum(hidden, 0) @ weights["edits"] + weights["edit_bias"], choices)


def _gradients(
    weights: Weights,
    windows: np.ndarray,
    choices: np.ndarray,
    wanted: np.ndarray,
    random: "np.random.Generator",  # quoted, so that only training imports it
) -> Weights:
    def kept(values: np.ndarray, dropout: float) -> np.ndarray:
        return (random.random(values.shape, "f4") > dropout) / np.float32(1 - dropout)

    present = np.zeros((windows.shape[0] * windows.shape[1], TRAITS), "f4")
    np.put_along_axis(present, windows.reshape(len(present), -1), 1, 1)
    present[:, 0] = windows.shape[2] * present[:, 0]  # beyond the word, every trait is trait 0
    inputs = (present @ weights["traits"]).reshape(len(windows), -1)
    inputs *= (input_gate := kept(inputs, _INPUT_DROPOUT))
    hidden = inputs @ weights["hidden"] + weights["hidden_bias"]
    hidden *= (gate := kept(hidden, _HIDDEN_DROPOUT) * (hidden > 0))
    scores = hidden @ weights["edits"] + weights["edit_bias"]
    misses = _over_choices(scores, choices)
    misses[np.arange(len(wanted)), wanted] -= 1
    error = np.zeros_like(scores)
    np.put_along_axis(
        error, choices[:, ::-1], misses[:, ::-1], 1
    )  # reversed, so that edit 0 outlasts padding
    below = error @ weights["edits"].T * gate
    return {
        "edits": hidden.T @ error,
        "edit_bias": error.sum(0),
        "hidden": inputs.T @ below,
        "hidden_bias": below.sum(0),
        "traits": present.T @ (below @ weights["hidden"].T * input_gate).reshape(len(present), -1),
    }


def train_rescorer(windows: np.ndarray, choices: np.ndarray, wanted: np.ndarray, edits: int) -> Rescorer:
    """Minimise cross-entropy with Adam. `wanted`, `(rows,)`, is each row's right column of `choices`.

    `windows` and `choices` are as in `Rescorer.probabilities`, and edit numbers are below `edits`.
    """
    random = np.random.default_rng(0)
    shapes = {
        "traits": (0.3, (TRAITS, _EMBEDDING)),
        "hidden": (0.07, (_EMBEDDING * windows.shape[1], _HIDDEN)),
        "hidden_bias": (0, (_HIDDEN,)),
        "edits": (0.02, (_HIDDEN, edits)),
        "edit_bias": (0, (edits,)),
    }
    weights = {name: random.normal(0, size, shape).astype("f4") for name, (size, shape) in shapes.items()}
    weights["traits"][0] /= windows.shape[2]
    optimiser, steps = Optimiser(weights, decay=0.05), _EPOCHS * len(wanted) // _BATCH_SIZE
    for step in progress(range(steps), "Training the rescorer"):
        rows = random.integers(len(wanted), size=_BATCH_SIZE)
        gradients = _gradients(weights, windows[rows], choices[rows], wanted[rows], random)
        optimiser.step(gradients, _RATE * min(1, _DECAY_SLOPE * (1 - step / steps)))
    return Rescorer({name: values.astype("f2").astype("f4") for name, values in weights.items()})
