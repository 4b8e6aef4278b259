"""Routes for correcting a recording's transcript against its sound."""

import asyncio
import os
import re
import shlex
import subprocess
from collections.abc import AsyncIterator
from contextlib import aclosing, asynccontextmanager
from typing import Annotated, Literal

from fastapi import APIRouter, Body, Depends, Header, Path, Query, Request
from starlette.exceptions import HTTPException
from starlette.responses import FileResponse, PlainTextResponse, Response

from handa.common.errors import HandaError
from handa.corpus.audio.files import excerpt
from handa.recognition import Phrase, render
from handa.text import to_tags
from handa.web import limits
from handa.web.transcripts import (
    PEAKS_PER_SECOND,
    Line,
    LineText,
    LineWord,
    Manifest,
    Transcript,
    create_transcript,
    transcript_ids,
)
from handa.web.uploads import recording_info, uploaded
from handa.web.workers import Listeners, Reply, Worker

_RANGE = re.compile(r"bytes=([0-9]{1,12})-([0-9]{0,12})")
_RANGE_BYTES = 1 << 20
"""A paused player stops reading, and a longer answer would then hold the file open and the server up."""
_LEAST_SECONDS = 0.1
"""A shorter remainder of a recording holds no word."""
_MARK = re.compile(r"[.,?!\n]$")


def _opened(transcript: Annotated[str, Path(pattern=r"^[A-Za-z0-9_-]{1,80}$")]) -> Transcript:
    return Transcript(transcript)


Opened = Annotated[Transcript, Depends(_opened)]


class EditedLine(Line):
    text: LineText | None = None


def _heard_line(words: list[Reply], offset: float) -> Line:
    def moved(span: Reply) -> Reply:
        return {edge: round(max(span[edge], 0) + offset, 3) for edge in ("start", "end")}

    kept = [
        LineWord(
            text=" ".join(word["text"].split()),
            confidence=word["confidence"],
            alternatives=tuple(other.strip() for other in word["alternatives"]),
            **moved(word),
        )
        for word in words
        if word["text"].strip()
    ]
    marks = any(_MARK.search(word["text"]) for word in words)
    return Line(start=moved(words[0])["start"], end=moved(words[-1])["end"], words=kept, spoken_marks=marks)


class _Recognitions:
    """Recognising goes on when the page is closed, and takes up after the last line if it was stopped."""

    def __init__(self, listeners: Listeners) -> None:
        self._listeners, self._turns = listeners, asyncio.Semaphore(limits.RECOGNITIONS)
        self._running: dict[str, asyncio.Task[None]] = {}
        self._status: dict[str, Reply] = {}

    def status(self, transcript: Transcript) -> Reply:
        at_rest = {"state": "done" if transcript.manifest.recognised else "stopped"}
        return self._status.get(transcript.id, at_rest)

    def start(self, transcript: Transcript) -> None:
        if transcript.id not in self._running and not transcript.manifest.recognised:
            self._status[transcript.id] = {"state": "waiting"}
            self._running[transcript.id] = asyncio.create_task(self._run(transcript))

    async def stop(self, name: str) -> None:
        if running := self._running.get(name):
            running.cancel()
            await asyncio.wait([running])
        self._running.pop(name, None)
        self._status.pop(name, None)

    async def close(self) -> None:
        await asyncio.gather(*map(self.stop, list(self._running)))

    async def _run(self, transcript: Transcript) -> None:
        def named(message: str) -> str:
            return message.replace(str(transcript.upload), transcript.manifest.name)

        try:
            async with self._turns:
                with self._listeners.one() as worker:
                    if transcript.upload.exists():
                        self._status[transcript.id] = {"state": "converting"}
                        made = await worker.call("make_playable", transcript=transcript.id)
                        transcript.update(seconds=made["seconds"], warnings=[*map(named, made["warnings"])])
                        transcript.upload.unlink()
                    self._status[transcript.id] = {"state": "recognising"}
                    await self._recognise(transcript, worker)
            transcript.update(recognised=True)
            del self._status[transcript.id]
        except (HandaError, HTTPException, OSError) as error:
            cause = named(getattr(error, "detail", str(error)))
            self._status[transcript.id] = {"state": "failed", "error": cause}
        finally:
            del self._running[transcript.id]

    @staticmethod
    async def _recognise(transcript: Transcript, worker: Worker) -> None:
        offset = max((line.extent()[1] for line in transcript.lines()), default=0)
        if offset > transcript.manifest.seconds - _LEAST_SECONDS:
            return
        rest, style = str(excerpt(transcript.sound, offset, None)), transcript.manifest.style
        async with aclosing(worker.stream("transcribe", path=rest, style=style)) as replies:
            async for reply in replies:
                if words := reply.get("event", {}).get("words"):
                    transcript.write(_heard_line(words, offset))


def _commands(folder: str | None) -> dict[str, str]:
    """What takes a corpus, quoted for this system's shell."""
    if not folder:
        return {}
    join = subprocess.list2cmdline if os.name == "nt" else shlex.join
    return {
        "adapt": join(["handa", "sphinx", "adapt", folder]),
        "train": join(["handa", "sphinx", "train", folder, "-o", "my-model"]),
    }


def _ready(transcript: Transcript) -> Transcript:
    if not transcript.sound.exists():
        raise HTTPException(409, "the recording is not ready to play yet")
    return transcript


