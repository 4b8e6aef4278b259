import os
import shlex
import subprocess
import sys
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import pytest
from click.testing import CliRunner
from hypothesis import settings

from handa.cli.main import cli
from handa.corpus.audio.files import read_audio, to_pcm

os.environ.setdefault("OMP_WAIT_POLICY", "PASSIVE")  # tests run side by side, so PyTorch must not spin
settings.register_profile("quick", derandomize=True, deadline=None, max_examples=100, database=None)
settings.load_profile("quick")


def pytest_addoption(parser):
    parser.addoption(
        "--spawn", action="store_true", help="start workers as Windows and macOS do, not by fork"
    )


def pytest_configure(config):
    if config.getoption("--spawn"):
        os.environ["HANDA_START_METHOD"] = "spawn"
        # A spawned worker imports the test module whose function it runs.
        sys.path.append(str(config.rootpath))


def pytest_collection_modifyitems(items):
    """The slow files start first, so that no worker is left to finish one alone."""
    items.sort(key=lambda item: not item.get_closest_marker("slow"))


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """An empty data folder, so that no test reads or changes the developer's own."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("HANDA_HOME", str(folder))
    return folder


@pytest.fixture(scope="session")
def real_data():
    """The public data sets; tests that need them are skipped where they are absent."""
    folder = Path(os.environ.get("HANDA_DATA", Path(__file__).parents[2] / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip("no data folder; set HANDA_DATA")
    return folder


@pytest.fixture(scope="session")
def handa():
    """Run the real command and check its status. The result has text `stdout` and `stderr`."""

    def run(*arguments, stdin="", status=0, **options):
        done = subprocess.run(
            [sys.executable, "-m", "handa", *map(str, arguments)],
            input=stdin.encode() if isinstance(stdin, str) else stdin,
            capture_output=True,
            **options,
        )
        done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
        assert "Traceback" not in done.stderr, done.stderr
        assert done.returncode == status, done.stderr
        return done

    return run


@pytest.fixture(scope="session")
def handa_here():
    """`handa` in this process, which need not import PyTorch again, and sees what a test has patched."""

    def run(*arguments, stdin="", status=0):
        done = CliRunner().invoke(cli, list(map(str, arguments)), stdin, catch_exceptions=False)
        assert done.exit_code == status, done.stderr
        return SimpleNamespace(stdout=done.stdout, stderr=done.stderr)

    return run


@pytest.fixture(scope="session")
def narrow_vocabulary(tmp_path_factory):
    """Through a `MonkeyPatch`, make every decoder here and in forks know only the numbers and a text's words.

    The text is by default the enrolment prompts. The bundled vocabulary takes seconds to load and is slow to
    search, so it is kept for the tests of how well the recogniser hears.
    """
    from handa.recognition import Profile
    from handa.sphinx import customise
    from handa.sphinx_wrapper.acoustic.model import DICTIONARY, LANGUAGE_MODEL, ModelFolder

    @cache
    def model_of(text):
        folder = tmp_path_factory.mktemp("narrow")
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("HANDA_HOME", str(folder / "home"))
            (folder / "text").write_text(text or "\n".join(Profile().prompts(999)), "utf-8")
            customise([folder / "text"], folder / "model", share=1, jobs=1)
        return folder / "model"

    def narrow(patch, text=None):
        patch.setattr(ModelFolder, "dictionary", model_of(text) / DICTIONARY)
        patch.setattr(ModelFolder, "language_model", model_of(text) / LANGUAGE_MODEL)

    return narrow


@pytest.fixture
def few_words(narrow_vocabulary, monkeypatch):
    """`narrow_vocabulary` for one test."""
    narrow_vocabulary(monkeypatch)


@pytest.fixture(scope="session")
def espeak():
    """Write espeak-ng's Sinhala speech to a WAV file, and return its path."""

    def speak(text, path):
        subprocess.run(["espeak-ng", "-v", "si", "-s", "140", "-w", path], input=text.encode(), check=True)
        return Path(path)

    return speak


@pytest.fixture(scope="session")
def x_server():
    """The address of an X server of the tests' own, which has no window manager."""
    reading, writing = os.pipe()
    command = [
        "Xvfb",
        "-displayfd",
        str(writing),
        "-screen",
        "0",
        "800x600x24",
        "-nolisten",
        "tcp",
        "-noreset",
    ]
    with subprocess.Popen(command, pass_fds=[writing], stderr=subprocess.DEVNULL) as server:
        os.close(writing)
        try:
            with os.fdopen(reading, "rb") as ready:
                number = int(ready.readline())
            yield f":{number}"
        finally:
            server.terminate()


@pytest.fixture(autouse=True)
def no_desktop(monkeypatch):
    """So that no test types into the developer's own windows."""
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)


@pytest.fixture
def display(x_server, no_desktop, monkeypatch):
    """Make `x_server` the desktop."""
    monkeypatch.setenv("DISPLAY", x_server)


CARD_RATE = 44100

# ALSA's null device has no clock. Its file plugin copies what is captured to a command, so a command that
# reads slowly holds the device to the pace of a real one, once the pipe is full (under a second of audio).
CARD_CLOCK = """
import os, signal, sys, time
signal.signal(signal.SIGINT, signal.SIG_IGN)
due = time.monotonic()
while data := os.read(0, 4096):
    due += len(data) / float(sys.argv[1])
    time.sleep(max(0, due - time.monotonic()))
"""


@pytest.fixture
def sound_card(tmp_path_factory):
    """The environment of a process whose only ALSA device has this definition; by default it has none."""

    def configure(definition=None):
        path = tmp_path_factory.mktemp("alsa") / "asound.conf"
        device = f"pcm.!default {{ {definition} }}" if definition else ""
        # PortAudio 19.6 aborts unless at least one listed device fails to open.
        path.write_text(f"pcm.null {{ type null }}\npcm.unplugged {{ type file }}\n{device}\n")
        return {**os.environ, "ALSA_CONFIG_PATH": str(path)}

    return configure


@pytest.fixture
def virtual_microphone(tmp_path_factory, sound_card):
    """The whole environment (for `env=`) of a process whose default input plays a recording, then silence.

    It goes through real PortAudio and ALSA, in real time unless `speed` says otherwise, and starts again
    each time that the microphone is opened.
    """

    def plug_in(wav_path, speed=1):
        folder = tmp_path_factory.mktemp("microphone")
        with (folder / "input.raw").open("wb") as raw:
            raw.write(to_pcm(read_audio(wav_path, CARD_RATE)))
            raw.truncate(raw.tell() + 2 * CARD_RATE * 3600)
        (folder / "clock.py").write_text(CARD_CLOCK)
        clock = shlex.join([sys.executable, "-S", str(folder / "clock.py"), str(2 * CARD_RATE * speed)])
        return sound_card(f"""
            type plug
            slave {{
                format S16_LE channels 1 rate {CARD_RATE}
                pcm {{ type file slave.pcm null format raw infile "{folder}/input.raw" file "|{clock}" }}
            }}
        """)

    return plug_in


@pytest.fixture(scope="session")
def say():
    """Write the bundled Festival voice's reading of a text to a WAV file."""
    from handa.voice import Speaker

    with Speaker(engine="festival") as speaker:
        yield speaker.write
