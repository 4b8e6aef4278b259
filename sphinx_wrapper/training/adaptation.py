"""Adapting a model's network to one speaker: all of its encoder with PyTorch, or else its head alone.

The senone layer stays as it is. The Sphinx files copy it, and a minute of speech misses most senones.
"""

from collections.abc import Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from ...common.errors import HandaError
from ...common.optimiser import Optimiser
from ...common.plurals import counted
from ...common.progress import announce, progress
from ...common.workers import Workers
from ..acoustic.encoder import Encoder
from ..acoustic.filterbank import FRAMES_PER_SECOND
from ..acoustic.front_end import TdnnFrontEnd
from ..acoustic.model import ACOUSTIC, OUTPUT_LAYERS, TDNN, ModelFolder, copy_model, seal_model
from ..acoustic.output_layers import OutputLayers
from ..decoding.readings import ReadingChecker
from ..dictionary import SILENCE
from .chunks import Chunks, speakers_of
from .clip_store import ClipStore, align_clips, read_contexts, read_samples, store_clips
from .transcripts import TrainingSet, Transcript, warn_unaligned

_KL_SHARE = 0.3
"""The share of each frame's target that is the unadapted network's answer, so that it forgets less."""
_HELD_OUT_EVERY, _MOST_HELD_OUT = 5, 20
_RATE, _STEPS, _STEP_FRAMES, _AUGMENTATION = 7e-5, 32, 640, 0.3
"""For the encoder. The steps are for a minute of speech, and grow with the square root of the time."""
_HEAD_RATE, _HEAD_STEPS, _HEAD_ROWS, _HEAD_DROPOUT = 6e-4, 150, 256, 0.2
_MOST_HEAD_FRAMES = 10 * 60 * FRAMES_PER_SECOND
"""A head has learnt what it can from ten minutes."""


def has_pytorch() -> bool:
    """Whether PyTorch is installed, with the rest of the `train` extra that reads and writes encoders."""
    return all(find_spec(name) for name in ("torch", "onnx", "safetensors"))


@dataclass(frozen=True)
class _Speech:
    transcripts: Sequence[Transcript]
    store: ClipStore
    contexts: Path

    def steps(self, for_a_minute: float, clips: np.ndarray) -> int:
        minutes = np.diff(self.store.bounds)[clips].sum() / FRAMES_PER_SECOND / 60
        return max(round(for_a_minute * np.clip(minutes, 0.1, 30) ** 0.5), 1)


