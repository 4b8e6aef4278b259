"""Sentences of phones to samples, by two small networks in ONNX Runtime and a source-filter vocoder."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...common.errors import HandaError
from ...common.onnx_sessions import onnx_session
from ...lexicons.phones import PhoneSet
from ..voice.folder import ACOUSTIC, PROSODY, Voice
from ..voice.labels import QUESTION_RISE, STATES, Sentence, is_sonorant
from ..voice.network_inputs import NOISES, PITCH_UNIT, Script, contour, frame_inputs, script
from ..voice.source_filter import ENVELOPE, HIGHEST, NOISE, PHASE, SourceFilter, mel_points

SHARPENING = 0.3
"""Training blurs formants, so this share of the envelope's difference from its moving average is added."""
_AVERAGED_POINTS = 11
_SILENT = -12.0
"""The log amplitude below which training heard nothing, and so left the envelope to wander."""
_PRESENCE = ((1000, 4000), (0, 0.5))
"""Hertz, and the log amplitude added there. It is 4 dB, which brings the consonants forward."""
_CLEARING = 1.5
"""Taken from the logit of the noise, which training uses for the room's echo as well as for breath."""
_LIVELINESS, _LEISURE = 1.35, 1.06
"""Factors on the melody, which averaging flattens, and on the durations."""
_RELEASE = (0.0, -0.1, -0.25, -0.45, -0.7, -1.0, -1.4, -1.9, -2.5)
"""Log amplitudes over a passage's last frames of speech, since editors cut a recording's own ending short."""
_LONE_VOWEL, _LONE_FALL = 22, (2, -3)
"""A syllable that is a whole text: the fewest frames in its vowel, and its first and last semitones."""
_JITTER = 0.15
"""Semitones of random change in each frame. No voice is steadier, and without it high harmonics buzz."""
_PITCH_REACH = 2 * PITCH_UNIT
"""Semitones from the usual pitch. The network heard too little beyond them to be asked about it."""
_LENGTHS = (0.5, 20)
"""The fewest and most frames in a state. So no sound can be skipped, or drawn out for ever."""


def _run(session: Any, *inputs: np.ndarray) -> list[np.ndarray]:
    feed = {slot.name: values[None] for slot, values in zip(session.get_inputs(), inputs, strict=True)}
    return [output[0] for output in session.run(None, feed)]


