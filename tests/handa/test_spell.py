import gzip
import json
import os
import shlex
import shutil
import subprocess
import sys
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from handa.cli.ispell import BANNER, Conversation
from handa.common.errors import HandaError
from handa.plugins.sinhala.spelling.counts import Counts
from handa.plugins.sinhala.spelling.personal import Personal
from handa.spelling import SpellChecker, check_file, corrections, count_words, fix_file

WRONG, RIGHT = "පිලිබඳව", "පිළිබඳව"
NAME = "ෆොඹෆැඬෆ"


@pytest.fixture(scope="module")
def checker():
    return SpellChecker(personal=False)


@pytest.fixture
def forgetful(checker, monkeypatch):
    """The loaded checker, which forgets what one test teaches it."""
    monkeypatch.setattr(checker, "_personal", Personal(None))
    return checker


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        (WRONG, RIGHT),
        ("කිරිමට", "කිරීමට"),
        ("සදහන්", "සඳහන්"),
        ("ප්රදේශයේ", "ප්\u200dරදේශයේ"),
        ("ජනාධපතිවරයා", "ජනාධිපතිවරයා"),
        ("පාර්ලිමේමන්තුව", "පාර්ලිමේන්තුව"),
        ("විශ්වවිද්\u200dයායල", "විශ්වවිද්\u200dයාලය"),
        ("අාණ්ඩුව", "ආණ්ඩුව"),
    ],
)
def test_each_kind_of_error_gets_its_correction_first(checker, wrong, right):
    assert checker.check(wrong)[0].suggestions[0] == right
    assert checker.check(right) == []


@pytest.mark.parametrize(
    "text",
    ["පරිගණකවලින්වත්", "ලක්\u200dෂ", "බුද\u200d්ධ", "පුද්ගලයකු", "25ක්", f"https://example.org/{WRONG}", "", "a b"],
)
def test_inflections_ligatures_and_what_is_not_prose_are_left_alone(checker, text):
    assert checker.check(text) == []


def test_neighbours_choose_between_homophones(checker):
    assert checker.check("සිදු කල බව")[0].suggestions[0] == "කළ"
    assert checker.check("කල") == checker.check("සමස්තයක් ලෙස ගත් කල") == checker.check("සිදු. කල") == []


def test_a_finding_says_where_it_is(checker):
    text = f"\ufeff{WRONG}\r\nOK, {WRONG}"
    places = [(found.line, found.column, text[found.offset : found.end]) for found in checker.check(text)]
    assert places == [(1, 1, WRONG), (2, 5, WRONG)]


def test_a_huge_word_is_marked_unchecked(checker):
    (found,) = checker.check("කල" * 5000)
    assert (found.unchecked, found.sure, found.suggestions) == (True, False, ())


@given(st.text("කලළනිී්ාෙඅං\u200d\u200c \r\n<a1.", max_size=30))
def test_fixing_changes_only_the_sure_findings(checker, text):
    expected = text
    for found in reversed(checker.check(text)):
        if found.sure:
            expected = expected[: found.offset] + found.suggestions[0] + expected[found.end :]
    assert checker.fix(text) == expected


def test_a_page_is_fixed_in_its_text_only(checker):
    def page(word):
        escaped = word.encode("ascii", "xmlcharrefreplace").decode()
        hidden = f'<a title="> {WRONG}"><!-- {WRONG} --><script>"{WRONG}"</script>'
        return f"{hidden}<p>{word}&nbsp;{escaped}</p> <b>{WRONG[:2]}</b>{WRONG[2:]} ශ්&zwj;රී"

    assert checker.fix(page(WRONG), html=True) == page(RIGHT)
    assert [found.sure for found in checker.check(page(WRONG), html=True)] == [True, True, False]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_a_fix_in_place_keeps_every_other_byte_and_the_mode(checker, tmp_path, encoding):
    text = "\ufeff {}\t12\r\n\r\ne\u0301 {}"
    (path := tmp_path / "a.txt").write_bytes(text.format(WRONG, WRONG).encode(encoding))
    path.chmod(0o640)
    assert fix_file(path, checker)
    assert path.read_bytes() == text.format(RIGHT, RIGHT).encode(encoding)
    assert (path.stat().st_mode & 0o777, list(tmp_path.iterdir())) == (0o640, [path])
    assert not fix_file(path, checker)


def test_a_compressed_file_is_checked_but_not_replaced(checker, tmp_path):
    (path := tmp_path / "a.gz").write_bytes(packed := gzip.compress(WRONG.encode()))
    assert len(check_file(path, checker)) == 1
    with pytest.raises(HandaError, match="compressed"):
        fix_file(path, checker)
    assert path.read_bytes() == packed


def test_own_words_are_right_inflect_and_are_suggested(forgetful):
    assert forgetful.check(NAME)
    forgetful.add_word(NAME)
    assert forgetful.check(f"{NAME} {NAME}ගේ") == []
    assert forgetful.check(NAME + "ෆ")[0].suggestions[0] == NAME
    with pytest.raises(HandaError, match="not one Sinhala word"):
        forgetful.add_word("two words")


