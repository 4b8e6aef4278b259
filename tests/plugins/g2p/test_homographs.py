"""Homographs take their sound from their neighbours, in everything that pronounces."""

import random
import re
import shutil

import numpy as np
import pytest

from handa.common.errors import HandaError
from handa.festival_scheme.engine import run_festival
from handa.festival_scheme.scheme import string
from handa.festival_scheme.synthesis.speaker import Speaker
from handa.festival_scheme.training.definition import define_voice
from handa.festival_scheme.voice.folder import BUNDLED, load_voice
from handa.plugins.g2p.homographs import read_homographs
from handa.plugins.pronouncer import Pronouncer
from handa.plugins.registry import load_language
from handa.sphinx_wrapper.dictionary import pronounce_words
from handa.text import G2P

SINHALA = load_language()
HOMOGRAPHS = SINHALA.homographs()


def cued_lines(count, marks=("",)):
    """Each has a homograph between two words that some cue of its own names."""
    chance = random.Random(0)

    def neighbour(patterns):
        pattern = chance.choice(patterns or ["ගම"])
        return pattern.replace("*", chance.choice(["", "ය"])) + chance.choice(marks)

    for key in chance.choices(list(HOMOGRAPHS), k=count):
        cues = HOMOGRAPHS[key].cues
        cue, other = chance.choice(cues), chance.choice(cues)
        after = chance.choice([cue, cue, other]).after
        yield f"{neighbour(cue.before)} {key}{chance.choice(marks)} {neighbour(after)}"


@pytest.mark.parametrize(
    ("text", "place", "phones"),
    [
        ("ගමට වන අලින් ආවා", 1, "w a n ə"),
        ("විල්පත්තු වන විනාශය", 1, "w a n ə"),
        ("ගඟට සිදු වන විනාශය", 2, "w ə n ə"),
        ("එය සිදු වන, අලි ගැන", 2, "w ə n ə"),
        ("එය සිදු වන,අලි ගැන", 2, "w ə n ə"),
        ("“වන” සංරක්‍ෂණය", 0, "w a n ə"),
        ("පුතා කර උඩ තියාගෙන", 1, "k a r ə"),
        ("පොත් ගබඩා කර තබාගෙන", 2, "k ə r ə"),
        ("ඇගේ කරේ මාලය", 1, "k a r eː"),
        ("ඇය මොකද කරේ?", 2, "k ə r eː"),
        ("එය කල යුතුයි", 1, "k ə l ə"),
        ("කුඩා කල සිටම", 1, "k a l ə"),
        ("අපි වැඩ කලා.", 2, "k ə l aː"),
        ("අපේ කලා ශිල්පීන්", 1, "k a l aː"),
        ("ගෙවල් වල ඉන්න අය", 1, "w ə l ə"),
        ("ගැඹුරු වල ළඟ", 1, "w a l ə"),
    ],
)
def test_the_neighbours_decide(text, place, phones):
    assert G2P().convert(text).split(" | ")[place] == phones


def test_a_word_alone_is_said_as_the_model_says_it():
    alone = Pronouncer(SINHALA).all_best(list(HOMOGRAPHS))
    assert G2P().convert("\n".join(HOMOGRAPHS)).split("\n") == list(map(" ".join, alone))


@pytest.mark.parametrize("options", [{}, {"notation": "sphinx", "syllables": True}])
def test_the_best_is_the_first_of_the_nbest(options):
    lines = list(cued_lines(70, ("", "", "", ",", "”", " 5", " -", " 😀")))
    text = "\n".join([*lines, *(line.replace(" ", mark) for line in lines[:10] for mark in ",/")])
    ranked = G2P(nbest=2, **options).convert(text).split("\n")
    assert G2P(**options).convert(text).split("\n") == [line.partition("\t")[0] for line in ranked]


def test_the_other_sense_is_an_alternative_and_the_cue_is_named():
    assert "w ə n ə | m a l" in G2P(nbest=3).convert("වන මල්").split("\t")[1:]
    assert G2P().explain("වන අලියා").startswith("වන → w a n ə (homograph: forest, cue _ අලියා*) | ")


