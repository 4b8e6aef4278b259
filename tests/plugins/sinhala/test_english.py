import gzip
import lzma
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from handa.common.errors import HandaError
from handa.plugins.sinhala.english import build, words
from handa.plugins.sinhala.english.dictionary import align, from_ipa
from handa.plugins.sinhala.english.guessing import guess, learn_rules
from handa.plugins.sinhala.english.sounds import sounds_of, written
from handa.plugins.sinhala.english.tables import SortedTable, read_table, write_table
from handa.plugins.sinhala.normalize import is_sound
from handa.plugins.sinhala.spoken import latin

quick = settings(derandomize=True, max_examples=150, deadline=None)
TOKEN = re.compile(f"({latin.ADDRESS})|({latin.CODE})|({latin.WORD})")


def say(text):
    return TOKEN.sub(
        lambda match: (latin.address, latin.code, latin.in_sinhala)[match.lastindex - 1](match[0]), text
    )


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("glass dance news tube", "ග්ලාස් ඩාන්ස් නිව්ස් ටියුබ්"),
        ("doctor ticket hospital card", "ඩොක්ටර් ටිකට් හොස්පිටල් කාඩ්"),
        ("videos messages whatsapped", "වීඩියෝස් මැසේජස් වට්ස්ඇප්ඩ්"),
        ("PickMe ChatGPT chatgpt tshirt", "පික්මී චැට් ජී පී ටී චැට් ජී පී ටී ටී ෂර්ට්"),
        ("Nugegoda Perera Dissanayake Wickremesinghe", "නුගේගොඩ පෙරේරා දිසානායක වික්‍රමසිංහ"),
        ("UNESCO SIM BIG SALE", "යුනෙස්කෝ සිම් බිග් සේල්"),
        ("WHO GMOA usb NGOs", "ඩබ්ලිව් එච් ඕ ජී එම් ඕ ඒ යූ එස් බී එන් ජී ඕස්"),
        ("café don’t John's 𝐁𝐮𝐬 sooo", "කැෆේ ඩෝන්ට් ජොන්ස් බස් සෝ"),
        ("4G H1N1 A/C S&P", "ෆෝ ජී එච් වන් එන් වන් ඒ සී එස් ඇන්ඩ් පී"),
        ("UL504 A320 MP3", "යූ එල් ෆයිව් ඕ ෆෝ ඒ ත්‍රී ට්වෙන්ටි එම් පී ත්‍රී"),
        ("CAB-1234", "සී ඒ බී දොළහයි තිස් හතර"),
        ("IPL 2025", "අයි පී එල් 2025"),
        ("(info@police.lk).", "(ඉන්ෆෝ ඇට් පොලිස් ඩොට් එල් කේ)."),
        ("health.lk/news/, form.pdf", "හෙල්ත් ඩොට් එල් කේ ස්ලෑෂ් නිව්ස්, ෆෝම් ඩොට් පී ඩී එෆ්"),
        ("#cricket stop.it", "හෑෂ් ටැග් ක්‍රිකට් ස්ටොප්.ඉට්"),
    ],
)
def test_latin_text_is_said(text, said):
    assert say(text) == said


@pytest.mark.parametrize(
    ("word", "ending", "said"),
    [
        ("bus", "එක", "බස් එක"),
        ("CID", "යට", "සී අයි ඩීයට"),
        ("Facebook", "හි", "ෆේස්බුක්හි"),
        ("phone", "ක්", "ෆෝනක්"),
        ("video", "ක්", "වීඩියෝවක්"),
        ("bus", "ත්", "බසුත්"),
        ("bus", "ෙන්", "බසෙන්"),
        ("bank", "ගිණුම", "බෑන්ක් ගිණුම"),
    ],
)
def test_an_ending_is_joined_and_a_word_is_not(word, ending, said):
    assert latin.with_ending(latin.in_sinhala(word), ending) == said


def test_the_source_is_named():
    sources = [latin.source(word) for word in ("ticket", "BBC", "Matara", "blorfle")]
    assert sources == ["English loan", "spelt acronym", "romanised Sinhala", "guessed as English"]


