"""Lining up what was said with what was heard, to find what was taken for what."""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, groupby

from rapidfuzz.distance import Levenshtein

Pair = tuple[str, str]
"""What was said and what was heard. One is empty where something was dropped or added."""


def _matched(more: Sequence[str], fewer: Sequence[str]) -> list[Pair]:
    """Each of `fewer`, in order, beside the one of `more` that makes the pairs most alike in all."""
    best: list[tuple[float, tuple[int, ...]]]  # the likeness and the places, by how many may be passed over
    best = [(0, ())] * (len(more) - len(fewer) + 1)
    for first, item in enumerate(fewer):
        longer = [
            (likeness + Levenshtein.normalized_similarity(more[place], item), (*places, place))
            for place, (likeness, places) in enumerate(best, first)
        ]
        best = list(accumulate(longer, max))
    partners = dict(zip(best[-1][1], fewer, strict=True))
    return [(item, partners.get(place, "")) for place, item in enumerate(more)]


def aligned(said: Sequence[str], heard: Sequence[str], key: Callable[[str], str] = str) -> Iterator[Pair]:
    """Words or letters in pairs, as few as possible of which differ in their `key`.

    The edit distance does not care which of two missed words became the one that was heard; this does.
    """
    blocks = Levenshtein.opcodes(list(map(key, said)), list(map(key, heard)))
    for _, group in groupby(blocks, lambda block: block.tag == "equal"):
        run = list(group)
        ours, theirs = said[run[0].src_start : run[-1].src_end], heard[run[0].dest_start : run[-1].dest_end]
        if len(ours) == len(theirs):
            yield from zip(ours, theirs, strict=True)
        elif len(ours) > len(theirs):
            yield from _matched(ours, theirs)
        else:
            yield from ((one, other) for other, one in _matched(theirs, ours))
