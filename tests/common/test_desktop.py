"""The typist's rules, and the desktops that cannot run here, against stand-ins for their interfaces."""

import ctypes
import importlib
import os
import sys
import unicodedata
import warnings
from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from handa.common.desktop import wayland
from handa.common.desktop.detection import open_keyboard
from handa.common.desktop.keyboard import Hotkey, Keyboard, runs
from handa.common.desktop.typist import Typist
from handa.common.errors import HandaError, HandaWarning


class Field(Keyboard):
    """A text field whose caret is at the end, and moves `step` code points at a time."""

    def __init__(self, text="", step=1):
        self.text, self.step, self.selected = text, step, 0

    def write(self, text):
        assert not self.selected and "\n" not in text
        self.text += text

    def press(self, key):
        if key == "shift+left":
            self.selected = min(self.selected + self.step, len(self.text))
            return
        kept = self.text[: -self.selected or -1] if key == "backspace" else self.text
        self.text, self.selected = kept + "\n" * key.endswith("enter"), 0

    def selection(self):
        return self.text[len(self.text) - self.selected :]


@pytest.mark.parametrize(
    ("pieces", "text"),
    [
        (["අද", "හෙට", ", ඊයේ", "?", "12"], "අද හෙට, ඊයේ? 12"),
        (["අද.\n", "හෙට", "\n\n", "ඊයේ"], "අද.\nහෙට\n\nඊයේ"),
        (["අද", "(", "හෙට", ")", "", " \tඊයේ \r\n x"], "අද (හෙට) ඊයේ\nx"),
    ],
)
def test_spaces_go_between_words_only(pieces, text):
    typist = Typist(field := Field(), "enter")
    for piece in pieces:
        typist.type(piece)
    assert field.text == text


@given(st.text(st.characters(exclude_categories=()) | st.sampled_from("\n\r\t\x1b\x7f\b\u2028\uf700\u200d")))
def test_no_text_becomes_a_key(text):
    with warnings.catch_warnings(action="ignore", category=HandaWarning):
        Typist(field := Field()).type(text)
    assert not {unicodedata.category(c) for c in field.text} & {"Cc", "Cs", "Co", "Zl", "Zp"}
    assert field.text.count("\u200d") == text.count("\u200d")


@given(st.text("අ ", min_size=3), st.lists(st.text("අා\u200d.", min_size=1), max_size=4), st.integers(1, 3))
def test_taking_back_removes_a_whole_piece_or_nothing_however_the_caret_moves(own, pieces, step):
    typist, states = Typist(field := Field(own, step)), []
    for piece in pieces:
        states.append(field.text)
        typist.type(piece)
    with warnings.catch_warnings(action="ignore", category=HandaWarning):
        before = field.text
        while typist.take_back():
            assert (before := field.text) == states.pop()
    assert field.text == before and not field.selected and not (step == 1 and states)


@given(st.text("abcdef"), st.integers(1, 4))
def test_runs_fit_the_keymap(text, most):
    assert "".join(parts := list(runs(text, most))) == text and all(len(set(part)) <= most for part in parts)


def test_hotkeys():
    assert str(Hotkey.parse("Shift + Cmd+D")) == "shift+super+d" and str(Hotkey.parse("F9")) == "f9"
    for wrong in ("", "ctrl", "ctrl+", "hyper+a", "ctrl+ab", "ctrl+f13", "a", "shift+space"):
        with pytest.raises(HandaError, match="hotkey"):
            Hotkey.parse(wrong)


@pytest.fixture
def programs(tmp_path, monkeypatch):
    """Put shell scripts in the place of the Wayland tools. Returns a reader of their command lines."""
    log = tmp_path / "log"
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("WAYLAND_DISPLAY", str(tmp_path / "no compositor"))
    monkeypatch.setattr(wayland, "_SECONDS_TO_PASTE", 0)

    def install(**scripts):
        for name, script in scripts.items():
            path = tmp_path / name.replace("_", "-")
            path.write_text(f'#!/bin/sh\nPATH={os.defpath}\necho "{path.name} $*" $(cat) >>{log}\n{script}\n')
            path.chmod(0o755)
        return lambda: log.read_text("utf-8").splitlines()

    return install


def test_wtype_never_gets_the_codes_of_escape_and_backspace_or_an_option(programs):
    calls = programs(wtype="")
    open_keyboard().write("-kabcdefghijශ්‍රී")
    assert calls()[1:] == ["wtype -p VoidSymbol -- -kabcdefghij", "wtype -p VoidSymbol -- ශ්‍රී"]


