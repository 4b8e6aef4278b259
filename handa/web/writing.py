"""Routes for text: tags, spelling, Singlish, pronunciation and speech."""

from pathlib import Path
from typing import Annotated, Literal

from fastapi import APIRouter, Body
from pydantic import BaseModel, Field
from starlette.responses import Response

from handa.festival_scheme.training.booth import Booth
from handa.web import limits
from handa.web.refusals import warning_header
from handa.web.uploads import scratch
from handa.web.workers import Reply, Worker

Word = Annotated[str, Body(embed=True, max_length=limits.WORD_CHARACTERS)]
Text = Annotated[str, Body(embed=True, max_length=limits.TEXT_CHARACTERS)]
Source = Annotated[str, Body(embed=True, max_length=limits.SOURCE_CHARACTERS)]
_MEDIA = {".wav": "audio/wav", ".zip": "application/zip", ".dic": "text/plain"}


class TimedWord(BaseModel):
    text: str = Field(max_length=limits.WORD_CHARACTERS)
    start: float = Field(ge=0, le=2 * limits.RECORDING_SECONDS)
    end: float = Field(ge=0, le=2 * limits.RECORDING_SECONDS)


def _file(path: Path, warnings: list[str]) -> Response:
    headers = {"content-disposition": f'attachment; filename="{path.name}"'} | warning_header(warnings)
    return Response(path.read_bytes(), headers=headers, media_type=_MEDIA[path.suffix])


def text_routes(typing: Worker, checking: Worker, saying: Worker) -> APIRouter:
    """Three workers, so that a keystroke never waits for a long text to be checked or spoken."""
    router = APIRouter()

    @router.post("/tags")
    async def tags(text: Text) -> Reply:
        """The text in ASCII tags."""
        return await typing.call("tags", text=text)

    @router.post("/subtitles")
    async def subtitles(phrases: Annotated[list[list[TimedWord]], Body()], text: Source) -> Reply:
        """Subtitles of a corrected transcript, timed by the words that were heard."""
        heard = [[word.model_dump() for word in words] for words in phrases]
        return await checking.call("subtitles", phrases=heard, text=text)

    @router.post("/translit")
    async def translit(text: Text, before: Text = "") -> Reply:
        """Singlish as Sinhala, with other readings if it is one word. The words `before` help to choose."""
        return await typing.call("transliterate", text=text, before=before)

    @router.post("/spelling")
    async def spelling(text: Text) -> Reply:
        """The misspellings, with suggestions."""
        return await checking.call("check_spelling", text=text)

    @router.post("/spelling/corrections")
    async def accept(wrong: Word, right: Word) -> Reply:
        """Always correct this spelling from now on."""
        return await checking.call("accept_correction", wrong=wrong, right=right)

    @router.post("/spelling/words")
    async def add_word(word: Word) -> Reply:
        """Take a word as right from now on."""
        return await checking.call("add_word", word=word)

    @router.post("/pronunciation")
    async def pronunciation(word: Word) -> Reply:
        """How one word is said, and why."""
        return await saying.call("pronounce", word=word)

    @router.post("/lexicon/entries")
    async def save_entry(word: Word, phones: Word) -> Reply:
        """Save a pronunciation in the user's lexicon."""
        return await saying.call("save_pronunciation", word=word, phones=phones)

    @router.post("/lexicon/export")
    async def export(
        text: Source, format: Annotated[Literal["dic", "dic-unicode", "festival"], Body()] = "dic"
    ) -> Response:
        """The text's words as a Sphinx dictionary, or as a zipped Festival lexicon."""
        with scratch() as folder:
            made = await saying.call("export_lexicon", text=text, form=format, folder=str(folder))
            return _file(Path(made["file"]), made["warnings"])

    @router.post("/speech")
    async def speech(
        text: Annotated[str, Body(max_length=limits.SPOKEN_CHARACTERS)] = "",
        phones: Word = "",
        rate: Annotated[float, Body(ge=0.5, le=2)] = 1,
        voice: Annotated[int | None, Body(ge=1, lt=10**6)] = None,
    ) -> Response:
        """A WAV file of the text, or of IPA phones, in the bundled voice or one from the booth."""
        built = str(Booth(voice).built_voice()) if voice else None
        with scratch() as folder:
            path = folder / "speech.wav"
            made = await saying.call(
                "speak", text=text, phones=phones, rate=rate, voice=built, path=str(path)
            )
            return _file(path, made["warnings"])

    return router
