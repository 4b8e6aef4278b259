import base64
import io
import re
import shutil
import sys
import warnings
from itertools import combinations, pairwise

import numpy as np
import pytest
import soundfile
import soxr
from hypothesis import given
from hypothesis import strategies as st
from lxml import html

from handa.common.errors import HandaError, HandaWarning
from handa.corpus.audio.files import write_wav
from handa.corpus.speech.textgrid import Interval
from handa.festival_scheme.training.analysis import COEFFICIENTS, vocoder_for
from handa.festival_scheme.training.clips import STATES, TranscriptWord, make_clip, padded
from handa.festival_scheme.training.distortion import warping_path
from handa.festival_scheme.training.plan import make_plan
from handa.festival_scheme.training.segments import best_bounds
from handa.festival_scheme.training.trees import Growth, TreeBuilder, statistics
from handa.festival_scheme.voice.folder import stand_ins
from handa.festival_scheme.voice.labels import Question
from handa.plugins.registry import load_language
from handa.recognition import Profile
from handa.sphinx_wrapper.acoustic.model import profile_folder
from handa.voice import Speaker, build_voice, check_take, choose_prompts, export_corpus

pytestmark = pytest.mark.slow
RATE = 22050
FAULTS = {
    "clipped": "it is clipped",
    "silent": "it is silent",
    "phone": "recorded at 8000 Hz",
    "wrong": "does not seem to say|does not fit",
    "absent": "no audio file",
}


class Interrupted(Exception):
    pass


@pytest.fixture(scope="module")
def corpus(festival_speaker, tmp_path_factory):
    """Twelve good clips, one of them at another rate, and one for each of `FAULTS`."""
    folder, texts = tmp_path_factory.mktemp("corpus"), Profile().prompts(13)
    rows = {f"clip {n}": text for n, text in enumerate(texts[:12])}
    for name, text in rows.items():
        samples = festival_speaker.samples(text)
        write_wav(folder / f"{name}.wav", samples, RATE)
    write_wav(folder / f"{name}.wav", soxr.resample(samples, RATE, 44100), 44100)
    write_wav(folder / "clipped.wav", samples * 8, RATE)
    write_wav(folder / "silent.wav", samples * 0, RATE)
    write_wav(folder / "phone.wav", soxr.resample(samples, RATE, 8000), 8000)
    write_wav(folder / "wrong.wav", festival_speaker.samples(texts[12]), RATE)
    rows |= dict.fromkeys(FAULTS, text)
    (folder / "transcripts.tsv").write_text("".join(f"{n}\tme\t{t}\n" for n, t in rows.items()), "utf-8")
    return folder


@pytest.fixture(scope="module")
def built(corpus, narrow_vocabulary, tmp_path_factory):
    """A build that was interrupted after five clips and run again: its folder, report and second progress."""
    out, steps = tmp_path_factory.mktemp("built") / "My Voice", []

    def interrupt(stage, done, total):
        if stage == "Aligning and analysing" and done == 5:
            raise Interrupted

    with warnings.catch_warnings(), pytest.MonkeyPatch.context() as patch:
        narrow_vocabulary(patch)
        warnings.simplefilter("ignore", HandaWarning)
        with pytest.raises(Interrupted):
            build_voice(corpus, out, jobs=1, steps=2, on_progress=interrupt)
        assert not out.exists()
        return (
            out,
            build_voice(corpus, out, jobs=2, steps=2, on_progress=lambda *step: steps.append(step)),
            steps,
        )


def test_a_build_resumes_and_tidies_up(built):
    out, _, steps = built
    assert ("Aligning and analysing", 8, 8) in steps
    assert list(out.parent.iterdir()) == [out]


def test_the_report_names_each_clip_left_out_and_why(built):
    out, report, _ = built
    assert len(report.left_out) == len(FAULTS)
    for name, cause in FAULTS.items():
        assert any(name in problem and re.search(cause, problem) for problem in report.left_out)
    assert (report.name, report.clips + len(report.held_out)) == ("my_voice", 12)
    assert 1 < report.distortion.spectral < 7
    assert soundfile.read(out / report.samples[0])[0].std() > 0.02
    assert (out / "report.txt").read_text("utf-8") == f"{report}\n"


@pytest.mark.parametrize("engine", ["neural", "festival"])
def test_the_new_voice_imitates_its_speaker(built, engine, festival_speaker, pitch_track):
    text = "ෆෑන් එක ඥාතියාට දෙන්න"  # with sounds that the corpus lacks
    with Speaker(built[0], engine=engine) as new:
        made, original = new.samples(text), festival_speaker.samples(text)
    assert len(made) == pytest.approx(len(original), rel=0.25)
    assert np.median(pitch_track(made)) == pytest.approx(np.median(pitch_track(original)), abs=2)


