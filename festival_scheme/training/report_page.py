"""A build's report as one HTML page that holds its own pictures and sound."""

import base64
import io
from collections.abc import Iterable, Mapping, Sequence
from html import escape

import numpy as np
import soundfile
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...common.html_report import bullets, page, table
from ...common.loss_curve import loss_curve
from .analysis import Vocoder
from .report import Report

Comparison = tuple[str, Mapping[str, np.ndarray]]
"""A held-out text, and its samples by who said it."""
_STYLE = """
img, audio { width: 100%; display: block }
img { background: white }
.takes { display: grid; grid-template-columns: repeat(auto-fit, minmax(17rem, 1fr)); gap: 1rem }
.sounds { display: grid; grid-template-columns: repeat(auto-fill, minmax(9rem, 1fr)); gap: .3rem 1.5rem;
  padding: 0; list-style: none }
.sounds meter { width: 100% }
.sounds small { float: right }
"""
_PLENTY = 100
"""Examples of a sound at which its bar is full."""
_WINDOW, _RANGE = 512, 70
"""A spectrogram's samples in a frame, and its decibels from white to black."""


def _address(kind: str, data: io.BytesIO) -> str:
    return f"data:{kind};base64,{base64.b64encode(data.getvalue()).decode()}"


def _picture(axes: Axes, description: str) -> str:
    assert isinstance(axes.figure, Figure)
    axes.figure.savefig(file := io.BytesIO(), format="png", dpi=110, metadata={"Software": None})
    return f'<img alt="{escape(description)}" src="{_address("image/png", file)}">'


def _take(who: str, samples: np.ndarray, seconds: float, vocoder: Vocoder) -> str:
    samples = np.pad(samples, _WINDOW // 2) * 0.9 / np.abs(samples).max()
    frames = np.lib.stride_tricks.sliding_window_view(samples, _WINDOW)[:: vocoder.period]
    decibels = 20 * np.log10(np.abs(np.fft.rfft(frames * np.hanning(_WINDOW))).T + 1e-6)
    axes = Figure((5, 2.6), layout="constrained").add_subplot(xlabel="seconds", ylabel="kHz")
    extent = (0, len(samples) / vocoder.rate, 0, vocoder.rate / 2000)
    axes.imshow(decibels, "Greys", aspect="auto", vmin=decibels.max() - _RANGE, origin="lower", extent=extent)
    axes.set(xlim=(0, seconds), ylim=(0, 8))
    hertz, pitch = vocoder.analyse(samples).hertz, axes.twinx()
    pitch.plot(np.arange(len(hertz)) / vocoder.frames_per_second, np.where(hertz, hertz, np.nan), "tab:red")
    pitch.set(ylim=(0, 500), ylabel="pitch, Hz (red)")
    soundfile.write(sound := io.BytesIO(), samples, vocoder.rate, format="FLAC")
    return (
        f"<figure><figcaption>{escape(who)}</figcaption>{_picture(axes, f'Spectrogram and pitch: {who}')}"
        f'<audio controls aria-label="{escape(who)}" src="{_address("audio/flac", sound)}"></audio></figure>'
    )


def _comparison(comparison: Comparison, language: str, vocoder: Vocoder) -> str:
    text, takes = comparison
    seconds = max(map(len, takes.values())) / vocoder.rate
    figures = "".join(_take(who, samples, seconds, vocoder) for who, samples in takes.items())
    return f'<h3 lang="{language}">{escape(text)}</h3><div class="takes">{figures}</div>'


def _loss(losses: Sequence[float]) -> str:
    curve = loss_curve([losses], "spectral distance")
    return curve and (
        f"{curve}<p>How far the neural voice's log spectra were from the training clips'. From scratch, the "
        "first steps, which learn from a plainer analysis, are not shown.</p>"
    )


def _coverage(counts: Mapping[str, int], unheard: Sequence[str]) -> str:
    rows = "".join(
        f"<li><b>{escape(ipa)}</b> <small>{count}{', too few' * (ipa in unheard)}</small>"
        f'<meter aria-label="{escape(ipa)}" max="{_PLENTY}" low="{_PLENTY // 5}" optimum="{_PLENTY}" '
        f'value="{count}"></meter></li>'
        for ipa, count in sorted(counts.items(), key=lambda pair: pair[1])
    )
    return (
        f"<p>Examples of each sound in the training clips, the rarest first. A bar is full at {_PLENTY}. "
        f'A sound with too few is said as its nearest.</p><ul class="sounds">{rows}</ul>'
    )


def report_page(
    report: Report,
    counts: Mapping[str, int],
    losses: Sequence[float],
    comparisons: Iterable[Comparison],
    language: str,
    vocoder: Vocoder,
) -> str:
    """`counts` are the examples of each phone, and `losses` any neural voice's at each step."""
    distortions = table(
        ("Engine", "Mel-cepstral distortion", "Pitch error", "Length"),
        (
            (engine, f"{found.spectral:.2f} dB", f"{found.pitch:.1f} semitones", f"{found.length:.0%}")
            for engine, found in report.engines.items()
        ),
    )
    sections = {
        "Not built": bullets(report.not_built) if report.not_built else "",
        "Held-out sentences": f"<p>It did not learn from {escape(', '.join(report.held_out))}.</p>"
        f"{distortions}{''.join(_comparison(each, language, vocoder) for each in comparisons)}",
        "Clips left out": bullets(report.left_out),
        "Coverage of the sounds": _coverage(counts, report.unheard),
        "Loss": _loss(losses),
    }
    lead = f"{report.clips} clips, {report.minutes:.1f} minutes, {report.rate} Hz."
    return page(f"Voice {report.name}", lead, sections, _STYLE)
