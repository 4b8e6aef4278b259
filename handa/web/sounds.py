"""What workers do with the sound of a transcript: make it playable, and cut it into a corpus."""

import wave
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from handa.common.atomic_write import replacing
from handa.common.errors import HandaError
from handa.common.home import data_folder
from handa.corpus.audio.files import excerpt, read_audio, stream_audio, to_pcm
from handa.corpus.audio.takes import Tolerance, take_fault
from handa.corpus.speech.saving import save_corpus
from handa.corpus.speech.utterances import Utterance
from handa.corpus.text.noise_marks import without_noise
from handa.plugins.registry import load_language
from handa.sphinx_wrapper.acoustic.filterbank import RATE
from handa.sphinx_wrapper.dictionary import transcript_words
from handa.sphinx_wrapper.training.transcripts import LONGEST_UTTERANCE
from handa.web.transcripts import PEAKS_PER_SECOND, Line, Transcript

_MARGIN = 0.4
"""Seconds kept on each side of a clip: under half the pause that ends an utterance."""
_AUDIBLE = Tolerance(least_range=0.001, most_clipped=1, least_contrast=0)
"""The recording cannot be made again, so only silence is too poor."""


def make_playable(transcript: Transcript) -> float:
    """Write the upload as a WAV file, in which any browser can seek exactly, and its peaks. Gives seconds."""
    size, peaks, rest = RATE // PEAKS_PER_SECOND, [], np.zeros(0, "f4")
    with replacing(transcript.sound) as temporary:
        with wave.open(str(temporary), "wb") as out:
            out.setparams((1, 2, RATE, 0, "NONE", ""))
            for block in stream_audio(transcript.upload, RATE):
                out.writeframesraw(to_pcm(block))
                whole, rest = np.split(joined := np.r_[rest, block], [len(joined) // size * size])
                peaks.append(abs(whole).reshape(-1, size).max(1))
            seconds = out.getnframes() / RATE
        heights = np.concatenate([*peaks, [abs(rest).max(initial=0)]])
        full = max(float(np.percentile(heights, 99.9)), 0.01)  # so that one bang does not flatten the rest
        transcript.peaks.write_bytes((np.minimum(heights / full, 1) * 255).astype("u1").tobytes())
    return seconds


def _clips(transcript: Transcript) -> Iterator[tuple[Line, float, float]]:
    """Each line with its margins, which stop halfway to a neighbour."""
    lines = transcript.lines()
    extents = [line.extent() for line in lines]
    for place, (line, (start, end)) in enumerate(zip(lines, extents, strict=True)):
        earliest = (extents[place - 1][1] + start) / 2 if place else 0
        latest = (end + extents[place + 1][0]) / 2 if place + 1 < len(lines) else end + _MARGIN
        end = min(max(end, min(end + _MARGIN, latest)), transcript.manifest.seconds)
        yield line, min(start, max(start - _MARGIN, earliest)), end


def _check(line: Line, clip: Path, seconds: float) -> None:
    """Refuse whatever would make training refuse the whole corpus, or learn the wrong words."""
    if line.spoken_marks:
        raise HandaError("some of its words were written as punctuation")
    if seconds > LONGEST_UTTERANCE:
        raise HandaError(f"it lasts {seconds:.0f} s; cut it into clips of under {LONGEST_UTTERANCE} s")
    language = load_language()
    words = transcript_words(without_noise(line.written(), []), language)
    phones = sum(len(language.by_rule(word)) for word in words)
    if fault := take_fault(read_audio(clip, RATE), RATE, _AUDIBLE, phones):
        raise HandaError(f"it is {fault}")


def cut_corpus(transcript: Transcript, speaker: str, only_checked: bool) -> dict[str, object]:
    """Save the lines as a new corpus, if any can be used, and list those that cannot."""
    name = Path(transcript.manifest.name).stem
    speaker = speaker if any(map(str.isalnum, speaker)) else transcript.id
    utterances, left_out = [], []
    for line, start, end in _clips(transcript):
        if line.words and (line.checked or not only_checked):
            clip, clip_id = (
                excerpt(transcript.sound, start, end),
                f"{transcript.id}_{line.start * 1000:07.0f}",
            )
            try:
                _check(line, clip, end - start)
                utterances.append(Utterance(clip_id, speaker, line.written(), clip, end - start))
            except HandaError as error:
                left_out.append({"start": line.start, "reason": str(error)})
    if not utterances and not left_out:
        raise HandaError("no line with words is ticked" if only_checked else "the transcript has no words")
    folder = str(save_corpus(utterances, data_folder() / "corpora", name, RATE)) if utterances else None
    seconds = sum(one.seconds or 0 for one in utterances)
    return {"folder": folder, "clips": len(utterances), "seconds": round(seconds, 1), "left_out": left_out}
