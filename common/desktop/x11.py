"""Typing on X11, through the XTEST extension.

X sends key codes, so a character is first bound to a spare one. A window looks a code up only when it comes
to the event, and xdotool and pynput may have bound the code anew by then, which loses or changes letters.
Here a code keeps its character until the window has answered a ping that was sent after the keys.
"""

import os
import re
import struct
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from itertools import count
from typing import Any

from Xlib import XK, X, error
from Xlib.display import Display
from Xlib.ext import ge, xinput
from Xlib.protocol.event import ClientMessage, MappingNotify

from ..errors import HandaError, warn
from .keyboard import Activity, Hotkey, Key, Keyboard, runs

_MASKS = {"shift": X.ShiftMask, "ctrl": X.ControlMask, "alt": X.Mod1Mask, "super": X.Mod4Mask}
_HELD = sum(_MASKS.values()) | X.Mod5Mask  # AltGr
_LOCKS = (0, X.LockMask, X.Mod2Mask, X.LockMask | X.Mod2Mask)  # Caps Lock and Num Lock
_KEYSYMS = {
    "shift": XK.XK_Shift_L,
    "enter": XK.XK_Return,
    "backspace": XK.XK_BackSpace,
    "left": XK.XK_Left,
    "right": XK.XK_Right,
}
_SEPARATORS = (XK.XK_space, XK.XK_Return, XK.XK_KP_Enter, XK.XK_Tab)
_SHORTCUT_KEYS = range(XK.XK_Control_L, XK.XK_Hyper_R + 1)  # Ctrl, Alt, Super and their kin, but not Shift
_FUNCTION_KEYSYMS = range(0xFE00, 0x10000)
_UNICODE_KEYSYMS = 0x01000000
_WHEEL = range(4, 8)
_TERMINAL = re.compile(
    "term|konsole|console|kitty|alacritty|rxvt|tilix|ghostty|ptyxis|guake|yakuake|tilda|sakura|kgx|^st(-|$)",
    re.IGNORECASE,
)
"""Window classes. There, Shift+Left writes a stray letter or changes the tab."""
_SECONDS_TO_ANSWER = 10
_SECONDS_WITHOUT_PING = 0.25
_SECONDS_FOR_INPUT_METHOD = 0.02
"""An input method is another process, and may look the code up after the window has."""


def _keysym(character: str) -> int:
    return ord(character) + (_UNICODE_KEYSYMS if ord(character) > 0xFF else 0)


@contextmanager
def _connected() -> Iterator[None]:
    try:
        yield
    except error.ConnectionClosedError as cause:
        raise HandaError("the connection to the X display was lost") from cause


