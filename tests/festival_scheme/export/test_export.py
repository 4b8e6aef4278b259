import random
import re

import pytest

from handa.common.errors import HandaError
from handa.festival import export
from handa.festival_scheme.engine import run_festival
from handa.festival_scheme.scheme import string
from handa.plugins.pronouncer import Pronouncer
from handa.plugins.registry import load_language
from handa.plugins.sinhala import script
from handa.plugins.sinhala.normalize import INVISIBLE, MENDS
from handa.text import G2P


def looked_up(scheme, words):
    asks = (f'(format t "%l\\n" (mapcar car (nth 2 (lex.lookup {string(word)} nil))))' for word in words)
    printed = run_festival("\n".join([f"(load {string(scheme)})", *asks]))
    return [re.sub("[()]|nil", "", line.replace(") (", " . ")) for line in printed.splitlines()]


def assert_agrees(scheme, words, **options):
    g2p = G2P(notation="festival", syllables=True, **options)
    said = zip(words, looked_up(scheme, words), strict=True)
    assert [(w, phones) for w, phones in said if phones != g2p.convert(w).replace("|", ".")] == []


@pytest.mark.parametrize(
    "pieces",
    [
        [*script.WORD_CHARACTERS, *INVISIBLE, *MENDS, *'"\\)த☃“'],
        [*"කකලලරහමවයස", "ස්", "ක්", "ර්", "න්", "ත්", "යි", "වු", "ලේ", "ලෙ", "හු", "රු"],
        [*"කඅඑ්්ෙොිීං\u200d\u200d\u200b"],
    ],
    ids=["any characters", "rules and clusters", "mistypings"],
)
def test_rules_agree_on_generated_words(tmp_path, pieces):
    chance = random.Random(1)
    words = ["".join(chance.choices(pieces, k=chance.randint(0, 8))) for _ in range(1500)]
    assert_agrees(export(tmp_path, rules_only=True), words, rules_only=True)


def test_lexicon_answers_for_every_spelling(tmp_path):
    listed = Pronouncer(load_language()).listed_words()
    joined = [word.replace("්", form) for word in listed[::20] for form in ("්\u200d", "\u200d්", "්්")]
    assert_agrees(export(tmp_path), listed + joined)


def test_unlisted_words_get_the_learnt_corrections(tmp_path):
    (tmp_path / "text").write_text("බලනවා", "utf-8")
    words = ["ටොපිනවා"]
    assert looked_up(export(tmp_path / "a", rules_only=True), words) == ["tt o . p i . n ax . w aa"]
    corrected = export(tmp_path / "b", [tmp_path / "text"])
    assert looked_up(corrected, words) == ["tt o . p i . n ax . w a"]
    assert_agrees(corrected, ["බලනවා"])


def test_a_moved_folder_keeps_its_own_lexicon(handa, tmp_path):
    (tmp_path / "own").write_text("මම\tm o\n", "utf-8")
    handa("festival", "export", "-o", tmp_path / "a", "--rules-only", "--lexicon", tmp_path / "own")
    moved = (tmp_path / "a").rename(tmp_path / 'හඬ "b" \\')
    export(tmp_path / "a", rules_only=True)
    assert looked_up(moved / "sinhala.scm", ["මම", "ගම"]) == ["m o", "g a . m ax"]


def test_other_files_are_never_replaced(tmp_path):
    scheme = export(tmp_path, rules_only=True)
    (tmp_path / "notes").write_text("mine")
    export(tmp_path)
    assert (tmp_path / "notes").read_text() == "mine"
    assert len(list(tmp_path.glob("*.lex"))) == 1
    scheme.write_bytes(scheme.read_bytes() + b"; mine")
    with pytest.raises(HandaError, match="sinhala.scm: has been changed"):
        export(tmp_path, rules_only=True)


def test_without_festival_earlier_output_stays(tmp_path, monkeypatch):
    scheme = export(tmp_path, rules_only=True)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(HandaError, match="apt install festival"):
        export(tmp_path, rules_only=True)
    assert scheme.exists()


@pytest.mark.parametrize("scheme", ["(no_such_function)", "(quit)", "(car"])
def test_failures_are_not_silent(scheme):
    with pytest.raises(HandaError, match="Festival failed"):
        run_festival(scheme)
