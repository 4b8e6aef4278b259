"""A speech corpus in any layout, checked and turned into utterances."""

import re
import sys
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import tee
from pathlib import Path

from ...common.errors import HandaError, raise_problems, warn
from ...common.folders import examples
from ...common.progress import progress
from ...common.workers import ALONE, Workers
from ..audio.files import audio_info, excerpt
from ..text.noise_marks import without_noise
from .layouts import OWN, recognise
from .layouts import TRANSCRIPTS as TRANSCRIPTS
from .listings import Listing, Source

_HEADERS_AT_ONCE = 250
_SHORT_BY_ROUNDING, _LONG_BY_ROUNDING = 0.1, 0.5
"""Seconds by which a manifest's duration may miss its recording's, and still mean all of it."""
_UNSAFE_ID = re.compile(r"^\.|[/\\\x00-\x1f]")


@dataclass(frozen=True, slots=True)
class Utterance:
    """A recording of one speaker, with its transcript."""

    id: str
    speaker: str
    text: str
    audio: Path
    """For the functions of `audio`. It may be an excerpt of a longer file."""
    seconds: float | None = field(default=None, compare=False)
    """Known for every utterance that `check_corpus` gives."""


def _fault(listing: Listing, recordings: list[str]) -> str | None:
    name = listing.id
    if listing.fault:
        return listing.fault
    if not name or _UNSAFE_ID.search(name):
        return f"the id {name} is not a safe file name"
    if not listing.text:
        return f"{name} has no text; expected an id, a speaker and a text"
    if not listing.speaker:
        return f"{name} has no speaker"
    if not listing.audio and not recordings:
        return f"there is no audio file for {name}"
    if len(recordings) > 1:
        return f"{name} has several audio files: {', '.join(recordings)}"
    return None


def _seconds(audio: str | None) -> float | str | None:
    """A recording's length, or what is wrong with it."""
    try:
        return audio_info(Path(audio)).seconds if audio else None
    except HandaError as error:
        return str(error)


def check_corpus(
    folder: Path, from_tags: Callable[[str], str] | None = None, workers: Workers = ALONE
) -> tuple[list[Utterance], list[str]]:
    """The sound utterances, and every problem with the rest. Each recording's header is read once.

    `from_tags` decodes a SphinxTrain project whose words are tags; without it, they are problems.
    """
    layout, top, tables = recognise(Path(folder))
    source = Source(top, tables, from_tags)
    utterances, problems, absent = [], [], 0
    lines: dict[str, int] = {}
    named: set[str] = set()
    notes: list[str] = []
    wordless: list[str] = []

    def rows() -> Iterator[tuple[Listing, str | None, str | None]]:
        """Each with its fault or else its recording."""
        nonlocal absent
        for listing in layout.read(source):
            name, line = listing.id, listing.line
            recordings = [] if listing.audio or listing.fault else source.recordings.get(name, [])
            if name and name in lines:
                where = f"on line {lines[name]}" if line else "taken"
                yield listing, f"the id {name} is already {where}", None
                continue
            lines[name] = line
            if listing.audio:
                named.add(unicodedata.normalize("NFC", listing.audio.stem))
            if (said := without_noise(listing.text, notes)) != listing.text and not listing.fault:
                if not any(map(str.isalnum, said)):
                    wordless.append(name)
                    continue
                listing = replace(listing, text=" ".join(said.split()))
            if layout.comes_in_parts and not (recordings or listing.audio or listing.fault):
                absent += 1
            else:
                fault = _fault(listing, recordings)
                yield listing, fault, None if fault else str(listing.audio or recordings[0])

    listed, ahead = tee(rows())
    lengths = workers.in_batches(_seconds, (audio for _, _, audio in ahead), _HEADERS_AT_ONCE)
    for seconds, (listing, fault, audio) in progress(zip(lengths, listed, strict=True), f"Reading {folder}"):
        if (stated := listing.seconds) and audio and isinstance(seconds, float):
            if stated > seconds + _LONG_BY_ROUNDING:
                audio, fault = None, f"{listing.id} lasts {stated:g} s, but {audio} ends at {seconds:.2f} s"
            elif stated < seconds - _SHORT_BY_ROUNDING:
                audio, seconds = str(excerpt(Path(audio), 0, stated)), round(stated, 3)
        if not audio:
            problems.append(f"{listing.table}{f':{listing.line}' if listing.line else ''}: {fault}")
        elif isinstance(seconds, str):
            problems.append(seconds)
        else:
            speaker = sys.intern(listing.speaker)
            utterances.append(Utterance(listing.id, speaker, listing.text, Path(audio), seconds))
    if layout.lists_all_audio and not Path(folder).is_file():
        named.update(lines)
        unlisted = [paths[0] for name, paths in source.recordings.items() if name not in named]
        if layout is OWN:
            problems += [f"{p}: has no row in {tables[0].name}" for p in unlisted if Path(p).parent == top]
            unlisted = [path for path in unlisted if Path(path).parent != top]
        if unlisted:
            warn(f"{folder}: left out recordings that have no transcript: {examples(unlisted)}")
    if source.moved:
        warn(f"{folder}: took the only file of that name, as there is no {examples(source.moved)}")
    if notes:
        warn(f"{folder}: took notes in brackets as not spoken: {examples(dict.fromkeys(notes))}")
    if wordless:
        warn(f"{folder}: left out clips whose transcripts have only noise marks: {examples(wordless)}")
    if absent and utterances:
        warn(f"{tables[0]}: left out {absent:,} of {len(lines):,} rows, whose audio is not unpacked here")
    if not utterances and not problems:
        cause = "none of its audio is here; unpack the archives" if absent else "has no rows"
        problems.append(f"{folder}: has no words" if wordless else f"{tables[0]}: {cause}")
    return utterances, problems


def read_corpus(folder: Path, from_tags: Callable[[str], str] | None = None) -> list[Utterance]:
    """The utterances of `check_corpus`, or one error that lists every problem."""
    utterances, problems = check_corpus(folder, from_tags)
    raise_problems(folder, problems)
    return utterances