@pytest.mark.parametrize(
    ("usage", "keys"), [("<key sequence>", "shift+insert"), ("<keycode>:<pressed>", "42:1 110:1 110:0 42:0")]
)
def test_where_wtype_is_refused_text_is_pasted_and_the_clipboard_restored(programs, usage, keys):
    with pytest.raises(HandaError, match="needs wtype .*, or on GNOME and KDE ydotool"):
        open_keyboard()
    programs(wtype="echo Compositor does not support the virtual keyboard protocol >&2; exit 1")
    with pytest.raises(HandaError, match="refuses wtype, so typing needs ydotool"):
        open_keyboard()
    programs(ydotool="exit 2", wl_copy="")
    with pytest.raises(HandaError, match="start ydotoold"):
        open_keyboard()
    held = (
        'case "$1" in --primary) exit 1;; --list-types) echo text/html; echo image/png;; *) echo old;; esac'
    )
    calls = programs(ydotool=f"echo '{usage}'", wl_paste=held)
    open_keyboard().write("ශ්‍රී")
    assert [call for call in calls() if not call.startswith("wl-paste")][-5:] == [
        "wl-copy --type text/plain;charset=utf-8 ශ්‍රී",
        "wl-copy --primary --type text/plain;charset=utf-8 ශ්‍රී",
        f"ydotool key {keys}",
        "wl-copy --primary --clear",
        "wl-copy --type image/png old",
    ]


@pytest.fixture
def system(monkeypatch):
    """Open another system's keyboard, with these in the place of its packages."""

    def open_on(platform, module, **packages):
        with monkeypatch.context() as patch:
            for name, package in packages.items():
                patch.setitem(sys.modules, name, package)
            importlib.reload(importlib.import_module(f"handa.common.desktop.{module}"))
            patch.setattr(sys, "platform", platform)
            return open_keyboard()

    return open_on


def test_windows_is_sent_characters(system, monkeypatch):
    def structure(base, **fields):
        return type("Structure", (base,), {"_fields_": list(fields.items())})

    word, dword, pointer = ctypes.c_uint16, ctypes.c_uint32, ctypes.c_size_t
    keys = structure(ctypes.Structure, wVk=word, wScan=word, dwFlags=dword, time=dword, dwExtraInfo=pointer)
    mouse = structure(ctypes.Structure, fields=dword * 5, dwExtraInfo=pointer)
    record = structure(ctypes.Structure, type=dword, of=structure(ctypes.Union, mi=mouse, ki=keys))
    sent = []

    def send(count, data, size):
        assert size == ctypes.sizeof(record) and len(data) == count * size
        sent.extend(
            (r.type, r.of.ki.wVk, r.of.ki.wScan, r.of.ki.dwFlags)
            for r in (record * count).from_buffer_copy(data)
        )
        return count

    user32, automation = MagicMock(SendInput=send), MagicMock()
    user32.GetAsyncKeyState.side_effect = lambda key: -32768 * (key == 0x11)
    user32.PeekMessageW.side_effect = [1, 0]
    automation.GetFocusedControl().GetPattern.return_value = None
    monkeypatch.setattr(ctypes, "WinDLL", lambda name: user32, raising=False)
    keyboard = system("win32", "windows", uiautomation=automation, comtypes=SimpleNamespace(COMError=OSError))
    keyboard.write("\u200d")
    keyboard.press("shift+left")
    assert sent[:2] == [(1, 0, 0x200D, 4), (1, 0, 0x200D, 6)]
    assert [(key, flags) for _, key, _, flags in sent[2:]] == [(0x10, 0), (0x25, 1), (0x25, 3), (0x10, 2)]
    keyboard.watch(Hotkey.parse("ctrl+alt+f2"))
    assert user32.RegisterHotKey.call_args.args[2:] == (0x4003, 0x71) and keyboard.hotkey_presses() == 1
    assert keyboard.modifiers_held() and not keyboard.start_selecting()


def test_macos_is_sent_characters_and_its_hotkey_is_swallowed(system):
    quartz, services = MagicMock(kCGEventKeyDown=10), MagicMock()
    services.AXIsProcessTrusted.return_value = False
    with pytest.raises(HandaError, match="Accessibility"):
        system("darwin", "macos", Quartz=quartz, ApplicationServices=services)
    services.AXIsProcessTrusted.return_value = True
    keyboard = system("darwin", "macos", Quartz=quartz, ApplicationServices=services)
    keyboard.write("ර\u200d")
    assert [call.args[1:] for call in quartz.CGEventKeyboardSetUnicodeString.mock_calls][::2] == [
        (1, "ර"),
        (1, "\u200d"),
    ]
    assert {call.args[1] for call in quartz.CGEventSetFlags.mock_calls} == {0}
    keyboard.watch(Hotkey.parse("cmd+m"))
    sift = quartz.CGEventTapCreate.call_args.args[4]
    quartz.CGEventGetFlags = lambda event: 0x110000  # Command, and Caps Lock
    quartz.CGEventGetIntegerValueField = lambda code, field: code * (field is quartz.kCGKeyboardEventKeycode)
    assert [sift(None, 10, code, None) for code in (45, 46)] == [45, None] and keyboard.hotkey_presses() == 1
