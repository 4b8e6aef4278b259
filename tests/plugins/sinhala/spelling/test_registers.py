import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from handa.plugins.sinhala.spelling.counts import Counts, count
from handa.plugins.sinhala.spelling.habits import is_habit
from handa.plugins.sinhala.spelling.names import Names, find_names, save_names
from handa.plugins.sinhala.spelling.registers import as_spoken, register_of, spoken_forms


@pytest.mark.parametrize(
    ("typed", "other", "spoken"),
    [
        ("බලනවද", "බලනවාද", "බලනවද"),
        ("අක්කලගෙ", "අක්කලාගේ", "අක්කලගෙ"),
        ("වැටුනෙ", "වැටුණේ", "වැටුණෙ"),
        ("හදගන්න", "හදාගන්න", "හදගන්න"),
        ("සමන්\u200dය", "සාමන්\u200dය", "සාමන්\u200dය"),
        ("කෙක්", "කේක්", "කේක්"),
    ],
)
def test_only_endings_are_put_back_as_spoken(typed, other, spoken):
    assert as_spoken(typed, other) == spoken


@given(st.text("කලවනටදගාේෝම්", min_size=1, max_size=8))
def test_every_spoken_form_is_known_again_as_one(word):
    assert all(as_spoken(form, word) == form for form in spoken_forms(word))


@pytest.mark.parametrize(
    ("text", "register"),
    [("ගස\r\n\r\n" * 10, "list"), ("ගස\n" * 9, "everyday"), ("ගස.\n" * 10, "everyday"), ("", "everyday")],
)
def test_a_list_is_many_lines_of_one_bare_word(text, register):
    assert register_of(text) == register


@pytest.mark.parametrize(("careful", "careless", "habit"), [(4, 90, True), (4, 4, False), (60, 300, False)])
def test_a_habit_is_rare_in_careful_passages_and_common_in_careless(careful, careless, habit):
    by_kind = np.array([[500, 500], [0, 20], [0, 20], [0, 0], [careful, 200], [careless, 200]], "u4")
    counts = Counts(["බිද", "බිඳ"], by_kind, np.zeros(0, int), np.zeros(0, "u4"), [])
    assert is_habit("බිද", "බිඳ", counts) == is_habit("බිදකට", "බිඳකට", counts) == habit
    assert not is_habit("බිඳ", "බිද", counts)


def test_names_are_found_by_their_company_and_titles_are_not(tmp_path):
    people = [f"{letter}ුමන් {letter}ුසිංහ" for letter in "කගටතදනපබ"]
    lines = [f"ලේකම් {person} මහතා එය කීවේය." for person in people] + ["ලේකම් කුසිංහ"] * 9
    lines += [f"ලේකම්වරයා {letter}ොත බැලුවා." for letter in "කගටතදනපබ"]
    (path := tmp_path / "news.txt").write_text("\n".join(lines * 30), "utf-8")
    found = find_names(count({"text": [path]}))
    assert set(found) == set(" ".join(people).split())
    save_names(tmp_path / "names.npz", found)
    assert "කුමන්ට" in Names(tmp_path / "names.npz")
