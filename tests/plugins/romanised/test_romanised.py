"""The engine on a language that it has never met: Russian, from pairs made here."""

import random
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from handa.common.errors import HandaError
from handa.lexicons.ngrams import trigrams
from handa.plugins.romanised import store
from handa.plugins.romanised.alignment import align
from handa.plugins.romanised.alphabet import Alphabet, padded
from handa.plugins.romanised.context import estimate_bigrams
from handa.plugins.romanised.paper import node_scores, trellis_labels
from handa.plugins.romanised.tokens import split_line
from handa.plugins.romanised.vocabulary import Vocabulary, train_vocabulary
from handa.translit import Transliterator

TYPED = dict(zip("аеиоуыпрвтмлкдшж", "a e i o u i p r v t m l k d sh zh".split(), strict=True))  # noqa: SIM905


@pytest.fixture(scope="module")
def model(tmp_path_factory, handa):
    folder, chance = tmp_path_factory.mktemp("russian"), random.Random(0)
    words = [
        "".join(chance.choice("првтмлкдшж") + chance.choice("аеиоуы") for _ in range(3)) for _ in range(300)
    ]
    pairs = "".join(f"{''.join(map(TYPED.get, word))}\t{word}\n" for word in words)
    (folder / "pairs").write_text(pairs, "utf-8")
    (folder / "text").write_text("мама мыла раму\nона мила тут\nпривет мир\n" * 20, "utf-8")
    (folder / "words").write_text("жираф 3\nшило\n", "utf-8")
    handa("translit-train", "pairs", "--text", "text", "--words", "words", "-o", "model", cwd=folder)
    return folder / "model"


@pytest.fixture(scope="module")
def russian(model):
    return Transliterator(model=model)


def test_a_trained_model_is_used_by_the_command(model, handa):
    assert handa("translit", "--model", model, stdin="Privet, MIR!\n\n").stdout == "Привет, МИР!\n\n"


def test_unlisted_words_are_spelt(russian):
    assert russian.convert("zhushakoda") == "жушакода"
    assert russian.candidates("zhushakoda")[0].source == "new word"


def test_the_sentence_chooses(russian):
    assert russian.convert("mama mila ramu\nmila tut") == "мама мыла раму\nмила тут"


def test_the_papers_cascade(model):
    paper = Transliterator(model=model, method="paper")
    known = (model.parent / "pairs").read_text("utf-8").split()[0]
    sources = [paper.candidates(word)[0].source for word in (known, "shilo", "please", "zhushakoda")]
    assert sources == ["known romanised word", "dictionary", "English", "tree"]
    assert paper.convert("shilo please zhushakoda") == "шило please жушакода"


@pytest.mark.parametrize(
    "kept",
    [
        "https://mir.ru/a?b=mir",
        "www.mir.ru",
        "mir@mir.ru",
        "mir.com",
        "@mir",
        "#mir",
        ":D",
        "12.5%",
        "10km",
        "😀",
        "ලංකා",
    ],
)
def test_what_is_not_a_word_passes_through(russian, kept):
    assert russian.convert(f"mir \t{kept}  mir") == f"мир \t{kept}  мир"


@given(st.text(st.characters() | st.sampled_from("amir8 '\n@.é"), max_size=40))
def test_any_text_keeps_its_lines_and_all_but_its_words(russian, text):
    assert "".join(split_line(text)) == text
    got = russian.convert(text)
    assert got.count("\n") == text.count("\n")
    rest = iter(got)
    assert all(c in rest for line in text.split("\n") for gap in split_line(line)[::2] for c in gap)


def test_a_line_does_not_depend_on_the_others(model):
    lines = ["mama mila ramu", "zhushakoda mir", "shilo"]
    together = Transliterator(model=model).convert("\n".join(lines))
    assert together.split("\n") == [Transliterator(model=model).convert(line) for line in lines]


