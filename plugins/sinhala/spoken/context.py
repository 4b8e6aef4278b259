"""The table of rules by which a number's neighbours decide how it is read. Its head explains its format."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from ....common.errors import HandaError
from ..normalize import normalize_token
from ..script import JOINER
from .numbers import FORMS
from .readings import READINGS
from .shapes import EXACTLY, KINDS

TABLE = Path(__file__).parent.parent / "data" / "numbers-in-context.txt"
NOTHING, QUOTE, AS_LETTERS, APART, AS_MINUS = "-", '"', "letters", "apart", "minus"
_SAYINGS = {"dash": {AS_MINUS, "silence"}, "reading": {*READINGS, AS_LETTERS}, "form": {*FORMS, APART}}
"""The table's sections, and what their rules may say."""
_COLUMNS = ("name", "written", "before", "ending", "after", "say", "example")
Cues = frozenset[str]
"""Entries of the table: whole words, beginnings with a star, or `NOTHING`."""


@dataclass(frozen=True)
class Rule:
    """One row. An empty column fits anything."""

    name: str
    written: frozenset[str]
    before: Cues
    ending: Cues
    after: Cues
    say: str
    example: str

    def fits(self, kinds: frozenset[str], before: Cues, ending: Cues, after: Cues) -> bool:
        return not (
            (self.written and self.written.isdisjoint(kinds))
            or (self.after and self.after.isdisjoint(after))
            or (self.before and self.before.isdisjoint(before))
            or (self.ending and self.ending.isdisjoint(ending))
        )


def _plain(word: str) -> str:
    return normalize_token(word).replace(JOINER, "")


class Rules:
    """Raises HandaError, with the line, for a row that cannot be read."""

    def __init__(self, path: Path = TABLE) -> None:
        self.sections: dict[str, list[Rule]] = {name: [] for name in _SAYINGS}
        self.lists: dict[str, list[str]] = {}
        self._section = ""
        for number, line in enumerate(path.read_text("utf-8-sig").splitlines(), 1):
            try:
                self._take(line.partition("#")[0].strip())
            except HandaError as error:
                raise HandaError(f"{path}:{number}: {error}") from None
        rules = [rule for section in self.sections.values() for rule in section]
        self._entries = frozenset().union(*(rule.before | rule.ending | rule.after for rule in rules))
        self.kinds = frozenset().union(*(rule.written for rule in rules))
        self._beginnings = tuple(entry[:-1] for entry in self._entries if entry.endswith("*") and entry[:-1])

    def _words(self, column: str) -> Iterator[str]:
        for word in column.replace(JOINER, "").split():
            if word[0] == "@" and word not in self.lists:
                raise HandaError(f"there is no list called {word} above this line")
            yield from self.lists.get(word, [word])

    def _take(self, line: str) -> None:
        if line.startswith("["):
            self._section = line.strip("[]")
            if self._section not in _SAYINGS:
                raise HandaError(f"{line} is none of the sections {', '.join(_SAYINGS)}")
        elif line.startswith("@"):
            name, _, words = line.partition("=")
            self.lists.setdefault(name.strip(), []).extend(list(self._words(words)))
        elif line:
            if not self._section:
                raise HandaError("a rule must stand in a section, such as [reading]")
            self.sections[self._section].append(self._rule([cell.strip() for cell in line.split("|")]))

    def _rule(self, cells: list[str]) -> Rule:
        if len(cells) != len(_COLUMNS):
            raise HandaError(f"it has {len(cells)} columns, where a rule has {' | '.join(_COLUMNS)}")
        name, *columns, say, example = cells
        written, before, ending, after = (frozenset(self._words(column)) for column in columns)
        known = {*KINDS, *READINGS} if self._section == "form" else set(KINDS)
        if unknown := sorted(kind for kind in written - known if kind[0] != EXACTLY):
            raise HandaError(f"{unknown[0]} is not a way of writing a number: {', '.join(sorted(known))}")
        quoted = self._section == "reading" and len(say) > 2 and say[0] == say[-1] == QUOTE
        if not quoted and say.partition("+")[0] not in _SAYINGS[self._section]:
            raise HandaError(f"{say or 'nothing'} is none of {', '.join(sorted(_SAYINGS[self._section]))}")
        return Rule(name, written, before, ending, after, say, example)

    def cues(self, word: str) -> Cues:
        """The entries that a word fits. Words that no rule tells apart have equal cues."""
        if not word:
            return frozenset([NOTHING])
        word = _plain(word)
        found = ["*", word] if word in self._entries else ["*"]
        if word.startswith(self._beginnings):
            found += [f"{start}*" for start in self._beginnings if word.startswith(start)]
        return frozenset(found)

    def is_listed(self, word: str, name: str) -> bool:
        """Whether one of the table's lists, such as `@daytime`, has the word."""
        return not self.cues(word).isdisjoint(self.lists[name])

    def first(
        self, section: str, kinds: Iterable[str], before: Cues, ending: Cues, after: Cues
    ) -> Rule | None:
        """The first rule of a section that fits."""
        kinds = frozenset(kinds)
        return next(
            (rule for rule in self.sections[section] if rule.fits(kinds, before, ending, after)), None
        )


@cache
def rules() -> Rules:
    """The bundled table."""
    return Rules()
