"""What the recogniser heard."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Sound:
    """A phone in IPA, placed by forced alignment."""

    phone: str
    start: float
    end: float


@dataclass(frozen=True)
class Word:
    text: str
    tags: str
    start: float
    """Seconds from the start of the audio."""
    end: float
    confidence: float | None = None
    """From 0 to 1, where it was asked for and the search can give one."""
    alternatives: tuple[str, ...] = ()
    sounds: tuple[Sound, ...] = ()


@dataclass(frozen=True)
class Phrase:
    """One utterance. While the speaker goes on it is not `final`, and a later one replaces it."""

    words: tuple[Word, ...]
    final: bool = True
    rule: str | None = None
    """The public rule that a final phrase matches, if a grammar was listened for."""
    grammar_tags: tuple[str, ...] = ()
    """The grammar's `{tags}` on the way through that rule, in the order in which they end."""
    tagged_words: tuple[str, ...] = ()
    """For each of `grammar_tags`, the words that it is attached to, as they were said."""

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words).replace("\n ", "\n")

    @property
    def tags(self) -> str:
        return " ".join(word.tags for word in self.words)
