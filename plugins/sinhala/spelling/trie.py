"""A trie over a sorted word list, whose nodes are made when a search first reaches them."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import lru_cache

from .letters import Swaps

_AFTER_ALL = "\U0010ffff"
_REMEMBERED = 200_000


class Trie:
    """Prefix search over sorted words, whose nodes are worked out as they are asked for."""

    def __init__(self, words: Sequence[str]) -> None:
        self.words = words
        self.numbers = dict(zip(words, range(len(words)), strict=True))
        self._span = lru_cache(_REMEMBERED)(self._find_span)
        self.following = lru_cache(_REMEMBERED)(self._find_following)

    def _find_span(self, prefix: str) -> tuple[int, int]:
        """Where the words that start with the prefix begin and end. They lie within the shorter prefix's."""
        if not prefix:
            return 0, len(self.words)
        first, end = self._span(prefix[:-1])
        first = bisect_left(self.words, prefix, first, end)
        return first, bisect_left(self.words, prefix + _AFTER_ALL, first, end)

    def _find_following(self, prefix: str) -> str:
        """The letters that can follow the prefix."""
        (place, end), words, letters = self._span(prefix), self.words, ""
        place += prefix in self.numbers
        while place < end:
            letters += words[place][len(prefix)]
            place = bisect_left(words, prefix + letters[-1] + _AFTER_ALL, place, end)
        return letters

    def starting_with(self, prefix: str) -> int:
        """How many words start with the prefix, or are it."""
        first, end = self._span(prefix)
        return end - first

    def respellings(self, word: str, swaps: Swaps) -> set[str]:
        """The known words that any number of swaps make of this one. Dead branches are never entered."""
        reached: dict[int, list[str]] = {0: [""]}
        for place, letter in enumerate(word):
            if not reached:
                break
            steps = [(1, letter)]
            for typed in {letter, word[place : place + 2], word[place : place + 3]}:
                if typed in swaps:
                    steps += [(len(typed), meant) for meant in swaps[typed]]
            for prefix in reached.pop(place, ()):
                following = self.following(prefix)
                for length, meant in steps:
                    if meant[0] in following:
                        reached.setdefault(place + length, []).append(prefix + meant)
        return self.numbers.keys() & reached.get(len(word), ())

    def one_edit_away(self, word: str) -> set[str]:
        """The known words within one insertion, deletion, substitution or transposition."""
        tried = []
        for place in range(len(word) + 1):
            head, rest, after = word[:place], word[place:], word[place + 1 :]
            following = self.following(head)
            tried += [head + letter + tail for letter in following for tail in (rest, after)]
            tried += [head + after, head + after[:1] + rest[:1] + after[1:]]
            if rest[:1] not in following:
                break
        return self.numbers.keys() & tried
