"""Carrying a transcript's times over to its corrected text."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import groupby, pairwise

from rapidfuzz.distance import Levenshtein

from .results import Phrase, Word

DOUBTFUL_BELOW = 0.5
"""A word of less confidence is shown to the user for a second look."""
_LETTER_SECONDS, _SHORTEST_WORD = 0.08, 0.12
"""The time that an added word is given for each character, and the least pause that can have held it."""
_BREAK = "\n" * 6
"""A line break weighs as much as a word, so that a rewritten line stays with its phrase."""
_WORD = re.compile(r"(\s*)(\S+)")

Places = tuple[int, int]
"""The first and last of the old words that a new word stands for."""


def _spelt(words: Sequence[str], breaks: Sequence[bool]) -> tuple[str, list[int | None]]:
    """The words with what lies before, between and after them, and each character's word."""
    text, owners = "", list[int | None]()
    for number, broken in enumerate(breaks):
        gap, word = _BREAK if broken else " ", words[number] if number < len(words) else ""
        text += gap + word
        owners += [None] * len(gap) + [number] * len(word)
    return text, owners


def _by_letters(
    old: Sequence[str], old_breaks: Sequence[bool], new: Sequence[str], new_breaks: Sequence[bool]
) -> Iterator[Places | None]:
    (before, old_owners), (after, new_owners) = _spelt(old, old_breaks), _spelt(new, new_breaks)
    shared = [Counter[int]() for _ in new]
    for step in Levenshtein.opcodes(before, after):
        sources, targets = (
            old_owners[step.src_start : step.src_end],
            new_owners[step.dest_start : step.dest_end],
        )
        for source, target in zip(sources, targets, strict=False):
            if source is not None and target is not None:
                shared[target][source] += 1
    for letters in shared:
        taken = [source for source, count in letters.items() if 2 * count > len(old[source])]
        taken += [source for source, _ in letters.most_common(1)]
        yield (min(taken), max(taken)) if taken else None


def _places(old: list[str], old_breaks: list[bool], new: list[str], new_breaks: list[bool]) -> list[Places]:
    found: list[Places | None] = []
    for kind, start, end, first, last in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if kind == "equal":
            found += [(place, place) for place in range(start, end)]
        else:
            within = _by_letters(
                old[start:end], old_breaks[start : end + 1], new[first:last], new_breaks[first : last + 1]
            )
            found += [pair and (start + pair[0], start + pair[1]) for pair in within]
    # An added word shares the time of the word before it, unless a line break parts them.
    for number in range(1, len(new)):
        if not new_breaks[number]:
            found[number] = found[number] or found[number - 1]
    for number in reversed(range(len(new) - 1)):
        found[number] = found[number] or found[number + 1]
    last_known = max(filter(None, found), default=(0, 0))
    return [pair or last_known for pair in found]


def corrected(phrases: Sequence[Phrase], text: str) -> list[Phrase]:
    """The words of `text`, an edited transcript, in the phrases and at the times of those they replace."""
    heard = [(n, word) for n, phrase in enumerate(phrases) for word in phrase.words if word.text.strip()]
    typed = _WORD.findall(text.strip())
    if not heard or not typed:
        return []
    lined = "\n" in text.strip()
    old_breaks = [False, *(lined and heard[n][0] != heard[n - 1][0] for n in range(1, len(heard))), False]
    new, new_breaks = [word for _, word in typed], [*("\n" in gap for gap, _ in typed), False]
    places = _places([word.text.strip() for _, word in heard], old_breaks, new, new_breaks)

    # Words that stand for the same old ones divide their time.
    runs: list[tuple[int, int, list[str]]] = []
    for word, (first, last) in zip(new, places, strict=True):
        words = [word]
        if runs and first <= runs[-1][1]:
            first, reached, earlier = runs.pop()
            last, words = max(last, reached), earlier + words
        while heard[last][0] != heard[first][0]:
            last -= 1
        runs.append((first, last, words))
    timed = []
    for first, last, words in runs:
        start, end = heard[first][1].start, heard[last][1].end
        step = (end - start) / len(words)
        for number, word in enumerate(words):
            times = round(start + number * step, 3), round(start + (number + 1) * step, 3)
            timed.append((heard[first][0], Word(word, "", *times)))
    return [Phrase(tuple(word for _, word in group)) for _, group in groupby(timed, lambda pair: pair[0])]


def _spread(words: Sequence[Word], start: float, end: float) -> list[Word]:
    """The words over a stretch of time, each with a share by its length."""
    step = (end - start) / sum(len(word.text) for word in words)
    timed = []
    for word in words:
        began, start = start, start + step * len(word.text)
        timed.append(replace(word, start=round(began, 3), end=round(start, 3)))
    return timed


def _untimed(texts: Sequence[str]) -> list[Word]:
    return [Word(text, "", 0, 0) for text in texts]


def _replaced(old: Sequence[Word], new: Sequence[str]) -> Iterator[Word]:
    """New words over all the time of the old, parted where their letters show that the old ones were."""
    sources = _by_letters([w.text for w in old], [False] * (len(old) + 1), new, [False] * (len(new) + 1))
    cuts, reached = [(0, 0)], None
    for number, pair in enumerate(sources):
        if pair and reached is not None and pair[0] > reached:
            cuts.append((pair[0], number))
        reached = max(pair[1], reached or 0) if pair else reached
    for (first, begin), (last, stop) in pairwise([*cuts, (len(old), len(new))]):
        yield from _spread(_untimed(new[begin:stop]), old[first].start, old[last - 1].end)


def _insert(words: list[Word], place: int, added: list[Word], room: tuple[float, float]) -> None:
    start = words[place - 1].end if place else room[0]
    end = words[place].start if place < len(words) else room[1]
    if end - start >= _SHORTEST_WORD * len(added):
        wanted = sum(max(_LETTER_SECONDS * len(word.text), _SHORTEST_WORD) for word in added)
        span = (start, min(end, start + wanted)) if place else (max(start, end - wanted), end)
        words[place:place] = _spread(added, *span)
    elif place:
        host = words[place - 1]
        words[place - 1 : place] = _spread([host, *added], host.start, host.end)
    else:
        words[:1] = _spread([*added, words[0]], words[0].start, words[0].end)


def retimed(words: Sequence[Word], text: str, room: tuple[float, float]) -> list[Word]:
    """The words of `text`, one edited line, at the times of the `words` that it had.

    An unchanged word keeps all that is known of it. Changed, split and joined words take the time of those
    that they replace. An added word goes in the pause at its place, which at either end of the line reaches
    as far as `room` (seconds); where there is no pause it shares a neighbour's time.
    """
    new, timed, additions = text.split(), list[Word](), []
    if not words:
        return _spread(_untimed(new), *room) if new else []
    steps = SequenceMatcher(None, [word.text for word in words], new, autojunk=False).get_opcodes()
    for kind, start, end, first, last in steps:
        if kind == "equal":
            timed += words[start:end]
        elif kind == "replace":
            timed += _replaced(words[start:end], new[first:last])
        elif kind == "insert":
            additions.append((len(timed), _untimed(new[first:last])))
    for place, added in reversed(additions):
        _insert(timed, place, added, room)
    return timed
