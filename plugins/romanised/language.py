"""The base of a plugin for a language as people type it in Latin letters."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from ...corpus.text.escapes import without_escapes
from ...lexicons.phones import Phones
from ..language import Guess, Language, Reading, Step
from ..pronouncer import Pronouncer
from ..registry import language_codes
from .engine import Candidate, TransliterationEngine
from .model import ENGLISH, Conventions


class _Line(NamedTuple):
    text: str
    """In the language's own script."""
    typed: list[str]
    candidates: list[list[Candidate]]


class Romanised(Language):
    """Its spoken words are in the language's own script, and `native` says them.

    A subclass sets `code`, `name`, `model` and `native`.
    """

    script = "LATIN"
    contextual = True
    model: Path
    """The file that `handa translit-train` wrote."""
    native: Language
    """The same language in its own script. `translit --lang` also takes its code."""
    conventions = Conventions()
    says_english = False
    """Whether English words are said as if they were romanised. If not, they go to `native` as they are."""

    def __init__(self) -> None:
        self.phones = self.native.phones
        self.engine = TransliterationEngine(self.model, self.conventions)
        self._lines: dict[str, _Line] = {}
        self._pronounced = False
        """Whether the words of `_lines` have been pronounced, which is fastest all at once."""

    @cached_property
    def _pronouncer(self) -> Pronouncer:
        return Pronouncer(self.native, personal=False)

    def _read(self, line: str, *, paper: bool = False) -> _Line:
        pieces, columns = self.engine.read(without_escapes(line), paper=paper, english=not self.says_english)
        typed = pieces[1::2]
        # Not in the typed case, since capitals may lose their accents.
        pieces[1::2] = [
            t if c[0].source == ENGLISH else c[0].word for t, c in zip(typed, columns, strict=True)
        ]
        return _Line("".join(pieces), typed, columns)

    def _line(self, line: str) -> _Line:
        """Callers ask several things about a line in turn, and it is read once."""
        if (found := self._lines.get(line)) is None:
            found = self._read(line)
            self._lines, self._pronounced = {line: found}, False
        return found

    def in_own_script(self) -> Language:
        return self.native

    def reads(self, script: str) -> bool:
        """Also its own script, unless that has a plugin to itself."""
        return script == self.script or (
            self.native.reads(script) and self.native.code not in language_codes()
        )

    def prepare(self, lines: Sequence[str]) -> None:
        self.engine.prepare(lines)
        self._lines, self._pronounced = {line: self._read(line) for line in lines}, False

    def spoken_words(self, line: str) -> list[str]:
        return self.native.spoken_words(self._line(line).text)

    def unsaid(self, line: str) -> list[str]:
        return self.native.unsaid(self._line(line).text)

    def spoken(self, text: str) -> str:
        return self.native.spoken("\n".join(self._line(line).text for line in text.split("\n")))

    def by_rule(self, word: str) -> Phones:
        return self.native.by_rule(word)

    def batch_by_rule(self, words: Sequence[str]) -> list[Phones]:
        return self.native.batch_by_rule(words)

    def steps(self, word: str) -> list[Step]:
        return self.native.steps(word)

    def batch_guesses(self, words: Sequence[str], count: int) -> list[list[Guess]]:
        return [guesses[:count] for guesses in self._pronouncer.ranked(words, count)]

    def guesses(self, word: str, count: int) -> list[Guess]:
        return self.batch_guesses([word], count)[0]

    def _sounds(self, candidates: Iterable[Candidate], count: int, rules_only: bool) -> list[Guess]:
        """Candidates that sound alike are one guess."""
        say = self.by_rule if rules_only else self._pronouncer.best
        guesses: dict[Phones, Guess] = {}
        for place, candidate in enumerate(candidates):
            for word in self.native.spoken_words(candidate.word)[:1] if place else [candidate.word]:
                phones = say(word)
                guesses.setdefault(phones, Guess(phones, candidate.source, candidate.probability))
            if len(guesses) == count:
                break
        return list(guesses.values())

    def typed_guesses(self, line: str, count: int, *, rules_only: bool) -> list[Reading]:
        read = self._read(line, paper=True) if rules_only else self._line(line)
        words = self.native.spoken_words(read.text)  # of the whole line, in which 5k may be one number
        if not rules_only and not self._pronounced:
            self._pronounced = True
            self._pronouncer.prepare(
                w for other in self._lines.values() for w in self.native.spoken_words(other.text)
            )
        rivals: dict[str, list[list[Candidate]]] = {}
        for typed, found in zip(read.typed, read.candidates, strict=True):
            more = self.engine.candidates(typed, english=False) if count > 1 and not rules_only else []
            rivals.setdefault(found[0].word, []).append([found[0], *(more or found[1:])])
        readings = []
        for word in words:
            candidates = rivals[word].pop(0) if rivals.get(word) else [Candidate(word, 1.0, "as written")]
            readings.append((word, self._sounds(candidates, count, rules_only)))
        return readings

    def read_phones(self, symbols: Sequence[str]) -> Phones:
        return self.native.read_phones(symbols)

    def syllables(self, phones: Phones) -> list[Phones]:
        return self.native.syllables(phones)

    def normalize(self, text: str) -> str:
        return self.native.normalize(text)

    def to_tags(self, text: str) -> str:
        return self.native.to_tags(text)

    def from_tags(self, text: str) -> str:
        return self.native.from_tags(text)

    def tag_phones(self, word: str) -> Phones:
        return self.native.tag_phones(word)

    def usual_spelling(self, word: str) -> str:
        return self.native.usual_spelling(word)

    def spelling_key(self, word: str) -> str:
        return self.native.spelling_key(word)
