"""A switch that another process can press, as a desktop's own shortcut does by running a command.

Signals and sockets differ between systems. This is a file that grows by a byte for each press.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ..errors import HandaError
from ..home import data_folder
from ..locking import is_locked, locked


def _switch() -> Path:
    return data_folder() / "dictation.toggles"


@contextmanager
def remote_presses() -> Iterator[Callable[[], int]]:
    """Become the process that `toggle_dictation` reaches. Yields a count of presses since it last counted."""
    if is_locked(path := _switch()):
        raise HandaError("another `handa dictate --type` is running; stop it, or use --toggle")
    with locked(path), path.open("w+b", buffering=0) as presses:
        yield lambda: len(presses.read())


def toggle_dictation() -> None:
    """Pause or resume the `WindowDictation` that is running, in any process with the same data folder."""
    if not is_locked(path := _switch()):
        raise HandaError("there is no dictation to pause or resume; start `handa dictate --type` first")
    with path.open("ab") as presses:
        presses.write(b".")
