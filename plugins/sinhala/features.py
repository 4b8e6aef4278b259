"""What the corrector knows of each akshara, as hashes, computed for many words at once.

The evidence is the letters around it, the vowel that the rules gave it, and how common the parts on each side
of it are as words of their own, which is what shows the seam of a compound.
"""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from . import script
from .rules import SCHWA_RULES, akshara_phones

_ENDINGS = ["", script.VIRAMA, *script.SIGNS]
AKSHARAS = [*(c + ending for c in script.CONSONANTS for ending in _ENDINGS), *script.VOWELS, *script.MARKS]
"""All that a spelling key can hold."""
ENDING = np.array([_ENDINGS.index(a[1:]) if a[0] in script.CONSONANTS else len(_ENDINGS) for a in AKSHARAS])
_SOUNDS = np.array([SCHWA_RULES.encode(akshara_phones(akshara)) for akshara in AKSHARAS], object)
_PHONE_COUNTS, _WIDTHS = np.array(list(map(len, _SOUNDS))), np.array(list(map(len, AKSHARAS)))
_NUMBERS = np.full((256, 256), -1)
"""By the low bytes of a character and the next: the akshara that starts there, if one does."""
for _number, _akshara in enumerate(AKSHARAS):
    _NUMBERS[tuple(_akshara.encode("utf-16-le")[::2])] = _number

_LETTERS = np.unique([akshara[0] for akshara in AKSHARAS], return_inverse=True)[1]
_LEVELS = 6
_TRAIT_STARTS = np.cumsum([1, _LETTERS.max() + 1, 2 * (ENDING.max() + 1), *[_LEVELS] * 5])
TRAITS = int(_TRAIT_STARTS[-1])
"""The numbers in `Batch.windows` are below this."""
_REACH = np.arange(-4, 5)

_BASE = 0x9E3779B97F4A7C15
"""Of the rolling hash: 2**64 over the golden ratio. It is odd, so it has an inverse modulo 2**64."""
_MIX = np.uint64(0xD6E8FEB86659FD93)
_COUNT_BITS = 22
_LONG_A = np.uint64(ord("\u0dcf"))
_LEFT, _RIGHT, _AROUND = 6, 4, 7
"""The most characters of context: before, after, and in all."""


def _powers(base: int, count: int) -> np.ndarray:
    factors = np.full(count, base, np.uint64)
    factors[0] = 1
    return np.cumprod(factors)


def _codes(text: str) -> np.ndarray:
    return np.frombuffer(text.encode("utf-32-le"), np.uint32)


class _Text:
    """Words between edge marks, with the hash of any substring at the cost of two look-ups."""

    def __init__(self, keys: Sequence[str]) -> None:
        self.codes = codes = _codes("#".join(["", *keys, ""]))
        self.powers = _powers(_BASE, len(codes) + 1)
        self.inverses = _powers(pow(_BASE, -1, 1 << 64), len(codes) + 1)
        self.sums = np.concatenate([np.zeros(1, np.uint64), np.cumsum(codes * self.powers[:-1])])
        edges = np.flatnonzero(codes == ord("#"))
        self.starts, self.ends = edges[:-1] + 1, edges[1:]

    def hash(self, start: np.ndarray, end: np.ndarray) -> np.ndarray:
        total = self.sums.take(end, mode="clip") - self.sums.take(start, mode="clip")
        return total * self.inverses.take(start, mode="clip")


def _mixed(*parts: np.ndarray) -> np.ndarray:
    total = np.zeros(len(parts[0]), np.uint64)
    for part in parts:
        total += part.astype(np.uint64, copy=False)
        total += np.uint64(1)
        total *= _MIX
        total ^= total >> np.uint64(32)
    return total


def _cells(hashes: np.ndarray) -> np.ndarray:
    return (_mixed(hashes) >> np.uint64(64 - _COUNT_BITS)).astype(np.intp)


def commonness_table(counts: Mapping[str, int]) -> np.ndarray:
    """A hashed table of how common each spelling key is, from 0 to 5. It holds no words."""
    table = np.zeros(1 << _COUNT_BITS, np.uint8)
    if counts:
        text, levels = _Text(list(counts)), np.digitize(list(counts.values()), [2, 6, 24, 120, 1000])
        np.maximum.at(table, _cells(text.hash(text.starts, text.ends)), levels.astype(np.uint8))
    return table


