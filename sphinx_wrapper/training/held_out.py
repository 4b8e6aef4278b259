"""Speakers kept out of training, and how well the finished model hears them."""

import zlib
from collections.abc import Sequence
from dataclasses import replace

from rapidfuzz.distance import Levenshtein

from ...common.plurals import counted
from ...common.progress import announce, progress
from ...corpus.audio.files import read_audio
from ..acoustic.encoder import Encoder
from ..acoustic.filterbank import RATE
from ..acoustic.model import ModelFolder
from ..acoustic.phone_loop import PhoneLoop
from ..decoding.endpointer import padded
from ..decoding.readings import ReadingChecker
from ..decoding.scoring import Score
from .transcripts import TrainingSet, Transcript

_FEWEST_SPEAKERS = 5
"""With fewer, none can be spared."""
_NONE_HELD_OUT = f"With under {_FEWEST_SPEAKERS} speakers of the language, none was held out"
_SHARE_OF_SPEAKERS, _MOST_SHARE_OF_SPEECH = 0.08, 0.1
_MOST_SPEAKERS = 20
_MOST_CLIPS = 200
"""That are scored, of the language itself and again of the related ones."""


def hold_out(training_set: TrainingSet) -> tuple[TrainingSet, TrainingSet]:
    """What to train on, and a few whole speakers of the language and of the related ones to test on."""
    chosen: set[tuple[object, ...]] = set()
    for related in (False, True):
        seconds: dict[tuple[object, ...], float] = {}
        for transcript in training_set.transcripts:
            if transcript.related == related:
                seconds[transcript.speaker] = seconds.get(transcript.speaker, 0) + transcript.seconds
        wanted = min(max(round(_SHARE_OF_SPEAKERS * len(seconds)), 1), _MOST_SPEAKERS)
        room = max(_MOST_SHARE_OF_SPEECH * sum(seconds.values()), min(seconds.values(), default=0))
        for speaker in sorted(seconds, key=lambda speaker: zlib.crc32(str(speaker[-1]).encode())):
            if len(seconds) >= _FEWEST_SPEAKERS and wanted and seconds[speaker] <= room:
                chosen.add(speaker)
                wanted, room = wanted - 1, room - seconds[speaker]
    training, held_out = (
        replace(
            training_set, transcripts=[t for t in training_set.transcripts if (t.speaker in chosen) == held]
        )
        for held in (False, True)
    )
    return training.within_heard_phones(), held_out


def _phone_error(model: ModelFolder, held_out: TrainingSet, transcripts: Sequence[Transcript]) -> float:
    encoder, wrong, total = Encoder(model.acoustic), 0, 0
    loop = PhoneLoop(encoder.layers, sorted(model.phones))
    for transcript in progress(transcripts, "Listening to held-out speakers"):
        said = [phone for word in transcript.words for phone in held_out.dictionary[word][0]]
        features = encoder.whole(padded(read_audio(transcript.utterance.audio, RATE)))
        wrong, total = (
            wrong + Levenshtein.distance(loop.phones(loop.scores(features)), said),
            total + len(said),
        )
    return 100 * wrong / total


def _sample(training_set: TrainingSet, related: bool) -> list[Transcript]:
    clips = [t for t in training_set.transcripts if t.related == related]
    return clips[:: max(-(-len(clips) // _MOST_CLIPS), 1)]


def _who(clips: Sequence[Transcript]) -> str:
    return f"{counted(len({t.speaker for t in clips}), 'held-out speaker')}, {counted(len(clips), 'clip')}"


def _score(model: ModelFolder, clips: Sequence[Transcript]) -> Score:
    return ReadingChecker(model).score(t.utterance for t in progress(clips, "Testing the model"))


def measure(model: ModelFolder, held_out: TrainingSet) -> tuple[str, Score] | None:
    """Announce word and character error; for related languages, which have no words, phone error.

    If speakers of the language itself were held out, return a sentence that says so, and their score.
    """
    tested = None
    if clips := _sample(held_out, related=False):
        score = _score(model, clips)
        rates = f"word error {score.word_error:.1f}%, character error {score.character_error:.1f}%"
        announce(f"{_who(clips)}: {rates}")
        tested = f"Tested on {_who(clips)}.", score
    else:
        announce(f"{_NONE_HELD_OUT} to test on")
    if model.encoder and (clips := _sample(held_out, related=True)):
        error = _phone_error(model, held_out, clips)
        announce(f"{_who(clips)}, in related languages: phone error {error:.1f}%")
    return tested


def measure_learnt(model: ModelFolder, training_set: TrainingSet) -> tuple[str, Score]:
    """What stands in for `measure`'s result where nobody was held out."""
    clips = _sample(training_set, related=False)
    warning = (
        f"{_NONE_HELD_OUT}, so this is a test on {counted(len(clips), 'clip')} that the model learnt from. "
        "New speech will do worse; measure that with handa sphinx score."
    )
    return warning, _score(model, clips)
