"""The model file: a zip of plain NumPy arrays, each under `part.name`, with a version.

The parts `chat`, `chat_context` and `chat_known` are optional, and come together.
"""

from collections.abc import Iterable, Mapping
from pathlib import Path

import numpy as np

from ...common.arrays import ArrayFormat, Arrays

FORMAT = ArrayFormat("a transliteration model", 1, "handa-romanised.format")
STEPS_PER_NAT = 8
"""A cost is a negative natural logarithm, and is stored as a whole number of these steps."""


def from_lines(lines: Iterable[str]) -> np.ndarray:
    """Strings as UTF-8 bytes, since an array of strings pads each to the longest."""
    return np.frombuffer("".join(f"{line}\n" for line in lines).encode(), np.uint8)


def to_lines(array: np.ndarray) -> list[str]:
    """Undo `from_lines`."""
    return array.tobytes().decode().split("\n")[:-1]


def to_steps(probability: np.ndarray, kind: type = np.uint8) -> np.ndarray:
    """Probabilities of any shape as quantised costs, clipped to the range of `kind`."""
    steps, limits = -np.log(np.maximum(probability, 1e-30)) * STEPS_PER_NAT, np.iinfo(kind)
    return np.clip(steps.round(), limits.min, limits.max).astype(kind)


def to_costs(steps: np.ndarray) -> np.ndarray:
    """Quantised costs in nats."""
    return steps.astype(np.float32) / STEPS_PER_NAT


def write_model(path: Path, parts: Mapping[str, Arrays]) -> None:
    """Write each part's arrays under its name."""
    arrays = {f"{part}.{name}": array for part, named in parts.items() for name, array in named.items()}
    FORMAT.write(path, arrays)


def has_part(path: Path, part: str) -> bool:
    """For the parts that a model may lack."""
    with FORMAT.open(path) as arrays:
        return any(name.startswith(f"{part}.") for name in arrays)


def read_part(path: Path, part: str) -> Arrays:
    """Only that part's arrays are unpacked."""
    with FORMAT.open(path) as arrays:
        if not (names := [name for name in arrays if name.startswith(f"{part}.")]):
            raise KeyError(part)
        return {name.split(".")[1]: arrays[name] for name in names}
