"""Homographs, each with a decision list: the first cue that fits the words beside it gives its sense.

`plugins/sinhala/data/homographs.txt` is such a table, and describes the format.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from ...common.errors import HandaError
from ...corpus.documents.reading import read_lines
from ...lexicons.phones import Phones
from ..pauses import PAUSE
from .memo import Memo

_WRITTEN_PAUSE = "."
_NEIGHBOUR = re.compile(r"\*?[^*]*|[^*]+\*").fullmatch


def _fits(pattern: str, word: str) -> bool:
    if pattern.startswith("*"):
        return word != PAUSE and word.endswith(pattern[1:])
    return word.startswith(pattern[:-1]) if pattern.endswith("*") else word == pattern


@dataclass(frozen=True)
class Cue:
    """Neighbours that give a sense. Each is a spelling key, `PAUSE`, or a pattern with `*` at one end."""

    sense: str
    before: Sequence[str]
    """Any one of them must come before the word. With none, anything may; and likewise `after`."""
    after: Sequence[str]

    def written(self, before: str, after: str) -> str:
        """The part of the cue that fits these neighbours, as its table has it."""
        left, right = (
            [pattern or _WRITTEN_PAUSE for pattern in patterns if _fits(pattern, word)][:1]
            for patterns, word in ((self.before, before), (self.after, after))
        )
        return " ".join([*left, "_", *right])


class _Side:
    """One side of each of a homograph's cues, indexed so that a neighbour is tried against few patterns."""

    def __init__(self, sides: Sequence[Sequence[str]]) -> None:
        self._always = sum(1 << number for number, patterns in enumerate(sides) if not patterns)
        self._any_word = 0
        self._whole: dict[str, int] = {}
        self._by_first: dict[str, list[tuple[str, int]]] = {}
        self._by_last: dict[str, list[tuple[str, int]]] = {}
        for number, patterns in enumerate(sides):
            for pattern in patterns:
                if pattern == "*":
                    self._any_word |= 1 << number
                elif pattern.endswith("*"):
                    self._by_first.setdefault(pattern[0], []).append((pattern[:-1], 1 << number))
                elif pattern.startswith("*"):
                    self._by_last.setdefault(pattern[-1], []).append((pattern[1:], 1 << number))
                else:
                    self._whole[pattern] = self._whole.get(pattern, 0) | 1 << number

    def fitting(self, word: str) -> int:
        """A bit for each cue that allows this neighbour. The lowest is the first cue's."""
        found = self._always | self._whole.get(word, 0)
        if word != PAUSE:
            found |= self._any_word
            for beginning, bit in self._by_first.get(word[0], ()):
                if word.startswith(beginning):
                    found |= bit
            for ending, bit in self._by_last.get(word[-1], ()):
                if word.endswith(ending):
                    found |= bit
        return found


@dataclass(frozen=True)
class Homograph:
    """A spelling's pronunciations by sense, and the cues that choose among them, in order."""

    senses: dict[str, Phones] = field(default_factory=dict)
    cues: list[Cue] = field(default_factory=list)

    @cached_property
    def _sides(self) -> tuple[Memo[int], Memo[int]]:
        left, right = _Side([cue.before for cue in self.cues]), _Side([cue.after for cue in self.cues])
        return Memo(left.fitting), Memo(right.fitting)

    def cue(self, before: str, after: str) -> Cue | None:
        """The first that fits these neighbours, each a spelling key or `PAUSE`."""
        left, right = self._sides
        fitting = left[before] & right[after]
        return self.cues[(fitting & -fitting).bit_length() - 1] if fitting else None


def _rows(path: Path) -> Iterator[tuple[int, str]]:
    """Each row with its indented lines joined to it, and the number of its first line."""
    start, row = 0, ""
    for number, line in enumerate(read_lines(path), 1):
        if line.lstrip().startswith("#"):
            continue
        if row and line[:1].isspace():
            row += line
            continue
        if row.strip():
            yield start, row
        start, row = number, line
    if row.strip():
        yield start, row


def _neighbours(written: str, sets: Mapping[str, Sequence[str]]) -> list[str]:
    found: list[str] = []
    for item in written.split():
        if item.isascii() and item.isupper():
            if item not in sets:
                raise HandaError(f"no set above is called {item}")
            found += sets[item]
        elif "*" in item and not _NEIGHBOUR(item):
            raise HandaError(f"{item} may have * at one end only")
        else:
            found.append(PAUSE if item == _WRITTEN_PAUSE else item)
    return found


def _cue(sense: str, written: str, homograph: Homograph, sets: Mapping[str, Sequence[str]]) -> Cue:
    if sense not in homograph.senses:
        raise HandaError(f"the word has no sense called {sense}")
    if len(sides := re.split(r"(?<!\S)_(?!\S)", written)) != 2 or written.strip() == "_":
        raise HandaError("a cue needs one _ for the word itself, and a neighbour")
    return Cue(sense, *(_neighbours(side, sets) for side in sides))


def read_homographs(
    path: Path, spelling_key: Callable[[str], str], read_phones: Callable[[Sequence[str]], Phones]
) -> dict[str, Homograph]:
    """A table's entries by spelling key. `spelling_key` is given whole rows."""
    homographs: dict[str, Homograph] = {}
    sets: dict[str, list[str]] = {}
    entry = None
    for number, row in _rows(path):
        head, colon, rest = spelling_key(row).partition(":")
        kind, _, name = (head := head.strip()).partition(" ")
        try:
            if not colon or not rest.strip():
                raise HandaError("a row needs a colon, and something after it")
            if kind == "set":
                sets[name] = _neighbours(rest, sets)
            elif kind == "word":
                if repeated := homographs.keys() & rest.split():
                    raise HandaError(f"{min(repeated)} has an entry already")
                homographs |= dict.fromkeys(rest.split(), entry := Homograph())
            elif entry is None:
                raise HandaError("senses and cues need a word above them")
            elif kind == "sense":
                entry.senses[name] = read_phones(rest.split())
            else:
                entry.cues.append(_cue(head, rest, entry, sets))
        except HandaError as error:
            raise HandaError(f"{path}:{number}: {error}") from error
    return homographs
