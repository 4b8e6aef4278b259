"""The training loops of the neural voice, with checkpoints."""

import copy
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np
import torch
from safetensors import SafetensorError
from safetensors.torch import load_file, save_file
from torch import Tensor, nn
from torch.nn import functional

from ...common.atomic_write import replacing
from ...common.errors import HandaError
from ...common.precision import mixed_precision
from ..voice.network_inputs import NOISES
from ..voice.source_filter import SourceFilter
from .examples import Example
from .losses import Batch, Critics, Renderer, buzz, warm_up_distance
from .networks import AcousticNetwork, ProsodyNetwork
from .recordings import Log

_CHUNKS, _CHUNK = 12, 80
"""A batch holds this many chunks, of this many frames."""
_LEARNING_RATE = 1.5e-3
_WARM_UP, _CRITICS_FROM = 0.04, 0.15
"""Shares of the steps: those that learn WORLD's analysis, and those before the critics have a say."""
_CRITIC_WEIGHT, _CLASSIFIER_WEIGHT, _PHASE_WEIGHT, _BUZZ_WEIGHT = 0.1, 0.02, 0.15, 0.04
_AVERAGED = 0.03
"""The weights that are kept are a moving average over about this share of the steps."""
_SECONDS_BETWEEN_CHECKPOINTS = 30
_SENTENCES = 8
"""In a batch for the prosody network."""


def _schedule(step: int, steps: int) -> float:
    """The share of the full learning rate: a short rise, a level stretch, and a straight fall."""
    return min((step + 1) / min(50, steps / 10), 1, 0.02 + 1.4 * (1 - step / steps))


def _stacked(arrays: Sequence[np.ndarray], device: torch.device) -> Tensor:
    return nn.utils.rnn.pad_sequence([torch.tensor(array) for array in arrays], batch_first=True).to(device)


def prosody_distance(network: ProsodyNetwork, examples: Sequence[Example]) -> Tensor:
    """The gamma deviance of the lengths, whose best guess is their mean, plus the errors of pitch."""
    rows = [(e.script.symbols, e.script.contexts, e.lengths, e.pitches, e.voicing, e.whole) for e in examples]
    device = next(network.parameters()).device
    symbols, contexts, lengths, pitches, voicing, whole = (
        _stacked(c, device) for c in zip(*rows, strict=True)
    )
    log_lengths, guessed = network(symbols, contexts)
    there = (lengths > 0).float()
    ratio = lengths.clamp(min=0.1).log() - log_lengths
    timing = (ratio.exp() - ratio - 1) * there * whole[..., None]
    missed, weights = (guessed - pitches).flatten(1), (there * (0.1 + voicing)).flatten(1)
    melody = functional.smooth_l1_loss(missed, torch.zeros_like(missed), reduction="none", beta=0.3) * weights
    return (timing.sum() + melody.sum() + (missed.diff().abs() * weights[:, 1:]).sum()) / there.sum()


