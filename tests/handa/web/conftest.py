import http.client
import json
import os
import re
import shutil
import signal
import struct
import subprocess
import sys
import time
from dataclasses import dataclass
from tempfile import TemporaryFile

import numpy as np
import pytest
from websockets.sync.client import connect

from handa.corpus.audio.files import read_audio, to_pcm, write_wav

PATIENCE = 180


@dataclass
class Answer:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)


class Server:
    """The real `handa serve`, with a data folder of its own."""

    def __init__(self, home):
        self.home, self.port, self.process = home, 0, None

    def start(self):
        self.log = TemporaryFile("a+b")  # noqa: SIM115
        self.process = subprocess.Popen(
            [sys.executable, "-m", "handa", "serve", "--port", str(self.port)],
            stderr=self.log,
            env=os.environ | {"HANDA_HOME": str(self.home)},
        )
        found = self.until(lambda: re.search(r"http://127.0.0.1:(\d+)/", self.said()))
        self.url, self.port = found[0], int(found[1])
        assert self.ask("GET", "status").status == 200

    def said(self):
        self.log.seek(0)
        return self.log.read().decode()

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not (result := condition()):
            assert self.process.poll() is None and time.monotonic() < deadline, self.said()
            time.sleep(0.2)
        return result

    def stop(self, how=signal.SIGINT):
        if self.process.poll() is None:
            self.process.send_signal(how)
            assert self.process.wait(PATIENCE) == (0 if how == signal.SIGINT else -how)
        assert "Traceback" not in self.said(), self.said()

    def ask(self, method, path, body=None, headers=None):
        headers = dict(headers or {})
        if isinstance(body, dict):
            body, headers["Content-Type"] = json.dumps(body), "application/json"
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        try:
            connection.request(method, path if path.startswith("/") else f"/api/{path}", body, headers)
            response = connection.getresponse()
            return Answer(response.status, response.headers, response.read())
        finally:
            connection.close()

    def post(self, path, **fields):
        answer = self.ask("POST", path, fields)
        assert answer.status < 300, answer.body.decode()
        return answer.json

    def dictation(self, query="", **options):
        address = f"ws://127.0.0.1:{self.port}/api/dictation?{query}"
        return connect(address, proxy=None, open_timeout=PATIENCE, ping_interval=None, **options)


def _serving(folder):
    running = Server(folder)
    running.start()
    yield running
    running.stop()


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    yield from _serving(tmp_path_factory.mktemp("served"))


@pytest.fixture
def own_server(home):
    """For a test that stops the server."""
    yield from _serving(home)


@pytest.fixture(scope="session")
def say(tmp_path_factory):
    """A WAV file of the bundled voice saying a text, with a quiet room before and after."""
    if not shutil.which("festival"):
        pytest.skip("Festival is not installed")
    from handa.voice import Speaker

    folder, noise = tmp_path_factory.mktemp("speech"), np.random.default_rng(0)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HANDA_HOME", str(folder))
        speaker = Speaker()

    def speak(text, after=0.3):
        path, rate = folder / f"{len(list(folder.iterdir()))}.wav", speaker.sample_rate
        samples = np.r_[np.zeros(rate), speaker.samples(text), np.zeros(int(after * rate))]
        write_wav(path, samples + noise.normal(0, 2e-4, len(samples)), rate)
        return path

    with speaker:
        yield speak


@dataclass
class Speech:
    text: str
    path: os.PathLike

    def samples(self, rate):
        return read_audio(self.path, rate)


@pytest.fixture(scope="session")
def speech(say):
    text = "මම අද උදේ පාසල් ගියා"
    return Speech(text, say(text, after=1.5))


@pytest.fixture
def stored_transcript(server):
    """Lay a transcript in the server's folder, as format 1 has it, without recognising anything.

    A line is its start and its words, each half a second long. `a|b|c` is a doubtful a, with alternatives.
    The sound is a hum for ten seconds, and then silence that takes no room on the disk.
    """
    folders = []

    def store(lines, seconds=10, name="talk.mp3"):
        folders.append(folder := server.home / "transcripts" / f"stored-{time.monotonic_ns()}")
        folder.mkdir(parents=True)
        with (folder / "sound.wav").open("wb") as raw:
            size = 32000 * seconds
            layout = (b"RIFF", size + 36, b"WAVEfmt ", 16, 1, 1, 16000, 32000, 2, 16, b"data", size)
            raw.write(struct.pack("<4sI8sI2H2I2H4sI", *layout))
            raw.write(to_pcm(0.3 * np.sin(np.arange(160_000) / 10)))
            raw.truncate(44 + size)
        (folder / "peaks.bin").write_bytes(np.random.default_rng(0).bytes(50 * seconds))
        rows = []
        for start, text in lines:
            words = [
                {"text": said, "start": start + n / 2, "end": start + (n + 1) / 2, "alternatives": others}
                | {"confidence": 0.2 if others else 0.9}
                for n, (said, *others) in enumerate(word.split("|") for word in text.split())
            ]
            rows.append(json.dumps({"start": start, "end": words[-1]["end"], "words": words}) + "\n")
        (folder / "lines.jsonl").write_text("".join(rows))
        manifest = {"format": 1, "name": name, "seconds": seconds, "recognised": True}
        (folder / "transcript.json").write_text(json.dumps(manifest))
        return folder.name

    yield store
    for folder in folders:
        shutil.rmtree(folder, ignore_errors=True)
