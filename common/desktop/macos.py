"""Typing on macOS: Quartz events carry characters, and the Accessibility API reads the selection."""

import threading
import time
from queue import SimpleQueue
from typing import Any

import ApplicationServices
import Quartz

from ..errors import HandaError
from .keyboard import FUNCTION_KEYS, Hotkey, Key, Keyboard

_FLAGS = {"shift": 1 << 17, "ctrl": 1 << 18, "alt": 1 << 19, "super": 1 << 20}
_HELD = sum(_FLAGS.values())
_US_LAYOUT = "asdfhgzxcv bqweryt123465=97-80]ou[ip lj'k;\\,/nm"
"""In the order of the virtual key codes, which name places on the keyboard."""
_CODES = {
    **{letter: code for code, letter in enumerate(_US_LAYOUT) if letter.isalnum()},
    **dict(zip(FUNCTION_KEYS, (122, 120, 99, 118, 96, 97, 98, 100, 101, 109, 103, 111), strict=True)),
    **{"enter": 36, "space": 49, "backspace": 51, "left": 123, "right": 124},
}
_SECONDS_A_KEY = 0.004
"""The window server drops events that come in a flood."""
_PERMISSION = "allow your terminal in System Settings > Privacy & Security > Accessibility"


def _attribute(*names: str) -> Any:
    """Follow accessibility attributes from the system's own element. None if one is missing."""
    element = ApplicationServices.AXUIElementCreateSystemWide()
    for name in names:
        failure, element = ApplicationServices.AXUIElementCopyAttributeValue(element, name, None)
        if failure:
            return None
    return element


class MacKeyboard(Keyboard):
    name = "macOS, through Quartz"

    def __init__(self) -> None:
        if not ApplicationServices.AXIsProcessTrusted():
            raise HandaError(f"macOS does not let handa type; {_PERMISSION}")
        self._source = Quartz.CGEventSourceCreate(Quartz.kCGEventSourceStatePrivate)
        self._presses: SimpleQueue[None] = SimpleQueue()
        self._tap: Any = None

    def _strike(self, code: int, flags: int = 0, character: str = "") -> None:
        for down in (True, False):
            event = Quartz.CGEventCreateKeyboardEvent(self._source, code, down)
            Quartz.CGEventSetFlags(event, flags)  # and so no Caps Lock
            if character:
                units = len(character.encode("utf-16-le")) // 2
                Quartz.CGEventKeyboardSetUnicodeString(event, units, character)
            Quartz.CGEventPost(Quartz.kCGSessionEventTap, event)
        time.sleep(_SECONDS_A_KEY)

    def write(self, text: str) -> None:
        for character in text:
            self._strike(_CODES["space"] if character == " " else 0, 0, character)

    def press(self, key: Key) -> None:
        *held, name = key.split("+")
        self._strike(_CODES[name], sum(_FLAGS[modifier] for modifier in held))

    def start_selecting(self) -> bool:
        return _attribute("AXFocusedUIElement", "AXSelectedText") == ""

    def selection(self) -> str:
        return str(_attribute("AXFocusedUIElement", "AXSelectedText") or "")

    def focus(self) -> object:
        return _attribute("AXFocusedApplication", "AXFocusedWindow")

    def modifiers_held(self) -> bool:
        return bool(Quartz.CGEventSourceFlagsState(Quartz.kCGEventSourceStateHIDSystemState) & _HELD)

    def watch(self, hotkey: Hotkey) -> None:
        wanted = _CODES[hotkey.key], sum(_FLAGS[name] for name in hotkey.modifiers)

        def sift(_proxy: object, kind: int, event: Any, _context: object) -> Any:
            if kind != Quartz.kCGEventKeyDown:  # macOS has turned off a tap that was slow
                Quartz.CGEventTapEnable(tap, self._tap is tap)
                return event
            code = Quartz.CGEventGetIntegerValueField(event, Quartz.kCGKeyboardEventKeycode)
            if (code, Quartz.CGEventGetFlags(event) & _HELD) != wanted:
                return event
            if not Quartz.CGEventGetIntegerValueField(event, Quartz.kCGKeyboardEventAutorepeat):
                self._presses.put(None)
            return None

        def listen() -> None:
            source = Quartz.CFMachPortCreateRunLoopSource(None, tap, 0)
            Quartz.CFRunLoopAddSource(Quartz.CFRunLoopGetCurrent(), source, Quartz.kCFRunLoopCommonModes)
            Quartz.CFRunLoopRun()  # until the tap is invalidated

        place = Quartz.kCGSessionEventTap, Quartz.kCGHeadInsertEventTap, Quartz.kCGEventTapOptionDefault
        self._tap = tap = Quartz.CGEventTapCreate(*place, 1 << Quartz.kCGEventKeyDown, sift, None)
        if tap is None:
            raise HandaError(f"macOS does not give handa a hotkey; {_PERMISSION}")
        threading.Thread(target=listen, daemon=True).start()

    def hotkey_presses(self) -> int:
        return len([self._presses.get() for _ in range(self._presses.qsize())])

    def close(self) -> None:
        tap, self._tap = self._tap, None
        if tap is not None:
            Quartz.CFMachPortInvalidate(tap)
