"""Training the acoustic network: aligning the speech, choosing senones, and running the loop."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import torch

from ...common.atomic_write import replacing_folder
from ...common.errors import HandaError
from ...common.progress import announce
from ...common.workers import Workers
from ...lexicons.phones import PhoneSet
from ..acoustic.history import History
from ..acoustic.model import ACOUSTIC, OUTPUT_LAYERS, ModelFolder
from ..acoustic.output_layers import OutputLayers
from ..acoustic.senones import tie
from ..dictionary import SILENCE
from . import torchrun
from .chunks import Chunks, speakers_of
from .clip_store import align_clips, context_counts, store_clips
from .gaussians import Size, require_trainer, train_gaussians
from .loop import Schedule, fit, senone_priors, training_loss
from .network import AcousticNetwork, WhisperEncoder, untrained_shape
from .plan import STEP_FRAMES, Plan
from .transcripts import TrainingSet, warn_unaligned
from .weights import export_network, load_network, whisper_encoder

_SEED_HOURS = 1.2
_FIRST_ROUND = 0.35
"""The share of the training that a Gaussian model's alignments label, before the network aligns again."""
_STEPS_TO_ALIGN = 100
"""After fewer, a new network cannot align even a small corpus."""
_LITTLE_SPEECH, _WHISPER_SHARE = 15, 0.15
"""With under so many hours, the weights end this far back towards Whisper's, which knew more voices.

This is WiSE-FT (Wortsman et al. 2022).
"""
_TYPICAL_CHUNKS = 4000
"""The most over which senones and their bigrams are counted."""
_RATES = {"nothing": 1.5e-3, "Whisper": 2.1e-4, "bundled": 1e-4}
"""The highest learning rate, by what training starts from."""


def _seed_set(training_set: TrainingSet) -> TrainingSet:
    """An hour or so that holds every phone, half of it in the language itself where there is that much."""
    chosen = []
    kinds = {transcript.related for transcript in training_set.transcripts}
    for related in kinds:
        kind = [t for t in training_set.transcripts if t.related == related]
        every = max(round(TrainingSet(kind, {}).hours * len(kinds) / _SEED_HOURS), 1)
        chosen += kind[::every]
    heard = set(replace(training_set, transcripts=chosen).phone_counts())
    for transcript in training_set.transcripts:
        if phones := set(replace(training_set, transcripts=[transcript]).phone_counts()) - heard:
            chosen.append(transcript)
            heard |= phones
    return replace(training_set, transcripts=chosen).within_heard_phones()


def _seed_model(training_set: TrainingSet, work: Path, jobs: int) -> ModelFolder:
    require_trainer()
    seed, few = ModelFolder(work / "seed", "", {}), _seed_set(training_set)
    if not seed.folder.exists():
        announce("Training a small Gaussian model, to find where the phones are")
        with replacing_folder(seed.folder, ACOUSTIC) as new:
            train_gaussians(few, Size(4 if few.hours > 0.1 else 1, None), new / ACOUSTIC, jobs=jobs, passes=5)
    return seed


def _starting_network(plan: Plan, bundled: ModelFolder | None, priors: np.ndarray) -> AcousticNetwork:
    torch.manual_seed(0)
    if plan.encoder:
        network = AcousticNetwork(whisper_encoder(plan.encoder), len(priors))
    elif plan.width or not bundled:
        network = AcousticNetwork(WhisperEncoder(untrained_shape(plan.width or 256)), len(priors))
    else:
        network = load_network(bundled.acoustic)
        if not plan.senones:
            return network
        network, head = AcousticNetwork(network.encoder, len(priors)), network.head
        network.head = head
    network.senones.bias.data = torch.tensor(np.log(priors))
    return network


def _round(
    network: AcousticNetwork, chunks: Chunks, priors: np.ndarray, schedule: Schedule, saved: Path, jobs: int
) -> list[float]:
    loss = training_loss(chunks.typical(_TYPICAL_CHUNKS), priors)
    return fit(network, chunks, loss, schedule, Workers(jobs), saved)


