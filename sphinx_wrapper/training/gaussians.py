"""Training a Gaussian-mixture acoustic model. This is the one module that starts pstrain."""

import importlib.util
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from ...common.atomic_write import write_text
from ...common.errors import HandaError, missing_extra, warn
from ...common.progress import announce
from ...common.workers import ONE_THREAD, Workers
from ..acoustic.history import History
from ..acoustic.model import ACOUSTIC_FILES
from ..dictionary import FILLERS, dic_text
from .clips import write_clips
from .transcripts import TrainingSet, Transcript

_HOURS_FOR_CONTEXT = 0.5
_STAGES = {"split": "Extracting cepstra", "questions": "Growing the trees that tie states"}


@dataclass(frozen=True)
class Size:
    """Gaussians in each mixture, and tied states."""

    gaussians: int
    senones: int | None
    """None for a model of phones without their context."""


def size_for(hours: float, gaussians: int | None = None, senones: int | None = None) -> Size:
    """As large a model as the speech can estimate, unless the user chose."""
    if senones is None and hours >= _HOURS_FOR_CONTEXT:
        senones = min(int(400 * hours**0.5), 6000)
    elif senones is None:
        announce(f"{hours * 60:.0f} minutes of speech is too little to model phones in context; not doing so")
    automatic = 2 if hours < 0.05 else 4 if hours < 0.2 else 8 if hours < 15 else 16 if hours < 80 else 32
    most = 32 if senones else 8
    if gaussians and gaussians > most:
        hint = "" if senones else " for phones without their context; --senones adds the context"
        warn(f"--gaussians {gaussians} becomes {most}, the most that can be trained{hint}")
    return Size(min(gaussians or automatic, most), senones)


def require_trainer() -> None:
    """Name the extra to install if pstrain is missing."""
    if importlib.util.find_spec("pstrain") is None:
        raise missing_extra("training", "train")


def _pstrain(*arguments: object) -> Iterator[str]:
    """Run pstrain, yielding what it prints."""
    program = "import sys; from pstrain.cli import main; sys.exit(main())"
    command = [sys.executable, "-u", "-c", program, *map(str, arguments)]
    environment = os.environ | ONE_THREAD | {"PYTHONUTF8": "1"}
    last: list[str] = []
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        env=environment,
        encoding="utf-8",
        errors="replace",
    ) as process:
        for line in process.stdout or ():
            last = [*last[-5:], line.rstrip()]
            yield line
    if process.returncode:
        raise HandaError("\n  ".join(["the trainer stopped:", *last]))


def _history(project: Path) -> History:
    from pstrain.api.diagnostics import learning_curves

    stages = {
        stage: [-row["per_frame_log_likelihood"] for row in passes]
        for stage, passes in learning_curves(project)
    }
    return History("negative log likelihood of a frame", "Baum-Welch pass", stages)


def train_gaussians(
    training_set: TrainingSet, size: Size, out: Path, *, jobs: int, passes: int = 6
) -> tuple[History, list[Transcript]]:
    """Train a model into the new folder `out`, and return its history and the clips that would not align."""
    with TemporaryDirectory(dir=out.parent) as work:
        return _train(training_set, size, Path(work).absolute(), out, jobs, passes)


def _train(
    training_set: TrainingSet, size: Size, work: Path, out: Path, jobs: int, passes: int
) -> tuple[History, list[Transcript]]:
    with Workers(jobs) as workers:
        names = write_clips(training_set.transcripts, work / "clips", workers)
    prompts = (
        f"{name} {' '.join(t.words)}\n" for name, t in zip(names, training_set.transcripts, strict=True)
    )
    write_text(work / "prompts", "".join(prompts))
    write_text(work / "words.dic", dic_text(training_set.dictionary))
    project = work / "project"
    inputs = (
        "--audio",
        work / "clips",
        "--transcription",
        work / "prompts",
        "--dictionary",
        work / "words.dic",
    )
    list(_pstrain("setup", project, *inputs, "--link"))
    senones = max(size.senones or 0, 3 * len(training_set.phone_counts()) + 30)
    if size.senones and size.senones < senones:
        warn(f"--senones {size.senones} becomes {senones}, the fewest that these phones need")
    schedule = {"max_iterations": passes, "convergence_ratio": 0.05}
    settings = {
        "config_version": 1,
        "features": {"seed": 1},
        "split": {"test_count": 0},
        "runner": {"nice": 0},
        "training": {
            "n_senones": senones,
            "max_skip_fraction": 0.5,
            "ci": schedule,
            "tied": schedule,
            "untied": schedule | {"max_iterations": 2},
        },
    }
    write_text(project / "etc" / "config.yaml", json.dumps(settings))
    target = f"{'cd' if size.senones else 'ci'}-{size.gaussians}g"
    omitted = set()
    for line in _pstrain("build", target, "--project-dir", project, "--jobs", jobs):
        kind, _, rest = line.strip().partition("\t")
        if kind in _STAGES or kind == "bw-logs":
            announce(_STAGES.get(kind) or f"Training stage {Path(rest).name}, on the way to {target}")
        elif kind == "omitted":
            omitted.add(rest.split("\t")[0])
    out.mkdir(parents=True)
    for name in ACOUSTIC_FILES:
        shutil.copyfile(project / "shared" / "models" / target / "default" / name, out / name)
    write_text(out / "noisedict", FILLERS)
    unaligned = [t for name, t in zip(names, training_set.transcripts, strict=True) if name in omitted]
    return _history(project), unaligned