@pytest.mark.parametrize(
    ("text", "cause"), [("# handa spelling list, version 2\n", "newer"), ("#\nගස\n", "corrections.tsv:2")]
)
def test_a_newer_or_broken_list_is_refused(tmp_path, text, cause):
    (tmp_path / "corrections.tsv").write_text(text, "utf-8")
    with pytest.raises(HandaError, match=cause):
        Personal(tmp_path)


def test_the_commands_teach_later_runs(handa):
    handa("spelling", "add", WRONG)
    handa("spelling", "accept", "ගස", "ගහ")
    assert handa("spell", "--fix", stdin=f"{WRONG} ගස\r\n").stdout == f"{WRONG} ගහ\r\n"


def test_own_counts_are_used_from_then_on(handa, tmp_path):
    (corpus := tmp_path / "corpus.txt").write_text("ඵලුණ ඵලුණ\n", "utf-8")
    handa("spelling", "count", corpus, "--alone")
    assert SpellChecker("paper").fix("පලුන") == "ඵලුණ"
    assert SpellChecker().check("ඵලුණ") == []
    corpus.write_text("English\n", "utf-8")
    with pytest.raises(HandaError, match="no Sinhala words"):
        count_words([corpus])


def test_the_listing_and_its_status(handa, tmp_path):
    (path := tmp_path / "a.txt").write_text(f"ගස\nමේ {WRONG}\n", "utf-8")
    assert handa("spell", path, status=3).stdout.startswith(f"{path}:2:4: {WRONG}: {RIGHT}")
    record = json.loads(handa("spell", "--json", path, status=3).stdout)
    assert (record["file"], record["line"], record["suggestions"][0]) == (str(path), 2, RIGHT)
    assert handa("spell", stdin="OK\n").stdout == ""
    assert "missing.txt" in handa("spell", tmp_path / "missing.txt", status=1).stderr
    handa("spell", "--in-place", path, status=2)


def test_the_papers_example(handa):
    assert handa("spell", "--fix", "--method", "paper", stdin="[කුලුන] 7").stdout == "[කුළුණ] 7"


def test_corrections_merge_spellings_and_spare_homophones_spoken_forms_and_names():
    words = [WRONG, RIGHT, "කිරිමට", "කල", "කළ", NAME, "ගස", "<s>", "", "දන්නෙ", "කියල", "ජොසප්", "ලගට", "තිබුනෙ"]
    assert corrections(words) == {WRONG: RIGHT, "කිරිමට": "කිරීමට", "ලගට": "ළඟට", "තිබුනෙ": "තිබුණෙ"}


def test_the_pipe_protocol(forgetful):
    conversation = Conversation(forgetful, html=False)

    def say(line):
        return list(conversation.answer(line))

    right, wrong, end = say(f"^ගස {WRONG}")
    assert (right, wrong.split()[:2], wrong.split()[3], end) == ("*", ["&", WRONG], "4:", "")
    assert say(NAME) == [f"# {NAME} 0", ""]
    assert say("!") == say(f"@{NAME}") == say("#") == say("$$ra ගල,ගඟ") == []
    assert say(f"^ගස {NAME}") == say("") == [""]
    assert say("ගල") == ["& ගල 1 0: ගඟ", ""]
    assert BANNER.startswith("@(#)")


@pytest.mark.skipif(not shutil.which("emacs"), reason="Emacs is not installed")
def test_emacs_corrects_a_buffer(tmp_path, home):
    program = tmp_path / "handa-ispell"
    program.write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} -m handa spell "$@"\n')
    program.chmod(0o755)
    (script := tmp_path / "check.el").write_text(
        f"""
        (require 'ispell)
        (setq ispell-program-name "{program}"
              ispell-dictionary "sinhala"
              ispell-local-dictionary-alist
              '(("sinhala" "[\\u0d80-\\u0dff]" "[^\\u0d80-\\u0dff]" "[\\u200d]" t nil nil utf-8)))
        ;; In place of the keyboard: take the first suggestion, or else save the word.
        (advice-add 'ispell-command-loop :override
                    (lambda (near guesses word &rest _)
                      (or (car near) (progn (ispell-send-string (concat "*" word "\\n")) nil))))
        (insert "ශ්\u200dරී ලංකාව {NAME} and {WRONG} ගස\\n")
        (ispell-buffer)
        (princ (buffer-string))
        ;; One more answer shows that the word was saved before Emacs ends the process.
        (with-temp-buffer (insert "ගස") (ispell-buffer))
        """,
        "utf-8",
    )
    environment = os.environ | {"LC_ALL": "C.UTF-8"}
    done = subprocess.run(
        ["emacs", "-Q", "--batch", "-l", script], capture_output=True, env=environment, timeout=300
    )
    assert done.stdout.decode() == f"ශ්\u200dරී ලංකාව {NAME} and {RIGHT} ගස\n", done.stderr.decode()
    assert Personal(home / "spelling").words == {NAME}


