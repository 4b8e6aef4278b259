"""The bundled model, on synthetic speech and a small vocabulary, and on real speech where there is some."""

import json
import signal
import subprocess
import sys
from threading import Timer

import numpy as np
import pytest
import soundfile
import soxr

from handa import sphinx
from handa.common.errors import HandaError
from handa.corpus.audio.files import read_audio, to_pcm, write_wav
from handa.recognition import Aligner, Recogniser, transcribe_all

pytestmark = pytest.mark.slow
SAID = "අම්මා වතුර සීනි"
RATE = Recogniser.rate


@pytest.fixture(scope="module")
def clip(say, tmp_path_factory):
    path = tmp_path_factory.mktemp("clip") / "said.wav"
    say(SAID, path)
    return path


@pytest.fixture(scope="module")
def vocab(words, tmp_path_factory):
    path = tmp_path_factory.mktemp("vocab") / "vocab.txt"
    path.write_text("\n".join(words), "utf-8")
    return path


@pytest.fixture(scope="module")
def narrow(vocab):
    return Recogniser(vocab=vocab)


@pytest.fixture(scope="module")
def dictation():
    return Recogniser(details=True)


def heard(recogniser, path):
    return " ".join(phrase.text for phrase in recogniser.transcribe(path))


def twice(clip):
    samples = read_audio(clip, RATE)
    return np.r_[np.zeros(RATE, "f4"), samples, np.zeros(2 * RATE, "f4"), samples]


def test_transcribe_gives_letters_or_tags(handa, clip, vocab):
    assert handa("transcribe", clip, "--vocab", vocab, "--format", "tsv").stdout == f"said\t{SAID}\n"
    assert handa("transcribe", clip, "--vocab", vocab, "--tags").stdout == "amwmaxa vatxhura sixini\n"


@pytest.mark.parametrize(
    ("name", "rate", "subtype", "gains"),
    [
        ("stereo.wav", 44100, "PCM_24", [1, 0]),
        ("telephone.wav", 8000, "ULAW", [1]),
        ("quiet.wav", 48000, "FLOAT", [0.003]),
        ("lossy.mp3", 22050, None, [1]),
    ],
)
def test_any_kind_of_recording(narrow, clip, tmp_path, name, rate, subtype, gains):
    samples = soxr.resample(read_audio(clip, RATE), RATE, rate)
    soundfile.write(tmp_path / name, np.outer(samples, gains), rate, subtype)
    assert heard(narrow, tmp_path / name) == SAID


@pytest.mark.parametrize("speed", [1, 1.4])
def test_format_1_warps_only_a_much_shorter_vocal_tract(released_model, vocab, say, words, tmp_path, speed):
    narrow = Recogniser(released_model, vocab=vocab)
    say(" ".join(words), tmp_path / "a.wav")
    write_wav(tmp_path / "a.wav", read_audio(tmp_path / "a.wav", RATE), round(speed * RATE))
    assert len(set(heard(narrow, tmp_path / "a.wav").split()) & set(words)) >= len(words) - 2
    assert (narrow._decoder.front_end._warp < 1) == (speed > 1)


def test_format_1_still_dictates_live(released_model, vocab, clip):
    phrases = Recogniser(released_model, vocab=vocab, reject=True).listen(np.array_split(twice(clip), 90))
    assert [phrase.text for phrase in phrases if phrase.final] == [SAID, SAID]


def test_json_has_times_and_confidences(handa_here, clip, vocab, tmp_path):
    write_wav(tmp_path / "a.wav", twice(clip), RATE)
    result = json.loads(
        handa_here("transcribe", tmp_path / "a.wav", "--vocab", vocab, "--format", "json").stdout
    )
    first, second = (phrase["words"] for phrase in result["phrases"])
    assert first[0]["start"] == pytest.approx(1, abs=0.15)
    assert second[0]["start"] == pytest.approx(3 + soundfile.info(clip).duration, abs=0.15)
    assert all(0.5 < word["confidence"] <= 1 for word in first)


def test_doubtful_words_have_alternatives(dictation, clip):
    found = [word for phrase in dictation.transcribe(clip) for word in phrase.words]
    assert any(word.alternatives for word in found)
    assert all(word.text not in word.alternatives and not word.text.isascii() for word in found)


@pytest.mark.parametrize("kind", ["silence", "hiss", "knocks", "swelling"])
def test_noise_gives_no_text(dictation, tmp_path, kind):
    time = np.arange(6 * RATE) / RATE
    shape = {
        "silence": 0,
        "hiss": 1,
        "knocks": 0.01 + np.exp(-(time % 0.9) * 25),
        "swelling": 1.1 + np.sin(2 * time),
    }
    write_wav(tmp_path / "a.wav", np.random.default_rng(0).normal(0, 0.1, len(time)) * shape[kind], RATE)
    assert heard(dictation, tmp_path / "a.wav") == ""


def test_one_bad_file_in_a_batch_is_reported_and_the_rest_are_done(handa, clip, vocab, tmp_path):
    (tmp_path / "bad.wav").write_text("no")
    done = handa("transcribe", tmp_path / "bad.wav", clip, "--vocab", vocab, status=1)
    assert done.stdout == f"\n{SAID}\n" and "bad.wav" in done.stderr
    (tmp_path / "out.txt").write_text("earlier")
    handa("transcribe", tmp_path / "missing.wav", "--vocab", vocab, "-o", tmp_path / "out.txt", status=1)
    assert (tmp_path / "out.txt").read_text() == "earlier"