class _HeadTuner:
    """Gradient descent on one linear layer, in numpy."""

    def __init__(self, model: ModelFolder, network: Path, speech: _Speech) -> None:
        self._front_end = Encoder(model.acoustic) if model.encoder else TdnnFrontEnd(network)
        self._speech, self._layers = speech, self._front_end.layers
        self._weights = {"head": self._layers.head.copy()}
        self._heard: dict[int, tuple[np.ndarray, np.ndarray]] = {}

    def _examples(self, clips: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Each clip's inputs, (steps, inputs), and senones, (steps, frames in a step)."""
        store, in_a_step = self._speech.store, self._layers.head.shape[1] // len(self._layers.senones)
        every = -(-np.diff(store.bounds).sum() // _MOST_HEAD_FRAMES)
        for clip in progress(np.flatnonzero(clips)[::every].tolist(), "Listening"):
            if clip not in self._heard:
                inputs = self._front_end.head_inputs(read_samples(store.path, *store.span(clip)))
                senones = self._layers.tying[tuple(read_contexts(self._speech.contexts, *store.span(clip)).T)]
                frames = np.arange(len(inputs) * in_a_step).reshape(len(inputs), -1)
                self._heard[clip] = inputs.astype("f2"), senones.take(frames, mode="clip")
            yield self._heard[clip]

    def tune(self, clips: np.ndarray, effort: float) -> None:
        all_inputs, all_senones = map(np.concatenate, zip(*self._examples(clips), strict=True))
        optimiser, random = Optimiser(self._weights), np.random.default_rng(0)
        steps, before = self._speech.steps(effort * _HEAD_STEPS, clips), self._layers
        for step in range(steps):
            rows = random.integers(len(all_inputs), size=_HEAD_ROWS)
            inputs, senones = all_inputs[rows].astype("f4"), all_senones[rows].ravel()
            error = -_KL_SHARE * before.posteriors(before.features(inputs))
            error[np.arange(len(senones)), senones] -= 1 - _KL_SHARE
            inputs *= (random.random(inputs.shape, "f4") > _HEAD_DROPOUT) / np.float32(1 - _HEAD_DROPOUT)
            error += before.posteriors(replace(before, head=self._weights["head"]).features(inputs))
            gradient = inputs.T @ (error @ before.senones.T).reshape(len(inputs), -1) / len(senones)
            optimiser.step({"head": gradient}, _HEAD_RATE * min((step + 1) / 5, 1.5 * (1 - step / steps), 1))

    def save(self, acoustic: Path) -> None:
        if isinstance(self._front_end, Encoder):
            replace(self._layers, head=self._weights["head"]).save(acoustic / OUTPUT_LAYERS)
        else:
            self._front_end.network.save_with(self._weights["head"], acoustic / TDNN)


class _EncoderTuner:
    """The training loop, on lightly augmented speech."""

    def __init__(self, model: ModelFolder, speech: _Speech) -> None:
        from .loop import adaptation_loss
        from .weights import load_network

        self._speech, self._silence = speech, sorted(model.phones).index(SILENCE)
        self._layers, self._network = (
            OutputLayers.load(model.acoustic / OUTPUT_LAYERS),
            load_network(model.acoustic),
        )
        self._network.senones.requires_grad_(False)
        self._loss = adaptation_loss(deepcopy(self._network), _KL_SHARE)

    def tune(self, clips: np.ndarray, effort: float) -> None:
        from .loop import Schedule, fit

        speech = self._speech
        chunks = Chunks(
            speech.store.path,
            speech.contexts,
            speakers_of(speech.transcripts, speech.store, clips),
            self._layers.tying,
            self._silence,
            ("speed", "room"),
            bands=self._network.encoder.shape.bands,
            strength=_AUGMENTATION,
        )
        schedule = Schedule(speech.steps(effort * _STEPS, clips), _RATE, _STEP_FRAMES, seed=int(clips.sum()))
        fit(self._network, chunks, self._loss, schedule, Workers(), label="Adapting")

    def save(self, acoustic: Path) -> None:
        from .weights import save_network

        save_network(self._network, self._layers.tying, self._layers.priors, acoustic)


def write_adapted(
    before: ReadingChecker, training_set: TrainingSet, folder: Path, *, quick: bool = False
) -> ModelFolder:
    """Fill an empty folder with the checker's model as adapted to the training set.

    Every fifth recording is held out at first, to report the gain on, and then learnt as well. A `quick`
    adaptation holds none out and tunes only the head.
    """
    model, transcripts = before.model, training_set.transcripts
    if model.network is None:
        raise HandaError(
            f"{model.folder}: only a model with a network can be adapted; train one without --no-network"
        )
    with TemporaryDirectory() as work:
        store = store_clips([t.utterance.audio for t in transcripts], Path(work, "speech.pcm"), Workers(1))
        speech = _Speech(transcripts, store, Path(work, "contexts"))
        fitting = align_clips(training_set, store, model, sorted(model.phones), speech.contexts, Workers(1))
        if not fitting.any():
            raise HandaError("no recording fits its transcript, so there is nothing to adapt to")
        warn_unaligned([transcripts[clip] for clip in np.flatnonzero(~fitting)])
        deep = model.encoder and not quick and has_pytorch()
        tuner = _EncoderTuner(model, speech) if deep else _HeadTuner(model, model.network, speech)
        copy_model(model, folder)
        adapted, effort = replace(model, folder=folder), 1.0
        held_out = np.flatnonzero(fitting)[_HELD_OUT_EVERY - 1 :: _HELD_OUT_EVERY][
            : 0 if quick else _MOST_HELD_OUT
        ]
        if len(held_out):
            effort = 0.6
            tuner.tune(fitting & ~np.isin(np.arange(len(fitting)), held_out), effort)
            tuner.save(folder / ACOUSTIC)
            readings = [transcripts[clip].utterance for clip in held_out]
            old, new = before.score(readings), ReadingChecker(adapted).score(readings)
            announce(
                f"On {counted(len(readings), 'held-out reading')} ({counted(old.words, 'word')}), character "
                f"error went from {old.character_error:.1f}% to {new.character_error:.1f}%, "
                f"and word error from {old.word_error:.0f}% to {new.word_error:.0f}%"
            )
        elif not quick:
            announce(f"With under {_HELD_OUT_EVERY} readings, none is held out to measure the gain on")
        tuner.tune(fitting, effort)
        tuner.save(folder / ACOUSTIC)
    seal_model(folder, model.language, model.settings, trusted=True)
    return adapted
