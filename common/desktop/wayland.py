"""Typing on Wayland, which tells a program neither the focus nor the user's keys.

wtype gives the compositor a keymap of its own, but GNOME and KDE refuse that. There the text is pasted:
ydotool can press only the keys of the user's layout.
"""

import os
import shutil
import subprocess
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from ..errors import HandaError
from ..install_hints import install_hint
from .keyboard import Key, Keyboard, runs

_TIMEOUT_SECONDS = 20
_TEXT = "text/plain;charset=utf-8"
_PASSWORD = "x-kde-passwordManagerHint"
_SECONDS_TO_PASTE = 0.5
_WTYPE_KEYS = {"enter": "Return", "backspace": "BackSpace", "left": "Left", "right": "Right"}
_DIGIT_ROW = 12
"""wtype hands out key codes from 1, which is Escape, and 14 is Backspace. Chromium acts on those codes
whatever character they carry, so the first is left unused and a run stops before the fourteenth."""
_FIRST_CODE = ("-p", "VoidSymbol")  # releasing a key that is not down only uses up a code
_LAST_CODE = ("-p", "F35")  # GTK 3 finds no editing key on a keymap's last code
_EVDEV_CODES = {"shift": 42, "enter": 28, "backspace": 14, "left": 105, "right": 106, "insert": 110}


def _run(*command: str | bytes, data: bytes = b"", forks: bool = False) -> subprocess.CompletedProcess[bytes]:
    """A program that `forks` would hold a pipe open, so its output is not read."""
    output = subprocess.DEVNULL if forks else subprocess.PIPE
    try:
        return subprocess.run(
            command,
            input=data,
            stdout=output,
            stderr=output,
            timeout=_TIMEOUT_SECONDS,
            env=os.environ | {"LC_ALL": "C.UTF-8"},
        )
    except subprocess.TimeoutExpired as error:
        raise HandaError(f"{os.fsdecode(command[0])} did not answer") from error


def _check(done: subprocess.CompletedProcess[bytes]) -> None:
    if done.returncode:
        said = (done.stderr or done.stdout or b"").decode(errors="replace").strip()
        raise HandaError(f"{done.args[0]} failed: {' '.join(said.split()) or f'status {done.returncode}'}")


class _WaylandKeyboard(Keyboard):
    has_hotkeys = False

    def start_selecting(self) -> bool:
        if not shutil.which("wl-paste"):
            return False
        return not _run("wl-copy", "--primary", "--clear", forks=True).returncode

    def selection(self) -> str:
        return _run("wl-paste", "--primary", "--no-newline", "--type", "text").stdout.decode(errors="replace")


class WtypeKeyboard(_WaylandKeyboard):
    name = "Wayland, through wtype"

    def write(self, text: str) -> None:
        for run in runs(text, _DIGIT_ROW):
            _check(_run("wtype", *_FIRST_CODE, "--", run.encode()))

    def press(self, key: Key) -> None:
        *held, name = key.split("+")
        down, up = ([word for modifier in held for word in (flag, modifier)] for flag in ("-M", "-m"))
        _check(_run("wtype", *_FIRST_CODE, *down, "-k", _WTYPE_KEYS[name], *up, *_LAST_CODE))


@contextmanager
def _offering(text: str, *which: str) -> Iterator[None]:
    """Lend the clipboard, or with `--primary` the selection. wl-copy can give back only one format."""
    formats = _run("wl-paste", *which, "--list-types").stdout.decode(errors="replace").splitlines()
    plain = [name for name in formats if name.startswith(("image/png", "text/plain"))]
    # A password would come back without the mark that keeps it out of clipboard histories.
    kept = None if _PASSWORD in formats else _TEXT if _TEXT in formats else next(iter(plain + formats), None)
    data = _run("wl-paste", *which, "--no-newline", "--type", kept).stdout if kept else b""
    _check(_run("wl-copy", *which, "--type", _TEXT, data=text.encode(), forks=True))
    try:
        yield
    finally:
        _run("wl-copy", *which, *(("--type", kept) if kept else ("--clear",)), data=data, forks=True)


class PastingKeyboard(_WaylandKeyboard):
    name = "Wayland, by pasting with ydotool"

    def __init__(self) -> None:
        # Version 1 takes codes and ignores names. Version 0 takes names, and would type a code's digits.
        usage = _run("ydotool", "key", "--help")
        self._takes_names = b"<key sequence>" in usage.stdout + usage.stderr
        if not self._takes_names and b"<keycode>" not in usage.stdout + usage.stderr:
            raise HandaError("ydotool cannot press keys; start ydotoold, with the right to use /dev/uinput")

    def _strike(self, keys: str) -> None:
        codes = [_EVDEV_CODES[name] for name in keys.split("+")]
        events = [*(f"{code}:1" for code in codes), *(f"{code}:0" for code in reversed(codes))]
        _check(_run("ydotool", "key", *([keys] if self._takes_names else events)))

    def write(self, text: str) -> None:
        with ExitStack() as lent:
            lent.enter_context(_offering(text))
            lent.enter_context(_offering(text, "--primary"))  # which is what a terminal pastes
            self._strike("shift+insert")
            time.sleep(_SECONDS_TO_PASTE)

    def press(self, key: Key) -> None:
        self._strike(key)


def wayland_keyboard() -> Keyboard:
    """wtype's if the compositor allows it, or else the one that pastes."""
    refused = False
    if shutil.which("wtype"):
        trial = _run("wtype", *_FIRST_CODE)
        if not (refused := b"virtual keyboard" in trial.stderr):
            _check(trial)
            return WtypeKeyboard()
    if shutil.which("ydotool") and shutil.which("wl-copy"):
        return PastingKeyboard()
    pasting = f"ydotool and wl-clipboard ({install_hint('ydotool')})"
    if refused:
        raise HandaError(f"this Wayland desktop refuses wtype, so typing needs {pasting}")
    raise HandaError(
        f"typing on Wayland needs wtype ({install_hint('wtype')}), or on GNOME and KDE {pasting}"
    )
