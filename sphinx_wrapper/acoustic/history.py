"""A model's training history. Recognition never reads it, and a model need not have one."""

import json
import math
from dataclasses import dataclass
from pathlib import Path

from ...common.atomic_write import write_text
from ...common.errors import warn

HISTORY = "training.json"
FORMAT = 1


@dataclass(frozen=True)
class History:
    measure: str
    """What the losses are."""
    unit: str
    """What has one loss: a network's step, or a Gaussian model's pass."""
    rounds: dict[str, list[float]]
    """Each round's losses by its name, in order. NaN is unknown."""


def write_history(folder: Path, history: History) -> None:
    """Store it in a model folder."""
    rounds = [
        {"name": name, "losses": [round(loss, 4) if math.isfinite(loss) else None for loss in losses]}
        for name, losses in history.rounds.items()
    ]
    stored = {"format": FORMAT, "measure": history.measure, "unit": history.unit, "rounds": rounds}
    write_text(folder / HISTORY, json.dumps(stored) + "\n")


def read_history(folder: Path) -> History | None:
    """None if the model has none, or with a warning if it cannot be read."""
    if not (path := folder / HISTORY).exists():
        return None
    try:
        stored = json.loads(path.read_bytes())
        if stored["format"] <= FORMAT:
            rounds = {
                str(one["name"]): [math.nan if loss is None else float(loss) for loss in one["losses"]]
                for one in stored["rounds"]
            }
            return History(str(stored["measure"]), str(stored["unit"]), rounds)
        cause = f"format {stored['format']} needs a newer handa"
    except (OSError, ValueError, KeyError, TypeError, OverflowError) as error:
        cause = f"damaged ({type(error).__name__}: {error})"
    warn(f"{path}: {cause}, so the report has no loss curve")
    return None
