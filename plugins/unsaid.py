"""Telling the user, once, what had to be left out of a text."""

import unicodedata
from collections import Counter
from collections.abc import Iterable
from itertools import islice

from ..common.errors import warn
from .language import Language
from .registry import languages

_SHOWN, _WIDTH, _MOST_KEPT = 8, 30, 100_000


def _advice(tokens: list[str], language: Language) -> str:
    """Which other plugins read the script that most of the letters are in."""
    scripts = Counter(unicodedata.name(c, "?").split()[0] for token in tokens for c in token if c.isalpha())
    del scripts[language.script]
    if not scripts:
        return ""
    script = scripts.most_common(1)[0][0]
    others = [f"--lang {other.code} ({other.name})" for other in languages() if other.reads(script)]
    return f". For text in {script.title()} letters use {' or '.join(others)}" if others else ""


class Unsaid:
    """Reads words out of text, and remembers the tokens that have no pronunciation."""

    def __init__(self, language: Language, fate: str = "left out") -> None:
        self._language, self._fate = language, fate
        self._tokens: dict[str, None] = {}
        self._characters = self._lost = 0

    def words(self, line: str) -> list[str]:
        self.note(line)
        return self._language.spoken_words(line)

    def note(self, line: str) -> None:
        self.keep(len(line), self._language.unsaid(line))

    def keep(self, characters: int, unsaid: Iterable[str]) -> None:
        """Note the `unsaid` tokens of a text of this length."""
        self._characters += characters
        for token in unsaid:
            self._lost += len(token)
            if len(self._tokens) < _MOST_KEPT:
                self._tokens[token[:_WIDTH]] = None

    def report(self) -> None:
        if count := len(self._tokens):
            shown = " ".join(islice(self._tokens, _SHOWN))
            least = "at least " if count == _MOST_KEPT else ""
            more = f" and {least}{count - _SHOWN} more" if count > _SHOWN else ""
            foreign = self._lost > self._characters / 5  # a few foreign names do not make a foreign text
            advice = _advice(list(self._tokens), self._language) if foreign else ""
            warn(f"{self._fate} what cannot be said as {self._language.name}: {shown}{more}{advice}")
            self._tokens.clear()
