"""Dictating into whichever window has the focus."""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from typing import Self

import numpy as np

from ...common.desktop.detection import open_keyboard
from ...common.desktop.keyboard import DEFAULT_HOTKEY, Hotkey
from ...common.desktop.remote import remote_presses
from ...common.desktop.typist import LineBreak, Typist
from ...common.errors import HandaError, warn
from ...corpus.audio import microphone
from .punctuation import takes_back, written
from .recogniser import Recogniser
from .results import Phrase

_SECONDS_BETWEEN_LOOKS = 0.05
_SECONDS_TO_LET_GO = 0.4
"""Of the shortcut that paused the dictation. Wayland does not say whether its keys are still down."""


class WindowDictation:
    """Types each finished utterance into the focused window. Use it in a `with` block, from one thread.

    It fails at once if the desktop cannot be typed into, so make it before the `Recogniser`. `hotkey` pauses
    and resumes it, as `toggle_dictation` does: by default ctrl+shift+space where that is to be had, and
    "none" for no hotkey. `on_toggle` is told whether it now listens. `line_break` is "space", "enter" or
    "shift+enter". `style` is passed to `written`.
    """

    def __init__(
        self,
        *,
        hotkey: str | None = None,
        paused: bool = False,
        line_break: LineBreak = "space",
        on_toggle: Callable[[bool], object] | None = None,
        **style: bool,
    ) -> None:
        self._listening, self._on_toggle, self._style = not paused, on_toggle, style
        self._stopped = False
        self.hotkey: str | None = None
        """The one that is in force, if any."""
        wanted = None if hotkey == "none" else Hotkey.parse(DEFAULT_HOTKEY if hotkey is None else hotkey)
        with ExitStack() as stack:
            self._keyboard = open_keyboard()
            stack.callback(self._keyboard.close)
            self._typist = Typist(self._keyboard, line_break)
            self._remote_presses = stack.enter_context(remote_presses())
            if wanted and (hotkey or self._keyboard.has_hotkeys):
                self._watch(wanted, required=bool(hotkey))
            self._resources = stack.pop_all()

    def _watch(self, hotkey: Hotkey, required: bool) -> None:
        try:
            self._keyboard.watch(hotkey)
            self.hotkey = str(hotkey)
        except HandaError as error:
            if required:
                raise
            warn(str(error))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._resources.close()

    def listening(self) -> bool:
        """False while it is paused, and once it is stopped."""
        if (self._keyboard.hotkey_presses() + self._remote_presses()) % 2:
            self._listening = not self._listening
            if self._on_toggle:
                self._on_toggle(self._listening)
        return self._listening and not self._stopped

    def stop(self) -> None:
        """End `run`, from any thread or a signal handler. The utterance under way is given, but not typed."""
        self._stopped = True

    def enter(self, heard: Phrase) -> Phrase:
        """Type a final phrase, or obey it if it is the command to take the last one back.

        Returns it as it is written, which for the command is with no words.
        """
        acts = heard.final and not self._stopped
        if heard.final and takes_back(heard):
            if acts:
                self._typist.take_back()
            return Phrase(())
        phrase = written(heard, **self._style)
        if acts:
            self._typist.type(phrase.text)
        return phrase

    def run(
        self,
        recogniser: Recogniser,
        audio: Iterable[np.ndarray] | None = None,
        *,
        device: str | None = None,
        live: bool = False,
    ) -> Iterator[Phrase]:
        """`enter` and yield each phrase, until the audio ends or `stop` is called.

        It listens to the microphone `device`, which is closed during a pause, or else to `audio`, in blocks
        as for `Recogniser.listen`. During a pause those wait, or are thrown away if they are `live`.
        """
        given, ended = None if audio is None else iter(audio), False

        def until_paused() -> Iterator[np.ndarray]:
            nonlocal ended
            for block in given or microphone.listen(recogniser.rate, device):
                yield block
                if not self.listening():
                    break
            else:
                ended = True
            if not (ended or self._stopped):
                time.sleep(_SECONDS_TO_LET_GO)

        while not (ended or self._stopped):
            if self.listening():
                yield from map(self.enter, recogniser.listen(until_paused()))
            elif given and live:
                ended = next(given, None) is None
            else:
                time.sleep(_SECONDS_BETWEEN_LOOKS)
