"""`dictate --type` on a real X server, in a GTK editor and in Chromium. xdotool is the user's hands."""

import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from contextlib import closing

import numpy as np
import pytest
from click.testing import CliRunner
from playwright.sync_api import expect, sync_playwright

from handa import HandaError, HandaWarning
from handa.cli.main import cli
from handa.common.desktop.detection import open_keyboard
from handa.common.desktop.typist import Typist
from handa.corpus.audio.files import read_audio, to_pcm, write_wav
from handa.plugins.marks import TAKE_BACK
from handa.plugins.sinhala.punctuation import COMMANDS
from handa.recognition import Phrase, Recogniser, WindowDictation, Word, toggle_dictation, written
from handa.sphinx_wrapper.decoding.punctuation import takes_back

pytestmark = pytest.mark.slow

PATIENCE = 60
HARD = "-ශ්‍රී ලංකාවේ ක්‍ෂේත්‍ර කාර්‍යය සත්‌ව කෝපි ගෞරව කෲර ඖෂධ ඥාන abc XYZ é 1.5, නේද?"
"""Both joiners, vowel signs that GTK takes apart, and more different characters than X has spare keys."""
ISLAND, TRIP = "ශ්‍රී ලංකාව", "අපි හෙට කොළඹ යනවා"


def xdotool(*arguments):
    done = subprocess.run(
        ["xdotool", *arguments], capture_output=True, text=True, timeout=PATIENCE, check=True
    )
    return done.stdout


def focus(*search):
    window = xdotool("search", "--sync", "--onlyvisible", *search).split()[-1]
    xdotool("windowraise", window, "windowfocus", "--sync", window)
    return window


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def phrase(text):
    return Phrase(tuple(Word(word, word, 0, 0) for word in text.split()))


class Editor:
    def __init__(self, path, *options):
        self.path = path
        path.write_text("")
        alone = {"HOME": str(path.parent), "NO_AT_BRIDGE": "1", "DBUS_SESSION_BUS_ADDRESS": "disabled:"}
        self.process = subprocess.Popen(["l3afpad", *options, path], env=os.environ | alone)
        self.focus()

    def focus(self):
        self.window = focus("--name", self.path.name)

    def text(self):
        """What it holds, by saving it. To handa, that is the user pressing a key."""
        self.focus()
        self.path.write_text("unsaved")
        xdotool("type", "$")
        xdotool("key", "ctrl+s", "BackSpace")
        until(lambda: self.path.read_bytes().endswith(b"$"))
        return self.path.read_text("utf-8").removesuffix("$")


@pytest.fixture
def open_editor(display, tmp_path):
    editors = []

    def start(*options):
        editors.append(Editor(tmp_path / f"letter{len(editors)}.txt", *options))
        return editors[-1]

    yield start
    for editor in editors:
        editor.process.kill()
        editor.process.wait()


@pytest.fixture
def editor(open_editor):
    return open_editor()


@pytest.fixture
def keyboard(display):
    with closing(open_keyboard()) as opened:
        yield opened


@pytest.fixture(scope="module")
def recogniser():
    return Recogniser()


@pytest.fixture(scope="module")
def speech(say, tmp_path_factory):
    """The samples of utterances with pauses between them."""
    path = tmp_path_factory.mktemp("speech") / "said.wav"

    def speak(*texts):
        parts = []
        for text in texts:
            say(text, path)
            parts += [read_audio(path, Recogniser.rate), np.zeros(Recogniser.rate, np.float32)]
        return np.concatenate(parts)

    return speak


def test_speech_is_typed_into_an_editor_and_taken_back(handa, editor, speech, tmp_path):
    write_wav(tmp_path / "said.wav", speech(ISLAND, TRIP, "අවලංගුයි", "නැවතීමේ ලකුණ"), 16000)
    done = handa("dictate", "--type", "--punctuation", "--input", tmp_path / "said.wav")
    assert done.stdout.splitlines() == [ISLAND, TRIP, "."]
    assert editor.text() == f"{ISLAND}."