def test_the_page_holds_its_own_sound_and_pictures(built):
    out, report, _ = built
    page = html.parse(out / "report.html")
    assert list(report.engines) == ["neural", "festival"]
    assert set(report.left_out) <= set(page.xpath("//li/text()"))
    assert all(address.startswith("data:") for address in page.xpath("//@src | //@href"))
    sounds = [base64.b64decode(address.partition(",")[2]) for address in page.xpath("//audio/@src")]
    assert [soundfile.read(io.BytesIO(sound))[0].std() > 0.02 for sound in sounds] == [True] * 3
    assert len(page.xpath("//img")) == 3  # a spectrogram for each
    assert len(page.xpath("//svg//polyline")) == 1  # the loss


def test_without_pytorch_a_plain_build_plans_the_festival_voice_and_says_so(monkeypatch):
    monkeypatch.setitem(sys.modules, "torch", None)
    with pytest.warns(HandaWarning, match=r"not built: the neural voice.*handa\[train\]"):
        assert make_plan(None, False, None).engines == ("festival",)
    assert make_plan("festival", False, None).not_built == ()
    with pytest.raises(HandaError, match="PyTorch"):
        make_plan("both", False, None)


def test_a_voice_holds_no_path_of_the_machine_that_built_it(built):
    for path in built[0].rglob("*.scm"):
        assert str(built[0].parent) not in path.read_text("utf-8")


def test_export_writes_festvox_and_textgrids(handa_here, corpus, tmp_path, few_words):
    small, out = tmp_path / "small", tmp_path / "out"
    small.mkdir()
    rows = (corpus / "transcripts.tsv").read_text("utf-8").splitlines()[:8]
    (small / "transcripts.tsv").write_text("\n".join([rows[0] + ' "', *rows[1:]]), "utf-8")
    for number in range(8):
        shutil.copy(corpus / f"clip {number}.wav", small)
    handa_here("voice", "export", small, "-o", out, "--no-adapt", "--jobs", 1)
    text = rows[0].split("\t")[2]
    assert (out / "etc/txt.done.data").read_text("utf-8").splitlines()[0] == f'( clip_0 "{text} \\"" )'
    head, *labels = (line.split() for line in (out / "lab/clip_0.lab").read_text().splitlines())
    ends = [float(label[0]) for label in labels]
    assert (head, labels[-1][2]) == (["#"], "pau")
    assert ends == sorted(ends)
    assert ends[-1] == pytest.approx(soundfile.info(out / "wav/clip_0.wav").duration, abs=0.002)
    assert f'text = "{text.split()[0]}"' in (out / "textgrid/clip_0.TextGrid").read_text("utf-8")
    texts, phonemes = (
        [row.split("|") for row in (out / "ljspeech" / name).read_text("utf-8").splitlines()]
        for name in ("metadata.csv", "phonemes.csv")
    )
    assert [row[0] for row in texts] == [row[0] for row in phonemes] == [f"clip_{n}" for n in range(8)]
    assert texts[0][1] == f"{text} ”" and len(phonemes[0][1].split()) == len(text.split())
    assert not re.search("[\u0d80-\u0dff]", phonemes[0][1])
    assert soundfile.info(out / "ljspeech/wavs/clip_0.wav").samplerate == RATE


def test_transcripts_out_of_step_reach_no_voice_whatever_is_enrolled(
    corpus, tmp_path, monkeypatch, few_words
):
    """Most are wrong, so none stands out among the rest. The profile could not even be loaded."""
    monkeypatch.setenv("HANDA_HOME", str(tmp_path / "home"))
    (profile_folder() / "model").mkdir(parents=True)
    slipped = shutil.copytree(corpus, tmp_path / "slipped")
    texts = [row.split("\t")[2] for row in (corpus / "transcripts.tsv").read_text("utf-8").splitlines()]
    for n in range(8, 17):
        shutil.copy(corpus / f"clip {n - 8}.wav", slipped / f"clip {n}.wav")
    rows = (f"clip {n}\tme\t{texts[n if n < 8 else n - 7]}\n" for n in range(17))
    (slipped / "transcripts.tsv").write_text("".join(rows), "utf-8")
    with pytest.warns(HandaWarning) as caught:
        export_corpus(slipped, tmp_path / "out", adapt=False, jobs=1)
    assert {path.stem for path in (tmp_path / "out/wav").iterdir()} == {f"clip_{n}" for n in range(8)}
    assert sum("does not seem to say" in str(each.message) for each in caught) == 9


@pytest.mark.filterwarnings("ignore::handa.common.errors.HandaWarning")
def test_a_hopeless_build_stops_before_the_long_work(corpus, tmp_path):
    two = tmp_path / "two"
    two.mkdir()
    for name in "ab":
        shutil.copy(corpus / "clip 0.wav", two / f"{name}.wav")
    (two / "transcripts.tsv").write_text("a\tone\tගම\nb\ttwo\tගම\n", "utf-8")
    for out, options, message in (
        (tmp_path / "v", {}, "choose with --speaker"),
        (tmp_path / "v", {"speaker": "one"}, "1 clip can be used, and a voice needs at least 8"),
        (tmp_path / "v", {"name": "a b"}, "a voice's name"),
        (tmp_path / "v", {"engine": "festival", "steps": 5}, "neural engine alone"),
        (tmp_path / "v", {"engine": "hts"}, "no such engine"),
        (two, {}, "already holds other files"),
    ):
        with pytest.raises(HandaError, match=message):
            build_voice(two, out, **options)
    assert list(tmp_path.iterdir()) == [two]


