from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import OSA

from handa.common.errors import HandaError
from handa.plugins.sinhala.spelling import archive, trees
from handa.plugins.sinhala.spelling.counts import Counts, count
from handa.plugins.sinhala.spelling.evidence import Evidence
from handa.plugins.sinhala.spelling.fitting import Example, RankerTrainer
from handa.plugins.sinhala.spelling.fragments import Fragments, encode
from handa.plugins.sinhala.spelling.letters import SOUND_ALIKE, sound_of
from handa.plugins.sinhala.spelling.paper import PaperMethod, too_many_spellings
from handa.plugins.sinhala.spelling.ranker import Ranker
from handa.plugins.sinhala.spelling.trie import Trie

WORD = st.text("කඛලළිී", min_size=1, max_size=4)
WORDS = st.sets(WORD, min_size=1, max_size=40).map(sorted)


@pytest.fixture
def counted(tmp_path):
    def make(text, base=None):
        (path := tmp_path / "corpus.txt").write_text(text, "utf-8")
        return count({"text": [path]}, base)

    return make


@given(WORDS, WORD)
def test_the_trie_finds_what_trying_every_word_would(words, word):
    trie = Trie(words)
    assert trie.one_edit_away(word) - {word} == {other for other in words if OSA.distance(word, other) == 1}
    assert trie.respellings(word, SOUND_ALIKE) == {
        other for other in words if sound_of(other) == sound_of(word)
    }


def test_the_trie_swaps_joiners_and_nasals():
    trie = Trie(sorted(["ප්\u200dරශ්නය", "සංගීත"]))
    assert trie.respellings("ප්රස්ණය", SOUND_ALIKE) == {"ප්\u200dරශ්නය"}
    assert trie.respellings("සන්ගිත", SOUND_ALIKE) == {"සංගීත"}


@given(WORDS, WORD)
def test_fragments_are_counted_wherever_they_occur(words, piece):
    codes, starts = encode([piece])
    found = Fragments(words, np.ones((1, len(words)))).weigh(codes, starts, starts + len(piece))
    assert found.item() == sum(word.startswith(piece, place) for word in words for place in range(len(word)))


def test_counts_add_up_and_survive_a_file(counted, tmp_path):
    counted("අඹ ගස. අඹ ගස\nමල 40\n", base=counted("ගස මල, ගස මල\n")).save(tmp_path / "counts")
    counts = Counts.load(tmp_path / "counts")
    assert {word: counts.of(word) for word in counts.words} == {"අඹ": 2, "ගස": 4, "මල": 42}
    assert (counts.pairs.tolist(), counts.pair_counts.tolist()) == ([1, (1 << 21) + 2], [2, 2])


def test_a_newer_or_damaged_file_is_refused(counted, tmp_path, monkeypatch):
    with monkeypatch.context() as later:
        later.setattr(archive, "VERSION", 2)
        counted("ගස").save(path := tmp_path / "counts")
    with pytest.raises(HandaError, match="newer handa"):
        Counts.load(path)
    for data in (path.read_bytes()[:200], b"", b"words"):
        path.write_bytes(data)
        with pytest.raises(HandaError, match="damaged"):
            Counts.load(path)


@pytest.mark.parametrize(
    ("corpus", "word", "suggested"),
    [
        ("කුළුණ 43\nකුලුන 2\nකුලුණ 1", "කුලුන", ("කුළුණ", "කුලුණ")),
        ("කුළුණ 43\nකුලුන 2", "කුළුණ", ()),
        ("පැකිළෙමි 2\nමිලෙන 90", "පැකිලෙනවා", ("පැකිළෙනවා",)),  # a trigram outranks any bigram
        ("මිළෙමි 3\nමිලෙමි 2", "මිලෙ", ("මිළෙ",)),
        ("ගස", "පැකිලෙනවා", ()),
        ("කණ 100", "කන", ()),
    ],
)
def test_the_paper_tries_words_then_trigrams_then_bigrams(counted, corpus, word, suggested):
    assert PaperMethod(counted(corpus)).judge([word], [("", "")])[0].suggestions == suggested


def test_the_paper_gives_up_above_twenty_thousand_spellings():
    assert [too_many_spellings(word) for word in ("ක" * 14, "ක" * 15, "ස" * 9, "ස" * 10)] == [False, True] * 2


def test_a_fitted_ranker_applies_a_kind_of_error_to_words_it_never_saw(counted, tmp_path):
    stems = ["".join(letters) for letters in product("මයරවහෆ", repeat=4)][::3]
    counts = counted("".join(f"{stem}ී 9\n{stem}ි 9\n" for stem in stems))
    examples = [Example(stem + sign, stem + "ී", stem) for stem in stems for sign in "ිී"]
    RankerTrainer(examples, counts).fit(without=stems[:1], networks=1).save(tmp_path / "ranker")
    ranker = Ranker.load(tmp_path / "ranker")
    pairs = [(stems[0] + "ි", stems[0] + "ී"), (stems[0] + "ී", stems[0] + "ි")]
    mending, spoiling = ranker.log_odds(pairs, Evidence(counts).table(pairs))
    assert mending > 0 > spoiling


def test_stored_trees_give_the_odds_of_a_rule_that_no_line_could_draw():
    table = np.random.default_rng(0).normal(size=(600, 2)).astype("f4")
    right = np.abs(table[:, 1]) > 0.7
    odds = trees.log_odds(trees.grow(table[:400], right[:400]), table[400:])
    assert np.mean((odds > 0) == right[400:]) > 0.95


def test_a_ranker_from_before_the_trees_opens(tmp_path):
    with np.load(archive.BUNDLED / "ranker.npz") as arrays:
        np.savez(tmp_path / "old.npz", **{name: arrays[name] for name in arrays if name != "forest"})
    assert len(Ranker.load(tmp_path / "old.npz").forest) == 0


def test_pruning_drops_stray_informal_words_and_informal_text_gives_no_pairs(tmp_path):
    (text := tmp_path / "a.txt").write_text("මල ගස. මල ගස. අඹ\n", "utf-8")
    (chat := tmp_path / "b.txt").write_text("ගල පොත. ගල පොත. ඇට\n", "utf-8")
    counts = count({"text": [text], "informal": [chat]}, prune=True)
    assert counts.words == ["අඹ", "ගල", "ගස", "පොත", "මල"]
    assert counts.pairs.tolist() == [(4 << 21) + 2]
