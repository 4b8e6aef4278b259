import json
import re
import shutil
import subprocess
import sys

import pytest
from lxml import html

from handa import sphinx
from handa.common.errors import HandaError
from handa.corpus.audio.files import read_audio, to_pcm
from handa.corpus.speech.utterances import read_corpus
from handa.recognition import Recogniser, adapt
from handa.sphinx_wrapper.acoustic.history import read_history

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def plain(handa, corpus, tmp_path_factory):
    folder = tmp_path_factory.mktemp("models") / "plain"
    options = ("--no-network", "--jobs", 1, "--report", folder / "report.html")
    said = handa("sphinx", "train", corpus, "-o", folder, *options).stderr
    assert "too little to model phones in context" in said and "Training stage ci-1g" in said
    return folder


def test_a_gaussian_model_hears_new_clips_from_a_file_and_live(handa, plain, unseen):
    assert sphinx.score(unseen, model=plain).word_error <= 10
    audio = read_audio(unseen / "clip0.wav", 16000)
    heard = handa("dictate", "--model", plain, "--input", "-", stdin=to_pcm(audio)).stdout
    assert heard.split() == read_corpus(unseen)[0].text.split()


def test_with_one_speaker_the_report_says_that_it_tests_on_what_was_learnt(plain):
    page = html.parse(plain / "report.html")
    assert "40 clips that the model learnt from" in page.findtext(".//p")
    stages = list(read_history(plain).rounds.values())
    assert len(page.xpath("//polyline")) == len(stages) == 2 and stages[-1][-1] < stages[0][0]


def test_an_interrupted_training_from_nothing_goes_on_and_hears_new_clips(
    corpus, unseen, tmp_path, capsys, monkeypatch
):
    monkeypatch.setattr("handa.sphinx_wrapper.training.recipe._bundled_for", lambda _: (None, None))
    monkeypatch.setattr("handa.sphinx_wrapper.training.network_training.STEP_FRAMES", 800)
    model, options = tmp_path / "model", {"epochs": 40, "width": 96, "alterations": (), "jobs": 1}
    with pytest.MonkeyPatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr("handa.sphinx_wrapper.training.mmi.MmiLoss.forward", lambda *_: 1 / 0)
        sphinx.train([corpus], model, **options)
    assert not model.exists() and "Gaussian" in capsys.readouterr().err
    sphinx.train([corpus], model, **options)
    assert "Gaussian" not in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["model"]
    assert sphinx.score(unseen, model=model, report=tmp_path / "score.html").word_error <= 15
    first, second = read_history(model).rounds.values()
    assert max(second) < first[0] and len(html.parse(tmp_path / "score.html").xpath("//polyline")) == 2


@pytest.fixture
def five_speakers(make_corpus, tmp_path):
    table = make_corpus(tmp_path / "five", 10) / "transcripts.tsv"
    rows = table.read_text("utf-8").splitlines(keepends=True)
    table.write_text("".join(row.replace("robot", f"robot{n % 5}") for n, row in enumerate(rows)), "utf-8")
    return table.parent


def test_training_from_the_bundled_model_reports_on_a_held_out_speaker(
    five_speakers, tmp_path, capsys, monkeypatch
):
    monkeypatch.setattr("handa.sphinx_wrapper.training.network_training.STEP_FRAMES", 200)
    monkeypatch.setattr("handa.sphinx_wrapper.training.plan._FEWEST_STEPS", 8)
    sphinx.train([five_speakers], tmp_path / "model", jobs=1, report=tmp_path / "report.html")
    said = capsys.readouterr().err
    assert "Training on 8 clips" in said and "Starting from the bundled model" in said
    assert float(error := re.search(r"1 held-out speaker, 2 clips: word error ([\d.]+)", said)[1]) <= 25
    page = html.parse(tmp_path / "report.html")
    assert re.match(f"Word error {error}%.* 1 held-out speaker, 2 clips", page.findtext(".//p"))
    assert len(page.xpath("//polyline/@points")[0].split()) == int(re.search(r"for (\d+) steps", said)[1])