@quick
@given(
    st.lists(st.sampled_from([*"abeioqstyzAEKSéÑß0159'.-/@#&_ ", "www.", ".lk", "th", "ing"]), max_size=14)
)
def test_no_latin_letter_is_left_and_what_is_said_is_well_formed(pieces):
    said = say("".join(pieces))
    assert not re.search(latin.WORD, said)
    assert all(map(is_sound, re.findall("[\u0d80-\u0dff\u200d]+", said)))


@pytest.mark.parametrize("text", ["ab" * 3000, "a1" * 3000, "a." * 3000, "A" * 6000, "a" + "7" * 6000])
def test_a_very_long_token_is_said(text):
    assert not re.search("[A-Za-z]", say(text))


def test_common_words_and_conventions_are_well_formed():
    common = latin.common_words()
    assert len(common) > 1400 and "bbc" not in common
    assert all(latin.in_sinhala(word) == said for word, said in common.items())
    assert all(map(is_sound, " ".join([*common.values(), *words.conventions().values()]).split()))


@pytest.mark.parametrize("word", ["ක්‍රිකට්", "අයිස්", "සිංගල්", "ඩවුන්ලෝඩ්"])
def test_sounds_keep_a_spelling(word):
    assert written(sounds_of(word)) == word


def test_phones_are_shared_among_letters():
    assert align("taxi", from_ipa("t æ k s i")) == (("T",), ("AE",), ("K", "S"), ("IY",))
    assert align("park", from_ipa("p ɑː ɹ k")) == (("P",), ("AA",), (), ("K",))
    assert align("mr", from_ipa("m ɪ s t ə")) is None


def test_letter_rules_learn_a_context():
    rules = learn_rules([("ca", "කඅ"), ("co", "කඔ"), ("cu", "කඋ"), ("ce", "සඑ"), ("cet", "සඑට")])
    assert [guess(word, rules) for word in ("tec", "ceca")] == ["ටඑක", "සඑකඅ"]


def test_a_table_finds_every_key_and_no_other(tmp_path):
    rows = {f"w{number}": "අ" * (1 + number % 9) for number in range(0, 4000, 2)}
    write_table(tmp_path, "table", rows)
    table = SortedTable(tmp_path, "table")
    keys = ["", "a", "z", *(f"w{number}" for number in range(4000))]
    assert [table.get(key) for key in keys] == [rows.get(key, "") for key in keys]
    assert read_table(tmp_path, "table") == rows


@pytest.mark.parametrize(
    "content", [b"", b"junk", gzip.compress(b"# handa English table, format 2\n", mtime=0)]
)
def test_a_damaged_or_later_table_is_named(tmp_path, content):
    (tmp_path / "table.tsv.gz").write_bytes(content)
    with pytest.raises(HandaError, match=r"table\.tsv\.gz"):
        SortedTable(tmp_path, "table")


def test_a_build_learns_the_habits_of_its_texts(tmp_path, monkeypatch):
    """These texts write the r of park, which the first guess leaves out."""
    letters = {"p": "ප", "m": "ම", "d": "ඩ", "b": "බ", "l": "ල", "n": "න", "h": "හ", "f": "ෆ", "s": "ස"}
    british = "".join(f"{letter}ark\t{letter} ɑː k\n" for letter in letters)
    text = " ".join(f"{letters[letter]}ාර්ක්" for letter in "pmdblnhf") + " මාතර\n"
    files = {f"text-si/{name}.txt.xz": text * 9 for name in build._TEXTS}
    files |= {"english/british.tsv.xz": british, "text-si/books.txt.xz": "ධර්මය ධර්මය\n"}
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(lzma.compress(content.encode(), preset=0))
    (tmp_path / "singlish").mkdir()
    (tmp_path / "singlish" / "words-train.tsv").write_text("පාර්ක්\tpark\t1\n", "utf-8")
    monkeypatch.setattr(build, "english_shares", lambda: {"park": 0.1})
    build.build(tmp_path, tmp_path / "model")
    table = SortedTable(tmp_path / "model", "words")
    assert (table.get("mark"), table.get("sark")) == ("l\tමාර්ක්", "c\tසාර්ක්")
    assert read_table(tmp_path / "model", "names")["~matara"] == "මාතර"
