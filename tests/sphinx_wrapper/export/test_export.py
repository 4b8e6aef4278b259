import shutil
from itertools import product

import pocketsphinx
import pytest
import soundfile

from handa import sphinx
from handa.common.errors import HandaError
from handa.lexicons.ngrams.arpa import read_arpa
from handa.plugins.sinhala.phones import PHONES
from handa.sphinx_wrapper.dictionary import parse_dic, stand_ins
from handa.sphinx_wrapper.training import clips

TEXT = "ශ්‍රී ලංකාව ලස්සනයි.\nශ්‍රී ලංකාව, ශ්රී පාදය\nබුද‍්ධ වක්‍රය\n"


@pytest.fixture
def text(tmp_path):
    path = tmp_path / "text.txt"
    path.write_text(TEXT, "utf-8")
    return path


def dic(path):
    return parse_dic(path.read_text("utf-8").splitlines())


def test_dictionary_phones_and_fillers(handa, text, tmp_path):
    handa("sphinx", "dict", text, "-o", tmp_path / "a.dic", "--rules-only")
    entries = dic(tmp_path / "a.dic")
    assert entries["laswsanayi"] == [("L", "A", "S", "S", "AX", "N", "A", "Y")]
    phones = (tmp_path / "a.phone").read_text().split()
    assert set(phones) == {"SIL", *(p for variants in entries.values() for v in variants for p in v)}
    assert (tmp_path / "a.filler").read_text() == "<s> SIL\n</s> SIL\n<sil> SIL\n"


def test_spellings_of_one_word_become_one_entry_in_the_usual_spelling(text, tmp_path):
    sphinx.export_dictionary([text], tmp_path / "a.dic", words="unicode")
    assert set(dic(tmp_path / "a.dic")) == {"ශ්‍රී", "ලංකාව", "ලස්සනයි", "පාදය", "බුද්ධ", "වක්‍රය"}


def test_the_papers_dictionary(text, tmp_path):
    sphinx.export_dictionary([text], tmp_path / "a.dic", phones="tags")
    assert "vakwqxraya v a k w qx r a y a\n" in (tmp_path / "a.dic").read_text()


def test_alternatives_are_numbered(handa_here, text, tmp_path):
    (tmp_path / "own.tsv").write_text("පාදය\tp aː d e\nපාදය\tp aː d a j\n", "utf-8")
    handa_here("sphinx", "dict", text, "-o", tmp_path / "a.dic", "--lexicon", tmp_path / "own.tsv")
    assert "paxadhaya P AA D E\npaxadhaya(2) P AA D A Y\n" in (tmp_path / "a.dic").read_text()


@pytest.mark.parametrize("options", [[], ["--vocabulary", 3], ["--words", "unicode"]])
def test_the_language_model_loads_and_has_the_dictionarys_words(handa_here, text, tmp_path, options):
    handa_here("sphinx", "dict", text, "-o", tmp_path / "a.dic", *options)
    handa_here("sphinx", "lm", text, "-o", tmp_path / "a.lm", *options)
    assert pocketsphinx.NGramModel.readfile(str(tmp_path / "a.lm")).size() == 3
    assert set(read_arpa(tmp_path / "a.lm")[1]) == {"<s>", "</s>", *dic(tmp_path / "a.dic")}


def test_weights_decide_between_texts(handa_here, tmp_path):
    (tmp_path / "a").write_text("පොත\n" * 60, "utf-8")
    (tmp_path / "b").write_text("වතුර 5\n" * 60, "utf-8")  # a list of word counts
    for weight, winner in ((0.1, "potxha"), (10, "vatxhura")):
        handa_here("sphinx", "lm", tmp_path / "a", f"{tmp_path / 'b'}={weight}", "-o", tmp_path / "a.lm")
        model, words = read_arpa(tmp_path / "a.lm")
        assert words[2 + model[0].probability[2:].argmax()] == winner


@pytest.mark.parametrize(
    ("content", "cause"), [(b"", "empty"), (bytes(range(255)), "binary"), (b"...\n", "no Sinhala")]
)
def test_bad_text_leaves_the_earlier_dictionary(handa_here, tmp_path, content, cause):
    (tmp_path / "bad.txt").write_bytes(content)
    (tmp_path / "a.dic").write_text("earlier")
    said = handa_here("sphinx", "dict", tmp_path / "bad.txt", "-o", tmp_path / "a.dic", status=1).stderr
    assert "bad.txt" in said and cause in said
    assert (tmp_path / "a.dic").read_text() == "earlier"