class X11Keyboard(Keyboard):
    def __init__(self) -> None:
        address = os.environ["DISPLAY"]
        try:
            with redirect_stdout(sys.stderr):  # python-xlib prints its warnings
                self._display = Display(address)
        except (error.DisplayError, error.ConnectionClosedError, OSError, OverflowError) as cause:
            raise HandaError(f"the X display {address} cannot be opened; check DISPLAY") from cause
        for extension in ("XTEST", xinput.extname):
            if not self._display.has_extension(extension):
                self._display.close()
                raise HandaError(f"the X display {address} lacks {extension}, which typing needs")
        self.name = f"X11, display {address}"
        self._display.set_error_handler(lambda *_: None)  # a window may close at any moment
        self._atom, self._root = self._display.get_atom, self._display.screen().root
        self._mailbox = self._root.create_window(0, 0, 1, 1, 0, 0, X.InputOnly)
        # A ping is answered to the root: by Qt under the first mask, and by the others under the second.
        self._root.change_attributes(event_mask=X.StructureNotifyMask | X.SubstructureNotifyMask)
        self._display.xinput_query_version()
        presses = xinput.RawKeyPressMask | xinput.RawButtonPressMask
        self._root.xinput_select_events([(xinput.AllMasterDevices, presses)])
        self._modifier_codes = {code for codes in self._display.get_modifier_mapping() for code in codes}
        self._activities: deque[Activity] = deque(maxlen=2)  # the last may prove to be the hotkey
        self._in_shortcut = False
        self._own_codes: list[int] = []
        self._pings = count(1)
        self._silent = X.NONE  # the last window that left a ping unanswered
        self._hotkey_code, self._hotkey_presses, self._hotkey_released = 0, 0, -1

    def _note_key(self, code: int) -> None:
        """A raw event has no modifier state, so a shortcut is known by the key before it."""
        keysym = self._display.keycode_to_keysym(code, 0)
        if code in self._modifier_codes:
            self._in_shortcut |= keysym in _SHORTCUT_KEYS
            return
        if self._in_shortcut or (keysym in _FUNCTION_KEYSYMS and keysym not in _SEPARATORS):
            self._activities.append(Activity.OTHER_KEY)
        else:
            self._activities.append(Activity.FRESH_START if keysym in _SEPARATORS else Activity.WRITING)
        self._in_shortcut = False

    def _note(self, event: Any) -> None:
        if event.type == ge.GenericEventCode:
            code = struct.unpack_from("=HII", event.data)[2]  # after the device and the time
            if event.evtype == xinput.RawButtonPress:
                self._activities += [Activity.FRESH_START] * (code not in _WHEEL)
            elif code in self._own_codes:
                self._own_codes.remove(code)
            else:
                self._note_key(code)
        elif event.type == X.KeyRelease and event.detail == self._hotkey_code:
            self._hotkey_released = event.time
        # A key that repeats is released and pressed at the same time.
        elif (
            event.type == X.KeyPress
            and event.detail == self._hotkey_code
            and event.time != self._hotkey_released
        ):
            self._hotkey_presses += 1
            if self._activities:
                self._activities.pop()  # its raw event, which came just before

    def _events(self) -> list[Any]:
        """All that have happened until now."""
        with _connected():
            self._display.sync()
            events = [self._display.next_event() for _ in range(self._display.pending_events())]
        for event in events:
            self._note(event)
        self._own_codes.clear()
        return events

    def _await(self, wanted: Callable[[Any], bool]) -> Any:
        due = time.monotonic() + _SECONDS_TO_ANSWER
        while not (found := next(filter(wanted, self._events()), None)) and time.monotonic() < due:
            time.sleep(0.002)
        return found

    def _focused(self) -> list[Any]:
        """The window that keys go to, and its ancestors below the root."""
        window, line = self._display.get_input_focus().focus, []
        with suppress(error.XError):
            if window in (X.PointerRoot, self._root):  # no window manager: keys follow the pointer
                window = self._root
                while child := window.query_pointer().child:
                    window = child
            while window and window != self._root:
                line.append(window)
                window = window.query_tree().parent
        return line

    def _client(self) -> Any:
        """The focused program's top-level window."""
        with suppress(error.XError):
            return next((window for window in self._focused() if window.get_wm_class()), None)

    def _wait_until_read(self, window: Any) -> None:
        protocols, ping, number = self._atom("WM_PROTOCOLS"), self._atom("_NET_WM_PING"), next(self._pings)
        with suppress(error.XError):
            if window and window.id != self._silent and ping in window.get_wm_protocols():
                fields = [ping, number, window.id, 0, 0]
                window.send_event(ClientMessage(window=window, client_type=protocols, data=(32, fields)))
                if not self._await(lambda e: e.type == X.ClientMessage and list(e.data[1][:2]) == fields[:2]):
                    self._silent = window.id
                    warn("the window does not answer, so letters may be lost")
                time.sleep(_SECONDS_FOR_INPUT_METHOD)
                return
        time.sleep(_SECONDS_WITHOUT_PING)

    def _strike(self, *codes: int) -> None:
        self._own_codes += codes
        for code in codes:
            self._display.xtest_fake_input(X.KeyPress, code)
        for code in reversed(codes):
            self._display.xtest_fake_input(X.KeyRelease, code)
        self._events()

    def _bind(self, code: int, keysym: int) -> None:
        self._display.change_keyboard_mapping(code, [(keysym, keysym)])

    def _spare_codes(self) -> list[int]:
        # Code 8 is the kernel's KEY_RESERVED, which no real key has.
        first, last = max(self._display.display.info.min_keycode, 9), self._display.display.info.max_keycode
        keysyms = self._display.get_keyboard_mapping(first, last - first + 1)
        free = [code for code, bound in enumerate(keysyms, first) if not any(bound)]
        if len(spare := [code for code in free if code not in self._modifier_codes]) > 1:
            return spare
        raise HandaError(
            "the keyboard layout has too few spare key codes to type with; `setxkbmap` resets it"
        )

    def _write_run(self, run: str, spare: list[int]) -> None:
        codes = dict(zip(dict.fromkeys(run), spare, strict=False))
        for character, code in codes.items():
            self._bind(code, _keysym(character))
        if window := self._client():
            # X tells Chromium only of a new keyboard, not of a changed one, so it would keep its old keymap.
            span = {"first_keycode": spare[0], "count": spare[-1] - spare[0] + 1}
            window.send_event(MappingNotify(request=X.MappingKeyboard, **span))
        for character in run:
            self.wait_for_release()
            self._strike(codes[character])
        self._wait_until_read(window)

    def _toggle_caps_lock(self, code: int) -> None:
        self._bind(code, XK.XK_Caps_Lock)  # the layout may have put the real key to another use
        self._strike(code)

    def write(self, text: str) -> None:
        with _connected():
            *spare, caps_lock = self._spare_codes()  # never a character's, or a slow window would type it
            capitals = text != text.upper() and self._root.query_pointer().mask & X.LockMask
            try:
                if capitals:
                    self._toggle_caps_lock(caps_lock)
                for run in runs(text, len(spare)):
                    self._write_run(run, spare)
            finally:
                if capitals:
                    self._toggle_caps_lock(caps_lock)
                    self._bind(caps_lock, X.NoSymbol)
                for code in spare[: len(set(text))]:
                    self._bind(code, X.NoSymbol)
                self._events()

    def press(self, key: Key) -> None:
        with _connected():
            self._strike(*(self._display.keysym_to_keycode(_KEYSYMS[name]) for name in key.split("+")))

    def start_selecting(self) -> bool:
        with _connected(), suppress(error.XError):
            if not (window := self._client()) or any(map(_TERMINAL.search, window.get_wm_class() or ())):
                return False
            nobody = self._display.create_resource_object("window", X.NONE)
            nobody.set_selection_owner(self._atom("PRIMARY"), X.CurrentTime)
            return True
        return False

    def selection(self) -> str:
        primary, text = self._atom("PRIMARY"), self._atom("UTF8_STRING")
        with _connected():
            if self._display.get_selection_owner(primary) == X.NONE:
                return ""
            self._mailbox.convert_selection(primary, text, primary, X.CurrentTime)
            answer = self._await(lambda event: event.type == X.SelectionNotify)
            found = answer and answer.property and self._mailbox.get_full_property(primary, text)
            return found.value.decode(errors="replace") if found and found.property_type == text else ""

    def focus(self) -> object:
        with _connected():
            return getattr(self._client(), "id", None)

    def activity(self) -> Activity:
        self._events()
        activity = self._activities.pop() if self._activities else Activity.NONE
        self._activities.clear()
        return activity

    def modifiers_held(self) -> bool:
        with _connected():
            # For as long as the hotkey's own key is down, every key goes to handa.
            byte, bit = divmod(self._hotkey_code, 8)
            return bool(
                self._root.query_pointer().mask & _HELD or self._display.query_keymap()[byte] >> bit & 1
            )

    def watch(self, hotkey: Hotkey) -> None:
        name = hotkey.key.upper() if hotkey.key[1:].isdigit() else hotkey.key
        if not (code := self._display.keysym_to_keycode(XK.string_to_keysym(name))):
            raise HandaError(f"the keyboard layout has no key {hotkey.key}; choose another with --hotkey")
        mask, refusal = sum(_MASKS[name] for name in hotkey.modifiers), error.CatchError(error.BadAccess)
        for locks in _LOCKS:
            self._root.grab_key(code, mask | locks, False, X.GrabModeAsync, X.GrabModeAsync, onerror=refusal)
        self._display.sync()
        if refusal.get_error():
            self._root.ungrab_key(code, X.AnyModifier)
            raise hotkey.taken()
        self._hotkey_code = code

    def hotkey_presses(self) -> int:
        self._events()
        presses, self._hotkey_presses = self._hotkey_presses, 0
        return presses

    def close(self) -> None:
        with suppress(error.ConnectionClosedError):
            self._display.close()
