"""This machine's processes behind `Workers`.

The process pools of `concurrent.futures` (Python 3.11) and loky (3.7) wait for ever if a worker is killed
while it sends a large result, as may happen when memory runs out. Hence this one.
"""

import gc
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Any

from .errors import HandaError
from .outcomes import Outcome, attempt
from .start_method import start_method

ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}
"""The environment of a process that has one core to itself."""


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _serve(pipe: Connection) -> None:
    from threadpoolctl import threadpool_limits

    gc.freeze()  # collecting what a fork inherited would only copy its pages
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is the parent's to handle
    threading.Thread(target=_die_with_parent, daemon=True).start()
    # The variables reach libraries that are yet to be loaded; the call reaches those that already are.
    os.environ.update(ONE_THREAD)
    threadpool_limits(1)
    try:
        while True:
            pipe.send(attempt(*pipe.recv()))
    except (EOFError, ConnectionError):
        return


class ProcessPool:
    """Each process has a pipe of its own: with a shared one, a worker killed in mid-reply hangs the rest."""

    def __init__(self, size: int) -> None:
        self.size = size
        context: Any = multiprocessing.get_context(start_method())
        self._idle: SimpleQueue[Connection] = SimpleQueue()
        self._processes = []
        for _ in range(size):
            ours, theirs = context.Pipe()
            self._processes.append(context.Process(target=_serve, args=(theirs,), daemon=True))
            self._processes[-1].start()
            theirs.close()
            self._idle.put(ours)
        self._threads = ThreadPoolExecutor(size)

    def _call(self, function: Callable[[Any], Any], item: object) -> Outcome:
        pipe = self._idle.get()
        try:
            pipe.send((function, item))
            return pipe.recv()
        except (EOFError, OSError) as error:
            raise HandaError("a worker process died; if memory ran out, try a smaller --jobs") from error
        finally:
            self._idle.put(pipe)

    def submit(self, function: Callable[[Any], Any], item: object) -> Any:
        """Queue a call, and return its future."""
        return self._threads.submit(self._call, function, item)

    def wait(self, future: Any) -> Outcome:
        """Block until the call is done."""
        return future.result()

    def close(self) -> None:
        """Kill the processes, busy or not."""
        for process in self._processes:
            process.kill()
        self._threads.shutdown(cancel_futures=True)
        for process in self._processes:
            process.join()
            self._idle.get().close()
