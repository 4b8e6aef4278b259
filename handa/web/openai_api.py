"""OpenAI's audio API, so that programs written for it need only another address. See docs/clients.md."""

import asyncio
import json
import math
import shutil
import zlib
from collections.abc import AsyncGenerator, AsyncIterator
from contextlib import aclosing, asynccontextmanager
from importlib.util import find_spec
from pathlib import Path
from statistics import fmean
from typing import Annotated, Literal

from fastapi import APIRouter, Request
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, BeforeValidator, Field, ValidationError
from starlette.background import BackgroundTask
from starlette.datastructures import FormData, UploadFile
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.responses import JSONResponse, PlainTextResponse, Response, StreamingResponse

from handa.common.errors import HandaError, missing_extra
from handa.festival_scheme.synthesis.prosody import RATES
from handa.festival_scheme.training.booth import Booth
from handa.plugins.registry import load_language
from handa.web import limits
from handa.web.refusals import openai_error, warning_header
from handa.web.uploads import scratch
from handa.web.workers import Listeners, Reply, Worker

_MODELS = ("handa", "whisper-1", "tts-1")
"""Any name is taken. These are listed for the programs that offer a choice, or look for OpenAI's."""
_SPEECH_RATE = 24_000
"""Hz. `pcm` has no header, so clients assume it."""
_MEDIA = {
    "mp3": "audio/mpeg",
    "opus": "audio/ogg",
    "aac": "audio/aac",
    "flac": "audio/flac",
    "wav": "audio/wav",
    "pcm": "audio/pcm",
}
_MOST_FIELDS = 100
_LEAST_CONFIDENCE = 1e-4
"""JSON has no number for the logarithm of zero."""


class TranscriptionRequest(BaseModel):
    """The form's fields beside `file`. The rest, such as `model`, `prompt` and `temperature`, do nothing."""

    response_format: Literal["json", "text", "srt", "vtt", "verbose_json"] = "json"
    timestamp_granularities: list[Literal["word", "segment"]] = []
    language: str = Field(default="auto", max_length=limits.WORD_CHARACTERS)
    stream: bool = False
    # handa's own:
    punctuation: bool = False
    digits: bool = False
    grammar: str | None = Field(default=None, max_length=limits.WORD_CHARACTERS)
    reject: bool = False


def _voice_name(voice: object) -> object:
    """A voice of one's own comes as `{"id": …}`."""
    return voice.get("id") if isinstance(voice, dict) else voice


class SpeechRequest(BaseModel):
    """`model` and `instructions` do nothing."""

    input: str = Field(min_length=1, max_length=limits.SPOKEN_CHARACTERS)
    voice: Annotated[str | None, BeforeValidator(_voice_name)] = None
    response_format: Literal["mp3", "opus", "aac", "flac", "wav", "pcm"] | None = None
    speed: float | None = Field(default=None, ge=RATES[0], le=RATES[1])
    stream_format: str | None = None


def _fields(form: FormData) -> TranscriptionRequest:
    """Clients send an empty field for a setting that was left blank, and a list with or without `[]`."""
    given = [(name.removesuffix("[]"), value) for name, value in form.multi_items() if value != ""]
    listed = "timestamp_granularities"
    try:
        return TranscriptionRequest.model_validate(
            {**dict(given), listed: [value for name, value in given if name == listed]}
        )
    except ValidationError as error:
        raise RequestValidationError(
            [fault | {"loc": ("body", fault["loc"][0])} for fault in error.errors()]
        ) from None


@asynccontextmanager
async def _upload(request: Request) -> AsyncIterator[tuple[Path, TranscriptionRequest]]:
    if not find_spec("python_multipart"):
        raise missing_extra("reading a form", "web")
    if not request.headers.get("content-type", "").startswith("multipart/form-data"):
        raise HandaError("the body must be multipart/form-data, with the recording as its `file`")
    with scratch() as folder:
        async with request.form(max_files=1, max_fields=_MOST_FIELDS) as form:  # which spools to the disk
            if not isinstance(file := form.get("file"), UploadFile):
                fault = {"type": "missing", "loc": ("body", "file"), "msg": "a recording is required"}
                raise RequestValidationError([fault])
            asked = _fields(form)
            with (path := folder / "recording").open("wb") as out:
                await asyncio.to_thread(shutil.copyfileobj, file.file, out)
        yield path, asked


def _other_language(hint: str) -> list[str]:
    """Only a warning, since many programs always send `en`, or offer no Sinhala."""
    language = load_language()
    name = language.name.lower()
    if hint.lower().replace("_", "-").partition("-")[0] in ("auto", language.code, name, name[:3]):
        return []
    return [f"the language was given as {hint}, but handa hears only {language.name}"]