def test_two_processes_under_torchrun_train_one_model_from_a_whisper_folder(five_speakers, tmp_path):
    from safetensors.torch import save_file

    from handa.sphinx_wrapper.training.network import Shape, WhisperEncoder

    (whisper := tmp_path / "whisper").mkdir()
    weights = WhisperEncoder(Shape(128, 32, 1, 2, 64)).state_dict()
    save_file({f"encoder.{name}": values for name, values in weights.items()}, whisper / "model.safetensors")
    (whisper / "config.json").write_text(json.dumps({"model_type": "whisper", "encoder_attention_heads": 2}))
    launcher = [sys.executable, "-m", "torch.distributed.run", "--standalone", "--local-addr", "127.0.0.1"]
    command = ["sphinx", "train", five_speakers, "--encoder", whisper, "-o", tmp_path / "model", "-j1"]
    done = subprocess.run(
        [*launcher, "--nproc-per-node=2", "-m", "handa", *command],
        capture_output=True,
        text=True,
        timeout=240,
    )
    assert done.returncode == 0, done.stderr
    assert "Starting from Whisper, for 10 steps" in done.stderr and done.stderr.count("Use it with") == 1
    assert Recogniser(tmp_path / "model")._encoder.bands == 128
    assert list(map(len, read_history(tmp_path / "model").rounds.values())) == [10]


def test_a_gaussian_model_cannot_reject(plain):
    with pytest.raises(HandaError, match="--reject needs a model with a network"):
        Recogniser(plain, grammar="numbers", reject=True)


def test_a_folder_of_other_things_is_not_replaced(corpus, tmp_path):
    (tmp_path / "thesis.txt").write_text("mine")
    with pytest.raises(HandaError, match="other files"):
        sphinx.train([corpus], tmp_path)
    assert (tmp_path / "thesis.txt").read_text() == "mine"


def test_assemble_and_customise(plain, unseen, espeak, tmp_path):
    (tmp_path / "text").write_text("පොත වතුර\nකිරි පොත\n", "utf-8")
    sphinx.export_language_model([tmp_path / "text"], tmp_path / "a.lm")
    sphinx.assemble(plain / "acoustic", plain / "words.dic", tmp_path / "a.lm", tmp_path / "assembled")
    espeak("කිරි පොත", tmp_path / "a.wav")
    assert [p.text for p in Recogniser(tmp_path / "assembled").transcribe(tmp_path / "a.wav")] == ["කිරි පොත"]

    (tmp_path / "text").write_text("සීනි මල්ලේ\n", "utf-8")
    sphinx.customise([tmp_path / "text"], tmp_path / "mixed", model=plain)
    espeak("වතුර සීනි මල්ලේ", tmp_path / "a.wav")
    assert [p.text for p in Recogniser(tmp_path / "mixed").transcribe(tmp_path / "a.wav")] == ["වතුර සීනි මල්ලේ"]


def test_a_gaussian_model_cannot_be_adapted(plain, unseen, tmp_path):
    with pytest.raises(HandaError, match="only a model with a network"):
        adapt(unseen, tmp_path / "out", model=plain)


def newer(path):
    path.write_text(json.dumps(json.loads(path.read_text()) | {"format": 99}))


@pytest.mark.parametrize(
    ("name", "spoil", "cause"),
    [
        ("model.json", lambda path: path.unlink(), "no model.json"),
        ("model.json", lambda path: path.write_text("[]"), "damaged"),
        ("model.json", newer, "needs a newer handa"),
        ("acoustic/means", lambda path: path.unlink(), "lacks acoustic/means"),
        ("acoustic/transition_matrices", lambda path: path.write_bytes(b"s3"), "transition_matrices changed"),
        ("words.lm.bin", lambda path: path.write_bytes(path.read_bytes()[:99]), "words.lm.bin changed"),
        ("words.dic", lambda path: path.write_text("potxha P QQ T AX\n"), "lacks the phones QQ"),
    ],
)
def test_a_broken_model_gets_one_message(handa_here, plain, unseen, tmp_path, name, spoil, cause):
    broken = shutil.copytree(plain, tmp_path / "broken")
    spoil(broken / name)
    assert cause in handa_here("transcribe", unseen / "clip0.wav", "--model", broken, status=1).stderr
