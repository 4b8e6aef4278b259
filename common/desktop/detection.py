"""Choosing the keyboard for the desktop that handa runs on."""

import os
import sys

from ..errors import HandaError
from .keyboard import Keyboard


def open_keyboard() -> Keyboard:
    """The error says what is missing, and how to get it."""
    try:
        if sys.platform == "win32":
            from .windows import WindowsKeyboard

            return WindowsKeyboard()
        if sys.platform == "darwin":
            from .macos import MacKeyboard

            return MacKeyboard()
        if os.environ.get("WAYLAND_DISPLAY"):  # DISPLAY is then Xwayland, which reaches only some windows
            from .wayland import wayland_keyboard

            return wayland_keyboard()
        if os.environ.get("DISPLAY"):
            from .x11 import X11Keyboard

            return X11Keyboard()
    except ImportError as error:
        raise HandaError(f"typing needs a package that is missing ({error}); install handa again") from error
    raise HandaError("there is no desktop to type into: neither DISPLAY nor WAYLAND_DISPLAY is set")