def train_network(
    training_set: TrainingSet,
    phones: PhoneSet,
    plan: Plan,
    bundled: ModelFolder | None,
    noises: Sequence[Path],
    work: Path,
    out: Path,
    workers: Workers,
) -> History:
    """Train in the scratch folder `work`, going on from whatever an earlier run finished there.

    The `bundled` model, given if it has all the phones, aligns the speech. Otherwise a Gaussian model does.
    """
    start = "Whisper" if plan.encoder else "nothing" if plan.width else "bundled"
    names = sorted(
        bundled.phones if bundled and start == "bundled" else {SILENCE, *training_set.phone_counts()}
    )
    store = store_clips([t.utterance.audio for t in training_set.transcripts], work / "speech.pcm", workers)
    noise = store_clips(noises, work / "noise.pcm", workers)

    def aligned_by(model: ModelFolder, contexts: Path) -> np.ndarray:
        fitting = align_clips(training_set, store, model, names, contexts, workers)
        if all(training_set.transcripts[clip].related for clip in np.flatnonzero(fitting)):
            raise HandaError("no recording could be aligned with its transcript; do the two belong together?")
        return fitting

    contexts = work / "first.contexts"
    fitting = aligned_by(bundled or _seed_model(training_set, work, workers.jobs), contexts)
    kept = OutputLayers.load(bundled.acoustic / OUTPUT_LAYERS) if bundled and not plan.senones else None
    counts = context_counts(contexts, store, np.flatnonzero(fitting), len(names))
    tying = kept.tying if kept else tie(counts, names, phones, plan.senones or 0)
    speakers = speakers_of(training_set.transcripts, store, fitting)
    chunks = Chunks(store.path, contexts, speakers, tying, names.index(SILENCE), plan.augmentations, noise)
    priors = kept.priors if kept else senone_priors(chunks.typical(_TYPICAL_CHUNKS), int(tying.max()) + 1)[0]
    network = _starting_network(plan, bundled, priors)
    chunks = replace(chunks, bands=network.encoder.shape.bands)

    steps = -(-plan.steps // torchrun.processes())
    head_start = 0 if kept or plan.width else min(25, steps // 5)
    schedule = Schedule(steps, _RATES[start], STEP_FRAMES, head_start, tunes_stem=start == "nothing")
    announce(f"Starting from {'the bundled model' if start == 'bundled' else start}, for {steps} steps")
    rounds = {}
    if not bundled:
        first = replace(schedule, steps=max(round(steps * _FIRST_ROUND), _STEPS_TO_ALIGN))
        rounds["on a Gaussian model's alignments"] = torchrun.together(
            partial(_round, network, chunks, priors, first, work / "first.pt", workers.jobs)
        )
        rough, contexts = ModelFolder(work / "first", "", {}), work / "second.contexts"
        export_network(network, tying, priors, names, rough.acoustic)
        fitting = aligned_by(rough, contexts)
        chunks = replace(
            chunks, contexts=contexts, speakers=speakers_of(training_set.transcripts, store, fitting)
        )
        schedule = replace(schedule, steps=round(steps * (1 - _FIRST_ROUND)), head_start=0, seed=1)
    warn_unaligned([training_set.transcripts[clip] for clip in np.flatnonzero(~fitting)])
    aligner = "the bundled model's" if bundled else "the network's own"
    rounds[f"on {aligner} alignments"] = torchrun.together(
        partial(_round, network, chunks, priors, schedule, work / "last.pt", workers.jobs)
    )
    if plan.encoder and training_set.hours < _LITTLE_SPEECH:
        for name, first_weights in whisper_encoder(plan.encoder).state_dict().items():
            network.encoder.get_parameter(name).data.lerp_(first_weights, _WHISPER_SHARE)
    export_network(network, tying, priors, names, out)
    return History("cross-entropy and MMI loss", "step", rounds)