@pytest.mark.parametrize("word", ["क्या", "सत्", "ज\u093cरा", "क\u093c्त", "अंक"])
def test_an_abugida_is_spelt_out_and_back(word):
    alphabet = Alphabet.of([word, "क्ज्त्स्य्र्"])
    assert "्" not in alphabet.split(word) or "\u093c" in word
    assert alphabet.words(padded(alphabet.numbers([word]))) == [word]


def test_alignments():
    pairs = [("sha", "ша"), ("ash", "аш"), ("la", "ла"), ("al", "ал"), ("shal", "шал"), ("lash", "лаш")]
    assert "".join(trellis_labels("lash", "лаш", node_scores(pairs))[2:]) == "ш"
    units = Alphabet.of(["шал"]).numbers([word for _, word in pairs])
    aligned = align([(typed, word) for (typed, _), word in zip(pairs, units, strict=True)], 5)
    assert [chunk for _, chunk in aligned[4]] == ["sh", "a", "l"]


@given(
    st.dictionaries(
        st.lists(st.integers(1, 40), min_size=1, max_size=5).map(bytes), st.integers(0, 200), min_size=1
    )
)
def test_the_trie_gives_back_each_word_and_its_cost(costs):
    arrays, numbers = train_vocabulary(list(costs), np.array(list(costs.values()), np.uint8))
    vocabulary = Vocabulary(arrays)
    assert [bytes(filter(None, row)) for row in vocabulary.units(numbers).tolist()] == list(costs)
    assert (vocabulary.costs(numbers) * store.STEPS_PER_NAT).tolist() == list(costs.values())


RELEASED = """
    alphabet.lines channel.units channel.chunks channel.costs vocabulary.units vocabulary.children
    vocabulary.rises new_words.contexts new_words.followers new_words.units new_words.counts context.followers
    context.gaps context.steps context.backoff known.typed known.numbers known.steps english.words
    english.steps
"""


def test_the_arrays_that_every_release_wrote_are_enough(model, tmp_path):
    with np.load(model) as arrays:
        kept = {name: arrays[name] for name in RELEASED.split()}
    np.savez(tmp_path / "released.npz", **kept, **{"handa-romanised.format": np.array(1)})
    released = Transliterator(model=tmp_path / "released.npz")
    assert released.convert("mama mila ramu, please zhushakoda") == "мама мыла раму, please жушакода"


def test_bigrams_are_a_distribution_after_every_word():
    chance, size = random.Random(0), 9
    text = [n for _ in range(40) for n in (trigrams.START, *chance.choices(range(2, 8), k=3), trigrams.END)]
    model = estimate_bigrams(np.array([*text, trigrams.START, trigrams.UNKNOWN, 2, trigrams.END]), size)
    for first in range(size):
        keys = trigrams.pack(np.full(size, first), np.arange(size))
        assert trigrams.probability(model, keys, 2).sum() == pytest.approx(1, abs=1e-4)


def test_bad_models_are_named(model, tmp_path, monkeypatch):
    (tmp_path / "cut").write_bytes(model.read_bytes()[:5000])
    zipfile.ZipFile(tmp_path / "other", "w").close()
    with monkeypatch.context() as patched:
        patched.setattr(store, "FORMAT", replace(store.FORMAT, version=99))
        store.write_model(tmp_path / "newer", {})
    for name, message in {
        "cut": "damaged",
        "other": "is not a",
        "newer": "newer handa",
        "none": "read",
    }.items():
        with pytest.raises(HandaError, match=f"{name}: .*{message}"):
            Transliterator(model=tmp_path / name)


@pytest.mark.parametrize(
    ("pairs", "message"), [("mir\tмир\nmir\n", "line 2"), ("мир\tmir\n", "first column"), ("", "empty")]
)
def test_bad_pairs_are_named(tmp_path, handa, pairs, message):
    (tmp_path / "pairs").write_text(pairs, "utf-8")
    assert message in handa("translit-train", "pairs", "-o", "model", cwd=tmp_path, status=1).stderr
    assert not (tmp_path / "model").exists()
