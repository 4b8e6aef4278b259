"""Converting running text one distinct token at a time, which is what makes the filters fast."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count, islice, repeat
from typing import Generic, TypeVar

Result = TypeVar("Result")
_MOST_CHARACTERS = 3_000_000


class Memo(dict[str, Result], Generic[Result]):
    """A function's results by argument. It starts afresh when full, so that memory stays bounded."""

    def __init__(self, function: Callable[[str], Result]) -> None:
        self._function = function
        self._characters = 0

    def __missing__(self, token: str) -> Result:
        self._characters += len(token) + 4
        if self._characters > _MOST_CHARACTERS:
            self.clear()
            self._characters = 0
        result = self[token] = self._function(token)
        return result


class BatchMemo(Generic[Result]):
    """A `Memo` for a function that is faster on many arguments at once."""

    def __init__(self, function: Callable[[list[str]], list[Result]]) -> None:
        self._function = function
        self._forget()

    def _forget(self) -> None:
        self._places: dict[str, int] = defaultdict(count().__next__)
        self.tokens: list[str] = []
        self.results: list[Result] = []
        self._characters = 0

    def places(self, groups: Iterable[Iterable[str]]) -> list[list[int]]:
        """Where each group's tokens are in `tokens` and `results`, until the next call.

        Hashing is most of the cost, so it is done once.
        """
        if self._characters > _MOST_CHARACTERS or len(self._places) > len(self.results):  # full, or failed
            self._forget()
        place = self._places.__getitem__
        places = [list(map(place, tokens)) for tokens in groups]
        if new := list(islice(reversed(self._places), len(self._places) - len(self.results)))[::-1]:
            self._characters += sum(map(len, new)) + 4 * len(new)
            self.results += self._function(new)
            self.tokens += new
        return places

    def add(self, tokens: Sequence[str], results: Sequence[Result]) -> None:
        """Remember results that were worked out elsewhere."""
        if len(self._places) > len(self.results):  # the last batch failed
            self._forget()
        for token, result in zip(tokens, results, strict=True):
            if self._places[token] == len(self.results):
                self._characters += len(token) + 4
                self.tokens.append(token)
                self.results.append(result)

    def of(self, groups: Iterable[Iterable[str]]) -> Iterator[Iterator[Result]]:
        """The results for each group of tokens."""
        places = self.places(groups)
        return map(map, repeat(self.results.__getitem__), places)


def by_token(function: Callable[[str], str]) -> Callable[[str], str]:
    """Apply `function` to whatever stands between spaces and line ends."""
    convert = Memo(function).__getitem__
    return lambda text: "\n".join([" ".join(map(convert, line.split(" "))) for line in text.split("\n")])
