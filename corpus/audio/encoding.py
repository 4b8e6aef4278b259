"""Sound in the formats that speech services send."""

import io
import shutil
import subprocess

import numpy as np
import soundfile

from ...common.errors import HandaError
from .files import to_pcm

_BY_LIBSNDFILE = {
    "mp3": ("MP3", "MPEG_LAYER_III"),
    "opus": ("OGG", "OPUS"),
    "flac": ("FLAC", "PCM_16"),
    "wav": ("WAV", "PCM_16"),
}


def _aac(pcm: bytes, rate: int) -> bytes:
    if not shutil.which("ffmpeg"):
        raise HandaError(f"aac needs ffmpeg; install it, or ask for {', '.join(_BY_LIBSNDFILE)} or pcm")
    source = ["-f", "s16le", "-ar", str(rate), "-ac", "1", "-i", "pipe:0"]
    command = ["ffmpeg", "-v", "error", *source, "-c:a", "aac", "-f", "adts", "pipe:1"]
    done = subprocess.run(command, input=pcm, capture_output=True)
    if done.returncode:
        raise HandaError(f"ffmpeg cannot write aac: {done.stderr.decode(errors='replace').strip()}")
    return done.stdout


def encoded(samples: np.ndarray, rate: int, form: str) -> bytes:
    """(samples,) within ±1 at `rate` Hz as `mp3`, `opus` (in Ogg), `aac` (in ADTS), `flac`, `wav` or `pcm`.

    `pcm` is little-endian 16-bit samples with no header. Opus takes only 8, 12, 16, 24 and 48 kHz.
    """
    pcm = to_pcm(samples)
    if form not in _BY_LIBSNDFILE:
        return _aac(pcm, rate) if form == "aac" else pcm
    container, coding = _BY_LIBSNDFILE[form]
    soundfile.write(out := io.BytesIO(), np.frombuffer(pcm, "<i2"), rate, coding, format=container)
    return out.getvalue()
