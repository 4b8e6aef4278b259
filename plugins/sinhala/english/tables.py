"""The model's files: sorted and gzipped rows of a key, a tab and a value, under a line with the version."""

import zlib
from bisect import bisect
from collections.abc import Mapping
from pathlib import Path

from ....common.atomic_write import replacing
from ....common.errors import HandaError

BUNDLED = Path(__file__).parent / "data"
_HEADER = b"# handa English table, format 1"
_GZIP = 31
"""zlib's name for the gzip container."""
_BLOCK = 2048
"""The bytes of rows for each key in a table's index."""


def _path(folder: Path, name: str) -> Path:
    return folder / f"{name}.tsv.gz"


def write_table(folder: Path, name: str, rows: Mapping[str, str]) -> None:
    """Replace one of the model's files. Keys are ASCII."""
    text = "".join(f"\n{key}\t{rows[key]}" for key in sorted(rows))
    with replacing(_path(folder, name)) as temporary:
        temporary.write_bytes(zlib.compress(_HEADER + f"{text}\n".encode(), 9, _GZIP))


def _rows(path: Path) -> bytes:
    try:
        rows = zlib.decompress(path.read_bytes(), _GZIP)
    except (OSError, zlib.error) as error:
        raise HandaError(f"{path}: is missing or damaged; reinstall handa") from error
    if not rows.startswith(_HEADER + b"\n"):
        raise HandaError(f"{path}: is not in the format that this handa reads; reinstall handa")
    return rows


def read_table(folder: Path, name: str) -> dict[str, str]:
    """A whole table, for one that is small or much used."""
    cells = _rows(_path(folder, name)).decode().replace("\t", "\n").split("\n")
    return dict(zip(cells[1:-1:2], cells[2::2], strict=True))


class SortedTable:
    """A large table, searched where it lies, since parsing it would take longer than reading most texts."""

    def __init__(self, folder: Path, name: str) -> None:
        self._rows = rows = _rows(_path(folder, name))
        starts = [rows.find(b"\n", place) for place in range(0, len(rows), _BLOCK)]
        self._starts = [start for start in starts if start < len(rows) - 1]
        self._keys = [rows[start + 1 : rows.find(b"\t", start)] for start in self._starts]
        self._starts.append(len(rows))

    def get(self, key: str) -> str:
        """The key's value, or nothing."""
        wanted = key.encode()
        block = bisect(self._keys, wanted)
        start = self._rows.find(b"\n%b\t" % wanted, self._starts[block - 1], self._starts[block])
        if start < 0:
            return ""
        return self._rows[start + len(wanted) + 2 : self._rows.find(b"\n", start + 1)].decode()
