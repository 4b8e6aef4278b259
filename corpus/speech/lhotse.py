"""Lhotse's manifests: supervisions with their recordings, or cuts, which hold both."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ...common.errors import HandaError, warn
from ...common.folders import examples
from ..audio.files import recording_of
from .json_rows import Row, as_row, id_in, json_rows, rows_in, seconds_in, text_in
from .listings import Listing, Source, once_each, timed

_SAME_SPEECH = ("Resample", "Volume", "LoudnessNormalization")
"""The transforms after which the file itself will do."""
_NOT_FILES = {
    "command": "the output of a command, and commands are not run",
    "url": "at a URL, and nothing is downloaded",
}


def _channels(value: object) -> frozenset[int]:
    listed = value if isinstance(value, list) else [value or 0]
    numbers = [str(one).removesuffix(".0") for one in listed]  # as a table of floats or of text leaves them
    if not numbers or not all(one.isdecimal() and len(one) < 6 for one in numbers):
        raise HandaError("a channel must be a whole number, or a list of them")
    return frozenset(map(int, numbers))


def _holder(recording: Row, wanted: frozenset[int]) -> Row:
    """The one of a recording's sources that has these channels."""
    name = text_in(recording, "id")
    for transform in rows_in(recording, "transforms"):
        if transform.get("name") not in _SAME_SPEECH:
            kind = text_in(transform, "name")
            raise HandaError(f"{name} is an augmented copy ({kind}); use the manifest that it was made from")
    for holder in rows_in(recording, "sources"):
        if wanted <= _channels(holder.get("channels")):
            if (kind := text_in(holder, "type")) != "file":
                where = _NOT_FILES.get(kind, f"in a source of the type {kind}")
                raise HandaError(f"{name} is {where}; save it as an audio file")
            if not isinstance(holder.get("source"), str):
                raise HandaError(f"{name} names no audio file")
            return holder
    raise HandaError(f"no one file of {name} has the channels {sorted(wanted)}")


class _Supervisions:
    """Turns supervisions into listings, and notes what is to be said of them all."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._picked: dict[Path, set[frozenset[int]]] = defaultdict(set)
        """The channels that are supervised in a file that has more."""
        self._bare: list[str] = []

    def listing(self, table: Path, line: int, row: Row, recording: Row, offset: float = 0) -> Listing:
        """`offset` is where the supervision's times count from."""
        wanted = _channels(row.get("channel"))
        holder = _holder(recording, wanted)
        audio = self._source.file(holder["source"])
        if wanted != _channels(holder.get("channels")):
            self._picked[audio].add(wanted)
        start, seconds = round(offset + seconds_in(row, "start", signed=True), 6), seconds_in(row, "duration")
        if not (name := id_in(row)) or not seconds or start < 0:
            raise HandaError("a supervision needs an id, a start within its recording and a duration")
        speaker = text_in(row, "speaker") or self._source.name
        return timed(Listing(table, line, name, speaker, text_in(row, "text")), audio, start, seconds)

    def of_cut(self, table: Path, line: int, cut: Row) -> list[Listing]:
        """A mixed cut's tracks are read as they were before mixing."""
        found = []
        for track in rows_in(cut, "tracks"):
            inner = as_row(track.get("cut"))
            if inner.get("supervisions") or inner.get("tracks"):  # padding and noise have none
                found += self.of_cut(table, line, inner)
        for row in rows_in(cut, "supervisions"):
            if not cut.get("recording"):
                raise HandaError(f"the cut {text_in(cut, 'id')} has no recording; features are not read")
            found.append(self.listing(table, line, row, as_row(cut["recording"]), seconds_in(cut, "start")))
        if not found:
            self._bare.append(text_in(cut, "id") or f"line {line}")
        return found

    def checked(self, listings: list[Listing]) -> Iterator[Listing]:
        """Lhotse's default channel is 0, so that alone does not show that the others hold other speech."""
        for one in once_each(listings):
            if self._picked and one.audio and len(self._picked.get(recording_of(one.audio), ())) > 1:
                fault = f"{one.id} is in one channel of several; save each channel as a recording"
                yield replace(one, fault=fault)
            else:
                yield one
        folder = self._source.folder
        if mixed := [file.name for file, picked in self._picked.items() if len(picked) == 1]:
            warn(f"{folder}: used all the channels, though only some are supervised, of {examples(mixed)}")
        if self._bare:
            warn(f"{folder}: left out cuts that have no supervision: {examples(self._bare)}")


def read_cuts(source: Source) -> Iterator[Listing]:
    """A listing for each supervision of each cut. One that runs over its cut's edge is read whole, once."""
    reader, listings = _Supervisions(source), []
    for table in source.tables:
        for line, row in json_rows(table):
            try:
                listings += reader.of_cut(table, line, as_row(row))
            except HandaError as error:
                listings.append(Listing(table, line, "", fault=str(error)))
    return reader.checked(listings)


def read_supervisions(recordings: dict[Path, Sequence[Path]], source: Source) -> Iterator[Listing]:
    """A listing for each supervision. `recordings` has the manifests that go with each of the tables."""
    reader, listings = _Supervisions(source), []
    for table in source.tables:
        known: dict[str, Row | None] = {}
        for manifest in recordings[table]:
            for line, row in json_rows(manifest):
                try:
                    if known.setdefault(name := text_in(as_row(row), "id"), row) != row:
                        known[name] = None
                except HandaError as error:
                    listings.append(Listing(manifest, line, "", fault=str(error)))
        for line, row in json_rows(table):
            try:
                if not (recording := known.get(name := text_in(as_row(row), "recording_id"))):
                    cause = "listed twice" if name in known else "not"
                    names = ", ".join(manifest.name for manifest in recordings[table])
                    raise HandaError(f"the recording {name} is {cause} in {names}")
                listings.append(reader.listing(table, line, row, recording))
            except HandaError as error:
                listings.append(Listing(table, line, "", fault=str(error)))
    return reader.checked(listings)
