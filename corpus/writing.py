"""Writing under a temporary name and then renaming, so that a failure leaves earlier output as it was."""

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from handa.corpus.errors import HandaError
from handa.corpus.progress import announce

_STAMP = "training.sha256"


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
        temporary.unlink(missing_ok=True)


@contextmanager
def replacing_folder(path: Path, marker: str) -> Iterator[Path]:
    """A temporary folder that becomes `path` if the block succeeds.

    Only an empty folder, or one that holds `marker` and so is earlier output, is ever replaced.
    """
    target = Path(path).resolve()
    if target.exists() and not target.is_dir():
        raise HandaError(f"{path}: is a file, so a folder cannot be written in its place")
    if target.exists() and any(target.iterdir()) and not (target / marker).exists():
        raise HandaError(f"{path}: already holds other files; name a new or empty folder")
    if Path.cwd().is_relative_to(target):  # the user's shell would be left in a folder that is gone
        raise HandaError(f"{path}: the current folder cannot be replaced; name a new one")
    temporary, old = _beside(target), _beside(target)
    try:
        with _blaming(path, temporary):
            temporary.mkdir()
            yield temporary
            if target.exists():
                target.rename(old)
            temporary.rename(target)
    finally:
        if old.exists() and not target.exists():
            old.rename(target)
        for leftover in (temporary, old):
            shutil.rmtree(leftover, ignore_errors=True)


@contextmanager
def work_folder(out: Path, job: object) -> Iterator[Path]:
    """Scratch space beside `out` that outlives an interruption, and is used again only by an equal `job`."""
    import hashlib

    out = Path(out).resolve()
    work = out.with_name(f"{out.name}.work")
    stamp, digest = work / _STAMP, hashlib.sha256(repr(job).encode()).hexdigest()
    if stamp.exists() and stamp.read_text() == digest:
        announce(f"Going on from what was finished in {work}")
    else:
        with replacing_folder(work, stamp.name) as new:
            write_text(new / stamp.name, digest)
    yield work
    shutil.rmtree(work)


@contextmanager
def text_output(path: Path | None) -> Iterator[TextIO]:
    """A UTF-8 file, or standard output for None or `-`."""
    if path is None or str(path) == "-":
        yield sys.stdout
        sys.stdout.flush()
    else:
        with replacing(path) as temporary, temporary.open("w", encoding="utf-8", newline="\n") as out:
            yield out


def write_text(path: Path, text: str) -> None:
    with text_output(path) as out:
        out.write(text)
