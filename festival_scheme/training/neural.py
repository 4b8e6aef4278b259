"""From aligned clips to the neural voice's two ONNX files. Only this and what it imports need PyTorch."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch

from ...common.precision import best_device
from ...lexicons.phones import PhoneSet
from ..voice.folder import ACOUSTIC, PROSODY
from ..voice.network_inputs import NOISES, inventory, script
from ..voice.source_filter import ENVELOPE, HIGHEST, mel_points, triangles
from .analysis import Vocoder
from .clips import Clip
from .examples import Example, example, symbol_weights
from .networks import AcousticNetwork, ProsodyNetwork
from .onnx_files import load_weights, to_onnx
from .plan import Plan
from .recordings import Log, Recording
from .trainer import AcousticTrainer, train_prosody

STEPS_FROM_SCRATCH = 5600
_STEPS_A_MINUTE, _STEPS = 60, (30, 4000)
"""From another voice: steps for each minute of speech, and the fewest and most."""
_GENTLENESS = 0.4
"""The share of the learning rate that is used from another voice, lest a small corpus make it forget."""
_PROSODY_EPOCHS = 25
_WARPS = np.geomspace(0.7, 1.4, 29)
_CLIPS_FOR_WARP = 12


@dataclass(frozen=True)
class Networks:
    """A trained neural voice."""

    files: dict[str, bytes]
    symbols: list[str]
    losses: list[float]
    """As in `AcousticTrainer`."""


@torch.no_grad()
def _move_formants(network: AcousticNetwork, examples: Sequence[Example], usual: float) -> None:
    """Give another speaker's network this one's vocal tract length and mean spectrum, in its last layer."""
    made, real = [], []
    for one in examples[:: max(len(examples) // _CLIPS_FOR_WARP, 1)]:
        inputs = [torch.tensor(one.frames[key])[None] for key in ("symbols", "states", "values")]
        controls = network.eval()(*inputs, torch.zeros(1, len(one.frames["states"]), NOISES))
        voiced = one.frames["voiced"] > 0
        made.append(controls[0, :, ENVELOPE].numpy()[voiced])
        real.append(one.frames["envelope"][voiced].astype("f4"))
    theirs, ours, points = np.concatenate(made), np.concatenate(real), mel_points(ENVELOPE.stop, HIGHEST)
    formants = (points > 300) & (points < 5000)
    warps = (triangles(points, points / warp) for warp in _WARPS)
    best = min(warps, key=lambda warp: (ours - theirs @ warp)[:, formants].var(0).mean())
    weight, bias = network.last.weight[ENVELOPE], network.last.bias[ENVELOPE]
    weight.copy_(torch.tensor(best).T @ weight)
    # Below the pitch WORLD's envelope is level, where speech has nothing.
    offset = (ours - theirs @ best).mean(0) * np.clip(3 * points / usual - 1.5, 0, 1)
    bias.copy_(bias @ torch.tensor(best) + torch.tensor(offset))


def _checkpoint(work: Path, examples: Sequence[Example], settings: object) -> Path:
    """A name that changes with anything that the result depends on."""
    digest = hashlib.sha256(repr(settings).encode())
    for one in examples:
        digest.update(one.script.symbols.tobytes() + one.lengths.tobytes() + one.frames["wave"].tobytes())
    return work / f"{digest.hexdigest()[:24]}.safetensors"


def train_networks(
    pairs: Sequence[tuple[Recording, Clip]],
    phones: PhoneSet,
    vocoder: Vocoder,
    usual: float,
    *,
    plan: Plan,
    work: Path,
    jobs: int,
    log: Log,
) -> Networks:
    """`usual` is the speaker's median pitch. Checkpoints go in `work`."""
    start = plan.start
    symbols = start.symbols if start else inventory(phones)
    weights = symbol_weights([clip for _, clip in pairs], phones, symbols)
    examples = [
        example(recording, clip, vocoder, usual, script(clip.sentence, phones, symbols), weights)
        for recording, clip in log.steps("Finding the glottal pulses", pairs, len(pairs))
    ]
    minutes = sum(len(clip.frames.hertz) for _, clip in pairs) / vocoder.frames_per_second / 60
    steps = plan.steps or (int(np.clip(_STEPS_A_MINUTE * minutes, *_STEPS)) if start else STEPS_FROM_SCRATCH)
    threads, device, pace = torch.get_num_threads(), best_device(), _GENTLENESS if start else 1
    torch.set_num_threads(1)  # the prosody network is too small to share out
    try:
        with torch.random.fork_rng():
            torch.manual_seed(0)
            prosody, acoustic = ProsodyNetwork(phones, symbols), AcousticNetwork(phones, symbols)
            if start:
                load_weights(prosody, start.network(PROSODY))
                load_weights(acoustic, start.network(ACOUSTIC))
                _move_formants(acoustic, examples, usual)
            train_prosody(prosody.to(device), examples, round(pace * _PROSODY_EPOCHS), pace, log)
            checkpoint = _checkpoint(work, examples, (steps, start and start.networks))
            trainer = AcousticTrainer(acoustic.to(device), examples, vocoder.rate, steps, pace, checkpoint)
            torch.set_num_threads(jobs)
            trainer.train(log, warm_up=not start)
    finally:
        torch.set_num_threads(threads)
    return Networks({PROSODY: to_onnx(prosody), ACOUSTIC: to_onnx(trainer.averaged)}, symbols, trainer.losses)
