import numpy as np
import pytest

from handa import sphinx
from handa.corpus.audio import read_audio, to_pcm
from handa.corpus.errors import HandaError
from handa.plugins.registry import load_language
from handa.recognition import Profile
from handa.sphinx_wrapper.model import BUNDLED, load_model


def test_the_first_prompts_hold_nearly_every_sound():
    language = load_language()
    words = [word for prompt in Profile().prompts() for word in language.spoken_words(prompt)]
    sounds = {phone for word in words for phone in language.phones.sphinx(language.by_rule(word))}
    assert load_model().phones - sounds <= {"SIL", "AXX"}  # əː is only in English loans


def test_adapting_to_a_corpus_lowers_the_error_and_is_used_from_then_on(handa, make_corpus, unseen, tmp_path):
    before = sphinx.score(unseen).character_error
    handa("sphinx", "adapt", make_corpus(tmp_path / "mine", 10))
    assert load_model().folder != BUNDLED and Profile().takes == 10
    assert sphinx.score(unseen).character_error < before / 2
    handa("enrol", "--forget", stdin="y\n")
    assert load_model().folder == BUNDLED


def test_enrol_prompts_repeats_a_bad_take_and_moves_on_next_time(handa, espeak, tmp_path):
    prompts, audio = Profile().prompts(2), []
    for text in ("ආ", *prompts):
        espeak(text, tmp_path / "a.wav")
        audio += [read_audio(tmp_path / "a.wav", 16000), np.zeros(40000, "f4")]
    said = handa("enrol", "--sentences", 2, "--input", "-", stdin=to_pcm(np.concatenate(audio))).stderr
    assert "too short" in said and all(prompt in said for prompt in prompts)
    assert Profile().is_adapted and Profile().takes == 2
    assert not set(prompts) & set(Profile().prompts())


@pytest.mark.parametrize(("level", "cause"), [(0, "silent"), (3, "clipped")])
def test_an_unusable_take_is_not_kept(level, cause):
    with pytest.raises(HandaError, match=cause):
        Profile().add(np.clip(level * np.sin(np.arange(32000) / 9), -1, 1), "අම්මා ආවා")
    assert Profile().takes == 0