def test_a_speaker_gives_its_engine_the_cued_phones(monkeypatch):
    asked = []
    with Speaker(engine="festival") as speaker:
        monkeypatch.setattr(speaker._engine, "say", lambda clauses, *_: asked.extend(clauses) or np.ones(9))
        speaker.samples("ගමේ වන අලි, සිදු වන දේ")
    assert [" ".join(clause.words[1]) for clause in asked] == ["w a n ə", "w ə n ə"]


def test_the_rules_alone_and_the_users_lexicon_take_no_cue(tmp_path):
    (tmp_path / "own").write_text("කල\tk æ l ə\n", "utf-8")
    assert G2P(rules_only=True).convert("කුඩා කල සිට").split(" | ")[1] == G2P(rules_only=True).convert("කල")
    for nbest in (1, 2):
        said = G2P(lexicons=[tmp_path / "own"], nbest=nbest).convert("කල යුතු").split("\t")
        assert {line.split(" | ")[0] for line in said} == {"k æ l ə"}


def test_a_recognisers_dictionary_lists_every_sense():
    dictionary = pronounce_words(HOMOGRAPHS, Pronouncer(SINHALA), tagged=False)
    for key, homograph in HOMOGRAPHS.items():
        assert set(map(SINHALA.phones.sphinx, homograph.senses.values())) <= set(dictionary[key])


def test_the_tables_neighbours_are_spelt_as_text_is_normalised():
    patterns = {p for entry in HOMOGRAPHS.values() for cue in entry.cues for p in (*cue.before, *cue.after)}
    words = {pattern.rstrip("*") for pattern in patterns if pattern and not pattern.startswith("*")}
    assert {word for word in words if SINHALA.spoken_words(word) != [word]} == set()


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("town: _ මැද", "no sense called town"),
        ("village: මැද", "one _"),
        ("village: _", "one _"),
        ("village: PLACES _", "no set above is called PLACES"),
        ("village: *මැද* _", "at one end"),
        ("sense town: g Q m", "no phone"),
        ("word: ගම", "has an entry already"),
        ("village _ මැද", "colon"),
    ],
)
def test_a_fault_in_the_table_is_placed(tmp_path, row, cause):
    (tmp_path / "table").write_text(f"# A note\nword: ගම\nsense village:\n  g a m ə\n\n{row}\n", "utf-8")
    with pytest.raises(HandaError, match=f"table:6: .*{cause}"):
        read_homographs(tmp_path / "table", SINHALA.spelling_key, SINHALA.read_phones)


def test_a_voices_own_scheme_follows_the_same_cues(tmp_path):
    folder = shutil.copytree(BUNDLED, tmp_path / "handa_si")
    pronouncer = Pronouncer(SINHALA, personal=False)
    define_voice(load_voice(folder), pronouncer)
    lines = [
        line for line in cued_lines(120, ("", "", "", "", ",")) if line.strip(" ,") in SINHALA.spoken(line)
    ]
    script = f"""
        (set! voice-locations (cons (cons 'handa_si {string(folder)}) voice-locations))
        (load {string(folder / "festvox" / "handa_si.scm")})
        (voice_handa_si)
        (Parameter.set 'Synth_Method handa_voice_skip)
        (define (show text)
          (format t "%l\\n"
                  (mapcar (lambda (word) (mapcar item.name (handa_voice_segments word)))
                          (utt.relation.items (utt.synth (eval (list 'Utterance 'Text text))) 'Word))))"""
    printed = run_festival(script + "".join(f"(show {string(line)})" for line in lines)).splitlines()
    assert len(lines) > 100
    for line, shown in zip(lines, printed, strict=True):
        said = [tuple(re.findall(r"\w+", word)) for word in re.findall(r"\([^()]*\)", shown)]
        for (word, guesses), phones in zip(pronouncer.readings(line), said, strict=True):
            if guesses[0].source.startswith("homograph") or word in ("වන", "කර", "කළ"):
                assert phones == SINHALA.phones.festival(guesses[0].phones), line
