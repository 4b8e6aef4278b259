"""Recordings under correction. Each has a folder, which docs/web.md describes."""

import os
import shutil
import threading
from bisect import bisect
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BaseModel, Field, ValidationError, computed_field, model_validator

from handa.common.atomic_write import write_text
from handa.common.errors import HandaError
from handa.common.home import data_folder
from handa.festival_scheme.training.booth import Missing
from handa.sphinx_wrapper.decoding.corrections import DOUBTFUL_BELOW, retimed
from handa.sphinx_wrapper.decoding.results import Word
from handa.web import limits

FORMAT = 1
PEAKS_PER_SECOND = 50
_MANIFEST = "transcript.json"
_writing = threading.RLock()

Seconds = Annotated[float, Field(ge=0, le=2 * limits.RECORDING_SECONDS)]
LineText = Annotated[str, Field(max_length=limits.LINE_CHARACTERS)]


class _Span(BaseModel):
    start: Seconds
    end: Seconds

    @model_validator(mode="after")
    def _forwards(self) -> Self:
        if self.end < self.start:
            raise ValueError("it ends before it starts")
        return self


class LineWord(_Span):
    text: Annotated[LineText, Field(pattern=r"\S")]
    confidence: float | None = Field(None, allow_inf_nan=False)
    """None once the user has written or approved the word."""
    alternatives: tuple[LineText, ...] = ()

    @computed_field
    def doubtful(self) -> bool:
        return self.confidence is not None and self.confidence < DOUBTFUL_BELOW

    def as_word(self, tags: str = "") -> Word:
        return Word(self.text, tags, self.start, self.end, self.confidence, self.alternatives)


class Line(_Span):
    """An utterance. Its `start` names it, and no edit moves that."""

    words: list[LineWord] = Field([], max_length=limits.LINE_CHARACTERS)
    checked: bool = False
    spoken_marks: bool = False
    """Whether some of its speech was written as punctuation, so that its words are not all that was said."""

    def written(self) -> str:
        return " ".join(word.text for word in self.words)

    def extent(self) -> tuple[float, float]:
        """From its start to its end, and as far as added words reach beyond them."""
        spans: list[_Span] = [self, *self.words]
        return min(span.start for span in spans), max(span.end for span in spans)


class Manifest(BaseModel):
    format: int = FORMAT
    name: str
    seconds: float
    style: dict[str, bool] = {}
    recognised: bool = False
    warnings: list[str] = []
    corpus: str | None = None
    """The folder of the last one that was saved."""


class _Version(BaseModel):
    format: int


def _top() -> Path:
    return data_folder() / "transcripts"


def transcript_ids() -> list[str]:
    """The oldest first."""
    return sorted(path.parent.name for path in _top().glob(f"*/{_MANIFEST}"))


def create_transcript(recording: Path, manifest: Manifest) -> "Transcript":
    """Move a recording into a new folder. No id comes twice, since a browser may hold edits for it."""
    now = datetime.now(UTC)
    folder = _top() / f"{now:%Y%m%d-%H%M%S}-{now.microsecond // 1000:03}{os.urandom(2).hex()}"
    folder.mkdir(parents=True)
    try:
        shutil.move(recording, folder / "upload")
        write_text(folder / _MANIFEST, manifest.model_dump_json(indent=1) + "\n")
    except (OSError, HandaError):
        shutil.rmtree(folder, ignore_errors=True)
        raise
    return Transcript(folder.name)


class Transcript:
    """One recording and its lines. These are a log, so that an edit costs little and harms no other line."""

    def __init__(self, name: str) -> None:
        self.id, self.folder = name, _top() / name
        self.upload, self.sound = self.folder / "upload", self.folder / "sound.wav"
        self.peaks, self._log = self.folder / "peaks.bin", self.folder / "lines.jsonl"
        self.manifest = self._read_manifest()

    def _read_manifest(self) -> Manifest:
        if not (path := self.folder / _MANIFEST).is_file():
            raise Missing(f"there is no recording {self.id}")
        with _writing:  # Windows cannot replace a file that is being read
            stored = path.read_bytes()
        try:
            if _Version.model_validate_json(stored).format > FORMAT:
                raise HandaError(f"{path}: was written by a newer handa; upgrade to use it")
            return Manifest.model_validate_json(stored)
        except ValidationError as error:
            raise HandaError(f"{path}: is damaged; it should hold a format, a name and seconds") from error

    def update(self, **fields: Any) -> None:
        """Change some of the manifest."""
        with _writing:
            self.manifest = self._read_manifest().model_copy(update=fields)
            write_text(self.folder / _MANIFEST, self.manifest.model_dump_json(indent=1) + "\n")

    def read(self, since: int = 0) -> tuple[list[Line], int, list[str]]:
        """The lines written after the revision `since`, in order of time; the revision now; and warnings."""
        if not self._log.exists():
            return [], 0, []
        with _writing, self._log.open("rb") as log:
            log.seek(since)
            rows, revision = log.readlines(), log.tell()
        lines, warnings = {}, []
        for number, row in enumerate(rows, 1):
            try:
                line = Line.model_validate_json(row)
                lines[line.start] = line
            except ValidationError:
                if row.strip() and not since:
                    warnings.append(f"{self._log}:{number}: is damaged, and was passed over")
        return [lines[start] for start in sorted(lines)], revision, warnings

    def lines(self) -> list[Line]:
        return self.read()[0]

    def write(self, line: Line) -> None:
        """Add a line, or replace the one with its start."""
        row = line.model_dump_json(exclude_defaults=True, exclude={"words": {"__all__": {"doubtful"}}})
        with _writing, self._log.open("a+b") as log:
            log.seek(max(log.seek(0, os.SEEK_END) - 1, 0))
            cut_short = log.read(1) not in (b"", b"\n")
            log.write(b"\n" * cut_short + row.encode() + b"\n")

    def edit(self, line: Line, text: str | None) -> Line:
        """Keep a line. Given a `text`, its words become those, at the times of the ones that they replace."""
        if line.start >= self.manifest.seconds:
            raise HandaError(f"the recording ends at {self.manifest.seconds:.2f} s")
        if text is not None:
            room = self._room(line) if line.words else (line.start, line.end)
            words = retimed([word.as_word() for word in line.words], text, room)
            line.words = [LineWord.model_validate(word, from_attributes=True) for word in words]
        self.write(line)
        return line

    def _room(self, line: Line) -> tuple[float, float]:
        others = [other for other in self.lines() if other.start != line.start]
        place = bisect(others, line.start, key=lambda other: other.start)
        start = others[place - 1].extent()[1] if place else 0
        return start, others[place].extent()[0] if place < len(others) else self.manifest.seconds

    def delete(self) -> None:
        """The sound goes first, so that a recording which cannot be removed is still listed."""
        with _writing:
            for path in (self.sound, self.upload):
                path.unlink(missing_ok=True)
            shutil.rmtree(self.folder)
