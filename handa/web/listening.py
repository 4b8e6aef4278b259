"""Routes for dictation, transcription and enrolment."""

import asyncio
import base64
import json
from collections.abc import AsyncGenerator, AsyncIterator
from contextlib import aclosing, suppress
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, WebSocket, WebSocketDisconnect
from starlette.background import BackgroundTask
from starlette.exceptions import HTTPException
from starlette.responses import PlainTextResponse, Response, StreamingResponse

from handa.common.errors import HandaError
from handa.recognition import Profile
from handa.web import limits
from handa.web.uploads import take_info, uploaded
from handa.web.workers import Job, Listeners, Reply, Worker

Grammar = Annotated[str | None, Query(max_length=limits.WORD_CHARACTERS)]
_RATES = range(8000, 192_001)
_MESSAGES_AHEAD = 20
_REFUSED, _TRY_LATER = 1008, 1013


async def _next_audio(socket: WebSocket) -> bytes | None:
    """None at the end of the speech."""
    try:
        message = await asyncio.wait_for(socket.receive(), limits.IDLE_SECONDS)
    except TimeoutError:
        raise HandaError(f"no audio came for {limits.IDLE_SECONDS} seconds") from None
    if message["type"] == "websocket.disconnect":
        raise WebSocketDisconnect
    if message.get("text") == "end":
        return None
    if (pcm := message.get("bytes")) is None or len(pcm) % 2:
        raise HandaError("a message must be whole 16-bit samples, or the text `end`")
    if len(pcm) > limits.MESSAGE_BYTES:
        raise HandaError(f"a message is over the limit of {limits.MESSAGE_BYTES:,} bytes")
    return pcm


async def _batches(socket: WebSocket) -> AsyncGenerator[bytes, None]:
    """All the audio that came while the last was decoded, so that a busy machine catches up in long steps."""
    waiting: asyncio.Queue[bytes | Exception | None] = asyncio.Queue(_MESSAGES_AHEAD)

    async def receive() -> None:
        try:
            while (pcm := await _next_audio(socket)) is not None:
                await waiting.put(pcm)
            await waiting.put(None)
        except (HandaError, WebSocketDisconnect) as error:
            await waiting.put(error)

    receiving = asyncio.create_task(receive())
    try:
        while True:
            items = [await waiting.get(), *(waiting.get_nowait() for _ in range(waiting.qsize()))]
            if isinstance(items[-1], WebSocketDisconnect):
                raise items[-1]
            yield b"".join(item for item in items if isinstance(item, bytes))
            if isinstance(items[-1], Exception):
                raise items[-1]
            if items[-1] is None:
                return
    finally:
        receiving.cancel()


async def _dictate(socket: WebSocket, worker: Worker, rate: int, **settings: object) -> None:
    async def hear(pcm: bytes, last: bool) -> None:
        for phrase in (await worker.call("hear", pcm=base64.b64encode(pcm).decode(), last=last))["phrases"]:
            await socket.send_json(phrase)

    await worker.call("begin_dictation", rate=rate, **settings)
    await socket.send_json({"type": "ready"})
    async with aclosing(_batches(socket)) as batches:
        async for pcm in batches:
            await hear(pcm, False)
    await hear(b"", True)


async def _lines(first: Reply, rest: AsyncIterator[Reply]) -> AsyncIterator[str]:
    yield json.dumps(first) + "\n"
    try:
        async for event in rest:
            yield json.dumps(event, ensure_ascii=False) + "\n"
    except (HandaError, HTTPException) as error:
        yield json.dumps({"type": "error", "error": getattr(error, "detail", str(error))}) + "\n"


def recognition_routes(listeners: Listeners) -> APIRouter:
    router = APIRouter()

    @router.websocket("/dictation")
    async def dictation(
        socket: WebSocket,
        rate: int = 16000,
        punctuation: bool = False,
        digits: bool = False,
        grammar: Grammar = None,
        reject: bool = False,
    ) -> None:
        await socket.accept()
        with suppress(WebSocketDisconnect):
            last, code = {"type": "done"}, 1000
            try:
                if rate not in _RATES:
                    raise HandaError(f"the rate must be from {_RATES[0]} to {_RATES[-1]} Hz")
                with listeners.one() as worker:
                    style = {"punctuation": punctuation, "digits": digits}
                    await _dictate(socket, worker, rate, style=style, grammar=grammar, reject=reject)
            except HandaError as error:
                last, code = {"type": "error", "error": str(error)}, _REFUSED
            except HTTPException as error:
                last, code = {"type": "error", "error": error.detail}, _TRY_LATER
            await socket.send_json(last)
            await socket.close(code)

    @router.post("/transcribe")
    async def transcribe(
        request: Request,
        format: Literal["events", "text", "srt", "vtt"] = "events",
        punctuation: bool = False,
        digits: bool = False,
        grammar: Grammar = None,
        reject: bool = False,
    ) -> Response:
        """The speech in the body, which is an audio file."""

        async def decode() -> AsyncGenerator[Reply, None]:
            style = {"punctuation": punctuation, "digits": digits}
            settings = {"style": style, "grammar": grammar, "reject": reject}
            with listeners.one() as worker:
                async with (
                    uploaded(request) as path,
                    aclosing(worker.stream("transcribe", path=str(path), **settings)) as replies,
                ):
                    async for reply in replies:
                        yield reply.get("event") or reply["result"]

        events = decode()
        if format != "events":
            return PlainTextResponse([event async for event in events][-1][format])
        first = await anext(events)  # a refusal comes before this, and so can still have its status

        async def tidy() -> None:
            await events.aclose()

        return StreamingResponse(
            _lines(first, events), media_type="application/x-ndjson", background=BackgroundTask(tidy)
        )

    return router


def profile_routes(listeners: Listeners, judging: Worker, adapting: Job) -> APIRouter:
    router, changing = APIRouter(), asyncio.Lock()

    def require_idle() -> None:
        if adapting.is_running:
            raise HTTPException(409, "the model is being adapted; wait until that is done")

    @router.get("/profile")
    async def profile() -> Reply:
        """What enrolment has kept, and the sentences to read next."""
        own = Profile()
        return {
            "takes": own.takes,
            "adapted": own.is_adapted,
            "prompts": own.prompts(),
            "job": adapting.status,
        }

    @router.post("/profile/takes")
    async def add_reading(
        request: Request, text: Annotated[str, Query(min_length=1, max_length=limits.SPOKEN_CHARACTERS)]
    ) -> Reply:
        """Keep the body, an audio file, if it is a reading of `text`."""
        async with uploaded(request) as path, changing:
            require_idle()
            await asyncio.to_thread(take_info, path)
            await judging.call("add_reading", path=str(path), text=text)
        return await profile()

    @router.post("/profile/adapt", status_code=202)
    async def adapt() -> Reply:
        """Start adapting the model to the readings."""
        async with changing:
            require_idle()
            if not Profile().takes:
                raise HandaError("there is nothing to learn from yet; read some sentences first")
            adapting.start("adapt", then=listeners.warm)
        return await profile()

    @router.delete("/profile")
    async def forget() -> Reply:
        """Delete the readings and the adapted model."""
        async with changing:
            require_idle()
            await asyncio.to_thread(Profile().forget)
            adapting.stop()
        return await profile()

    return router
