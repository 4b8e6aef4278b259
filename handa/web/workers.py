"""The server's side of its worker processes. Engines hold the GIL, so none runs in the server itself."""

import asyncio
import json
import os
import subprocess
import sys
from collections.abc import AsyncGenerator, Callable, Iterator
from contextlib import aclosing, contextmanager, suppress
from typing import Any

from starlette.exceptions import HTTPException

from handa.common.errors import HandaError
from handa.common.workers import ONE_THREAD
from handa.web import limits
from handa.web.uploads import without_scratch

Reply = dict[str, Any]
_LONGEST_REPLY = 1 << 28


class Worker:
    """A process that runs `tasks`, one at a time. It starts when needed, and again if it dies."""

    def __init__(self) -> None:
        self._process: asyncio.subprocess.Process | None = None
        self._turn, self._waiting = asyncio.Lock(), 0
        self._warming: set[asyncio.Task[None]] = set()

    async def _replies(self, request: Reply) -> AsyncGenerator[Reply, None]:
        if self._process is None or self._process.returncode is not None:
            self._process = await asyncio.create_subprocess_exec(
                *(sys.executable, "-P", "-m", "handa.web.child"),
                stdin=asyncio.subprocess.PIPE,
                stdout=asyncio.subprocess.PIPE,
                env=ONE_THREAD | dict(os.environ),
                limit=_LONGEST_REPLY,
                start_new_session=True,  # Ctrl-C is the server's to handle
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),  # the same, on Windows
            )
        process, ended = self._process, False
        assert process.stdin and process.stdout
        try:
            process.stdin.write(json.dumps(request).encode() + b"\n")
            while not ended:
                if not (line := await process.stdout.readline()).endswith(b"\n"):
                    raise HTTPException(500, "a worker process stopped; the server's terminal may say why")
                reply = json.loads(line)
                ended = "event" not in reply
                yield reply
        finally:
            if not ended:  # the next caller must not get the rest of this answer
                self._stop()

    async def stream(self, task: str, **arguments: object) -> AsyncGenerator[Reply, None]:
        """The task's `{"event": …}` replies, and last `{"result": …}`. Leaving early stops the task."""
        if self._waiting >= limits.WAITING:
            raise HTTPException(503, "too many requests are waiting; try again in a moment")
        self._waiting += 1
        try:
            async with self._turn, aclosing(self._replies({"task": task, "arguments": arguments})) as replies:
                async for reply in replies:
                    if "error" in reply:
                        raise HandaError(without_scratch(reply["error"]))
                    if result := reply.get("result"):
                        result["warnings"] = list(map(without_scratch, result["warnings"]))
                    yield reply
        finally:
            self._waiting -= 1

    async def call(self, task: str, **arguments: object) -> Reply:
        """The task's result, with its `warnings`."""
        return [reply async for reply in self.stream(task, **arguments)][-1]["result"]

    def warm(self, task: str, **arguments: object) -> None:
        """Load an engine ahead of need. If that fails, the first real request will say why."""

        async def quietly() -> None:
            with suppress(HandaError, HTTPException):
                await self.call(task, **arguments)

        self._warming.add(warming := asyncio.create_task(quietly()))
        warming.add_done_callback(self._warming.discard)

    def _stop(self) -> None:
        if self._process and self._process.stdin:
            self._process.stdin.close()  # which the child takes as the order to tidy up and leave
        self._process = None

    def close(self) -> None:
        for warming in self._warming:
            warming.cancel()
        self._stop()


class Listeners:
    """A worker for each dictation or transcription. One is kept, with its recogniser loaded, for the next."""

    def __init__(self) -> None:
        self._spare: Worker | None = Worker()
        self._busy: set[Worker] = set()

    def warm(self) -> None:
        if self._spare:
            self._spare.warm("load_recogniser")

    @contextmanager
    def one(self) -> Iterator[Worker]:
        if len(self._busy) >= limits.LISTENERS:
            raise HTTPException(
                503, f"{limits.LISTENERS} dictations are already running; try again when one has ended"
            )
        worker, self._spare = self._spare or Worker(), None
        self._busy.add(worker)
        try:
            yield worker
        finally:
            self._busy.remove(worker)
            if self._spare:
                worker.close()
            else:
                self._spare = worker
                self.warm()  # it was stopped if its caller left early

    def close(self) -> None:
        for worker in filter(None, (self._spare, *self._busy)):
            worker.close()


class Job:
    """Long work in a process of its own. It outlives the request, and the page asks after its `status`."""

    def __init__(self) -> None:
        self.status: Reply = {"state": "idle"}
        self._running: asyncio.Task[None] | None = None

    @property
    def is_running(self) -> bool:
        return self.status["state"] == "running"

    def start(self, task: str, then: Callable[[], None] = lambda: None, **arguments: object) -> None:
        async def run() -> None:
            worker = Worker()
            try:
                async for reply in worker.stream(task, **arguments):
                    state = "running" if "event" in reply else "done"
                    self.status = {"state": state, **reply.get("event", {}), **reply.get("result", {})}
                then()
            except (HandaError, HTTPException, OSError) as error:
                self.status = {"state": "failed", "error": getattr(error, "detail", str(error))}
            finally:
                worker.close()

        self.status = {"state": "running", "stage": "Starting", "done": 0, "total": 0}
        self._running = asyncio.create_task(run())

    def stop(self) -> None:
        if self._running:
            self._running.cancel()
        self.status = {"state": "idle"}
