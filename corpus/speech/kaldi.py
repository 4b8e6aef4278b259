"""A Kaldi data folder: `text`, `wav.scp`, and perhaps `utt2spk` and `segments`."""

import math
import re
import shlex
from collections.abc import Iterator
from pathlib import Path

from ...common.errors import HandaError
from ..audio.files import SUFFIXES, audio_info, excerpt
from ..documents.reading import read_lines
from .listings import Listing, Source

_MERE_CONVERSIONS = {
    "cat": "",
    "flac": r"-[cds]+|--(?:decode|stdout|silent)",
    "sox": r"-|-[tbre] ?[\w-]+|-c ?1|-[qRG]|rate \w+|channels 1",
    "ffmpeg": r"-|-i|-nostdin|-(?:ar|ab|f|acodec|v|loglevel) \w+|-ac 1|pipe:1?",
    "sph2pipe": r"-f \w+|-p",
}
"""Arguments that change only the file's format, so that reading the file itself gives the same speech."""


def _pairs(path: Path) -> Iterator[tuple[int, str, str]]:
    for number, line in enumerate(read_lines(path), 1):
        if fields := line.split(None, 1):
            yield number, fields[0], "".join(fields[1:]).strip()


def _mapping(path: Path) -> dict[str, str]:
    found: dict[str, str] = {}
    for number, key, value in _pairs(path) if path.exists() else ():
        if found.setdefault(key, value) != value:
            raise HandaError(f"{path}:{number}: {key} is listed twice")
    return found


def _converted_file(command: str) -> str:
    """Kaldi would run the command. A downloaded corpus must not be able to run anything."""
    try:
        program, *arguments = shlex.split(command)
    except ValueError:
        program, arguments = "", []
    files = [argument for argument in arguments if argument.lower().endswith(SUFFIXES)]
    rest = "".join(f"{argument} " for argument in arguments if argument not in files)
    allowed = _MERE_CONVERSIONS.get(Path(program).name)
    if allowed is None or len(files) != 1 or not re.fullmatch(f"(?:(?:{allowed}) )*+", rest):
        raise HandaError("is a command in wav.scp, and commands are not run; list audio files there")
    return files[0]


def _file(entry: str, source: Source) -> Path:
    path = _converted_file(entry[:-1]) if entry.endswith("|") else entry
    if re.search(r"\.ark:\d+$", entry):
        raise HandaError("is inside a Kaldi archive; list audio files in wav.scp")
    return source.existing(path) or Path(path)


def _segment(entry: str | None) -> tuple[str, float, float | None, bool]:
    """The recording, the times (an end of -1 is the recording's own), and whether a channel is named."""
    try:
        recording, first, last, *channel = (entry or "").split()
        start, end = float(first), float(last)
    except ValueError as error:
        raise HandaError("needs a line in segments with a recording, a start and an end") from error
    if not 0 <= start < (math.inf if end == -1 else end) or end == math.inf:
        raise HandaError(f"has impossible times in segments: {first} to {last}")
    return recording, abs(start), None if end == -1 else end, bool(channel)


def read_kaldi(source: Source) -> Iterator[Listing]:
    """A listing for each line of `text`. With `segments`, its audio is an excerpt."""
    folder = source.folder
    files, speakers, segments = (_mapping(folder / name) for name in ("wav.scp", "utt2spk", "segments"))
    table = folder / "text"
    for line, name, text in _pairs(table):
        try:
            recording, start, end, picks = (
                _segment(segments.get(name)) if segments else (name, 0, None, False)
            )
            if not files.get(recording):
                raise HandaError("has no recording in wav.scp")
            audio = _file(files[recording], source)
            if picks and audio_info(audio).channels > 1:
                raise HandaError("is in one channel of several; save each channel as a recording")
        except HandaError as error:
            yield Listing(table, line, name, fault=f"{name} {error}")
        else:
            speaker = speakers.get(name, "") if speakers else source.name
            yield Listing(table, line, name, speaker, text, excerpt(audio, start, end) if segments else audio)
