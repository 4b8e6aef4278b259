"""The installed voice, with no Python behind it."""

import os
import random
import subprocess

import numpy as np
import pytest
import soundfile

from handa.festival_scheme.scheme import string
from handa.festival_scheme.voice.folder import BUNDLED
from handa.plugins.registry import load_language
from handa.plugins.sinhala.spoken.numbers import cardinal


@pytest.fixture(scope="module")
def user(handa, tmp_path_factory):
    """The environment of a user who has installed the bundled voice, twice."""
    home = tmp_path_factory.mktemp("a home")
    (home / ".festivalrc").write_text("(set! my_own 1)")
    environment = {**os.environ, "HOME": str(home), "HANDA_HOME": str(home / "හඬ")}
    handa("voice", "install", env=environment)
    handa("voice", "install", "--default", env=environment)
    assert (home / ".festivalrc").read_text("utf-8").count("voice-location") == 1
    return environment


def festival(script, user):
    done = subprocess.run(
        ["festival", "--pipe"], input=script, env=user, capture_output=True, encoding="utf-8"
    )
    assert not done.stderr
    return done.stdout.splitlines()


def text2wave(text, user, path):
    done = subprocess.run(
        ["text2wave", "-o", path], input=text, env=user, capture_output=True, encoding="utf-8"
    )
    assert (done.returncode, done.stderr) == (0, "")
    return soundfile.read(path)[0]


def words_read(texts, user):
    """Festival's words for each text, stopping short of the sound."""
    script = "(Parameter.set 'Synth_Method handa_voice_skip)" + "".join(
        f'(mapcar (lambda (w) (format t "%s " (item.name w)))'
        f' (utt.relation.items (utt.synth (Utterance Text {string(text)})) \'Word)) (format t "\\n")\n'
        for text in texts
    )
    return [line.strip() for line in festival(script, user)]


def test_it_is_listed_and_the_users_settings_stay(user):
    listed, own, current = festival("(print (voice.list)) (print my_own) (print current-voice)", user)
    assert "handa_si" in listed
    assert (own, current) == ("1", "handa_si")


def test_text2wave_says_what_speak_says(user, festival_speaker, tmp_path):
    text = "අම්මා, පොල් 25ක් ගෙනාවා. “ඔයා එනවාද?” අපි යමු."
    plain, ours = text2wave(text, user, tmp_path / "a.wav"), festival_speaker.samples(text)
    assert len(plain) == pytest.approx(len(ours), rel=0.03)
    assert plain.std() == pytest.approx(ours.std(), rel=0.25)
    assert np.abs(plain).max() < 0.99


def test_text2wave_survives_any_text(user, tmp_path):
    assert text2wave('😀. ා \u200d) "OK" \\ (car x) --\n\n?! 1.2.3 ගම', user, tmp_path / "a.wav").std() > 0.01


def test_scheme_reads_numbers_as_python_does(user):
    chance = random.Random(0)
    figures = [
        *range(130),
        *(chance.randrange(10**n) * 10 ** chance.randrange(4) for n in [*range(3, 12)] * 15),
    ]
    assert words_read(map(str, figures), user) == list(map(cardinal, figures))
    endings = ["ක්", " ක්", "ට", "වැනි", " වන", "දී", "දා", "දෙනෙක්", "න්", "%", "%ක්", "km"]
    texts = [f"{n}{ending}" for n in (1, 5, 21, 100, 1948) for ending in endings]
    texts += ["1,500", "2.75", "007", "රු. 100", "ක්‍රි.ව. 500", "BBC"]
    assert words_read(texts, user) == [load_language().spoken(text) for text in texts]


def test_scheme_reads_numbers_and_english_in_their_sentence_as_python_does(user):
    texts = [
        *("හෙට 6.45ට එන්න", "පෙ.ව. 9.00 සිට 11.30 දක්වා", "මීටර් 6.45ට වඩා", "14:05", "ලබන 21 දින"),
        *("1996.03.17 දින", "2019 ජුනි 1 සිට", "90 දශකයේ", "ඔහු 4 වැන්නා", "III වන රජු", "අවුරුදු 3-8"),
        *("තරග 3-1ක් ලෙස", "2/5 ක්", "කිලෝ 3/4ක්", "පැය 2 ½ ක්", "අංශක -4°", "සා/පෙළ", "2030 වන විට"),
        *("phone එක", "SIM එක", "gmail.com"),
    ]
    assert words_read(texts, user) == [" ".join(load_language().spoken_words(text)) for text in texts]


def test_scheme_leaves_out_a_terminals_colours_and_links(user):
    coloured = "\x1b[1;31mපොල්\x1b[0m \x1b[32m25\x1b(B\x1b[m ක් \x1b]8;;file:a\x1b\\ගෙනාවා\x1b]8;;\x07"
    assert words_read([coloured], user) == words_read(["පොල් 25 ක් ගෙනාවා"], user) != [""]


def test_the_bundled_voice_holds_todays_scheme():
    bundled = (BUNDLED / "festvox" / "handa_si.scm").read_text("utf-8")
    assert [
        path.name
        for path in BUNDLED.parents[2].glob("*/data/*.scm")
        if path.name != "lookup.scm" and path.read_text("utf-8") not in bundled
    ] == []


def test_the_next_voice_gets_festivals_own_settings_back(user):
    script = "(voice_reset) (print (car eou_tree)) (print (eq? token_to_words handa_voice_words))"
    assert festival(script, user) == ["(lisp_max_num_tokens > 200)", "nil"]


def test_it_can_go_into_one_of_festivals_voice_folders(handa, tmp_path):
    environment = {**os.environ, "HOME": str(tmp_path)}
    handa("voice", "install", "--into", tmp_path / "voices", env=environment)
    assert not (tmp_path / ".festivalrc").exists()
    (tmp_path / ".festivalvarsrc").write_text(f'(defvar system-voice-path (list "{tmp_path}/voices/"))')
    assert festival("(print (voice_handa_si))", environment)[-1] == "handa_si"
