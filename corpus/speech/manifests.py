"""Finding NeMo's and Lhotse's manifests. People name them freely, so each is known by what it holds."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path

from ...common.errors import HandaError, warn
from ...common.folders import examples, suffix
from .json_rows import json_rows
from .lhotse import read_cuts, read_supervisions
from .listings import Reader
from .nemo import AUDIO_KEYS, read_nemo

_SUFFIXES = (".json", ".jsonl", ".manifest")
_KEYS = {
    "nemo": AUDIO_KEYS,
    "cuts": ("supervisions", "tracks"),
    "recordings": ("sources",),
    "supervisions": ("recording_id",),
}
_ROWS_TO_TELL = 20


def may_be_one(path: Path) -> bool:
    """Whether the name is a manifest's, compressed or not."""
    return suffix(path) in _SUFFIXES


def _kind(path: Path) -> str | None:
    for _, row in islice(json_rows(path), _ROWS_TO_TELL):
        if isinstance(row, dict) and "num_features" not in row:  # features have a recording_id too
            for kind, keys in _KEYS.items():
                if any(key in row for key in keys):
                    return kind
    return None


def _by_kind(folder: Path) -> dict[str | None, list[Path]]:
    found = defaultdict(list)
    for path in sorted(folder.iterdir()):
        if may_be_one(path) and path.name[0] != "." and path.is_file():
            with suppress(HandaError):  # then it is some other file
                found[_kind(path)].append(path)
    return found


def _partners(path: Path, own: str, other: str) -> Sequence[Path]:
    """The manifest whose name differs only in its kind, or else all of that kind beside it."""
    if own in path.name and (named := path.with_name(path.name.replace(own, other))).is_file():
        return [named]
    if found := _by_kind(path.parent)[other]:
        return found
    raise HandaError(f"{path}: holds Lhotse's {own}, and no manifest of {other} is beside it")


def _reading(kind: str, tables: list[Path]) -> tuple[Reader, list[Path]]:
    if kind == "recordings":
        kind, tables = "supervisions", list(_partners(tables[0], "recordings", "supervisions"))
    if len(tables) > 1:
        names = examples([table.name for table in tables])
        warn(f"{tables[0].parent}: read all its manifests as one corpus: {names}; name one to read only that")
    if kind == "supervisions":
        recordings = {table: _partners(table, kind, "recordings") for table in tables}
        return partial(read_supervisions, recordings), tables
    return read_cuts if kind == "cuts" else read_nemo, tables


def of_manifest(path: Path) -> tuple[Reader, list[Path]]:
    """The reader and the tables of the corpus that this manifest is of."""
    if not (kind := _kind(path)):
        raise HandaError(
            f"{path}: not a corpus: expected a JSON object on each line, with NeMo's audio_filepath or "
            "Lhotse's recordings, supervisions or cuts"
        )
    return _reading(kind, [path])


def of_folder(folder: Path) -> tuple[Reader, list[Path]] | None:
    """`of_manifest` for a folder's. Those of several kinds are taken to list the same speech."""
    found = _by_kind(folder)
    if not found["recordings"] and (found["cuts"] or found["nemo"]):
        found["supervisions"] = []
    kinds = (kind for kind in ("supervisions", "cuts", "nemo", "recordings") if found[kind])
    return _reading(kind, found[kind]) if (kind := next(kinds, None)) else None
