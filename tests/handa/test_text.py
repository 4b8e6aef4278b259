import os

import pytest

from handa.common.errors import HandaError
from handa.plugins.g2p.memo import BatchMemo
from handa.text import G2P


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("normalize", "ආවා, தமிழ்\n\nමම\n"),
        ("to-tags", "axavaxa, தமிழ்\n\nmama\n"),
        ("to-tags --sphinx", "<s> axavaxa </s>\n<s> </s>\n<s> mama </s>\n"),
        ("g2p --rules-only", "aː w aː\n\nm a m ə\n"),
        ("g2p --rules-only --format sphinx --syllables", "AA . W AA\n\nM A . M AX\n"),
    ],
)
def test_filters_give_a_line_for_a_line(handa, command, expected):
    typed = "අ\u0dcfවා, தமிழ்\r\n\r\nමම".encode("utf-16")
    done = handa(*command.split(), stdin=typed, env=os.environ | {"LC_ALL": "C"})
    assert done.stdout == expected
    assert ("Sinhala: தமிழ்" in done.stderr) == ("தமிழ்" not in expected)


def test_an_error_names_its_line_and_spares_earlier_output(handa, tmp_path):
    (tmp_path / "in").write_text("mama\n\nhello\n")
    (tmp_path / "out").write_text("earlier")
    done = handa("from-tags", tmp_path / "in", "-o", tmp_path / "out", status=1)
    assert f"{tmp_path / 'in'}:3: hello" in done.stderr
    assert (tmp_path / "out").read_text() == "earlier"


def test_explain_names_the_rules_that_fire():
    assert G2P(rules_only=True).explain("මම") == (
        "මම → m ə m ə (letters) → m a m ə (rule 1: the first syllable)"
    )


def test_own_lexicon_decides_for_every_spelling(tmp_path):
    (tmp_path / "own").write_text("ක්\u200dරම\tk r a y\n", "utf-8")
    g2p = G2P(lexicons=[tmp_path / "own"], rules_only=True)
    assert g2p.convert("ක්රම ක්\u200dරම") == "k r ai | k r ai"
    assert g2p.explain("ක්රම").endswith("(user lexicon)")


@pytest.mark.parametrize(
    ("rows", "message"),
    [("මම\tm q\nதமிழ்\to\n", "2 problems"), ("මම m a\n", "line 1"), ("# handa lexicon 9\n", "newer")],
)
def test_faulty_lexicons_are_refused(tmp_path, rows, message):
    (tmp_path / "own").write_text(rows, "utf-8")
    with pytest.raises(HandaError, match=message):
        G2P(lexicons=[tmp_path / "own"])


def test_exceptions_are_what_the_rules_miss(handa, tmp_path):
    (tmp_path / "all").write_text("මම\tm a m ə\nගම\tg æ m\n", "utf-8")
    assert handa("lexicon", "exceptions", tmp_path / "all").stdout == "# handa lexicon 1\nගම\tg æ m\n"


def test_another_plugins_script_is_named(handa):
    assert "--lang hi (Hindi)" in handa("g2p", "--rules-only", stdin="नमस्ते\n").stderr


def test_a_memo_takes_results_from_elsewhere_and_keeps_its_own():
    memo = BatchMemo(lambda tokens: list(map(int, tokens)))
    memo.of([["1"]])
    memo.add(["x", "1", "x"], [10, 11, 12])
    assert list(next(memo.of([["2", "x", "1"]]))) == [2, 10, 1]


def test_a_memo_that_failed_still_answers():
    memo = BatchMemo(lambda tokens: list(map(int, tokens)))
    with pytest.raises(ValueError, match="invalid literal"):
        memo.of([["1", "x"]])
    assert list(map(list, memo.of([["2", "1", "2"], [], ["1"]]))) == [[2, 1, 2], [], [1]]
