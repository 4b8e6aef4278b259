"""Text as clauses, by its punctuation, and clauses as the utterances that are synthesised one by one."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from ...corpus.text.sentences import split_sentences
from ...lexicons.phones import Phones
from ...plugins.language import Language
from ...plugins.pauses import ASKING, PAUSING, STOPPING
from ..voice.labels import Clause, Ending

_MARKS = re.compile(rf"([{re.escape(PAUSING + STOPPING[1:] + ASKING)}]+|\.\.+|(?<!\S)-+(?!\S))")
_CLOSING = " \"'”’»)]}"
_ENOUGH_PHONES, _MOST_PHONES = 70, 130
"""A long sentence is cut at a comma after the first many phones, and anywhere after the second."""


@dataclass(frozen=True)
class Prosody:
    """How something is said. `rate` and `volume` are factors on the voice's own."""

    rate: float = 1.0
    pitch: float = 0.0
    """Semitones."""
    volume: float = 1.0


@dataclass(frozen=True)
class Said:
    """A word's phones, in IPA."""

    phones: Phones
    prosody: Prosody


@dataclass(frozen=True)
class Break:
    """A silence that was asked for."""

    seconds: float


Event = Said | Break | Ending


@dataclass(frozen=True)
class Passage:
    """One call of the synthesiser. `lead` and `tail` say whether it has its own pause before and after."""

    clauses: tuple[Clause, ...]
    prosody: Prosody
    lead: bool
    tail: bool


def pieces(text: str, language: Language) -> Iterator[tuple[str, Ending | None]]:
    """The pieces of text between marks, each with the ending that its mark asks for.

    The last has none unless the text ends with a mark, since the sentence may go on.
    """
    sentences = split_sentences(text)
    for number, sentence in enumerate(sentences, 1):
        body = sentence.rstrip(_CLOSING + STOPPING + ASKING)
        marks = set(sentence[len(body) :])
        last: Ending | None = "comma" if marks & set(PAUSING) else None
        if ASKING in marks:
            last = "question"
        elif marks & set(STOPPING) or number < len(sentences):
            last = "stop"
        # An abbreviation needs its dot, and so the dot is kept until it has been spelt out.
        body += "." * sentence[len(body) :].startswith(".")
        parts = _MARKS.split(language.spoken(body))
        for part, mark in zip(parts[:-1:2], parts[1::2], strict=True):
            yield part, "question" if ASKING in mark else "comma"
        yield parts[-1], last


class _Gathering:
    """The passage under way."""

    def __init__(self) -> None:
        self.clauses: list[Clause] = []
        self.words: list[Phones] = []
        self.prosody, self.lead, self.size = Prosody(), True, 0

    def end_clause(self, ending: Ending) -> None:
        if self.words:
            self.clauses.append(Clause(tuple(self.words), ending))
            self.words = []
        elif self.clauses and ending in ("stop", "question"):
            self.clauses[-1] = replace(self.clauses[-1], ending=ending)

    def take(self, tail: bool) -> Iterator[Passage]:
        self.end_clause("breath")
        if self.clauses:
            yield Passage(tuple(self.clauses), self.prosody, self.lead, tail)
            self.clauses, self.lead, self.size = [], tail, 0


def passages(events: Iterable[Event]) -> Iterator[Passage | Break]:
    """Each as soon as it is complete, so that speech starts before the text ends."""
    now = _Gathering()
    for event in events:
        if isinstance(event, Break):
            yield from now.take(tail=False)
            now.lead = False
            yield event
        elif isinstance(event, Said):
            if event.prosody != now.prosody:
                yield from now.take(tail=not now.words)
                now.prosody = event.prosody
            for start in range(0, len(event.phones), _ENOUGH_PHONES):
                if now.size > (_MOST_PHONES if now.words else _ENOUGH_PHONES):
                    yield from now.take(tail=True)
                now.words.append(event.phones[start : start + _ENOUGH_PHONES])
                now.size += len(now.words[-1])
        else:
            now.end_clause(event)
            if event in ("stop", "question"):
                yield from now.take(tail=True)
    now.end_clause("stop")
    yield from now.take(tail=True)
