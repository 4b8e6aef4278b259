"""Typing on Windows: `SendInput` carries characters, not keys, and UI Automation reads the selection."""

import ctypes
import struct
from collections.abc import Sequence
from contextlib import suppress
from ctypes import wintypes
from typing import Any

import comtypes
import uiautomation

from ..errors import HandaError
from .keyboard import FUNCTION_KEYS, Hotkey, Key, Keyboard

_EXTENDED, _KEY_UP, _UNICODE = 1, 2, 4
_KEYS = {
    "shift": (0x10, 0x2A, 0),
    "enter": (0x0D, 0x1C, 0),
    "backspace": (0x08, 0x0E, 0),
    "left": (0x25, 0x4B, _EXTENDED),  # or it would be the keypad's, which cancels Shift under Num Lock
    "right": (0x27, 0x4D, _EXTENDED),
}
"""Virtual key, scan code and flags."""
_HELD = (0x10, 0x11, 0x12, 0x5B, 0x5C)  # Shift, Ctrl, Alt and both Windows keys
_MODIFIERS = {"alt": 1, "ctrl": 2, "shift": 4, "super": 8}
_NAMED_KEYS = {"space": 0x20, **{name: 0x70 + place for place, name in enumerate(FUNCTION_KEYS)}}
_NO_REPEAT, _WM_HOTKEY, _PM_REMOVE, _HOTKEY_ID = 0x4000, 0x0312, 1, 1
_INPUT_KEYBOARD = 1
_INPUT = struct.Struct("@I0PHHIIP8x")
"""`INPUT` holding a `KEYBDINPUT`, padded to the size of the union's largest member."""


class WindowsKeyboard(Keyboard):
    name = "Windows, through SendInput"

    def __init__(self) -> None:
        self._user32: Any = vars(ctypes)["WinDLL"]("user32")

    def _send(self, events: Sequence[tuple[int, int, int]]) -> None:
        """One call, into which none of the user's own keys can fall."""
        inputs = b"".join(_INPUT.pack(_INPUT_KEYBOARD, *event, 0, 0) for event in events)
        if self._user32.SendInput(len(events), inputs, _INPUT.size) != len(events):
            raise HandaError("Windows refused the keys; the screen may be locked")

    def write(self, text: str) -> None:
        units = [unit for (unit,) in struct.iter_unpack("<H", text.encode("utf-16-le"))]
        self._send([(0, unit, _UNICODE | up) for unit in units for up in (0, _KEY_UP)])

    def press(self, key: Key) -> None:
        down = [_KEYS[name] for name in key.split("+")]
        self._send([*down, *((virtual, scan, flags | _KEY_UP) for virtual, scan, flags in reversed(down))])

    def _selected(self) -> str | None:
        with suppress(comtypes.COMError):
            control = uiautomation.GetFocusedControl()
            if pattern := control and control.GetPattern(uiautomation.PatternId.TextPattern):
                return "".join(part.GetText(-1) or "" for part in pattern.GetSelection())
        return None

    def start_selecting(self) -> bool:
        return self._selected() == ""

    def selection(self) -> str:
        return self._selected() or ""

    def focus(self) -> object:
        return self._user32.GetForegroundWindow()

    def modifiers_held(self) -> bool:
        return any(self._user32.GetAsyncKeyState(key) & 0x8000 for key in _HELD)

    def watch(self, hotkey: Hotkey) -> None:
        modifiers = sum(_MODIFIERS[name] for name in hotkey.modifiers) | _NO_REPEAT
        key = _NAMED_KEYS.get(hotkey.key) or ord(hotkey.key.upper())
        if not self._user32.RegisterHotKey(None, _HOTKEY_ID, modifiers, key):
            raise hotkey.taken()

    def hotkey_presses(self) -> int:
        message, presses = wintypes.MSG(), 0
        while self._user32.PeekMessageW(ctypes.byref(message), None, _WM_HOTKEY, _WM_HOTKEY, _PM_REMOVE):
            presses += 1
        return presses

    def close(self) -> None:
        self._user32.UnregisterHotKey(None, _HOTKEY_ID)
