"""What a corpus says that it holds, before any recording is opened."""

import os
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from os.path import basename, splitext
from pathlib import Path, PurePosixPath

from ...common.errors import HandaError
from ...common.folders import walk
from ..audio.files import SUFFIXES, excerpt


@dataclass(frozen=True, slots=True)
class Listing:
    """One row of a corpus, or the `fault` in it. `line` counts from 1, and is 0 for a whole file."""

    table: Path
    line: int
    id: str
    speaker: str = ""
    text: str = ""
    audio: Path | None = None
    """None if the recording is the file that is named after the id."""
    fault: str | None = None
    seconds: float | None = None
    """The stated length of speech that starts with its recording, and may or may not fill it."""


def timed(listing: Listing, recording: Path, start: float, seconds: float) -> Listing:
    """The listing with its audio. `seconds` is zero for all the rest of the recording."""
    if start:
        return replace(listing, audio=excerpt(recording, start, start + seconds if seconds else None))
    return replace(listing, audio=recording, seconds=seconds or None)


def once_each(listings: Iterable[Listing]) -> Iterator[Listing]:
    """Without those that repeat an earlier one exactly, as where a part and the whole are both listed."""
    seen = set()
    for one in listings:
        if (key := (one.id, one.speaker, one.text, one.audio, one.seconds)) not in seen or one.fault:
            seen.add(key)
            yield one


def file_names(files: Iterable[Path]) -> dict[Path, str]:
    """An id for each: its stem, after as many of its folders as tell it from the others."""
    parts = {
        file: re.split(r"[/\\:]+", unicodedata.normalize("NFC", str(file.with_suffix("")))) for file in files
    }
    names = {file: path.pop() for file, path in parts.items()}
    while True:
        counts = Counter(names.values())
        if not (alike := [file for file, name in names.items() if counts[name] > 1 and parts[file]]):
            break
        names |= {file: f"{parts[file].pop()}-{names[file]}" for file in alike}
    # Those that are still alike differ only in their suffixes.
    return {
        file: (name + file.suffix * (counts[name] > 1)).lstrip(".-") or name for file, name in names.items()
    }


def _topmost(paths: list[str]) -> list[str]:
    if len(paths) < 2:
        return paths
    depth = min(path.count(os.sep) for path in paths)
    return [path for path in paths if path.count(os.sep) == depth]


@dataclass
class Source:
    """A corpus on disk, and the search for the recordings that its rows name."""

    folder: Path
    tables: list[Path]
    from_tags: Callable[[str], str] | None = None
    name: str = field(init=False)
    """The speaker, where the corpus names none."""
    moved: list[str] = field(default_factory=list, init=False)
    """Paths in rows that lead nowhere, for which the only file of that name was taken."""
    _found: dict[str, Path] = field(default_factory=dict, init=False)

    def __post_init__(self) -> None:
        self.name = self.folder.resolve().name or "speaker"

    @cached_property
    def _above(self) -> list[Path]:
        return list(self.folder.resolve().parents)

    @cached_property
    def _files(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for path in walk(self.folder):
            stem, suffix = splitext(basename(path))  # noqa: PTH119, PTH122 - a Path each is ten times as slow
            if suffix.lower() in SUFFIXES:
                found.setdefault(unicodedata.normalize("NFC", stem), []).append(path)
        return found

    @cached_property
    def recordings(self) -> dict[str, list[str]]:
        """Audio files by stem. One in a subfolder yields to one nearer the top."""
        return {stem: _topmost(paths) for stem, paths in self._files.items()}

    def _folders(self, file: str) -> tuple[str, ...]:
        inside = Path(file).relative_to(self.folder).parent
        return tuple(unicodedata.normalize("NFC", part) for part in inside.parts)

    def _at(self, folders: tuple[str, ...], files: list[str], written: str) -> list[str]:
        """The files in these folders, which may be named from further down or up than the corpus's top."""
        places = {file: self._folders(file) for file in files}
        if below := [file for file, place in places.items() if place[-len(folders) :] == folders]:
            return below
        above = [file for file, place in places.items() if place and folders[-len(place) :] == place]
        if above or folders[-1] == self.name:
            return [max(above, key=len)] if above else [file for file, place in places.items() if not place]
        if len(files) == 1 and not (folders[0] != "/" and (self.folder / folders[0]).is_dir()):
            self.moved.append(written)
            return files
        return []

    def _locate(self, cell: str) -> tuple[str, Path | None]:
        path = PurePosixPath(cell.replace("\\", "/"))
        has_suffix = cell.lower().endswith(SUFFIXES)
        stem, folders = path.stem if has_suffix else path.name, path.parent.parts
        files = self._files.get(stem, [])
        if cell in self._files or not (has_suffix or (folders and files)):
            return cell, None
        # Clips of one name in several folders need an id each.
        shared = folders and len({Path(file).parent for file in files}) > 1
        name = "-".join([*(part for part in folders if part.strip("./")), stem]) if shared else stem
        if has_suffix and os.path.isfile(self.folder / path):  # noqa: PTH113 - Path raises on a long name
            return name, self.folder / path
        files = self._at(folders, files, cell) if folders else files
        # People convert their clips and leave the table as it was.
        files = _topmost([file for file in files if file.endswith(path.name)] or files)
        if len(files) > 1:
            raise HandaError(f"{cell} has several audio files: {', '.join(files)}")
        if not files:
            raise HandaError(f"there is no audio file for {cell}")
        return name, Path(files[0])

    def existing(self, written: str) -> Path | None:
        """The file at a path, which starts at the corpus, above it (as a recipe's does) or here."""
        path = os.path.expanduser(written)  # noqa: PTH111 - Path raises on an unknown user
        places = (base / path for base in (self.folder, *self._above, Path()))
        return next(filter(os.path.isfile, places), None)

    def file(self, written: str) -> Path:
        """The recording at a manifest's path or, if the corpus was moved, the one of that name in it."""
        if re.match(r"\w{2,}://", written):
            raise HandaError(f"{written} is a URL, and nothing is downloaded; save it as an audio file")
        if written not in self._found:
            if not (path := self.existing(written) or self._locate(unicodedata.normalize("NFC", written))[1]):
                raise HandaError(f"there is no audio file for {written}")
            self._found[written] = path
        return self._found[written]

    def listing(self, table: Path, line: int, cell: str, speaker: str, text: str) -> Listing:
        """For a row whose `cell` is an id, a file's name or its path."""
        cell = unicodedata.normalize("NFC", cell)
        try:
            name, audio = self._locate(cell)
        except HandaError as error:
            return Listing(table, line, cell, fault=str(error))
        return Listing(table, line, name, speaker, text, audio)


Reader = Callable[[Source], Iterator[Listing]]
