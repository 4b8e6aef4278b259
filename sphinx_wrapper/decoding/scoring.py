"""Word and character error rates. Vowel signs count; joiners and punctuation do not."""

from collections.abc import Sequence
from dataclasses import dataclass

import jiwer

from ...plugins.language import Language


@dataclass(frozen=True)
class Attempt:
    """What was said in one recording, and what was heard."""

    id: str
    said: str
    heard: str


@dataclass(frozen=True)
class Score:
    """Errors are percentages. Character error ignores spaces, which many writers place freely."""

    word_error: float
    character_error: float
    words: int
    mistakes: tuple[Attempt, ...]


def score_attempts(attempts: Sequence[Attempt], language: Language) -> Score:
    """The word and character error rates over all the attempts."""

    def keys(text: str) -> list[str]:
        return [language.spelling_key(word) for word in language.spoken_words(text)]

    said, heard = [keys(a.said) for a in attempts], [keys(a.heard) for a in attempts]
    words = jiwer.wer(list(map(" ".join, said)), list(map(" ".join, heard)))
    characters = jiwer.cer(list(map("".join, said)), list(map("".join, heard)))
    mistakes = tuple(a for a, right, got in zip(attempts, said, heard, strict=True) if right != got)
    return Score(100 * words, 100 * characters, sum(map(len, said)), mistakes)
