"""The table of rules by which a number's neighbours decide how it is read. Its head explains its format."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, reduce
from itertools import repeat
from operator import or_
from pathlib import Path

from ....common.errors import HandaError
from ....corpus.documents.reading import read_lines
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
Fits = int
"""A set of rules, with one bit for each row, so that `&` gives the rules that all columns allow."""
_EMPTY = ""


@dataclass(frozen=True)
class Rule:
    """One row. An empty column fits anything."""

    section: str
    name: str
    written: frozenset[str]
    before: Cues
    ending: Cues
    after: Cues
    say: str
    example: str


class Rules:
    """Raises HandaError, with the line, for a row that cannot be read."""

    def __init__(self, path: Path = TABLE) -> None:
        self.rows: list[Rule] = []
        self.lists: dict[str, list[str]] = {}
        self._section = ""
        for number, line in enumerate(read_lines(path), 1):
            try:
                self._take(line.partition("#")[0].strip())
            except HandaError as error:
                raise HandaError(f"{path}:{number}: {error}") from None
        self._index: dict[str, dict[str, Fits]] = defaultdict(lambda: defaultdict(int))
        for place, rule in enumerate(self.rows):
            self._index["section"][rule.section] |= 1 << place
            for column in _COLUMNS[1:-2]:
                for entry in getattr(rule, column) or [_EMPTY]:
                    self._index[column][entry] |= 1 << place
        cues = {entry for rule in self.rows for entry in rule.before | rule.ending | rule.after}
        self._beginnings: dict[str, list[str]] = defaultdict(list)
        for cue in sorted(cue for cue in cues if cue.endswith("*") and cue != "*"):
            self._beginnings[cue[0]].append(cue)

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
            self.rows.append(self._rule([cell.strip() for cell in line.split("|")]))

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
        return Rule(self._section, name, written, before, ending, after, say, example)

    def _entries_of(self, word: str) -> list[str]:
        if not word:
            return [NOTHING]
        word = normalize_token(word).replace(JOINER, "")
        return ["*", word, *[cue for cue in self._beginnings.get(word[:1], ()) if word.startswith(cue[:-1])]]

    def fitting(self, column: str, entries: Iterable[str]) -> Fits:
        """The rules that have one of the entries in that column, or nothing in it."""
        index = self._index[column]
        return reduce(or_, map(index.get, entries, repeat(0)), index[_EMPTY])

    def beside(self, column: str, word: str) -> Fits:
        """The rules that allow a word in the column `before`, `ending` or `after`."""
        return self.fitting(column, self._entries_of(word))

    def is_listed(self, word: str, name: str) -> bool:
        """Whether one of the table's lists, such as `@daytime`, has the word."""
        return any(entry in self.lists[name] for entry in self._entries_of(word))

    def first(self, section: str, fits: Fits) -> Rule | None:
        """The first of those rules in a section."""
        fits &= self._index["section"][section]
        return self.rows[(fits & -fits).bit_length() - 1] if fits else None


@cache
def rules() -> Rules:
    """The bundled table."""
    return Rules()
