"""What each desktop must offer for typing, and the hotkey's notation."""

import string
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from typing import Literal, Self

from ..errors import HandaError, warn

Key = Literal["enter", "shift+enter", "backspace", "shift+left", "right"]
"""The only keys that handa presses, besides characters."""

DEFAULT_HOTKEY = "ctrl+shift+space"
_MODIFIERS = ("ctrl", "alt", "shift", "super")
_OTHER_NAMES = {"control": "ctrl", "option": "alt", "cmd": "super", "command": "super", "win": "super"}
_WRITING_KEYS = ("space", *string.ascii_lowercase, *string.digits)
FUNCTION_KEYS = tuple(f"f{number}" for number in range(1, 13))
POLL_SECONDS = 0.01
_SECONDS_BEFORE_WARNING = 3


def runs(text: str, most: int) -> Iterator[str]:
    """The text in parts of at most `most` different characters, for a keymap with that many free keys."""
    start, seen = 0, set[str]()
    for place, character in enumerate(text):
        if character not in seen and len(seen) == most:
            yield text[start:place]
            start, seen = place, set()
        seen.add(character)
    yield text[start:]


@dataclass(frozen=True)
class Hotkey:
    """A letter, a digit, `space` or one of `FUNCTION_KEYS`, and the modifiers that are held with it."""

    modifiers: frozenset[str]
    key: str

    @classmethod
    def parse(cls, text: str) -> Self:
        """From a name such as `Ctrl+Shift+Space`."""
        *held, key = (_OTHER_NAMES.get(part, part) for part in "".join(text.lower().split()).split("+"))
        if not set(held) <= set(_MODIFIERS) or key not in (*_WRITING_KEYS, *FUNCTION_KEYS):
            raise HandaError(
                f"{text!r} is not a hotkey: join any of {', '.join(_MODIFIERS)} with + "
                "to a letter, a digit, space, or f1 to f12"
            )
        if key in _WRITING_KEYS and set(held) <= {"shift"}:
            raise HandaError(f"the hotkey {text} is needed for writing; add ctrl, alt or super to it")
        return cls(frozenset(held), key)

    def __str__(self) -> str:
        return "+".join([*(name for name in _MODIFIERS if name in self.modifiers), self.key])

    def taken(self) -> HandaError:
        """The error for when the desktop refuses it."""
        return HandaError(f"another program has the hotkey {self}; choose one with --hotkey")


class Activity(IntEnum):
    """The last thing that the user did with their own keyboard or mouse."""

    NONE = 0
    WRITING = 1
    """A character, after which a word needs a space."""
    FRESH_START = 2
    """A click, Enter, Tab or a space, after which it needs none."""
    OTHER_KEY = 3
    """Such as an arrow, or a shortcut."""


class Keyboard(ABC):
    """A desktop's virtual keyboard. Use it from one thread. The defaults suit one that tells nothing."""

    name: str
    """The desktop, and the means of typing."""
    has_hotkeys = True

    @abstractmethod
    def write(self, text: str) -> None:
        """Type printable characters, whatever the layout."""

    @abstractmethod
    def press(self, key: Key) -> None:
        """Press and release."""

    @abstractmethod
    def selection(self) -> str:
        """The text that is selected, or nothing if the window does not tell."""

    def start_selecting(self) -> bool:
        """Forget any earlier selection. False if Shift+Left is known not to select in the focused window."""
        return True

    def focus(self) -> object:
        """A value that stays equal for as long as the same window has the focus."""
        return None

    def activity(self) -> Activity:
        """Since the last call."""
        return Activity.NONE

    def modifiers_held(self) -> bool:
        """Whether a key is down that would make a shortcut of what is typed."""
        return False

    def wait_for_release(self) -> None:
        """Return once no such key is down."""
        due: float | None = time.monotonic() + _SECONDS_BEFORE_WARNING
        while self.modifiers_held():
            if due and time.monotonic() > due:
                warn("typing waits until Ctrl, Alt, Shift and Super are let go")
                due = None
            time.sleep(POLL_SECONDS)

    def watch(self, hotkey: Hotkey) -> None:
        """Keep the hotkey from other programs, and count its presses."""
        raise HandaError("this desktop gives no hotkey; make a shortcut for `handa dictate --toggle`")

    def hotkey_presses(self) -> int:
        """Since the last call."""
        return 0

    def close(self) -> None:  # noqa: B027
        """Give up the hotkey and the connection."""