def test_subtitles_for_several_recordings_go_in_a_folder(handa_here, clip, vocab, unseen, tmp_path):
    arguments = ("transcribe", clip, unseen / "clip0.wav", "--vocab", vocab, "--format", "srt")
    handa_here(*arguments, status=2)
    handa_here(*arguments, "-o", tmp_path / "subs")
    assert (
        SAID in (tmp_path / "subs" / "said.srt").read_text("utf-8")
        and (tmp_path / "subs" / "clip0.srt").exists()
    )


def test_live_audio_gives_partial_results_and_every_utterance(narrow, clip):
    samples = twice(clip)
    phrases = list(narrow.listen(samples[start : start + 800] for start in range(0, len(samples), 800)))
    assert not phrases[0].final
    assert [phrase.text for phrase in phrases if phrase.final] == [SAID, SAID]


def test_dictating_from_a_pipe_at_another_rate(handa, clip, vocab):
    pcm = to_pcm(soxr.resample(twice(clip), RATE, 44100))
    assert (
        handa("dictate", "--input", "-", "--rate", 44100, "--vocab", vocab, stdin=pcm).stdout
        == f"{SAID}\n" * 2
    )


def test_dictating_from_the_microphone(clip, vocab, virtual_microphone, tmp_path):
    write_wav(tmp_path / "a.wav", twice(clip), RATE)
    command = [sys.executable, "-m", "handa", "dictate", "--vocab", vocab]
    environment = virtual_microphone(tmp_path / "a.wav")
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, encoding="utf-8") as process:
        watchdog = Timer(60, process.kill)
        watchdog.start()
        lines = [process.stdout.readline(), process.stdout.readline()]
        process.send_signal(signal.SIGINT)
        assert process.wait() == 0
        watchdog.cancel()
    assert lines == [f"{SAID}\n"] * 2


def test_a_grammar_in_sinhala(clip, tmp_path):
    (tmp_path / "g").write_text("public <අණ> = (අම්මා | තාත්තා) <දේ>+ ;\n<දේ> = වතුර | සීනි | පොත ;", "utf-8")
    assert heard(Recogniser(grammar=tmp_path / "g"), clip) == SAID


def test_keywords_are_spotted_in_other_speech(say, tmp_path):
    (tmp_path / "k").write_text("ඉස්කෝලේ\nපුස්තකාලය\n", "utf-8")
    say("මල්ලි අද ඉස්කෝලේ ගියා", tmp_path / "a.wav")
    assert heard(Recogniser(keywords=tmp_path / "k"), tmp_path / "a.wav") == "ඉස්කෝලේ"


def test_the_users_own_words_can_be_heard(dictation, say, tmp_path):
    word = "සීමාලෝසිකාසූ"
    (tmp_path / "w").write_text(word, "utf-8")
    say(word, tmp_path / "a.wav")
    assert heard(dictation, tmp_path / "a.wav") != word
    assert heard(Recogniser(words=tmp_path / "w"), tmp_path / "a.wav") == word


def test_two_tasks_at_once_are_refused(vocab):
    with pytest.raises(HandaError, match="cannot be used together"):
        Recogniser(vocab=vocab, keywords=vocab)


def test_forced_alignment_finds_words_phones_and_the_pause(handa_here, clip, tmp_path):
    write_wav(tmp_path / "a.wav", twice(clip), RATE)
    aligner = Aligner()
    found = aligner.align(tmp_path / "a.wav", f"{SAID}. {SAID}!").words
    assert found[0].start == pytest.approx(1, abs=0.1) and found[3].start - found[2].end > 1.8
    assert [sound.phone for sound in found[2].sounds] == ["s", "iː", "n", "i"]
    with pytest.raises(HandaError, match="does not fit"):
        aligner.align(clip, f"{SAID} " * 20)
    (tmp_path / "a.txt").write_text(SAID, "utf-8")
    assert 'name = "phones"' in handa_here("align", clip, tmp_path / "a.txt").stdout


def test_real_speech(real_data):
    assert sphinx.score(real_data / "speech" / "everyday-dev").character_error < 21


def test_numbers_by_grammar_come_out_as_figures(handa_here, say, tmp_path):
    say("හාරසිය විසි පහ", tmp_path / "a.wav")
    assert handa_here("transcribe", tmp_path / "a.wav", "--grammar", "numbers", "--digits").stdout == "425\n"


def test_resuming_passes_over_what_is_done(handa_here, clip, vocab, unseen, tmp_path):
    (tmp_path / "clip0.txt").write_text("earlier")
    handa_here("transcribe", clip, unseen / "clip0.wav", "--vocab", vocab, "--resume", "-o", tmp_path)
    assert (tmp_path / "clip0.txt").read_text() == "earlier"
    assert (tmp_path / "said.txt").read_text("utf-8") == f"{SAID}\n"


def test_a_long_recording_is_shared_out_with_the_same_result(clip, vocab, tmp_path, monkeypatch):
    samples = twice(clip)
    write_wav(tmp_path / "long.wav", np.r_[samples, samples / 9, samples[: 4 * RATE]], RATE)
    monkeypatch.setattr("handa.sphinx_wrapper.decoding.batch._SECONDS_WORTH_A_PROCESS", 3)
    paths, choices = [tmp_path / "long.wav", tmp_path / "absent.wav"], {"vocab": vocab, "details": True}
    alone, shared = (list(transcribe_all(paths, jobs=jobs, **choices)) for jobs in (1, 2))
    assert shared == alone and len(alone[0].phrases) == 5 and alone[1].problem


def test_a_folder_of_recordings_is_transcribed(handa_here, vocab, unseen):
    done = handa_here("transcribe", unseen, "--vocab", vocab, "--format", "tsv", "--jobs", 1)
    assert [line.split("\t")[0] for line in done.stdout.splitlines()] == [f"clip{n}" for n in range(5)]
    assert "transcripts.tsv" in done.stderr
