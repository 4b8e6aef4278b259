"""The training loop: AdamW on a CPU or a GPU, on one machine or several, with checkpoints to resume from."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, distributed, nn
from torch.nn import functional
from torch.optim.swa_utils import AveragedModel

from ...common.atomic_write import replacing
from ...common.precision import best_device, mixed_precision
from ...common.progress import announce, progress
from ...common.workers import Workers
from ..acoustic.senones import PRIOR_WEIGHT
from .chunks import Batch, Chunks
from .mmi import MmiLoss
from .network import AcousticNetwork

Loss = Callable[[Tensor, Batch], Tensor]
"""From the network's scores for a batch."""

_CHUNK_FRAMES = (128, 256, 320, 320, 400)
"""Each batch has one of these lengths, which span the windows that recognition uses."""
_HEAD_RATE = 6
"""The output layers learn this many times faster than the encoder's top layer."""
_OFFSET_RATE = 1e-2
"""High, so that being told a chunk's language is the easiest way to know it."""
_LOWEST_LAYER_RATE = 0.45
_WARM_UP = 40
_STEPS_BETWEEN_SAVES = 100
_STEPS_BETWEEN_AVERAGES = 10
_LABEL_SMOOTHING = 0.02
_MMI_WEIGHT = 1.0


@dataclass(frozen=True)
class Schedule:
    steps: int
    rate: float
    """The encoder's top layer's highest learning rate."""
    frames: int
    """In one process's batch."""
    head_start: int = 0
    """Steps in which only the output layers learn, so that a random head does not damage the encoder."""
    tunes_stem: bool = False
    """Whether the convolutions learn too. Pretrained ones gain nothing from it."""
    seed: int = 0

    def factor(self, step: int, is_head: bool) -> float:
        warm_up = min(_WARM_UP, self.steps / 8) / (4 if is_head else 1)
        warmed = np.clip((step + 1 - (0 if is_head else self.head_start)) / warm_up, 0, 1)
        return float(warmed * np.interp(step / self.steps, [0, 0.35, 1], [1, 1, 0.05]))


def _tensor(values: np.ndarray, like: Tensor) -> Tensor:
    return torch.from_numpy(values).to(like.device)


def senone_priors(typical: Batch, senones: int) -> np.ndarray:
    """(2, senones): each one's share of the frames in the language itself, and in the related ones."""
    own, others = (
        np.bincount(typical.senones[rows].ravel(), minlength=senones) + 3.0
        for rows in (~typical.related, typical.related)
    )
    own += 0.15 * own.sum() * others / others.sum() * typical.related.any()  # sounds that it seldom uses
    return np.array([own / own.sum(), others / others.sum()], "f4")


def training_loss(typical: Batch, priors: np.ndarray) -> Loss:
    """Cross-entropy on frames, and MMI on chunks, for a model whose senones have these `priors`.

    The scores are shifted by how much commoner each senone is in a chunk's language than in those priors, so
    the network need not learn that, and the decoder can divide by the same priors whatever the corpus.
    """
    shifts, mmi = np.log(senone_priors(typical, len(priors)) / priors), MmiLoss(typical.senones, len(priors))

    def loss(scores: Tensor, batch: Batch) -> Tensor:
        senones = _tensor(batch.senones, scores).long()
        shifted = scores + _tensor(shifts[batch.related.astype(int), None], scores)
        frames = functional.cross_entropy(
            shifted.flatten(0, 1), senones.flatten(), label_smoothing=_LABEL_SMOOTHING
        )
        likelihoods = scores - _tensor(PRIOR_WEIGHT * np.log(priors), scores)
        return frames + _MMI_WEIGHT * mmi.to(scores.device)(likelihoods, senones)

    return loss


def adaptation_loss(unadapted: AcousticNetwork, share: float) -> Loss:
    """KL regularisation (Yu et al. 2013): that `share` of each target is the unadapted network's answer."""

    def loss(scores: Tensor, batch: Batch) -> Tensor:
        with torch.no_grad():
            before = _scores(unadapted.to(scores.device), batch, scores.device).softmax(2)
        labels = functional.one_hot(_tensor(batch.senones, scores).long(), scores.shape[2])
        return functional.cross_entropy(
            scores.flatten(0, 1), before.lerp(labels.float(), 1 - share).flatten(0, 1)
        )

    return loss