def test_a_take_is_judged_by_its_samples(speaker):
    speech = speaker.samples("අපි හෙට කොළඹ යනවා")
    assert check_take(speech, RATE) is None
    assert check_take(speech / np.abs(speech).max(), RATE) is None
    assert "clipped" in check_take((speech * 6).clip(-1, 1) / 3, RATE)
    assert "silent" in check_take(speech / 500, RATE)
    assert "noise" in check_take(np.random.default_rng(0).normal(0, 0.1, RATE), RATE)
    assert "too short" in check_take(speech[:0], RATE)


def test_prompts_prefer_new_diphones_and_skip_the_unreadable(handa):
    text = "මම ගම බලමි. මම ගම බලමි ම. සුදු කුකුළා පිටුපස සිටී.\nරුපියල් 50 ක් දෙන්න\nමේ BBC පුවත් ය\nඔව්\n"
    done = handa("voice", "prompts", "-n", 2, stdin=text)
    assert [line.split()[0] for line in done.stdout.splitlines()] == ["සුදු", "මම"]
    assert "2 of 3 readable sentences" in done.stderr
    with pytest.warns(HandaWarning, match="only 3"):
        everything = choose_prompts(text, 9)
    assert (everything.covered, everything.running_coverage) == (everything.diphones, 100)
    with pytest.raises(HandaError, match="no readable sentence"):
        choose_prompts("ඔව්", 1)


def test_a_silence_that_the_aligner_missed_becomes_a_pause():
    vocoder, tone = vocoder_for(RATE), np.sign(np.sin(np.arange(RATE // 2) * 0.05)) / 4
    frames = vocoder.analyse(padded(np.concatenate([tone, 0 * tone, tone]), RATE))
    first = TranscriptWord("මා", (Interval(0, 0.2, "m"), Interval(0.2, 0.9, "aː")), "comma")
    second = TranscriptWord("නෑ", (Interval(0.9, 1.2, "n"), Interval(1.2, 1.5, "æː")), None)
    clip = make_clip([first, second], frames, vocoder)
    assert [clause.ending for clause in clip.sentence] == ["comma", "stop"]
    assert clip.offset + clip.bounds[::STATES][3:5] / vocoder.frames_per_second == pytest.approx(
        [0.5, 1], abs=0.04
    )
    assert list(np.flatnonzero(~clip.whole)) == [1, 5]  # the recording begins and ends in mid-sound


@pytest.mark.parametrize("rate", [16000, 22050])
def test_cepstra_and_spectra_are_inverse(rate):
    vocoder, cepstra = vocoder_for(rate), np.random.default_rng(0).normal(size=(3, COEFFICIENTS))
    assert np.allclose(vocoder.cepstra(vocoder.log_amplitudes(cepstra)), cepstra)


def test_a_tree_asks_only_the_question_that_matters():
    chance = np.random.default_rng(0)
    answers, questions = chance.random((400, 6)) < 0.5, [Question("phone", (c,)) for c in "abcdef"]
    values = (3 * answers[:, 4:5] + chance.normal(size=(400, 1))).astype("f4")
    tree = TreeBuilder(questions, answers).grow(
        statistics(values, np.arange(400)), np.ones(1), Growth(1, 5, 50, 1)
    )
    assert [node.question for node in tree.walk()] == [questions[4], None, None]
    assert [child.mean[0] for child in tree.children] == pytest.approx([0, 3], abs=0.2)


@given(st.integers(0, 10**6))
def test_realignment_finds_the_best_of_all_boundaries(seed):
    features, means, ones = np.random.default_rng(seed).normal(size=(9, 1)), np.arange(3.0), np.ones(3)

    def cost(bounds):
        spans = enumerate(pairwise(bounds))
        return sum(
            ((features[a:b] - mean) ** 2).sum() + 3 * (np.log(b - a) - 1) ** 2 for mean, (a, b) in spans
        )

    found = best_bounds(features, np.array([0, 3, 6, 9]), (means[:, None], ones[:, None]), (ones, ones))
    assert tuple(found) == min(((0, *inner, 9) for inner in combinations(range(1, 9), 2)), key=cost)


@given(st.lists(st.integers(1, 4), min_size=1, max_size=8))
def test_warping_undoes_any_stretching(repeats):
    plain = np.arange(len(repeats))
    stretched = np.repeat(plain, repeats)
    rows, columns = warping_path(np.abs(plain[:, None] - stretched).astype(float))
    assert list(rows) == list(stretched[columns]) == list(stretched)


@given(st.sets(st.sampled_from([phone.ipa for phone in load_language().phones if not phone.parts])))
def test_only_missing_phones_and_diphthongs_have_stand_ins(heard):
    phones = load_language().phones
    table = stand_ins(phones, heard)
    assert not heard & set(table)
    assert all(phone.ipa in table for phone in phones if phone.parts)
    assert all(set(said) <= heard for ipa, said in table.items() if not phones[ipa].parts)
