"""NeMo's manifests: a JSON object on each line, with `audio_filepath`, `duration` and `text`."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ...common.errors import HandaError
from ..audio.files import recording_of
from ..documents.reading import read_text
from .json_rows import Row, as_row, id_in, json_rows, seconds_in, text_in
from .listings import Listing, Source, file_names, once_each, timed

AUDIO_KEYS = ("audio_filepath", "audio_filename")


def _listing(source: Source, table: Path, line: int, row: Row) -> tuple[Listing, float]:
    """With the time at which it starts."""
    if not (written := next(filter(None, map(row.get, AUDIO_KEYS)), None)) or not isinstance(written, str):
        raise HandaError("expected an audio_filepath")
    audio, text = source.file(written.strip()), text_in(row, "normalized_text", "text")
    if not text and (beside := text_in(row, "text_filepath")):
        if not (path := source.existing(beside)):
            raise HandaError(f"there is no text file {beside}")
        text = " ".join(read_text(path).split())
    name = id_in(row) if isinstance(row.get("id"), str) else ""
    listing = Listing(table, line, name, text_in(row, "speaker", "speaker_id") or source.name, text)
    start = seconds_in(row, "offset")
    return timed(listing, audio, start, seconds_in(row, "duration")), start


def read_nemo(source: Source) -> Iterator[Listing]:
    """NeMo needs no ids, so a row without one of its own is named after its file and its offset."""
    starts: dict[Path | None, float] = {}

    def rows() -> Iterator[Listing]:
        for table in source.tables:
            for line, row in json_rows(table):
                try:
                    listing, start = _listing(source, table, line, as_row(row))
                except HandaError as error:
                    yield Listing(table, line, "", fault=str(error))
                else:
                    starts[listing.audio] = start
                    yield listing

    listings = list(once_each(rows()))
    files = {one.audio: recording_of(one.audio) for one in listings if one.audio}
    ids, uses = (
        Counter(one.id for one in listings),
        Counter(files[one.audio] for one in listings if one.audio),
    )
    names = file_names(uses)
    for one in listings:
        if one.audio and (not one.id or ids[one.id] > 1):
            file, start = files[one.audio], round(starts[one.audio] * 1000)
            yield replace(one, id=f"{names[file]}-{start:08}" if start or uses[file] > 1 else names[file])
        else:
            yield one
