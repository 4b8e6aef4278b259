"""The acoustic encoder at work, on ONNX Runtime. It hears audio through a sliding window."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...common.onnx_sessions import onnx_session
from .filterbank import HOP
from .log_mel import log_mel, mel_matrix, power_spectra
from .model import ENCODER, OUTPUT_LAYERS
from .output_layers import OutputLayers

_FADE = 100
"""Frames. Nearer than this to its window's edge, a frame lacks context, and counts for less."""


@dataclass(frozen=True)
class Windows:
    """In frames: each window's length, how far the next one is, and how much is heard past a frame."""

    length: int
    step: int
    lookahead: int


WHOLE = Windows(400, 300, 100)
"""For recordings: the longest chunks that training uses, cross-faded."""
LIVE = Windows(200, 24, 20)
"""A frame's features come 0.2 to 0.44 s after it."""


class Encoder:
    """The encoder in a model's `acoustic` folder, on one thread."""

    def __init__(self, acoustic: Path) -> None:
        self._session = onnx_session((acoustic / ENCODER).read_bytes())
        self.bands: int = self._session.get_inputs()[0].shape[1]
        self.layers = OutputLayers.load(acoustic / OUTPUT_LAYERS)

    def mel(self, samples: np.ndarray) -> np.ndarray:
        """Power, (frames, bands)."""
        return power_spectra(samples) @ mel_matrix(self.bands)

    def hidden(self, mel: np.ndarray) -> np.ndarray:
        """The head's inputs for one window: (frames / 2, width * 3), each state with its two neighbours."""
        states = np.pad(self._session.run(None, {"mel": log_mel(mel)})[0], ((1, 1), (0, 0)))
        return np.stack([states[:-2], states[1:-1], states[2:]], 2).reshape(len(states) - 2, -1)

    def head_inputs(self, samples: np.ndarray) -> np.ndarray:
        """`hidden` for a clip of any length."""
        mel = self.mel(samples)
        parts = -(-len(mel) // WHOLE.length)
        size = 2 * -(-len(mel) // (2 * parts))
        return np.concatenate([self.hidden(mel[start : start + size]) for start in range(0, len(mel), size)])

    def whole(self, samples: np.ndarray) -> np.ndarray:
        """A whole utterance's features, (frames, features)."""
        return FeatureStream(self, WHOLE).push(samples, last=True)


class FeatureStream:
    """Features for audio as it comes. They do not depend on the sizes of the blocks in which it does."""

    def __init__(self, encoder: Encoder, windows: Windows) -> None:
        self._encoder, self._windows = encoder, windows
        self._samples = np.zeros(0, "f4")
        self._mel = np.zeros((0, encoder.bands), "f4")
        self._done = 0
        """How many of `_mel`'s frames have had their features given."""
        self._sums = np.zeros((0, len(encoder.layers.senones) + 1), "f4")
        """For the frames after those that a window has covered: weighted features, and then the weight."""

    def _hear(self, end: int) -> None:
        mel = self._mel[max(end - self._windows.length, 0) : end]
        features = self._encoder.layers.features(self._encoder.hidden(mel))[: len(mel)]
        places = np.arange(1, len(mel) + 1, dtype="f4")
        weights = np.minimum(np.minimum(places, places[::-1]), _FADE)[:, None] ** 2
        sums = np.hstack([features * weights, weights])[self._done - end :]
        sums[: len(self._sums)] += self._sums
        self._sums = sums

    def _give(self, count: int) -> np.ndarray:
        given, self._sums = self._sums[:count], self._sums[count:]
        self._done += len(given)
        return given[:, :-1] / given[:, -1:]

    def push(self, samples: np.ndarray, last: bool = False) -> np.ndarray:
        """The features, (frames, features), that these samples complete; after the `last`, all the rest."""
        self._samples = np.concatenate([self._samples, samples])
        mel = self._encoder.mel(self._samples)
        self._samples, self._mel = self._samples[HOP * len(mel) :], np.concatenate([self._mel, mel])
        given = [self._give(0)]
        while (end := self._done + self._windows.step + self._windows.lookahead) <= len(self._mel):
            self._hear(end)
            given.append(self._give(self._windows.step))
        if last and self._done + len(self._sums) < len(self._mel):
            self._hear(len(self._mel))
        if last:
            given.append(self._give(len(self._sums)))
        past = max(self._done - self._windows.length, 0)
        self._mel, self._done = self._mel[past:], self._done - past
        return np.concatenate(given)