def test_chromium_gets_text_and_no_shortcut(display, recogniser, speech):
    flags = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
    with sync_playwright() as playwright, WindowDictation(line_break="shift+enter") as dictation:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), headless=False, args=flags
        )
        page = browser.new_page(viewport={"width": 500, "height": 300})
        page.set_content("""<title>Form</title><textarea></textarea><div contenteditable></div><script>
            keys = []; onkeydown = event => keys.push(event.ctrlKey ? "Ctrl+" + event.key : event.key)
        </script>""")
        focus("--name", "^Form")
        page.focus("textarea")
        dictation.enter(phrase(HARD))
        expect(page.locator("textarea")).to_have_value(HARD, timeout=PATIENCE * 1000)
        assert page.evaluate("keys") == list(HARD)
        list(dictation.run(recogniser, [speech(ISLAND, "කොළඹ", "ආපසු ගැනීම")]))
        expect(page.locator("textarea")).to_have_value(f"{HARD} {ISLAND}", timeout=PATIENCE * 1000)

        page.focus("div")  # the page moves the caret, which X knows nothing of
        page.keyboard.insert_text("මගේ ලංකාව")
        with pytest.warns(HandaWarning, match="does not show it just before the caret"):
            dictation.enter(phrase("අවලංගුයි"))
        for text in ("කෝපි", "ශ්‍රී කෝ", "අවලංගුයි", "."):
            dictation.enter(phrase(text))
        expect(page.locator("div")).to_have_text("මගේ ලංකාව කෝපි.", timeout=PATIENCE * 1000)
        assert page.input_value("textarea") == f"{HARD} {ISLAND}"


def test_both_commands_are_heard_from_another_voice(recogniser, espeak, tmp_path):
    commands = [name for name, mark in COMMANDS.items() if mark == TAKE_BACK]
    for command in commands:
        [heard] = recogniser.transcribe(espeak(command, tmp_path / "command.wav"))
        assert takes_back(heard), heard.text
        sentence = phrase(f"බලපත්‍රය {command}")
        assert not takes_back(sentence) and written(sentence, punctuation=True) == sentence
    assert len(commands) == 2


def test_a_window_that_hangs_loses_no_letter_and_the_keymap_is_restored(editor, keyboard):
    spare = keyboard._spare_codes()
    editor.process.send_signal(signal.SIGSTOP)
    threading.Timer(0.5, editor.process.send_signal, [signal.SIGCONT]).start()
    typist = Typist(keyboard, "enter")
    for piece in (HARD, "\nකෝපි", HARD):
        typist.type(piece)
    assert typist.take_back() and typist.take_back()
    assert editor.text() == HARD
    assert len(spare) < len(set(HARD)) and keyboard._spare_codes() == spare


def test_held_keys_and_caps_lock_change_nothing(editor, keyboard):
    xdotool("key", "Caps_Lock", "keydown", "ctrl")
    editor.process.send_signal(signal.SIGSTOP)  # so that it reads every key late
    threading.Timer(0.2, xdotool, ["keyup", "ctrl"]).start()
    threading.Timer(0.5, editor.process.send_signal, [signal.SIGCONT]).start()
    try:
        Typist(keyboard).type("q ශ්‍රී Q")  # Ctrl+Q would close the editor
        assert keyboard._root.query_pointer().mask == 2, "Caps Lock is on again"
    finally:
        xdotool("key", "Caps_Lock")
    assert editor.text() == "q ශ්‍රී Q"


def test_the_users_own_text_is_never_taken_back(open_editor, keyboard):
    first, typist = open_editor(), Typist(keyboard)
    typist.type("abc")
    second = open_editor()
    keyboard.write("abc")
    with pytest.warns(HandaWarning, match="since the focus moved"):
        assert not typist.take_back()
    first.focus()
    for by_hand in (
        ["type", " d"],
        ["key", "Return"],
        ["mousemove", "--window", first.window, "200", "200", "click", "1"],
    ):
        typist.type("d")
        xdotool(*by_hand)
        with pytest.warns(HandaWarning, match="you typed or clicked"):
            assert not typist.take_back()
    assert (first.text(), second.text()) == ("abcd d d\nd", "abc")


