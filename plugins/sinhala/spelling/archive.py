"""The spell checker's files: NumPy archives that say what they hold and in which version."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from ....common.arrays import ArrayFormat, Arrays
from ....common.errors import HandaError

BUNDLED = Path(__file__).parent / "data"
VERSION = 1


def _format(kind: str) -> ArrayFormat:
    return ArrayFormat(f"the spelling {kind}", VERSION, "version")


def write_archive(path: Path, kind: str, arrays: Arrays) -> None:
    """`kind` is `counts`, `ranker` or `names`, and is stored so that one is never taken for another."""
    _format(kind).write(path, {"kind": np.array(kind), **arrays})


def read_archive(path: Path, kind: str, names: Iterable[str], **later: np.ndarray) -> list[np.ndarray]:
    """The arrays of these names, from a file of this kind. Then those of `later`, or its defaults."""
    with _format(kind).open(path) as archive:
        if archive["kind"] != kind:
            raise HandaError(f"{path}: holds the spelling {archive['kind']}, not the {kind}")
        return [*(archive[name] for name in names), *(archive.get(name, later[name]) for name in later)]


def pack_words(words: Iterable[str]) -> np.ndarray:
    """Words without spaces as UTF-16 code units, two bytes for a Sinhala letter."""
    return np.frombuffer("\n".join(words).encode("utf-16-le"), "<u2")


def unpack_words(packed: np.ndarray) -> list[str]:
    """Undo `pack_words`."""
    return packed.tobytes().decode("utf-16-le").split()