def train_prosody(
    network: ProsodyNetwork, examples: Sequence[Example], epochs: int, pace: float, log: Log
) -> None:
    """`pace` scales the learning rate. It is quick beside the acoustic network, so it keeps no checkpoint."""
    steps = max(epochs * len(examples) // _SENTENCES, 1)
    optimiser = torch.optim.AdamW(network.train().parameters(), weight_decay=0.1, fused=True)
    by_length, random = sorted(examples, key=lambda each: len(each.whole)), np.random.default_rng(0)
    for step in log.steps("Learning durations and pitch", range(steps), steps):
        optimiser.param_groups[0]["lr"] = 2 * pace * _LEARNING_RATE * _schedule(step, steps)
        # Sentences of like length need little padding.
        chosen = (random.integers(len(examples)) + random.integers(-20, 21, _SENTENCES)) % len(examples)
        optimiser.zero_grad()
        prosody_distance(network, [by_length[n] for n in chosen]).backward()
        nn.utils.clip_grad_norm_(network.parameters(), 1)
        optimiser.step()
    network.eval()


class AcousticTrainer:
    """Trains `network` for `steps`, going on from `checkpoint` if that exists. `averaged` is the result.

    `pace` scales its learning rate.
    """

    def __init__(
        self,
        network: AcousticNetwork,
        examples: Sequence[Example],
        rate: int,
        steps: int,
        pace: float,
        checkpoint: Path,
    ) -> None:
        self._device, self._steps, self._checkpoint = next(network.parameters()).device, steps, checkpoint
        self._pace = pace
        self._frames = {key: np.concatenate([e.frames[key] for e in examples]) for key in examples[0].frames}
        likelihoods = np.convolve(self._frames["weights"].astype("f8"), np.ones(_CHUNK), "valid") ** 2
        self._starts = likelihoods.cumsum() / likelihoods.sum()
        self._network, self.averaged = network.train(), copy.deepcopy(network).eval().requires_grad_(False)
        self._renderer = Renderer(SourceFilter(rate), self._device)
        self._critics = Critics(self._renderer, len(network.phones.features)).to(self._device)
        # Muon (Jordan et al. 2024) suits the hidden layers' matrices, and AdamW takes the rest.
        hidden = {
            name: p for name, p in network.named_parameters() if name.endswith(("up.weight", "down.weight"))
        }
        rest = [p for name, p in network.named_parameters() if name not in hidden]
        self._optimisers: list[torch.optim.Optimizer] = [
            torch.optim.Muon(
                hidden.values(), weight_decay=0.05, momentum=0.9, ns_steps=4, adjust_lr_fn="match_rms_adamw"
            ),
            torch.optim.AdamW(rest, betas=(0.9, 0.98), weight_decay=0, fused=True),
            torch.optim.AdamW(self._critics.parameters(), betas=(0.7, 0.98), fused=True),
        ]
        self._modules = nn.ModuleDict(
            {"network": network, "averaged": self.averaged, "critics": self._critics}
        )
        self.losses: list[float] = []
        """The spectral distance at each step so far; NaN during the warm-up."""
        with suppress(OSError, SafetensorError):
            self._restore(load_file(checkpoint))

    def _restore(self, saved: dict[str, Tensor]) -> None:
        self._modules.load_state_dict({key: saved[key] for key in self._modules.state_dict()})
        for number, optimiser in enumerate(self._optimisers):
            state: dict[int, dict[str, Tensor]] = {}
            for key in (key for key in saved if key.startswith(f"{number}.")):
                _, parameter, name = key.split(".")
                state.setdefault(int(parameter), {})[name] = saved[key]
            optimiser.load_state_dict(optimiser.state_dict() | {"state": state})
        self.losses = saved["losses"].tolist()

    def _save(self) -> None:
        tensors = {**self._modules.state_dict(), "losses": torch.tensor(self.losses)}
        for number, optimiser in enumerate(self._optimisers):
            for parameter, state in optimiser.state_dict()["state"].items():
                tensors |= {f"{number}.{parameter}.{name}": value for name, value in state.items()}
        with replacing(self._checkpoint) as temporary:
            save_file({key: value.contiguous() for key, value in tensors.items()}, temporary)

    def _batch(self) -> Batch:
        """Chunks that hold rare sounds come more often."""
        starts = np.searchsorted(self._starts, torch.rand(_CHUNKS).numpy())
        rows = starts[:, None] + np.arange(_CHUNK)
        batch = {key: torch.from_numpy(values[rows]).to(self._device) for key, values in self._frames.items()}
        return {
            key: values.float() if values.is_floating_point() else values for key, values in batch.items()
        }

    def _judged(self, controls: Tensor, batch: Batch, done: float) -> tuple[Tensor, float]:
        """The network's loss, and the spectral distance in it. The critics' gradients are made on the way."""
        renderer, critics = self._renderer, self._critics
        pulses, noise = renderer.spectra(batch["pulses"]), renderer.spectra(torch.randn_like(batch["pulses"]))
        made = renderer.spectrograms(renderer(controls, pulses, noise))
        real = renderer.spectrograms(batch["wave"].flatten(1))
        distance = renderer.distance(made, real, batch["weights"])
        loss = distance + _PHASE_WEIGHT * renderer.phase_distance(controls, pulses, batch)
        loss = loss + _BUZZ_WEIGHT * buzz(controls, batch)
        if (say := min(10 * (done - _CRITICS_FROM), 1)) > 0:
            with mixed_precision(self._device):
                theirs = critics.requires_grad_(True).unlikeness(real, batch, 1) + critics.confusion(
                    real, batch
                )
                theirs = theirs + critics.unlikeness([each.detach() for each in made], batch, 0)
            theirs.backward()
            with mixed_precision(self._device):
                ours = _CRITIC_WEIGHT * critics.requires_grad_(False).unlikeness(made, batch, 1)
                loss = loss + say * (ours + _CLASSIFIER_WEIGHT * critics.confusion(made, batch))
        return loss, distance.item()

    def _step(self, step: int, warm_up: bool) -> float:
        torch.manual_seed(step)  # so that a resumed run goes on as it would have
        batch, done = self._batch(), step / self._steps
        self._modules.zero_grad()
        noise = torch.randn(_CHUNKS, _CHUNK, NOISES, device=self._device)
        with mixed_precision(self._device):
            controls = self._network(batch["symbols"], batch["states"], batch["values"], noise)
        if warm_up and done < _WARM_UP:
            loss, distance = warm_up_distance(controls, batch), np.nan
        else:
            loss, distance = self._judged(controls, batch, done)
        loss.backward()
        if not nn.utils.clip_grad_norm_(self._network.parameters(), 1).isfinite():
            raise HandaError(f"training broke down at step {step}; look for damaged or very odd recordings")
        for optimiser, share in zip(self._optimisers, (self._pace, self._pace, 0.4), strict=True):
            optimiser.param_groups[0]["lr"] = share * _LEARNING_RATE * _schedule(step, self._steps)
            optimiser.step()
        for mean, latest in zip(self.averaged.parameters(), self._network.parameters(), strict=True):
            mean.lerp_(latest.detach(), 1 / max(_AVERAGED * step, 1))
        return distance

    def train(self, log: Log, warm_up: bool = True) -> None:
        """A network that can already speak needs no `warm_up`."""
        steps, due = range(len(self.losses), self._steps), time.monotonic() + _SECONDS_BETWEEN_CHECKPOINTS
        for step in log.steps("Training the neural voice", steps, len(steps)):
            self.losses.append(self._step(step, warm_up))
            if time.monotonic() > due or step == steps[-1]:
                self._save()
                due = time.monotonic() + _SECONDS_BETWEEN_CHECKPOINTS
