"""Lines of text as lines of phones: the best, an n-best list, or an account of each word."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import starmap
from pathlib import Path

from ..common.errors import HandaError
from ..common.second_core import SecondCore
from ..lexicons.phones import NOTATIONS, Phones
from .g2p.nbest import best_paths
from .language import Guess, Language, Reading
from .pronouncer import HOMOGRAPH, Pronouncer
from .running_text import BETWEEN_WORDS, Converted, Learnt, RunningText
from .unsaid import Unsaid

_WORTH_SHARING = 20_000
"""In characters. A longer text is split between two cores."""


def _best_lines(readings: Sequence[Reading], count: int) -> list[list[Guess]]:
    """The likeliest ways to choose one guess for each word."""
    slots = (
        [(min(1.0, guess.probability / (best.probability or 1.0)), guess) for guess in others]
        for _, (best, *others) in readings
    )
    return [
        [changes.get(place, guesses[0]) for place, (_, guesses) in enumerate(readings)]
        for _, changes in best_paths(slots, count)
    ]


@dataclass(frozen=True)
class _Writer:
    """Phones as the user asked to see them."""

    language: Language
    notation: str
    syllables: bool

    def word(self, word: str, phones: Phones) -> str:
        if self.notation not in NOTATIONS:
            return self.language.write(word, phones, self.notation)
        parts = self.language.syllables(phones) if self.syllables else [phones]
        return " . ".join([" ".join(self.language.phones.spell(part, self.notation)) for part in parts])

    def words(self, words: Sequence[str], said: Sequence[Phones]) -> Iterable[str]:
        if self.notation == "ipa" and not self.syllables:
            return map(" ".join, said)
        return map(self.word, words, said)


class Phonemiser:
    """The work of `handa.text.G2P`, which describes the options. `unsaid` notes what is left out."""

    def __init__(
        self,
        language: Language,
        unsaid: Unsaid,
        *,
        notation: str,
        syllables: bool,
        rules_only: bool,
        lexicons: Sequence[Path],
        nbest: int,
    ) -> None:
        self._language, self._unsaid = language, unsaid
        if notation not in (known := (*NOTATIONS, *self._language.notations)):
            raise HandaError(
                f"{self._language.name} has no notation called {notation}; choose from {', '.join(known)}"
            )
        if nbest < 1:
            raise HandaError(f"nbest must be at least 1, not {nbest}")
        self._writer, self._nbest = _Writer(language, notation, syllables), nbest
        self._pronouncer = Pronouncer(self._language, lexicons=lexicons, rules_only=rules_only)
        self._running_text = RunningText(self._pronouncer, self._writer.words)
        self._second_core = SecondCore()
        self._learnt = Learnt([], []), Learnt([], [])
        """From the last long text: on this core, and on the second."""

    def _readings(self, line: str, count: int) -> list[Reading]:
        self._unsaid.note(line)
        return self._pronouncer.readings(line, count)

    def _alternatives(self, line: str) -> str:
        readings = self._readings(line, self._nbest)
        words = [word for word, _ in readings]
        lines = (
            BETWEEN_WORDS.join(self._writer.words(words, [guess.phones for guess in guesses]))
            for guesses in _best_lines(readings, self._nbest)
        )
        return "\t".join(dict.fromkeys(lines))

    def _in_parts(self, text: str) -> Sequence[Converted]:
        convert = self._running_text.convert
        if len(text) <= _WORTH_SHARING or (middle := text.find("\n", len(text) // 2)) < 0:
            return [convert((text, Learnt([], [])))]
        ours, theirs = self._learnt
        parts = self._second_core.both(convert, (text[:middle], theirs), (text[middle + 1 :], ours))
        self._learnt = parts[0].learnt, parts[1].learnt
        return parts

    def convert(self, text: str) -> str:
        """The phones of each line, in up to `nbest` ways."""
        if self._language.contextual or self._nbest > 1:
            self._language.prepare(text.split("\n"))
            return "\n".join(map(self._alternatives, text.split("\n")))
        for part in (parts := self._in_parts(text)):
            self._unsaid.keep(part.characters, part.left_out)
        return "\n".join([part.phones for part in parts])

    def _explained(self, word: str, guesses: Sequence[Guess]) -> str:
        def cause(guess: Guess) -> str:
            sure = guess.probability == 1 or guess.source.endswith("lexicon")
            if sure or guess.source.startswith(HOMOGRAPH):
                return guess.source
            return f"{guess.source}, {guess.probability:.0%}"

        stages = [
            f"{self._writer.word(word, guess.phones)} ({cause(guess)})" for guess in guesses[: self._nbest]
        ]
        if guesses[0].source != "rules":
            return f"{word} → {' or '.join(stages)}"
        steps = (
            f"{self._writer.word(word, step.phones)} ({step.rule})" for step in self._language.steps(word)
        )
        return " or ".join([" → ".join([word, *steps]), *stages[1:]])

    def explain(self, text: str) -> str:
        """How each word of each line came by its phones."""
        lines = (self._readings(line, self._nbest) for line in text.split("\n"))
        return "\n".join(BETWEEN_WORDS.join(starmap(self._explained, readings)) for readings in lines)
