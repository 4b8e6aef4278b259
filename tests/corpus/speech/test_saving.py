from dataclasses import replace

import numpy as np
import pytest

from handa.common.errors import HandaError
from handa.corpus.audio.files import excerpt, write_wav
from handa.corpus.speech.saving import save_corpus
from handa.corpus.speech.utterances import Utterance, read_corpus

TEXTS = ['"මම යනවා', 'ඔහු කීවා"', '"හරි"', "# එක, දෙක; තුන | හතර", "අද\tඋදේ\n\0ආවා"]


@pytest.fixture
def utterances(tmp_path):
    write_wav(talk := tmp_path / "talk.wav", np.full(80_000, 0.1), 8000)
    return [Utterance(f"u{n}", '"A"\tB', text, excerpt(talk, n, n + 0.5)) for n, text in enumerate(TEXTS)]


def test_any_text_is_read_back_with_its_clip(utterances, tmp_path):
    read = read_corpus(save_corpus(utterances, tmp_path / "out", "../කතාව", 16000))
    assert [one.text for one in read] == [*TEXTS[:-1], "අද උදේ ආවා"]
    assert {(one.speaker, one.seconds, one.audio.parent) for one in read} == {
        ('"A" B', 0.5, tmp_path / "out" / "corpus-1")
    }


def test_nothing_is_overwritten_and_a_failure_leaves_nothing(utterances, tmp_path):
    parent = tmp_path / "out"
    first = save_corpus(utterances, parent, "my talk", 16000)
    with pytest.raises(HandaError, match="gone.wav"):
        save_corpus([utterances[0], replace(utterances[1], audio=tmp_path / "gone.wav")], parent, "x", 16000)
    save_corpus(utterances[:1], parent, "my talk", 16000)
    assert sorted(path.name for path in parent.iterdir()) == ["my-talk-1", "my-talk-2"]
    assert len(read_corpus(first)) == len(TEXTS)
