"""The table of rules for numbers in their sentence."""

import re

import pytest

from handa.common.errors import HandaError
from handa.plugins.sinhala.spoken.context import AS_LETTERS, TABLE, Rules, rules
from handa.text import SpokenText


@pytest.mark.parametrize("rule", rules().rows, ids=lambda rule: rule.example.partition(" = ")[0])
def test_each_rule_reads_its_example(rule):
    written, said = rule.example.split(" = ")
    got, _, steps = SpokenText().explain(written).partition("\t")
    assert got == said == SpokenText().convert(written)
    assert rule.name in steps or rule.say == AS_LETTERS


def test_a_new_row_and_a_new_word_take_effect(tmp_path):
    table = tmp_path / "rules.txt"
    added = "@rooms = කාමර*  # any ending\nroom | day |  | - | @rooms | in | 5 කාමරය = පහේ කාමරය\n"
    table.write_text(TABLE.read_text("utf-8") + added, "utf-8-sig", newline="\r\n")
    extended = Rules(table)
    fits = extended.beside("before", "") & extended.beside("ending", "") & extended.beside("after", "කාමරයට")
    assert extended.first("form", fits & extended.fitting("written", ["day"])).name == "room"
    assert extended.first("form", fits & extended.fitting("written", ["year"])) is None


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("a | day | | | in | b", "it has 6 columns"),
        ("a | week | | | | in | b", "week is not a way of writing a number"),
        ("a | day | @none | | | in | b", "there is no list called @none"),
        ("a | day | | | | loud | b", "loud is none of"),
        ("[forms]", "[forms] is none of the sections"),
    ],
)
def test_a_bad_row_is_named(tmp_path, row, cause):
    (tmp_path / "rules.txt").write_text(f"[form]\n{row}\n", "utf-8")
    with pytest.raises(HandaError, match=re.escape(f"rules.txt:2: {cause}")):
        Rules(tmp_path / "rules.txt")