def test_a_file_read_in_parts_gives_the_findings_of_the_whole(checker, tmp_path, monkeypatch):
    text = f"\ufeffගස {WRONG}\r\nමල\r{WRONG} ගල\n" * 9
    (path := tmp_path / "a.txt").write_bytes(text.replace("\n\ufeff", "\n").encode())
    whole = check_file(path, checker)
    monkeypatch.setattr("handa.corpus.text.decoding._BLOCK", 50)
    assert len(whole) == 18 and check_file(path, checker) == whole
    assert fix_file(path, checker)
    assert path.read_bytes() == text.replace("\n\ufeff", "\n").replace(WRONG, RIGHT).encode()


def test_a_folder_with_a_word_document_is_checked(handa, checker, tmp_path):
    (tmp_path / "a.txt").write_text(f"ගස {WRONG}\n", "utf-8")
    with zipfile.ZipFile(tmp_path / "b.docx", "w") as document:
        document.writestr("word/document.xml", f'<d xmlns="w"><p><r><t>{WRONG}</t></r></p></d>')
    places = [line.partition(": ")[0] for line in handa("spell", tmp_path, status=3).stdout.splitlines()]
    assert places == [f"{tmp_path / 'a.txt'}:1:4", f"{tmp_path / 'b.docx'}:1:1"]
    with pytest.raises(HandaError, match="left as it is"):
        fix_file(tmp_path / "b.docx", checker)


def test_a_counted_word_may_have_spaces_around_it(tmp_path):
    (tmp_path / "counts.txt").write_text(" මම  20 \nගෙදර\t3\n", "utf-8")
    counts = Counts.load(count_words([tmp_path / "counts.txt"], tmp_path / "out.npz", alone=True))
    assert (counts.of("මම"), counts.of("ගෙදර")) == (20, 3)


def test_several_cores_find_the_same(checker):
    text = " ".join(
        f"{first}{second}{WRONG[2:]}" for first in "කගටඩතදනපබමයරලවසහජචළෆ" for second in "ාැිීුූෙේොෝංකගටඩ"
    )
    other = SpellChecker(personal=False)
    with other.on_cores(2):
        shared = other.check(text)
    assert shared == checker.check(text) and WRONG in {finding.word for finding in shared}


@pytest.mark.parametrize(
    "text",
    [
        "අයියල හෙට එන්නෙ නැද්ද?",
        "අක්කට කියල බලන්නකො.",
        "එයාගෙ පුතා බත් කනවද?",
        "එහෙනං මං ගිහිල්ල එන්නං.",
        "දන්නෙ",
        "එයා ජොසප්ගේ පුතා.",
        "සමන්තී ජොර්ජ් ආවා.",
        "පුද්ගලයකුට දුරකතනය දුන්නා.",
    ],
)
def test_spoken_forms_names_and_variants_are_not_changed(checker, text):
    assert checker.fix(text) == text


@pytest.mark.parametrize(
    ("text", "fixed"),
    [
        ("පාසල ලගට එන්න.", "පාසල ළඟට එන්න."),
        ("ඒක හොදයි, මට පුලුවන්.", "ඒක හොඳයි, මට පුළුවන්."),
        ("ඇතුලෙ තිබුනෙ මොනවද?", "ඇතුළෙ තිබුණෙ මොනවද?"),
    ],
)
def test_common_misspellings_are_fixed_and_keep_their_spoken_endings(checker, text, fixed):
    assert checker.fix(text) == fixed


def test_written_forms_come_on_request(handa, checker):
    spoken, written = "එන්නෙ නෑ කියල හිතුනෙ.", "එන්නේ නෑ කියලා හිතුණේ."
    assert handa("spell", "--fix", "--formal", "--input", spoken).stdout == written + "\n"
    assert list(Conversation(checker, False, "formal").answer("^එන්නෙ"))[0].startswith("& එන්නෙ")
    with pytest.raises(HandaError, match="no register 'slang'"):
        checker.check(spoken, register="slang")


def test_a_word_list_gets_written_forms_to_its_end_unless_it_is_called_prose(checker, tmp_path, monkeypatch):
    (path := tmp_path / "a.txt").write_text("දන්නෙ\n" * 14, "utf-8")
    monkeypatch.setattr("handa.corpus.text.decoding._BLOCK", 200)
    assert [found.suggestions[0] for found in check_file(path, checker)] == ["දන්නේ"] * 14
    assert check_file(path, checker, register="everyday") == checker.check("දන්නෙ\n" * 3) == []


def test_counts_in_the_first_format_still_serve(tmp_path):
    def packed(*words):
        return np.frombuffer("\n".join(words).encode("utf-16-le"), "<u2")

    by_kind = np.array([[50, 1], *[[0, 0]] * 5], "u4")
    arrays = {
        "by_kind": by_kind,
        "pair_steps": [1],
        "pair_counts": np.array([2], "u4"),
        "endings": packed("ට"),
    }
    np.savez(path := tmp_path / "counts.npz", version=1, kind="counts", words=packed(RIGHT, NAME), **arrays)
    checker = SpellChecker(counts=path, personal=False)
    assert [found.suggestions[0] for found in checker.check(f"{RIGHT} {NAME} {WRONG}")] == [RIGHT]
