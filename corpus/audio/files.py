"""Audio files as mono floats within ±1, at the rate that the caller needs.

A path that ends in `#t=START,END` (see `excerpt`) is those seconds of a file, as in a media address.
"""

import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile
import soxr

from ...common.atomic_write import replacing
from ...common.errors import HandaError, warn
from .soundtracks import frames, soundtracks

SUFFIXES = (
    *(".wav", ".flac", ".ogg", ".oga", ".opus", ".mp3", ".aiff", ".aif", ".sph", ".caf"),
    *(".m4a", ".aac", ".amr", ".wma", ".3gp", ".webm", ".mp4", ".mkv", ".mov", ".avi"),
)
_EXCERPT = re.compile(r"(.+)#t=(\d+\.\d+),(\d+\.\d+)?", re.DOTALL)
_MAX_OVERSHOOT = 0.5
"""Seconds by which an excerpt may pass its recording's end, as Kaldi's `extract-segments` allows."""


@dataclass(frozen=True)
class AudioInfo:
    """A recording as it is stored. `rate` is in Hz."""

    rate: int
    channels: int
    seconds: float


def excerpt(path: Path, start: float, end: float | None) -> Path:
    """The path for `start` to `end` seconds of a file. An `end` of None is the file's own."""
    return Path(f"{path}#t={start:.3f},{'' if end is None else f'{end:.3f}'}")


def span_of(path: Path) -> tuple[Path, float, float | None]:
    """The file, start and end that `excerpt` was given. Any other path is a whole file."""
    if (found := _EXCERPT.fullmatch(str(path))) and not Path(path).exists():
        return Path(found[1]), float(found[2]), float(found[3]) if found[3] else None
    return Path(path), 0, None


def recording_of(path: Path) -> Path:
    """The file on disk, whether or not the path is an excerpt."""
    return span_of(path)[0]


def audio_info(path: Path) -> AudioInfo:
    """Of recordings that were joined, the lowest rate, the most channels and the whole length."""
    file, start, end = span_of(path)
    tracks, _ = soundtracks(file)
    seconds = sum(track.seconds for track in tracks)
    if start >= seconds or (end or 0) > seconds + _MAX_OVERSHOOT:
        raise HandaError(f"{path}: the recording ends at {seconds:.2f} s")
    rate, channels = min(track.rate for track in tracks), max(track.channels for track in tracks)
    return AudioInfo(rate, channels, min(end or seconds, seconds) - start)


def mono(blocks: Iterable[np.ndarray]) -> Iterator[np.ndarray]:
    """Downmix blocks of (frames, channels) to (frames,).

    It is the channels' mean, but a silent one does not count and one of inverted polarity does not cancel.
    """
    covariance = np.zeros(())
    for block in blocks:
        block = np.nan_to_num(block, posinf=1, neginf=-1)
        if block.shape[1] == 1:
            yield block[:, 0]
            continue
        centred = block - block.mean(0, dtype="f8")
        covariance = covariance + centred.T @ centred
        power = np.diag(covariance)
        loudest = power.argmax()
        # Heuristics: a correlation below -0.5 is inverted polarity, and 20 dB below the loudest is silent.
        inverted = covariance[loudest] < -0.5 * np.sqrt(power * power[loudest])
        active = np.count_nonzero(power >= power[loudest] / 100)
        polarity = np.where(inverted == inverted[0], 1, -1)
        yield block @ (polarity / active).astype("f4")


def resampled(blocks: Iterable[np.ndarray], source_rate: int, rate: int) -> Iterator[np.ndarray]:
    """Blocks of (samples,) float32 from `source_rate` to `rate` Hz, by soxr, with no seam between them."""
    if source_rate == rate:
        yield from blocks
        return
    stream = soxr.ResampleStream(source_rate, rate, 1)
    for block in blocks:
        yield stream.resample_chunk(block)
    yield stream.resample_chunk(np.zeros(0, "f4"), last=True)


def stream_audio(path: Path, rate: int) -> Iterator[np.ndarray]:
    """A recording of any length, in blocks of (samples,), float32 within ±1, at `rate` Hz."""
    file, start, end = span_of(path)
    tracks, faults = soundtracks(file)
    for fault in faults:
        warn(f"{file}: some audio may be lost: {fault}")
    for track in tracks:
        if start < track.seconds and (end is None or end > 0):
            # Lossy decoders and the resampler both overshoot on loud recordings.
            for block in resampled(mono(frames(file, track, max(start, 0), end)), track.rate, rate):
                yield block.clip(-1, 1)
        start, end = start - track.seconds, None if end is None else end - track.seconds


def read_audio(path: Path, rate: int) -> np.ndarray:
    """A whole recording: (samples,), float32 within ±1, at `rate` Hz."""
    return np.concatenate([np.zeros(0, "f4"), *stream_audio(path, rate)])


def to_pcm(samples: np.ndarray) -> bytes:
    """(samples,) within ±1 as raw little-endian 16-bit samples. Louder ones are clipped."""
    return np.clip(np.rint(samples * 32768), -32768, 32767).astype("<i2").tobytes()


def from_pcm(data: bytes) -> np.ndarray:
    """Raw little-endian 16-bit samples as (samples,), float32 within ±1."""
    return np.frombuffer(data, "<i2").astype("f4") / 32768


def write_wav(path: Path, samples: np.ndarray, rate: int) -> None:
    """Store (samples,) within ±1, at `rate` Hz, as 16-bit mono. The file appears whole or not at all."""
    wave = io.BytesIO()  # an error such as a full disk would be lost inside libsndfile's callback
    soundfile.write(wave, np.frombuffer(to_pcm(samples), "<i2"), rate, format="WAV")
    with replacing(path) as temporary:
        temporary.write_bytes(wave.getbuffer())