def test_a_space_follows_the_users_word_and_survives_a_shortcut(editor, keyboard):
    typist = Typist(keyboard)
    for key in ("a", "ctrl+space", "space"):
        xdotool("key", key)
        typist.type("අ")
    assert editor.text() == "a අ අ අ"


def test_a_terminal_gets_no_editing_keys(open_editor, keyboard):
    terminal, typist = open_editor(), Typist(keyboard)
    xdotool("set_window", "--class", "XTerm", terminal.window)
    with pytest.warns(HandaWarning, match="--line-break"):
        typist.type("ls\n")
    with pytest.warns(HandaWarning, match="cannot be selected"):
        assert not typist.take_back()
    assert terminal.text() == "ls"


def test_the_hotkey_and_the_toggle_pause_a_live_stream(handa, editor, speech):
    command = [
        sys.executable,
        "-m",
        "handa",
        "dictate",
        "--type",
        "--paused",
        "--hotkey",
        "Ctrl+Q",
        "--input",
        "-",
    ]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command, **pipes) as process:

        def hear(samples):
            process.stdin.write(to_pcm(samples))
            process.stdin.flush()

        def told():
            hear(np.zeros(4000))
            return process.stderr.readline().decode()

        try:
            assert told().startswith("Paused. ctrl+q resumes")
            hear(
                np.r_[speech(TRIP), np.zeros(80000)]
            )  # more than the pipe holds, so the speech has been read
            xdotool("key", "ctrl+q")
            assert told().startswith("Listening")
            hear(np.r_[speech(ISLAND), np.zeros(8000)])
            assert process.stdout.readline().decode() == f"{ISLAND}\n"
            handa("dictate", "--toggle")
            assert told().startswith("Paused")
            hear(speech(TRIP))
            assert process.communicate(timeout=PATIENCE) == (b"", b"") and process.returncode == 0
        finally:
            process.kill()
    assert editor.text() == ISLAND


def test_pausing_ends_the_utterance_and_the_hotkey_does_not_bar_taking_it_back(editor, recogniser, speech):
    states = []

    def audio():
        yield speech(ISLAND)[:-15000]
        xdotool("key", "ctrl+shift+space")
        yield np.zeros(160, np.float32)
        yield speech("අවලංගුයි", "ගෙදර")

    with WindowDictation(on_toggle=states.append) as dictation:
        for heard in dictation.run(recogniser, audio()):
            if heard.final and heard.text == ISLAND:
                assert states == [False]
                toggle_dictation()
    assert states == [False, True] and editor.text() == "ගෙදර"


def test_after_ctrl_c_nothing_is_typed(editor):
    with WindowDictation() as dictation:
        dictation.stop()
        assert dictation.enter(phrase(TRIP)).text == TRIP
    assert editor.text() == ""


def test_one_dictation_has_the_switch_and_the_hotkey(display, monkeypatch, tmp_path):
    with pytest.raises(HandaError, match="no dictation to pause"):
        toggle_dictation()
    with WindowDictation():
        with pytest.raises(HandaError, match="another `handa dictate --type` is running"):
            WindowDictation(hotkey="none")
        monkeypatch.setenv("HANDA_HOME", str(tmp_path))
        with pytest.raises(HandaError, match="another program has the hotkey ctrl.shift.space"):
            WindowDictation(hotkey="shift+ctrl+space")
        with pytest.warns(HandaWarning, match="another program"), WindowDictation() as second:
            assert second.hotkey is None
    with pytest.raises(HandaError, match="no dictation to pause"):
        toggle_dictation()


def test_a_missing_desktop_is_named_before_the_model_loads(monkeypatch):
    assert "neither DISPLAY nor" in CliRunner().invoke(cli, ["dictate", "--type", "--model", "absent"]).output
    assert "--paused goes with --type" in CliRunner().invoke(cli, ["dictate", "--paused"]).output
    assert "goes without --digits" in CliRunner().invoke(cli, ["dictate", "--toggle", "--digits"]).output
    monkeypatch.setenv("DISPLAY", "not an address")
    with pytest.raises(HandaError, match="cannot be opened; check DISPLAY"):
        WindowDictation()
