import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance.Levenshtein import distance

from handa.plugins.registry import load_language
from handa.plugins.romanised.training import words_of
from handa.plugins.sinhala.script import AKSHARA
from handa.text import G2P, normalize
from handa.translit import Transliterator, transliterate


@pytest.mark.parametrize(
    ("typed", "sinhala"),
    [
        ("shrii lankaawa", "ශ්\u200dරී ලංකාව"),
        ("vidyava prashnaya", "විද්\u200dයාව ප්\u200dරශ්නය"),
        ("dumriya", "දුම්රිය"),
        ("Mama gedara yanawa.", "මම ගෙදර යනවා."),
        ("mma gedra ynwa", "මම ගෙදර යනවා"),
        ("poth 5k", "පොත් 5ක්"),
        ("mama ගෙදර yanawa", "මම ගෙදර යනවා"),
        ("I don't know what you are doing", "I don't know what you are doing"),
    ],
)
def test_sinhala_is_written(typed, sinhala):
    assert transliterate(typed, "si") == sinhala


@pytest.mark.parametrize(
    ("typed", "sinhala"),
    [
        ("oya ada campus yanawada", "ඔයා අද campus යනවද"),
        ("mata eya ekka yanna ba", "මට එයා එක්ක යන්න බෑ"),
        ("seminar eka postpone kala", "seminar එක postpone කළා"),
        ("api eka passe balamu", "අපි ඒක පස්සේ බලමු"),
        ("sorry eka mage waradak", "sorry ඒක මගේ වරදක්"),
        ("oya awe na. eka nisa mama giya", "ඔයා ආවේ නෑ. ඒක නිසා මම ගියා"),
        ("mage purse eka nathi una", "මගේ purse එක නැති වුණා"),
        ("eya hari hoda kenek", "එයා හරි හොඳ කෙනෙක්"),
        ("hri mn ennm", "හරි මං එන්නම්"),
        ("ape game pansala lassanai", "අපේ ගමේ පන්සල ලස්සනයි"),
        ("game ekak gahamuda", "game එකක් ගහමුද"),
        ("mata wathura tikak one", "මට වතුර ටිකක් ඕනේ"),
        ("one more time", "one more time"),
        ("bro me link eka balanna", "bro මේ link එක බලන්න"),
        ("eya mawa unfriend karala", "එයා මාව unfriend කරලා"),
        ("Kasun GoPro ekak gaththa", "කසුන් GoPro එකක් ගත්තා"),
        ("api Galle yanawa", "අපි Galle යනවා"),
    ],
)
def test_chat_is_written_in_standard_spelling_with_its_english(typed, sinhala):
    assert transliterate(typed) == sinhala


def test_a_line_takes_its_own_register():
    formal, chat = transliterate("eya itha wadagath karunaki\neya gedara giya").split("\n")
    assert (formal.split()[0], chat.split()[0]) == ("එය", "එයා")


def test_a_lone_word_is_colloquial_first():
    assert [Transliterator().candidates(word)[0].word for word in ("oya", "giya")] == ["ඔයා", "ගියා"]


def test_english_can_be_converted():
    assert not re.search("[A-Za-z]", Transliterator(keep_english=False).convert("ok GoPro bus eka late"))


def test_english_that_stays_is_said_as_in_sinhala_text():
    assert G2P("singlish").convert("mage phone eka") == G2P("si").convert("මගේ phone එක")
    assert load_language("singlish").unsaid("mage phone eka") == []


def test_context_tells_words_apart():
    assert transliterate("mama eya gena kiwwa").split()[2] == "ගැන"
    assert transliterate("oba eya gena yanna").split()[2] == "ගෙන"


@given(st.text("aeioukgtdnpbmyrlwsh", min_size=1, max_size=12))
def test_every_candidate_is_well_formed(word):
    for candidate in Transliterator("si", keep_english=False).candidates(word):
        assert normalize(candidate.word) == candidate.word
        assert re.fullmatch(f"(?:{AKSHARA})+", candidate.word)


def test_it_is_said_as_the_sinhala_is():
    assert load_language("singlish").spoken_words("mama poth 5k gannawa") == ["මම", "පොත්", "පහක්", "ගන්නවා"]
    assert G2P("singlish").convert("mama poth 5k gannawa") == G2P("si").convert("මම පොත් 5ක් ගන්නවා")


@pytest.mark.parametrize(("name", "most"), [("sentences", 0.18), ("chat", 0.1)])
def test_word_error_on_real_text(real_data, name, most):
    lines = (real_data / f"singlish/{name}-dev.tsv").read_text("utf-8").replace("\u200d", "").splitlines()
    typed, wanted = zip(*(line.split("\t") for line in lines[::10]), strict=True)
    got, want = words_of(transliterate("\n".join(typed)).replace("\u200d", "")), words_of(" ".join(wanted))
    assert distance(got, want) < most * len(want)
