"""A worker process: a line of JSON names one of `tasks`, and lines of JSON answer."""

import _thread
import json
import os
import signal
import sys
import threading
import warnings
from inspect import signature
from queue import SimpleQueue
from typing import Any

from handa.common.errors import HandaError, HandaWarning
from handa.web import tasks


def main() -> None:
    # Engines and their own children get neither pipe, so nothing that they print can be taken for a reply.
    requests, replies = os.dup(0), os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    waiting: SimpleQueue[bytes] = SimpleQueue()
    signal.signal(signal.SIGINT, lambda *_: sys.exit())

    def read() -> None:
        with os.fdopen(requests, "rb") as lines:
            for line in lines:
                waiting.put(line)
        _thread.interrupt_main()  # the server has gone, or no longer wants the answer
        waiting.put(b"")

    def send(**reply: Any) -> None:
        try:
            print(json.dumps(reply), file=replies, flush=True)
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), replies.fileno())

    threading.Thread(target=read, daemon=True).start()
    while line := waiting.get():
        request = json.loads(line)
        task, arguments = getattr(tasks, request["task"]), request["arguments"]
        if "tell" in signature(task).parameters:
            arguments["tell"] = lambda event: send(event=event)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", HandaWarning)
            try:
                result = task(**arguments) or {}
            except (HandaError, OSError) as error:
                send(error=str(error))
            else:
                said = [str(warning.message) for warning in caught if warning.category is HandaWarning]
                send(result=result | {"warnings": list(dict.fromkeys(said))})


if __name__ == "__main__":
    main()
