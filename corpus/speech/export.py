"""Utterances as NeMo's and Lhotse's manifests. They name the recordings where they are, by absolute paths."""

import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from ...common.atomic_write import text_output
from ...common.progress import progress
from ..audio.files import audio_info, span_of
from .json_rows import Row
from .listings import file_names
from .utterances import Utterance


def _place(utterance: Utterance) -> tuple[Path, float, float]:
    """Its file, and its start and length in seconds."""
    file, start, _ = span_of(utterance.audio)
    return file.absolute(), start, round(utterance.seconds or audio_info(utterance.audio).seconds, 6)


def write_rows(path: Path | None, rows: Iterable[Row]) -> None:
    """JSON Lines, compressed if the name says so. None is standard output."""
    with text_output(path) as out:
        for row in rows:  # a file's name need not be Unicode, and is then escaped
            out.write(json.dumps(row, ensure_ascii=False).encode(errors="backslashreplace").decode() + "\n")


def nemo_rows(utterances: Iterable[Utterance]) -> Iterator[Row]:
    """NeMo passes over `id`, which is for reading them back."""
    for one in utterances:
        file, start, seconds = _place(one)
        offset = {} if file == one.audio.absolute() else {"offset": start}
        times = {**offset, "duration": seconds}
        yield {"audio_filepath": str(file), **times, "text": one.text, "speaker": one.speaker, "id": one.id}


def _recording(name: str, file: Path) -> Row:
    info = audio_info(file)
    samples, channels = round(info.seconds * info.rate), list(range(info.channels))
    return {
        "id": name,
        "sources": [{"type": "file", "channels": channels, "source": str(file)}],
        "sampling_rate": info.rate,
        "num_samples": samples,
        "duration": samples / info.rate,
        "channel_ids": channels,
    }


def lhotse_rows(utterances: Sequence[Utterance]) -> dict[str, list[Row]]:
    """The `recordings`, the `supervisions`, and `cuts` that each hold one utterance."""
    places = list(map(_place, utterances))
    names = file_names(file for file, _, _ in places)
    recordings = {file: _recording(name, file) for file, name in progress(names.items(), "Measuring")}
    supervisions, cuts = [], []
    for one, (file, start, seconds) in zip(utterances, places, strict=True):
        recording = recordings[file]
        mono = len(channels := recording["channel_ids"]) == 1
        span = {"id": one.id, "start": start, "duration": seconds, "channel": 0 if mono else channels}
        said = span | {"recording_id": recording["id"], "text": one.text, "speaker": one.speaker}
        supervisions.append(said)
        inside = {"supervisions": [said | {"start": 0}], "recording": recording}
        cuts.append(span | inside | {"type": "MonoCut" if mono else "MultiCut"})
    return {"recordings": list(recordings.values()), "supervisions": supervisions, "cuts": cuts}
