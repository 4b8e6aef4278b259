from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from handa.recognition import Phrase, Word
from handa.sphinx_wrapper.decoding.corrections import corrected, retimed

LINES = ["මම ගෙදර යනවා", "මම බත් කනවා", "හෙට පාසල් යමු"]
HEARD = [
    Phrase(tuple(Word(word, "", 10 * n + i, 10 * n + i + 1) for i, word in enumerate(line.split())))
    for n, line in enumerate(LINES)
]


def test_an_unchanged_text_keeps_every_time():
    assert corrected(HEARD, "\n".join(LINES)) == corrected(HEARD, " ".join(LINES)) == HEARD


@pytest.mark.parametrize(
    ("lines", "spans"),
    [
        (["මම ගෙදර යනවා නේද", "අද මම බත් කනවා", LINES[2]], [(0, 3), (10, 13), (20, 23)]),
        (LINES[1:], [(10, 13), (20, 23)]),
        (["මමගෙදර ය නවා", "බත් කනවා", LINES[2]], [(0, 3), (11, 13), (20, 23)]),
        (["අපි ඊයේ හවස කඩේට ගියෙමු", "ඔහු කිරි බිව්වේය", LINES[2]], [(0, 3), (10, 13), (20, 23)]),
    ],
)
def test_each_corrected_line_keeps_the_time_of_its_phrase(lines, spans):
    phrases = corrected(HEARD, "\n".join(lines))
    assert [phrase.text for phrase in phrases] == lines
    assert [(phrase.words[0].start, phrase.words[-1].end) for phrase in phrases] == spans


@given(st.lists(st.sampled_from([*" ".join(LINES).split(), " ", " ", "\n", "x", "<b>"])).map("".join))
def test_any_edit_keeps_all_its_words_in_order_of_time(text):
    words = [word for phrase in corrected(HEARD, text) for word in phrase.words]
    assert [word.text for word in words] == text.split()
    assert all(one.start < one.end <= after.start for one, after in pairwise(words))


LINE = [Word("මම", "", 1, 2), Word("ගෙදර", "", 2, 3, 0.2, ("ගෙදරට",)), Word("යනවා", "", 4, 5)]


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("අපි ගෙදර යනවා", [(1, 2), (2, 3), (4, 5)]),
        ("මම ගෙ දර යනවා", [(1, 2), (2, 2.5), (2.5, 3), (4, 5)]),
        ("මම ගෙදරයනවා", [(1, 2), (2, 5)]),
        ("මම එමි", [(1, 2), (2, 5)]),
        ("මම යනවා", [(1, 2), (4, 5)]),
        ("මම ගෙදර අද යනවා", [(1, 2), (2, 3), (3, 3.16), (4, 5)]),
        ("මම අද ගෙදර යනවා", [(1, 1.5), (1.5, 2), (2, 3), (4, 5)]),
        ("අද මම ගෙදර යනවා නේද", [(0.84, 1), (1, 2), (2, 3), (4, 5), (5, 5.2)]),
    ],
    ids=["changed", "split", "joined", "rewritten", "deleted", "in a pause", "with no pause", "at the ends"],
)
def test_an_edited_line_keeps_its_times(text, times):
    words = retimed(LINE, text, (0, 5.2))
    assert [(word.text, (word.start, word.end)) for word in words] == list(
        zip(text.split(), times, strict=True)
    )
    assert (LINE[1] in words) == ("ගෙදර" in text.split())


@given(st.lists(st.lists(st.sampled_from(["මම", "ගෙදර", "යනවා", " ", " ", "x"])).map("".join), max_size=4))
def test_edit_after_edit_leaves_words_in_order_and_in_their_room(edits):
    words = LINE
    for text in edits:
        words = retimed(words, text, (0.5, 6))
        assert [word.text for word in words] == text.split()
        times = [0.5, *(time for word in words for time in (word.start, word.end)), 6]
        assert times == sorted(times)
