import re
import shutil
import warnings
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np
import pytest

from handa import sphinx
from handa.common.errors import HandaError, HandaWarning
from handa.corpus.audio.files import read_audio, to_pcm
from handa.corpus.speech.utterances import read_corpus
from handa.plugins.registry import load_language
from handa.recognition import Profile, adapt
from handa.sphinx_wrapper.acoustic.model import BUNDLED, load_model

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def one_core(monkeypatch):
    """The others are busy with other tests."""
    monkeypatch.setattr("handa.common.workers._cores", lambda: 1)


@pytest.fixture
def briefly(few_words, monkeypatch):
    """For the tests of what enrolment keeps and says, whatever the model gains."""
    monkeypatch.setattr("handa.sphinx_wrapper.training.adaptation._STEPS", 6)


@pytest.fixture(scope="module")
def mine(make_corpus, tmp_path_factory):
    return make_corpus(tmp_path_factory.mktemp("corpora") / "mine", 10)


@pytest.fixture(scope="module")
def error_of(unseen):
    """A model's character error on new clips of that speaker."""
    return cache(lambda model: sphinx.score(unseen, model=model).character_error)


def test_the_first_prompts_hold_nearly_every_sound():
    language = load_language()
    words = [word for prompt in Profile().prompts() for word in language.spoken_words(prompt)]
    sounds = {phone for word in words for phone in language.phones.sphinx(language.by_rule(word))}
    assert load_model().phones - sounds <= {"SIL", "AXX"}  # əː is only in English loans


def test_adapting_to_a_corpus_lowers_the_error_and_is_used_from_then_on(handa_here, mine, unseen, error_of):
    said = handa_here("sphinx", "adapt", mine).stderr
    assert re.search(r"On \d held-out readings? .* character error went from", said)
    misheard = said.count("does not sound like")  # espeak-ng is at the edge of what the check can follow
    assert load_model().folder != BUNDLED and misheard <= 1 and Profile().takes == 10 - misheard
    assert sphinx.score(unseen).character_error < error_of(BUNDLED) / 2
    handa_here("enrol", "--forget", stdin="y\n")
    assert load_model().folder == BUNDLED


@pytest.mark.parametrize("released", [False, True])
def test_without_pytorch_the_last_layer_alone_adapts(
    released, request, mine, error_of, tmp_path, monkeypatch
):
    monkeypatch.setattr("handa.sphinx_wrapper.training.adaptation.has_pytorch", lambda: False)
    model = request.getfixturevalue("released_model") if released else BUNDLED
    adapt(mine, tmp_path / "adapted", model=model, check=False)
    assert error_of(tmp_path / "adapted") < 0.8 * error_of(model)


def test_a_profile_of_an_earlier_model_says_how_to_move_it_and_one_command_does(
    handa_here, released_model, reading, briefly
):
    shutil.copytree(released_model, Profile().folder / "model")
    shutil.copytree(reading([0]), Profile().folder / "recordings")
    with pytest.warns(HandaWarning, match="handa enrol --update"):
        assert not load_model().encoder
    handa_here("enrol", "--update")
    with warnings.catch_warnings(action="error"):
        assert load_model().encoder and load_model().folder != BUNDLED


def test_enrol_prompts_repeats_a_bad_take_and_moves_on_next_time(handa_here, espeak, tmp_path, briefly):
    prompts, audio = Profile().prompts(2), []
    for text in ("ආ", *prompts):
        espeak(text, tmp_path / "a.wav")
        audio += [read_audio(tmp_path / "a.wav", 16000), np.zeros(40000, "f4")]
    said = handa_here("enrol", "--sentences", 2, "--input", "-", stdin=to_pcm(np.concatenate(audio))).stderr
    assert "too short" in said and all(prompt in said for prompt in prompts)
    assert Profile().is_adapted and Profile().takes == 2
    assert not set(prompts) & set(Profile().prompts())


@pytest.mark.parametrize(("level", "cause"), [(0, "silent"), (3, "clipped")])
def test_an_unusable_take_is_not_kept(level, cause):
    with pytest.raises(HandaError, match=cause):
        Profile().add(np.clip(level * np.sin(np.arange(32000) / 9), -1, 1), "අම්මා ආවා")
    assert Profile().takes == 0


def test_a_reading_of_other_words_or_of_only_some_is_not_kept(espeak, tmp_path):
    profile = Profile()
    prompt, other = profile.prompts(2)
    samples = read_audio(espeak(prompt, tmp_path / "a.wav"), 16000)
    for wrong, text in (
        (samples, other),
        (samples[: len(samples) // 2], prompt),
        (np.tile(samples, 2), prompt),
    ):
        with pytest.raises(HandaError, match="did not sound like"):
            profile.add(wrong, text)
    assert profile.takes == 0
    profile.add(samples, prompt)
    assert profile.takes == 1


@pytest.fixture
def reading(espeak, tmp_path):
    """A corpus of the first prompts, each labelled with the prompt of the given number."""

    def make(labels):
        (folder := tmp_path / "read").mkdir(exist_ok=True)
        prompts = Profile().prompts()
        for number in range(len(labels)):
            espeak(prompts[number], folder / f"{number}.wav")
        rows = (f"{number}\tme\t{prompts[label]}\n" for number, label in enumerate(labels))
        (folder / "transcripts.tsv").write_text("".join(rows), "utf-8")
        return folder

    return make


def test_wrong_clips_of_a_corpus_are_not_stored_but_a_separate_model_only_warns(reading, tmp_path, briefly):
    profile = Profile()
    with (
        pytest.warns(HandaWarning, match="does not sound like"),
        pytest.raises(HandaError, match="hardly any"),
    ):
        adapt(reading([1, 0]))
    assert not profile.folder.exists()
    with pytest.warns(HandaWarning, match="1.wav: it does not sound like"):
        adapt(reading([0, 5]), tmp_path / "model")
    assert load_model(tmp_path / "model").network
    with pytest.warns(HandaWarning, match="left out .*1.wav"):
        profile.add_corpus(reading([0, 5]))
    assert profile.takes == 1


def test_a_wrong_reading_that_was_stored_earlier_is_not_learnt(reading, few_words):
    shutil.copytree(reading([1, 0]), Profile().folder / "recordings")
    with pytest.warns(HandaWarning), pytest.raises(HandaError, match="no recording sounds like"):
        Profile().adapt()
    assert not Profile().is_adapted


def test_a_model_that_hears_worse_does_not_replace_the_one_in_use(reading, monkeypatch, briefly):
    monkeypatch.setattr("handa.sphinx_wrapper.training.adaptation._RATE", 0.2)  # so that adaptation diverges
    with pytest.raises(HandaError, match="dictation stays as it was"):
        adapt(reading([0]))
    assert load_model().folder == BUNDLED


def test_writers_at_once_lose_no_reading():
    def keep(seed):
        clips = np.random.default_rng(seed).uniform(-1, 1, (10, 800))
        Profile()._keep((clip, "අම්මා") for clip in clips)

    with ThreadPoolExecutor(3) as threads:
        list(threads.map(keep, range(3)))
    assert Profile().takes == 30


def test_a_strangers_right_readings_pass_and_swapped_ones_do_not(real_data):
    profile, clips = Profile(), read_corpus(real_data / "speech" / "everyday-dev")[::2]
    verdicts = [
        (one.text == other.text, profile.fits(samples, other.text))
        for one in clips
        for samples in [read_audio(one.audio, 16000)]
        for other in clips
    ]
    assert np.mean([fits for same, fits in verdicts if same]) > 0.8
    assert np.mean([fits for same, fits in verdicts if not same]) < 0.03