class Batch:
    """The aksharas of some spelling keys, in one row."""

    def __init__(self, keys: Sequence[str], commonness: np.ndarray) -> None:
        self._commonness = commonness
        self._text = text = _Text(keys)
        low = text.codes & 255
        numbers = _NUMBERS[low[:-1], low[1:]]
        self.aksharas = numbers[numbers >= 0]
        self.ends = np.cumsum(numbers >= 0)[text.ends - 1]
        """Where each word ends in the row."""
        self._counts = np.diff(self.ends, prepend=0)
        sounds = "".join(np.insert(_SOUNDS[self.aksharas], self.ends, "\n").tolist())
        phones = _codes(SCHWA_RULES.apply_encoded(sounds).replace("\n", ""))
        self._ruled = phones[np.cumsum(_PHONE_COUNTS[self.aksharas]) - 1] == ord(SCHWA_RULES.encode(["a"]))

        word = np.repeat(np.arange(len(self.ends)), self._counts)
        self._first, self._last = text.starts[word], text.ends[word]
        self._end = np.cumsum(_WIDTHS[self.aksharas]) + word + 1
        self._start = self._end - _WIDTHS[self.aksharas]
        self._after = self.ends[word] - np.arange(len(word)) - 1
        self._before = self._counts[word] - self._after - 1
        self._stem = text.hash(self._first, self._end)
        # අම්මට is said with a, because of අම්මා
        self._lengthened = self._stem + _LONG_A * text.powers[self._end - self._first]
        self._parts = self._common_parts()

    def _common(self, hashes: np.ndarray) -> np.ndarray:
        return self._commonness[_cells(hashes)].astype(np.intp)

    def _common_parts(self) -> list[np.ndarray]:
        """How common these are: what is before, the rest, the next word, the stem with ා, and the whole."""
        text, first, start, last = self._text, self._first, self._start, self._last
        next_word = np.zeros(len(start), np.intp)
        for more in range(1, 5):
            found = self._common(text.hash(start, np.roll(self._end, -more)))
            next_word = np.maximum(next_word, found * (more <= self._after))
        head, rest, whole = (
            self._common(text.hash(*span)) for span in ((first, start), (start, last), (first, last))
        )
        return [head, rest, next_word, self._common(self._lengthened), whole]

    def windows(self, rows: np.ndarray) -> np.ndarray:
        """`(rows, 9, 7)`: the traits of each of these aksharas and four on either side; 0 beyond the word."""
        traits = np.stack([_LETTERS[self.aksharas], 2 * ENDING[self.aksharas] + self._ruled, *self._parts], 1)
        traits = (traits + _TRAIT_STARTS[:-1]).astype(np.uint8)
        inside = (self._after[rows, None] >= _REACH) & (self._before[rows, None] >= -_REACH)
        return traits.take(rows[:, None] + _REACH, 0, mode="clip") * inside[:, :, None]

    def _evidence(self) -> Iterator[np.ndarray]:
        text, ruled, ending, common = self._text, self._ruled, ENDING[self.aksharas], self._common
        first, start, end, last, after = self._first, self._start, self._end, self._last, self._after
        before, remaining = np.minimum(self._before, 4), np.minimum(after, 3)

        def letters(low: np.ndarray, high: np.ndarray) -> np.ndarray:
            return text.hash(np.maximum(low, first - 1), np.minimum(high, last + 1))

        rights = [(text.sums.take(end + n, mode="clip"), end + n <= last + 1) for n in range(_RIGHT + 1)]
        for left in range(_LEFT + 1):  # as `text.hash`, with each edge looked up once
            below = text.sums.take(start - left, mode="clip")
            inverse = text.inverses.take(start - left, mode="clip") * (start - left >= first - 1)
            for above, inside in rights[: _AROUND - left + 1]:
                yield (above - below) * inverse * inside
        for width in (1, 2, 3, 4, 6):
            yield _mixed(ending, letters(start - width, start), after == 0)
            yield _mixed(ending, letters(end, end + width), ruled)
        previous, following = np.roll(ending, 1) * (before > 0), np.roll(ending, -1) * (after > 0)
        yield _mixed(ending, ruled)
        yield _mixed(ending, ruled, before, remaining)
        yield _mixed(ending, ruled, previous, following, before > 0, after > 0)
        yield _mixed(self.aksharas, ruled, previous, before, remaining)
        yield _mixed(ending, remaining, letters(last - 3, last))

        head, rest, next_word, long, whole = self._parts
        short, lengthened, suffix = common(self._stem), self._lengthened, text.hash(end, last)
        yield _mixed(ending, head, rest, remaining, ruled)
        yield _mixed(ending, head, next_word, before)
        yield _mixed(ending, head > 1, letters(start, start + 2))
        yield _mixed(ending, head > 1, rest > 1, self.aksharas, remaining)
        yield _mixed(ending, short, common(suffix), remaining)
        yield _mixed(ending, long, short, letters(end, end + 2))
        yield _mixed(ending, np.sign(long - short), letters(end, end + 2))
        yield _mixed(ending, long - short, after > 0)
        yield _mixed(ending, common(lengthened + suffix * text.powers[end - first + 1]), whole, after > 0)
        yield _mixed(ending, whole, after > 0)
        yield _mixed(ending, common(text.hash(first, last - 1)) - whole, after > 0)

    def feature_columns(self) -> Iterator[np.ndarray]:
        """For each feature template, `(aksharas,)` 32-bit hashes. Zero means that it does not apply."""
        factor = 1
        for column in self._evidence():  # one at a time, so that it stays in the processor's cache
            column *= np.uint64(factor)
            column ^= column >> np.uint64(29)
            column *= _MIX
            column >>= np.uint64(32)
            yield column.astype(np.uint32)
            factor = factor * (_BASE + 2) % (1 << 64)

    def features(self) -> np.ndarray:
        """`(aksharas, feature templates)`: all the `feature_columns`."""
        return np.array(list(self.feature_columns())).T