def _scores(network: nn.Module, batch: Batch, device: torch.device) -> Tensor:
    with mixed_precision(device):
        return network(*(torch.from_numpy(a).float().to(device) for a in (batch.mel, batch.related))).float()


def _optimiser(network: AcousticNetwork, schedule: Schedule) -> torch.optim.Optimizer:
    encoder, stem = (
        network.encoder,
        [*network.encoder.conv1.parameters(), *network.encoder.conv2.parameters()],
    )
    for parameter in stem:
        parameter.requires_grad_(schedule.tunes_stem)
    top = [*network.head.parameters(), *network.senones.parameters(), *encoder.layer_norm.parameters()]
    top.append(network.related_scores)
    shares = np.geomspace(_LOWEST_LAYER_RATE, 1, len(encoder.layers) + 1)
    parts = [stem, *(list(layer.parameters()) for layer in encoder.layers)]
    groups = [
        {"params": part, "peak": float(schedule.rate * share), "is_head": part is top}
        for part, share in zip(
            [*parts, top], [*shares, 1 if schedule.tunes_stem else _HEAD_RATE], strict=True
        )
    ]
    groups.append({"params": [network.related_offsets], "peak": _OFFSET_RATE, "is_head": False})
    return torch.optim.AdamW(groups, betas=(0.9, 0.98), weight_decay=0.01, fused=True)


@contextmanager
def _threads(count: int) -> Iterator[None]:
    before = torch.get_num_threads()
    torch.set_num_threads(count)
    torch.set_flush_denormal(True)  # denormal numbers would slow every product that follows
    try:
        yield
    finally:
        torch.set_flush_denormal(False)
        torch.set_num_threads(before)


def fit(
    network: AcousticNetwork,
    chunks: Chunks,
    loss: Loss,
    schedule: Schedule,
    workers: Workers,
    checkpoint: Path | None = None,
    label: str = "Training",
) -> list[float]:
    """Train the network in place, and return every step's loss, those before the `checkpoint` too.

    It ends with the average of its weights over the last 40% of the steps. Under `torchrun`, every process
    calls this alike, and each draws its own batches.
    """
    shared = distributed.is_available() and distributed.is_initialized()
    rank = distributed.get_rank() if shared else 0
    device = best_device()
    optimiser, average, done = _optimiser(network.to(device), schedule), AveragedModel(network), 0
    parts: dict[str, nn.Module | torch.optim.Optimizer]
    parts = {"network": network, "optimiser": optimiser, "average": average}
    losses: list[float] = []
    if checkpoint and checkpoint.exists():
        saved = torch.load(checkpoint, device, weights_only=True)
        done = saved["steps"]
        losses = saved.get("losses", [np.nan] * done)  # an earlier release kept none
        for name, part in parts.items():
            part.load_state_dict(saved[name])
    running = nn.parallel.DistributedDataParallel(network) if shared else network

    def draw(step: int) -> Batch:
        random = np.random.default_rng([schedule.seed, step, rank])
        frames = int(random.choice(_CHUNK_FRAMES))
        return chunks.batch(max(round(schedule.frames / frames), 1), frames, random)

    steps = range(done, schedule.steps)
    # A GPU would stand waiting while one thread augmented its next batch.
    drawn = workers.in_threads(draw, steps) if device.type == "cuda" else map(draw, steps)
    with _threads(workers.jobs):
        for step, batch in zip(steps if rank else progress(steps, label), drawn, strict=True):
            for group in optimiser.param_groups:
                group["lr"] = group["peak"] * schedule.factor(step, group["is_head"])
            value = loss(_scores(running, batch, device), batch)
            value.backward()
            nn.utils.clip_grad_norm_(network.parameters(), 2.0)
            optimiser.step()
            optimiser.zero_grad()
            losses.append(value.item())
            if (
                left := schedule.steps - 1 - step
            ) <= 0.4 * schedule.steps and not left % _STEPS_BETWEEN_AVERAGES:
                average.update_parameters(network)
            if checkpoint and not rank and not (left and (step + 1) % _STEPS_BETWEEN_SAVES):
                states = {name: part.state_dict() for name, part in parts.items()}
                with replacing(checkpoint) as new:
                    torch.save(states | {"steps": step + 1, "losses": losses}, new)
                announce(f"Step {step + 1} of {schedule.steps}: loss {np.mean(losses[done:]):.3f}")
                done = step + 1
    network.load_state_dict(average.module.state_dict())
    network.cpu()
    return losses