def _smoothing(points: int) -> np.ndarray:
    """The matrix of a moving average along the envelope."""
    size = ENVELOPE.stop
    around = np.pad(np.eye(size, dtype="f4"), ((0, 0), (points // 2, points // 2)), "edge")
    return np.lib.stride_tricks.sliding_window_view(around, points, 1).mean(2)


def _retimed(frames: np.ndarray, speed: float) -> np.ndarray:
    """`(frames, columns)` at another speed. The network itself always works at the one that it learnt."""
    places = np.arange(0, len(frames) - 0.99, speed)
    before, share = places.astype(int), (places % 1).astype("f4")[:, None]
    return (1 - share) * frames[before] + share * frames[np.minimum(before + 1, len(frames) - 1)]


class NeuralSynthesiser:
    """Runs a voice's networks. The same sentence always gives the same samples."""

    gain = 1.0
    """From the level of `say` to the one that is heard."""

    def __init__(self, voice: Voice, phones: PhoneSet) -> None:
        self._voice, self._phones, self._source = voice, phones, SourceFilter(voice.rate)
        self._prosody, self._acoustic = (
            onnx_session(voice.network(name), arena=False) for name in (PROSODY, ACOUSTIC)
        )
        self._blurring = _smoothing(_AVERAGED_POINTS)

    def _ask(self, sentence: Sentence, lengths: np.ndarray, semitones: np.ndarray) -> None:
        """Raise each question from its last vowel on, in `(labels, STATES)` of `semitones`."""
        end = 0
        for clause in sentence:
            said = [ipa for word in clause.words for ipa in word]
            first, end = end + 1, end + 1 + len(said)
            vowels = [n for n, ipa in enumerate(said, first) if self._phones[ipa].is_vowel]
            if clause.ending == "question" and vowels:
                last = vowels[-1]
                semitones[last] = np.interp(lengths[last].cumsum(), (0, lengths[last].sum()), QUESTION_RISE)
                semitones[last + 1 : end] = semitones[end, : STATES // 2] = QUESTION_RISE[1]

    def _intoned(self, sentence: Sentence, alone: bool) -> tuple[Script, np.ndarray, np.ndarray]:
        """The script, its `(labels, STATES)` lengths in frames, and `(frames,)` of semitones."""
        sounds = [ipa for clause in sentence for word in clause.words for ipa in word]
        vowels = [n for n, ipa in enumerate(sounds, 1) if self._phones[ipa].is_vowel]
        # Said as the end of a sentence, a lone syllable would trail off before it had begun.
        lone = alone and len(sentence) == len(vowels) == 1
        spoken = [replace(sentence[0], ending="comma")] if lone else sentence
        said = script(spoken, self._phones, self._voice.symbols)
        log_lengths, pitches = _run(self._prosody, said.symbols, said.contexts)
        lengths = (_LEISURE * np.exp(log_lengths)).clip(*_LENGTHS)
        melody = _LIVELINESS * PITCH_UNIT * pitches
        if lone:
            lengths[vowels] *= max(_LONE_VOWEL / lengths[vowels].sum(), 1)
            melody[vowels] = np.linspace(*_LONE_FALL, STATES)
        self._ask(sentence, lengths, melody)
        return said, lengths, contour(lengths, melody)

    def _sharpened(self, controls: np.ndarray, semitones: float) -> np.ndarray:
        """The envelope's finest detail suits the harmonics of the usual pitch, and so goes at another."""
        envelope = np.maximum(controls[:, ENVELOPE], _SILENT)
        plain = np.log(np.exp(2 * envelope) @ _smoothing(5)) / 2
        shaped = envelope + min(abs(semitones) / PITCH_UNIT, 1) * (plain - envelope)
        shaped += SHARPENING * (shaped - shaped @ self._blurring)
        shaped += np.interp(mel_points(ENVELOPE.stop, HIGHEST), *_PRESENCE)
        return np.hstack([shaped, controls[:, NOISE] - _CLEARING, controls[:, PHASE]])

    def say(
        self, sentence: Sentence, speed: float = 1, semitones: float = 0, lead: bool = True, tail: bool = True
    ) -> np.ndarray:
        """`lead` and `tail` are the pauses before and after it."""
        self._check(sentence, self._voice.symbols)
        said, lengths, melody = self._intoned(sentence, alone=lead and tail)
        random = np.random.default_rng(0)
        _, *inputs = frame_inputs(said, lengths, melody.clip(-_PITCH_REACH, _PITCH_REACH) / PITCH_UNIT)
        (controls,) = _run(self._acoustic, *inputs, random.standard_normal((len(melody), NOISES), "f4"))
        frames = np.column_stack([self._sharpened(controls, semitones), melody + semitones])
        if tail and is_sonorant(self._phones[sentence[-1].words[-1][-1]]):  # a stop needs its burst
            times = np.arange(len(frames)) - lengths[:-1].sum()
            frames[:, ENVELOPE] += np.interp(times, np.arange(-len(_RELEASE), 0), _RELEASE)[:, None]
        first, last = (0 if kept else round(lengths[n].sum()) for n, kept in ((0, lead), (-1, tail)))
        frames = _retimed(frames[first : len(frames) - last], speed)
        frames[:, -1] += _JITTER * random.standard_normal(len(frames))
        pulses = self._source.pulses(self._source.turns(self._voice.pitch * 2 ** (frames[:, -1] / 12)))
        return self._source.synthesise(frames[:, :-1], pulses, random.standard_normal(len(pulses), "f4"))

    def _check(self, sentence: Sentence, symbols: Sequence[str]) -> None:
        if unknown := {ipa for clause in sentence for word in clause.words for ipa in word} - set(symbols):
            raise HandaError(f"{self._voice.folder}: the neural voice has no {' '.join(sorted(unknown))}")

    def close(self) -> None:
        """Nothing runs between sentences."""