def _segment(number: int, phrase: Reply) -> Reply:
    words, tags = phrase["words"], phrase["tags"].encode()
    known = [max(word["confidence"], _LEAST_CONFIDENCE) for word in words if word["confidence"] is not None]
    return {
        "id": number,
        "seek": 0,
        "start": words[0]["start"],
        "end": words[-1]["end"],
        "text": f" {phrase['text']}",  # as Whisper's are, so clients join them with nothing between
        "tokens": [],
        "temperature": 0.0,
        "avg_logprob": fmean(map(math.log, known)) if known else 0.0,
        # Clients drop a segment above 2.4 as a repetition. In UTF-8, plain Sinhala would pass that.
        "compression_ratio": len(tags) / len(zlib.compress(tags)),
        "no_speech_prob": 0.0,
    } | {key: phrase[key] for key in ("rule", "grammar_tags", "tagged_words") if key in phrase}


def _transcript(asked: TranscriptionRequest, events: list[Reply]) -> Response:
    seconds, done = events[0]["seconds"], events[-1]
    headers = warning_header(_other_language(asked.language) + done["warnings"])
    if not asked.response_format.endswith("json"):
        return PlainTextResponse(done[asked.response_format], headers=headers)
    answer = {"text": done["text"].removesuffix("\n"), "usage": {"type": "duration", "seconds": seconds}}
    if asked.response_format == "verbose_json":
        phrases = [event for event in events if event["type"] == "final"]
        answer |= {
            "task": "transcribe",
            "language": load_language().name.lower(),
            "duration": seconds,
            "segments": [_segment(number, phrase) for number, phrase in enumerate(phrases)],
        }
        if "word" in asked.timestamp_granularities:
            answer["words"] = [
                {"word": word["text"], "start": word["start"], "end": word["end"]}
                for phrase in phrases
                for word in phrase["words"]
            ]
    return JSONResponse(answer, headers=headers)


async def _server_sent(events: AsyncIterator[Reply]) -> AsyncIterator[str]:
    def sent(event: Reply) -> str:
        return f"data: {json.dumps(event)}\n\n"

    text = ""
    try:
        async for event in events:
            if event["type"] == "final":
                text += (delta := " " * bool(text) + event["text"])
                yield sent({"type": "transcript.text.delta", "delta": delta})
        yield sent({"type": "transcript.text.done", "text": text})
    except HandaError as error:
        yield sent(openai_error(400, str(error)))
    except HTTPException as error:
        yield sent(openai_error(error.status_code, error.detail))


def _model(name: str) -> Reply:
    return {"id": name, "object": "model", "created": 0, "owned_by": "handa"}


def _booth_voice(name: str) -> str | None:
    """A number is a voice of the booth. Any other name is the default voice."""
    return str(Booth(int(name)).built_voice()) if name.isdecimal() and len(name) <= 6 else None


def openai_routes(listeners: Listeners, saying: Worker) -> APIRouter:
    router = APIRouter(include_in_schema=False)  # OpenAI describes them

    @router.post("/audio/transcriptions")
    async def transcribe(request: Request) -> Response:
        asked = TranscriptionRequest()

        async def decode() -> AsyncGenerator[Reply, None]:
            nonlocal asked
            with listeners.one() as worker:  # first, so that uploads under way are bounded too
                async with _upload(request) as (path, asked):
                    style = {"punctuation": asked.punctuation, "digits": asked.digits}
                    replies = worker.stream(
                        "transcribe", path=str(path), style=style, grammar=asked.grammar, reject=asked.reject
                    )
                    async with aclosing(replies):
                        async for reply in replies:
                            yield reply.get("event") or reply["result"]

        events = decode()
        heard = [await anext(events)]  # a refusal comes before this, and so can still have its status
        if asked.stream:

            async def tidy() -> None:
                await events.aclose()

            return StreamingResponse(
                _server_sent(events),
                headers=warning_header(_other_language(asked.language)),
                media_type="text/event-stream",
                background=BackgroundTask(tidy),
            )
        async with aclosing(events):
            async for event in events:
                if await request.is_disconnected():  # a client that timed out will ask again
                    raise ClientDisconnect
                heard.append(event)
        return _transcript(asked, heard)

    @router.post("/audio/speech")
    async def speech(asked: SpeechRequest) -> Response:
        if asked.stream_format not in (None, "audio"):
            raise HandaError("speech is sent only as audio; leave stream_format out")
        form, voice = asked.response_format or "mp3", _booth_voice(asked.voice or "")
        with scratch() as folder:
            made = await saying.call(
                "speak_encoded",
                text=asked.input,
                speed=asked.speed or 1,
                voice=voice,
                form=form,
                rate=_SPEECH_RATE,
                path=str(path := folder / "speech"),
            )
            return Response(
                path.read_bytes(), headers=warning_header(made["warnings"]), media_type=_MEDIA[form]
            )

    @router.get("/models")
    async def models() -> Reply:
        return {"object": "list", "data": list(map(_model, _MODELS))}

    @router.get("/models/{name:path}")
    async def model(name: str) -> Reply:
        return _model(name) if name else await models()

    @router.api_route("/{rest:path}", methods=["GET", "POST", "PUT", "PATCH", "DELETE"])
    async def other() -> None:
        served = "POST /v1/audio/transcriptions, POST /v1/audio/speech and GET /v1/models"
        raise HTTPException(404, f"of OpenAI's API, handa answers only {served}")

    return router
