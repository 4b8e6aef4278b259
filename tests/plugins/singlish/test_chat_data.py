import random
from collections import Counter

from hypothesis import given
from hypothesis import strategies as st

from handa.plugins.romanised.word_models import ENGLISH_WORD
from handa.plugins.singlish import colloquial, typist
from handa.plugins.sinhala.script import CONSONANTS, SIGNS, VIRAMA


def test_variants_take_the_standard_spelling():
    wrong = {"උනා": "වුණා", "කලේ": "කළේ", "යන්නෙ": "යන්නේ", "ලැබුනා": "ලැබුණා", "බලල": "බලලා", "පුලුවන්": "පුළුවන්"}
    right = ["බලලා", "පුළුවන්", "ලැබෙනවා", "මිනිසුනේ", "උණ", "ගල", "ගලා"]
    counts = Counter(dict.fromkeys(wrong, 50) | dict.fromkeys(right, 30) | {"බලලා": 60, "ගලා": 40})
    standard = colloquial.standard_spellings(counts, dict.fromkeys(right, 30))
    assert standard == wrong | {word: word for word in right}


def test_a_verb_that_ends_a_sentence_is_long():
    text = [["මම", "ගත්තා"], ["අපි", "ගත්තා"], ["ගත්ත", "පොත"], ["එයා", "ගත්ත"]]
    assert colloquial.with_final_verbs(text)[2:] == [["ගත්ත", "පොත"], ["එයා", "ගත්තා"]]


def test_loans_are_found_by_their_article():
    text = [["බස්", "එකේ"], ["කරන", "එක"], ["මමත්", "එකක්"], ["පොල්", "ගස"]] * 2
    assert colloquial.english_loans(text) == {"බස්"}
    assert colloquial.with_english_class(text[:1] * 2, {"බස්"}) == [["බස්", "එකේ"], [ENGLISH_WORD, "එකේ"]]


def test_the_typist_has_several_ways():
    chance = random.Random(0)
    assert {"una", "wuna"} <= {typist.typed("වුණා", chance) for _ in range(50)}
    assert {"ba", "be", "bae"} <= {typist.typed("බෑ", chance) for _ in range(100)}


@given(
    st.lists(st.tuples(st.sampled_from(list(CONSONANTS)), st.sampled_from(["", VIRAMA, *SIGNS])), min_size=1)
)
def test_any_word_is_typed_in_latin_letters(aksharas):
    typed = typist.typed("".join(map("".join, aksharas)), chance := random.Random(0))
    assert typed.isascii() and typed.isalpha() and typist.clipped(typed, chance, 0.3)[0] == typed[0]
