"""Writing utterances as a corpus in handa's own layout: a WAV file each, and `transcripts.tsv`."""

import re
from collections.abc import Sequence
from itertools import count
from pathlib import Path

from ...common.atomic_write import replacing_folder, write_text
from ...common.locking import locked
from ..audio.files import read_audio, write_wav
from .utterances import TRANSCRIPTS, Utterance

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_LONGEST_NAME = 40


def _cell(text: str) -> str:
    """On one line, and quoted as a spreadsheet would if a quotation mark could be taken for that."""
    text = " ".join(_CONTROLS.sub(" ", text).split())
    return '"' + text.replace('"', '""') + '"' if '"' in text else text


def save_corpus(utterances: Sequence[Utterance], parent: Path, name: str, rate: int) -> Path:
    """Write a new corpus at `rate` Hz, and give its folder: the first unused of `parent/name-1`, `name-2`…

    The folder appears whole or not at all. Only the ASCII letters and digits of `name` are used.
    """
    stem = "-".join(re.findall("[A-Za-z0-9]+", name))[:_LONGEST_NAME] or "corpus"
    with locked(parent):
        names = (parent / f"{stem}-{number}" for number in count(1))
        folder = next(path for path in names if not (path.exists() or path.is_symlink()))
        with replacing_folder(folder, TRANSCRIPTS) as new:
            for one in utterances:
                write_wav(new / f"{one.id}.wav", read_audio(one.audio, rate), rate)
            rows = (f"{one.id}\t{_cell(one.speaker)}\t{_cell(one.text)}\n" for one in utterances)
            write_text(new / TRANSCRIPTS, "".join(rows))
    return folder
