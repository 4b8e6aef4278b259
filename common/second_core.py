"""A forked copy of this process, which works beside it on a second core.

Unlike `Workers` it starts in a few milliseconds and has all that this process had loaded, so it pays even
in a run of one second. Whatever it cannot do is done here, so it never changes a result or an error.
"""

import gc
import os
import pickle
import signal
import weakref
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO, NoReturn, TypeVar

from .start_method import start_method

Item = TypeVar("Item")
Result = TypeVar("Result")


def _can_fork() -> bool:
    """With a core to spare, and only from a lone thread: another might hold a lock that the copy needs."""
    if start_method() != "fork":
        return False
    try:
        return len(list(Path("/proc/self/task").iterdir())) == 1 and len(os.sched_getaffinity(0)) > 1
    except OSError:
        return False


def _pipe() -> tuple[int, int]:
    """One that holds a whole message, where allowed: otherwise each 64 kB waits for the other process."""
    import fcntl  # Windows has none

    ends = os.pipe()
    with suppress(OSError):
        fcntl.fcntl(ends[0], fcntl.F_SETPIPE_SZ, 1 << 20)
    return ends


def _send(value: object, stream: BinaryIO) -> None:
    pickle.dump(value, stream, pickle.HIGHEST_PROTOCOL)
    stream.flush()


def _serve(function: Callable[[Item], Result], asking: int, answering: int) -> NoReturn:
    """Until the pipe closes or anything fails. It never returns into the code of the process it copies."""
    try:
        gc.freeze()  # what was inherited is not the copy's to finalise
        first = 0
        for kept in (*sorted({2, asking, answering}), os.sysconf("SC_OPEN_MAX")):
            if first < kept:
                os.closerange(first, kept)  # or whoever reads our other pipes would not see them end
            first = kept + 1
        questions, answers = os.fdopen(asking, "rb"), os.fdopen(answering, "wb")
        while True:
            _send(function(pickle.load(questions)), answers)
    finally:
        os._exit(0)


def _stop(process: int, *pipes: BinaryIO) -> None:
    # A later fork of ours may hold the pipes open, so closing them is not enough. In such a fork, or if the
    # copy was reaped by others, `waitpid` raises.
    with suppress(ChildProcessError):
        if not os.waitpid(process, os.WNOHANG)[0]:
            os.kill(process, signal.SIGKILL)
            os.waitpid(process, 0)
    for pipe in pipes:
        with suppress(OSError):
            pipe.close()


class _Copy:
    """The forked process, which ends when this object is dropped."""

    def __init__(self, function: Callable[[Item], Result]) -> None:
        (asking, questions), (answers, answering) = _pipe(), _pipe()
        self.questions, self.answers = os.fdopen(questions, "wb"), os.fdopen(answers, "rb")
        self.parent = os.getpid()
        try:
            if not (process := os.fork()):
                _serve(function, asking, answering)
        finally:
            os.close(asking)
            os.close(answering)
        weakref.finalize(self, _stop, process, self.answers, self.questions)


class SecondCore:
    """Makes the copy when it is first needed, and keeps it, with whatever it has cached, for later calls."""

    def __init__(self) -> None:
        self._copy: _Copy | None = None

    def both(self, function: Callable[[Item], Result], first: Item, second: Item) -> tuple[Result, Result]:
        """The results for two items, the second from the copy. `function` must be the same in every call."""
        if not _can_fork():
            return function(first), function(second)
        copy, self._copy = self._copy, None  # it is kept only if it answers
        try:
            if not copy or copy.parent != os.getpid():
                copy = _Copy(function)
            _send(second, copy.questions)
        except OSError:
            return function(first), function(second)
        ours = function(first)
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            theirs, self._copy = pickle.load(copy.answers), copy
            return ours, theirs
        return ours, function(second)
