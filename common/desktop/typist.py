"""Typing pieces of running text into the focused window, and taking them back."""

import re
import time
import unicodedata
from typing import Literal, get_args

from ..errors import HandaError, warn
from .keyboard import POLL_SECONDS, Activity, Keyboard

LineBreak = Literal["space", "enter", "shift+enter"]

_LINE_END = re.compile("\r\n|[\r\v\f\x85\u2028\u2029]")
_NOT_TEXT = ("Cc", "Cs", "Co")
"""Control characters are keys, and macOS has its function keys in the private use area."""
_CLOSING = ".,;:!?…)]}’”»\n"
_OPENING = "([{‘“«\n"
_SECONDS_TO_SELECT = 2


def _printable(text: str) -> str:
    """With single spaces and line feeds, and no space beside a line feed or at an end."""
    text = re.sub(r"[^\S\n]", " ", _LINE_END.sub("\n", text))
    if keys := {c for c in text if c != "\n" and unicodedata.category(c) in _NOT_TEXT}:
        warn(f"left out {', '.join(f'U+{ord(c):04X}' for c in sorted(keys))}, which could act as a key")
    lines = "".join(c for c in text if c not in keys).split("\n")
    return "\n".join(" ".join(line.split()) for line in lines)


class Typist:
    """Remembers what it has typed, until the focus moves or the user types or clicks.

    Enter sends a message or runs a command in many windows, so a line break is a space unless `line_break`
    names a key.
    """

    def __init__(self, keyboard: Keyboard, line_break: LineBreak = "space") -> None:
        if line_break not in get_args(LineBreak):
            raise HandaError(f"a line break is one of {', '.join(get_args(LineBreak))}, not {line_break!r}")
        self._keyboard, self._line_break = keyboard, line_break
        self._focus: object = None
        self._pieces: list[str] = []
        self._follows_text = False
        """Whether the first of the pieces needs a space before it."""

    def _needs_space(self) -> bool:
        return self._pieces[-1][-1] not in _OPENING if self._pieces else self._follows_text

    def _catch_up(self) -> None:
        self._keyboard.wait_for_release()
        focus, activity = self._keyboard.focus(), self._keyboard.activity()
        if focus != self._focus or activity:
            goes_on = activity is Activity.OTHER_KEY and focus == self._focus and self._needs_space()
            self._follows_text = goes_on or activity is Activity.WRITING
            self._focus, self._pieces = focus, []

    def type(self, text: str) -> None:
        """Type a piece, after a space if it needs one."""
        text = _printable(text)
        if "\n" in text and self._line_break == "space":
            warn("a line break was not typed, since Enter may send a message; see --line-break")
            text = " ".join(text.split())
        if not text:
            return
        self._catch_up()
        if self._needs_space() and text[0] not in _CLOSING:
            text = f" {text}"
        for part in filter(None, re.split("(\n)", text)):
            self._keyboard.wait_for_release()
            if part != "\n":
                self._keyboard.write(part)
            elif self._line_break != "space":
                self._keyboard.press(self._line_break)
        self._pieces.append(text)

    def _extend_selection(self, selected: str) -> str:
        """What is selected after one more Shift+Left, or nothing if that made no difference."""
        self._keyboard.wait_for_release()
        self._keyboard.press("shift+left")
        due = time.monotonic() + _SECONDS_TO_SELECT
        while time.monotonic() < due:
            # A web page's editor keeps some spaces as no-break ones.
            found = _LINE_END.sub("\n", self._keyboard.selection()).replace("\xa0", " ")
            if found and found != selected:
                return found
            time.sleep(POLL_SECONDS)
        return ""

    def _remove_last(self) -> str | None:
        """None if it was removed, or else why not.

        No count of Backspaces is right everywhere: one removes a code point in Chromium, but only a part
        of a two-part vowel sign in GTK. So the text is selected, and deleted once the selection equals it.
        """
        self._catch_up()
        if not self._pieces:
            return "nothing has been dictated since the focus moved, or since you typed or clicked"
        if not self._keyboard.start_selecting():
            return "text cannot be selected in this window"
        piece, selected = self._pieces[-1], ""
        while selected != piece:
            selected = self._extend_selection(selected)
            self._catch_up()
            if not self._pieces:
                return "the focus moved, or you typed or clicked"
            if not selected or not piece.endswith(selected):
                self._keyboard.press("right")  # or the next piece would replace the selection
                self._follows_text, self._pieces = self._needs_space(), []
                return "the window does not show it just before the caret"
        self._keyboard.press("backspace")
        self._pieces.pop()
        return None

    def take_back(self) -> bool:
        """Delete the last piece that is still there. If it cannot be found, warn and delete nothing."""
        if reason := self._remove_last():
            warn(f"nothing was taken back: {reason}")
        return not reason