def _some_sound(transcript: Transcript, wanted: str) -> Response:
    size, found = transcript.sound.stat().st_size, _RANGE.fullmatch(wanted)
    if not found or not (first := int(found[1])) <= (last := min(int(found[2] or size), size - 1)):
        return FileResponse(transcript.sound, media_type="audio/wav")
    with transcript.sound.open("rb") as sound:
        sound.seek(first)
        data = sound.read(min(last + 1 - first, _RANGE_BYTES))
    headers = {"accept-ranges": "bytes", "content-range": f"bytes {first}-{first + len(data) - 1}/{size}"}
    return Response(data, 206, headers, "audio/wav")


def transcript_routes(listeners: Listeners, cutting: Worker) -> APIRouter:
    recognitions = _Recognitions(listeners)

    @asynccontextmanager
    async def lifespan(_: object) -> AsyncIterator[None]:
        yield
        await recognitions.close()

    router = APIRouter(prefix="/transcripts", lifespan=lifespan)

    @router.get("")
    def transcripts() -> Reply:
        """The recordings that are kept for correction, the oldest first."""
        found, warnings = [], []
        for name in transcript_ids():
            try:
                found.append({"id": name} | Transcript(name).manifest.model_dump(include={"name", "seconds"}))
            except HandaError as error:
                warnings.append(str(error))
        return {"transcripts": found, "warnings": warnings}

    @router.post("", status_code=201)
    async def create(
        request: Request,
        name: Annotated[str, Query(min_length=1, max_length=limits.WORD_CHARACTERS)] = "recording",
        punctuation: bool = False,
        digits: bool = False,
    ) -> Reply:
        """Keep the body, an audio file, and start recognising it."""
        async with uploaded(request) as path:
            seconds = (await asyncio.to_thread(recording_info, path)).seconds
            manifest = Manifest(
                name=name, seconds=seconds, style={"punctuation": punctuation, "digits": digits}
            )
            transcript = await asyncio.to_thread(create_transcript, path, manifest)
        recognitions.start(transcript)
        return {"id": transcript.id}

    @router.get("/{transcript}")
    def describe(opened: Opened, since: Annotated[int, Query(ge=0, lt=10**12)] = 0) -> Reply:
        """A recording, how far recognition is, and the lines written after the revision `since`."""
        status = recognitions.status(opened)  # first, so that `done` comes with every line
        manifest, (lines, revision, warnings) = Transcript(opened.id).manifest, opened.read(since)
        if status["state"] == "stopped" and manifest.recognised:
            status = {"state": "done"}
        return status | {
            "id": opened.id,
            "name": manifest.name,
            "seconds": manifest.seconds,
            "playable": opened.sound.exists(),
            "peaks_per_second": PEAKS_PER_SECOND,
            "lines": [line.model_dump() for line in lines],
            "revision": revision,
            "corpus": manifest.corpus,
            "commands": _commands(manifest.corpus),
            "warnings": manifest.warnings + warnings,
        }

    @router.delete("/{transcript}")
    async def delete(opened: Opened) -> Reply:
        """Delete the recording and its transcript. Corpora that were saved from it stay."""
        await recognitions.stop(opened.id)
        await asyncio.to_thread(opened.delete)
        return {}

    @router.post("/{transcript}/recognition", status_code=202)
    async def resume(opened: Opened) -> Reply:
        """Go on recognising, after the last line."""
        recognitions.start(opened)
        return recognitions.status(opened)

    @router.delete("/{transcript}/recognition")
    async def stop(opened: Opened) -> Reply:
        """Stop recognising. The lines so far stay."""
        await recognitions.stop(opened.id)
        return recognitions.status(opened)

    @router.get("/{transcript}/sound")
    def sound(opened: Opened, range: Annotated[str, Header()] = "") -> Response:
        """The recording as WAV, or a range of its bytes."""
        return _some_sound(_ready(opened), range)

    @router.get("/{transcript}/peaks")
    def peaks(opened: Opened) -> Response:
        """The waveform's heights, a byte each."""
        return Response(_ready(opened).peaks.read_bytes(), media_type="application/octet-stream")

    @router.put("/{transcript}/lines")
    def edit(opened: Opened, line: EditedLine) -> Line:
        """Keep a line in place of the one with its `start`. With a `text`, its words become those."""
        return opened.edit(Line(**line.model_dump(exclude={"text"})), line.text)

    @router.get("/{transcript}/text")
    def text(opened: Opened, format: Literal["text", "srt", "vtt", "textgrid", "json"] = "text") -> Response:
        """The transcript as it has been corrected."""
        lines, manifest = [line for line in opened.lines() if line.words], opened.manifest
        if format == "text":
            return PlainTextResponse("".join(f"{line.written()}\n" for line in lines))
        tags = to_tags if format == "json" else str
        phrases = [Phrase(tuple(word.as_word(tags(word.text)) for word in line.words)) for line in lines]
        return PlainTextResponse(render(phrases, format, name=manifest.name, seconds=manifest.seconds))

    @router.post("/{transcript}/corpus")
    async def corpus(
        opened: Opened,
        speaker: Annotated[str, Body(max_length=limits.WORD_CHARACTERS)] = "",
        only_checked: Annotated[bool, Body()] = False,
    ) -> Reply:
        """Save the lines and their sound as a new corpus."""
        saved = await cutting.call(
            "cut_corpus", transcript=_ready(opened).id, speaker=speaker, only_checked=only_checked
        )
        if saved["folder"]:
            opened.update(corpus=saved["folder"])
        return saved | {"commands": _commands(saved["folder"])}

    return router
