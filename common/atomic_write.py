"""Writing under a temporary name and then renaming, so that a failure leaves earlier output as it was."""

import io
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TextIO

from .errors import HandaError
from .folder_update import check_folder, merge, record_folder
from .manifest import Manifest
from .progress import announce

_STAMP = "training.sha256"
"""Holds the digest of the job that a work folder belongs to."""


def _beside(path: Path) -> Path:
    """A hidden name in the same folder, with the same suffix since some writers choose a format by it."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise HandaError(f"{path}: its folder cannot be made: {error.strerror}") from error
    return path.with_name(f".{path.stem[:40]}.{os.urandom(4).hex()}.part{path.suffix[:20]}")


@contextmanager
def _blaming(path: Path, temporary: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if isinstance(error, BrokenPipeError) or (
            error.filename and temporary.name not in str(error.filename)
        ):
            raise
        raise HandaError(f"{path}: cannot be written: {error.strerror or error}") from error
    except HandaError as error:  # about a file inside a temporary folder, whose name means nothing to users
        error.args = (str(error).replace(str(temporary), str(path)),)
        raise


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary path that becomes `path` if the block succeeds."""
    path = Path(path)
    if path.is_dir():
        raise HandaError(f"{path}: is a folder, so a file cannot be written in its place")
    if path.exists() and not path.is_file():  # a device or a pipe must not be renamed over
        yield path
        return
    target = path.resolve()
    temporary = _beside(target)
    try:
        with _blaming(path, temporary):
            temporary.touch()
            yield temporary
            if target.exists():
                shutil.copymode(target, temporary)
            temporary.replace(target)
    finally:
        with suppress(OSError):  # a read-only disk refuses even to remove what is not there
            temporary.unlink()


@contextmanager
def replacing_folder(path: Path, marker: str) -> Iterator[Path]:
    """A temporary folder that becomes `path` if the block succeeds.

    `path` must be new, empty or earlier output, which holds `marker`. There, only the files that handa wrote
    and nobody changed are replaced or removed.
    """
    path, target = Path(path), Path(path).resolve()
    check_folder(path, marker)
    if Path.cwd().is_relative_to(target):
        raise HandaError(f"{path}: the current folder cannot be replaced; name a new one")
    if target.exists() and not os.access(target, os.W_OK):
        raise HandaError(f"{path}: cannot be written: the folder is read-only")
    temporary, old = _beside(target), _beside(target)
    try:
        with _blaming(path, temporary):
            temporary.mkdir()
            yield temporary
            if target.exists():
                check_folder(path, marker)
                merge(temporary, path, marker, old)
            else:
                record_folder(temporary, marker)
                temporary.rename(target)
    finally:
        for leftover in (temporary, old):
            shutil.rmtree(leftover, ignore_errors=True)


@contextmanager
def work_folder(out: Path, job: object) -> Iterator[Path]:
    """Scratch space beside `out` that outlives an interruption, and is used again only by an equal `job`."""
    import hashlib

    out = Path(out).resolve()
    work = out.with_name(f"{out.name}.work")
    stamp, digest = work / _STAMP, hashlib.sha256(repr(job).encode()).hexdigest()
    if stamp.exists() and stamp.read_text("utf-8") == digest:
        announce(f"Going on from what was finished in {work}")
    else:
        if stamp.exists():
            shutil.rmtree(work)
        with replacing_folder(work, stamp.name) as new:
            write_text(new / stamp.name, digest)
    yield work
    shutil.rmtree(work)


def _packed(stored: Any, name: str) -> Any:
    if name.endswith(".gz"):
        import gzip

        return gzip.GzipFile("", "wb", 6, stored, mtime=0)
    if name.endswith(".xz"):
        import lzma

        return lzma.LZMAFile(stored, "wb")
    return stored


@contextmanager
def text_output(path: Path | None) -> Iterator[TextIO]:
    """A UTF-8 file, compressed if it is named .gz or .xz, or standard output for None or `-`."""
    if path is None or str(path) == "-":
        yield sys.stdout
        sys.stdout.flush()
    else:
        with (
            replacing(path) as temporary,
            temporary.open("wb") as stored,
            io.TextIOWrapper(_packed(stored, str(path).lower()), "utf-8", newline="\n") as out,
        ):
            yield out


def write_text(path: Path, text: str) -> None:
    """Write a whole file atomically, as `text_output` does."""
    with text_output(path) as out:
        out.write(text)


def write_named(written: Manifest, name: str, text: str) -> str | None:
    """Write a file whose name handa chose, or else leave the user's file of that name and say why."""
    import hashlib

    path, data = written.folder / name, text.encode()
    if (objection := written.objection(name)) and not (path.is_file() and path.read_bytes() == data):
        return objection
    with replacing(path) as temporary:
        temporary.write_bytes(data)
        written.add({name: hashlib.sha256(data).hexdigest()})
    return None
