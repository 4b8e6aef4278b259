"""The tutorials and examples work as written. Their checks hold for any sound recogniser and voice."""

import os
import re
import subprocess
import sys
from pathlib import Path

import jiwer
import numpy as np
import pocketsphinx
import pytest
import soundfile

pytestmark = pytest.mark.slow
ROOT = Path(__file__).parents[1]
TRIP = "අපි හෙට කොළඹ යනවා"
PRINTED = {
    "pronounce": "m a m ə",
    "spell": "ඒ පිළිබඳව අපි",
    "transliterate": "මම ගෙදර යනවා\nκαλημέρα",
}


def follow(tutorial, folder):
    """Run a tutorial's `sh` blocks. Its `console` blocks need a microphone or change the user's set-up."""
    page = (ROOT / "docs" / "tutorials" / f"{tutorial}.md").read_text("utf-8")
    script = "".join(re.findall(r"^```sh\n(.*?)^```", page, re.DOTALL | re.MULTILINE))
    done = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", f'handa() {{ "$PYTHON" -m handa "$@"; }}\n{script}'],
        cwd=folder,
        env={**os.environ, "PYTHON": sys.executable, "HANDA_HOME": str(folder / ".home")},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stderr
    return folder


@pytest.fixture
def example(tmp_path, monkeypatch, capsys):
    """Run an example as a script in an empty folder, and return what it printed."""
    monkeypatch.chdir(tmp_path)

    def run(name, *arguments):
        monkeypatch.setattr(sys, "argv", [name, *map(str, arguments)])
        code = (ROOT / "examples" / f"{name}.py").read_text("utf-8")
        exec(code, {"__name__": "__main__"})
        return capsys.readouterr().out

    return run


@pytest.fixture(scope="module")
def voice_tutorial(tmp_path_factory):
    return follow("voice", tmp_path_factory.mktemp("voice"))


def is_near(heard, said):
    return jiwer.cer("".join(said.split()), "".join(heard.split())) < 0.4


def is_audible(path):
    samples, rate = soundfile.read(path)
    return 0.5 < len(samples) / rate < 10 and np.abs(samples).max() > 0.05


def test_the_dictation_tutorial(tmp_path):
    follow("dictate", tmp_path)
    assert is_near((tmp_path / "trip.txt").read_text("utf-8"), TRIP)
    assert (tmp_path / "command.txt").read_text("utf-8").split() == ["ජනේලය", "වහන්න"]


def test_the_voice_tutorial(voice_tutorial):
    assert len(list(voice_tutorial.glob("recordings/*.wav"))) == 10
    assert is_audible(voice_tutorial / "hello.wav")


def test_the_sphinx_tutorial(tmp_path):
    follow("sphinx", tmp_path)
    assert {"කොළඹ", "පහක්"} <= set((tmp_path / "words.txt").read_text("utf-8").split())
    model = pocketsphinx.NGramModel.readfile(str(tmp_path / "si.lm"))
    assert model.prob(["pahakw", "polw"]) > model.prob(["pahakw", "api"])
    assert "pahakw" in (tmp_path / "project" / "etc" / "handa.dic").read_text("utf-8")
    assert len(list(tmp_path.glob("project/wav/**/*.wav"))) == 3


@pytest.mark.parametrize("name", PRINTED)
def test_a_text_example(example, name):
    assert PRINTED[name] in example(name)


def test_the_speech_examples(example):
    example("speak")
    assert is_audible("speech.wav")
    assert is_near(
        "".join(line.split()[2] for line in example("transcribe", "speech.wav").splitlines()), TRIP
    )
    assert is_near("".join(re.findall("final:(.*)", example("dictate", "speech.wav"))), TRIP)
    assert example("commands", "speech.wav") == "Booking කොළඹ for tomorrow\n"


def test_the_export_examples(example):
    Path("text.txt").write_text(TRIP, "utf-8")
    assert example("export_for_sphinx", "text.txt") == "4 words\n"
    assert "api heta" in Path("si.lm").read_text("utf-8")
    assert "sinhala.scm" in example("export_for_festival", "text.txt")
    assert "කොළඹ" in next(Path("festival").glob("*.lex")).read_text("utf-8")


def test_the_voice_example(example, voice_tutorial, handa, narrow_vocabulary, monkeypatch):
    narrow_vocabulary(monkeypatch, (voice_tutorial / "prompts.txt").read_text("utf-8"))
    assert "my_voice" in example("build_voice", voice_tutorial / "recordings")
    handa("speak", "--voice", "my_voice", TRIP, "-o", "trip.wav")
    assert is_audible("trip.wav")


def test_every_example_is_run():
    tests = Path(__file__).read_text("utf-8")
    run = {*PRINTED, *re.findall(r'example\("(\w+)"', tests)}
    assert {path.stem for path in ROOT.glob("examples/*.py")} == run


def test_the_manuals_links_lead_somewhere():
    broken = []
    for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")]:
        for name, anchor in re.findall(r"\]\((?!\w+:)([^)#\s]*)#?([^)\s]*)\)", page.read_text("utf-8")):
            target = page.parent / name if name else page
            titles = (
                re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M) if anchor and target.exists() else []
            )
            anchors = {"", *(re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles)}
            if not target.exists() or anchor not in anchors:
                broken.append(f"{page.name}: {name}#{anchor}")
    assert broken == []