def test_a_phone_that_was_never_trained_gets_its_nearest():
    nearest = stand_ins(PHONES, {"A", "N", "D", "K"})
    assert (nearest["ND"], nearest["AXX"], nearest["K"]) == (("N", "D"), ("A",), ("K",))
    assert {phone for phones in nearest.values() for phone in phones} <= {"A", "N", "D", "K"}


def test_a_prepared_project_is_consistent(corpus, tmp_path):
    assert sphinx.prepare([corpus, corpus], tmp_path / "p") == 80
    etc = tmp_path / "p" / "etc"
    entries, seen = dic(etc / "handa.dic"), []
    for part in ("train", "test"):
        names = (etc / f"handa_{part}.fileids").read_text().split()
        for name, line in zip(
            names, (etc / f"handa_{part}.transcription").read_text().splitlines(), strict=True
        ):
            first, *said, last, label = line.split()
            assert (first, last, label) == ("<s>", "</s>", f"({name})") and set(said) <= set(entries)
            assert soundfile.info(tmp_path / "p" / "wav" / f"{name}.wav").samplerate == 16000
        seen += names
    assert len(set(seen)) == 80


def test_prepare_lists_every_problem_at_once(corpus, tmp_path):
    bad = shutil.copytree(corpus, tmp_path / "bad")
    (bad / "clip0.wav").unlink()
    (bad / "clip1.wav").write_text("not audio")
    for name in ("orphan", "long", "symbols"):
        shutil.copy(bad / "clip2.wav", bad / f"{name}.wav")
    with (bad / "transcripts.tsv").open("a", encoding="utf-8") as table:
        table.write(f"long\trobot\t{'වතුර ' * 90}\nsymbols\trobot\tපොත 中文\n")
    with pytest.raises(HandaError, match="5 problems") as error:
        sphinx.prepare([bad], tmp_path / "p")
    assert all(name in str(error.value) for name in ("clip0", "clip1.wav", "orphan", "long.wav", "中文"))
    assert not (tmp_path / "p").exists()
    with pytest.warns(UserWarning, match="left out"):
        assert sphinx.prepare([bad], tmp_path / "p", skip_bad=True) == 38


def test_fixing_spelling_makes_one_entry_of_three(handa_here, tmp_path):
    (tmp_path / "t").write_text("ප්‍රමාණය ප්‍රමානය ප්රමානය\n", "utf-8")
    handa_here(
        "sphinx", "dict", tmp_path / "t", "-o", tmp_path / "a.dic", "--words", "unicode", "--fix-spelling"
    )
    assert list(dic(tmp_path / "a.dic")) == ["ප්‍රමාණය"]


def test_a_prepared_project_is_itself_a_corpus(unseen, tmp_path):
    sphinx.prepare([unseen], tmp_path / "first")
    assert sphinx.prepare([tmp_path / "first"], tmp_path / "second") == 5
    assert dic(tmp_path / "second" / "etc" / "handa.dic") == dic(tmp_path / "first" / "etc" / "handa.dic")


def test_a_piped_lexicon_reaches_every_worker(handa, tmp_path):
    words = list(map("".join, product("කගටඩතදනපබමයරලවසහජචළෆ", repeat=3)))
    (tmp_path / "text").write_text(" ".join(words), "utf-8")
    choices = "--rules-only", "--words", "unicode", "--jobs", 2, "--lexicon", "/dev/stdin"
    lexicon = "කකක\to\nෆෆෆ\tu\n"
    handa("sphinx", "dict", tmp_path / "text", "-o", tmp_path / "a.dic", *choices, stdin=lexicon)
    entries = dic(tmp_path / "a.dic")
    assert (len(entries), entries["කකක"], entries["ෆෆෆ"]) == (len(words), [("O",)], [("U",)])


def test_prepare_goes_on_after_an_interruption(unseen, tmp_path, monkeypatch):
    corpus, written, write = shutil.copytree(unseen, tmp_path / "corpus"), [], clips.write_wav

    def interrupted(path, *audio):
        written.append(path.stem)
        if len(written) == 4:
            path.with_name(".unfinished.part.wav").touch()
            raise KeyboardInterrupt
        write(path, *audio)

    monkeypatch.setattr(clips, "write_wav", interrupted)
    with pytest.raises(KeyboardInterrupt):
        sphinx.prepare([corpus], tmp_path / "p", jobs=1)
    assert not (tmp_path / "p").exists()
    (corpus / f"{written[0]}.wav").touch()
    sphinx.prepare([corpus], tmp_path / "p", jobs=1)
    assert written[4:6] == [written[0], written[3]] and len(written) == 7
    assert {path.stem for path in (tmp_path / "p" / "wav").iterdir()} == set(written)
    assert not (tmp_path / "p.work").exists()
