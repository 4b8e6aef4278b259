"""What is installed, what is missing, and how to get it."""

import sys
from collections.abc import Iterator
from contextlib import closing
from functools import partial
from importlib import metadata

from handa.common.diagnostics import Check, Finding, package_version, program_path, run_checks
from handa.common.errors import HandaError
from handa.plugins.registry import language_codes, load_language

__all__ = ["Finding", "diagnose"]


def _trainer() -> str:
    if sys.platform == "win32":  # it installs there, but its training pipeline does not run
        raise HandaError("cannot train on Windows; run handa under WSL (wsl --install)")
    return package_version("pstrain", "train")


def _language(code: str) -> str:
    return load_language(code).name


def _recogniser() -> str:
    from handa.sphinx_wrapper.acoustic.model import load_model

    engines = ", ".join(f"{name} {metadata.version(name)}" for name in ("pocketsphinx", "onnxruntime"))
    return f"{load_model(None).folder}, {engines}"


def _portaudio() -> str:
    from handa.corpus.audio.microphone import portaudio

    return portaudio().get_portaudio_version()[1].split(",")[0]


def _microphone() -> str:
    from handa.corpus.audio.microphone import input_device

    return input_device()["name"]


def _keyboard() -> str:
    from handa.common.desktop.detection import open_keyboard

    with closing(open_keyboard()) as keyboard:
        return keyboard.name


def _checks() -> list[Check]:
    """Here and not in a layer, since they reach into both engines."""
    return [
        *(
            (f"language {code}", "its text and pronunciations", code == "si", partial(_language, code))
            for code in sorted({"si", *language_codes()})
        ),
        ("recogniser", "transcribe and dictate", True, _recogniser),
        (
            "Festival",
            "festival export, voice build and speak --engine festival",
            False,
            partial(program_path, "festival"),
        ),
        ("ffmpeg", "M4A, WebM and video", False, partial(program_path, "ffmpeg")),
        ("PortAudio", "the microphone, and speak without -o", False, _portaudio),
        ("microphone", "dictate from a microphone", False, _microphone),
        ("keyboard", "dictate --type", False, _keyboard),
        (
            "PyTorch",
            "training, a neural voice, better enrolment",
            False,
            partial(package_version, "torch", "train"),
        ),
        ("pstrain", "sphinx train --no-network, or with new phones", False, _trainer),
        ("pyworld", "voice build", False, partial(package_version, "pyworld-prebuilt", "voice")),
        ("matplotlib", "voice build's report.html", False, partial(package_version, "matplotlib", "voice")),
        ("FastAPI", "serve", False, partial(package_version, "fastapi", "web")),
        ("Dask", "--scheduler", False, partial(package_version, "distributed", "cluster")),
    ]


def diagnose() -> Iterator[Finding]:
    """One finding for each thing that handa uses. A failed check never stops the others."""
    yield from run_checks(_checks())
