"""From the words that were heard to what the user wants written: marks, figures or tags."""

from dataclasses import replace

from ...plugins.marks import TAKE_BACK
from ...plugins.registry import load_language
from .results import Phrase, Word


def _punctuated(words: tuple[Word, ...]) -> tuple[Word, ...]:
    kept: list[Word] = []
    language, place = load_language(), 0
    while place < len(words):
        for said in (words[place : place + 2], words[place : place + 1]):
            if (mark := language.punctuation_mark([word.text for word in said])) and mark != TAKE_BACK:
                break
        if not mark or mark == TAKE_BACK:  # within an utterance, its words are only words
            kept.append(said[0])
        elif kept:
            kept[-1] = replace(
                kept[-1],
                text=kept[-1].text + mark,
                alternatives=tuple(a + mark for a in kept[-1].alternatives),
            )
        else:
            kept.append(Word(mark, mark, said[0].start, said[-1].end))
        place += len(said)
    return tuple(kept)


def _in_figures(words: tuple[Word, ...]) -> tuple[Word, ...]:
    kept, place = [], 0
    for token, count in load_language().to_digits([word.text for word in words]):
        said = words[place : place + count]
        place += count
        confidence = None if said[0].confidence is None else min(word.confidence or 0 for word in said)
        figure = Word(token, " ".join(word.tags for word in said), said[0].start, said[-1].end, confidence)
        kept.append(said[0] if (token, count) == (said[0].text, 1) else figure)
    return tuple(kept)


def takes_back(phrase: Phrase) -> bool:
    """Whether the whole utterance is the command to delete the one before."""
    return load_language().punctuation_mark([word.text for word in phrase.words]) == TAKE_BACK


def written(phrase: Phrase, *, punctuation: bool = False, digits: bool = False, tags: bool = False) -> Phrase:
    """The phrase with spoken punctuation as marks and numbers as figures, or else with tags for its text."""
    words = phrase.words
    if tags:
        return replace(phrase, words=tuple(replace(word, text=word.tags) for word in words))
    words = _in_figures(words) if digits else words
    return replace(phrase, words=_punctuated(words) if punctuation else words)
