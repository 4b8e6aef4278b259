"""Taking turns at files that several processes may change."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from .errors import HandaError
from .progress import announce

_SECONDS_BETWEEN_TRIES = 0.3


def _take(lock: sqlite3.Connection) -> bool:
    try:
        lock.execute("BEGIN EXCLUSIVE")
    except sqlite3.OperationalError as error:
        if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
            raise
        return False
    return True


def _lock_file(folder: Path) -> Path:
    return folder.with_name(f".{folder.name}.lock")


def is_locked(folder: Path) -> bool:
    """Whether `locked` would have to wait."""
    if not (path := _lock_file(folder)).exists():
        return False
    try:
        with closing(sqlite3.connect(path, 0, isolation_level=None)) as lock:
            return not _take(lock)
    except sqlite3.Error as error:
        raise HandaError(f"{path}: cannot be used: {error}") from error


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Wait until no other process or thread holds the lock on `folder`, and hold it for the block.

    The lock is SQLite's, on an empty file beside the folder. That works on every system, and the system
    releases it when its holder dies.
    """
    path = _lock_file(folder)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        lock = sqlite3.connect(path, _SECONDS_BETWEEN_TRIES, isolation_level=None)
        if not _take(lock):
            announce(f"Waiting for another handa to finish with {folder}")
            while not _take(lock):
                pass
    except (OSError, sqlite3.Error) as error:
        raise HandaError(f"{folder}: cannot be written: {getattr(error, 'strerror', error)}") from error
    with closing(lock):
        yield
