"""How common any run of up to nine characters is among the words: a suffix array of packed integers."""

from collections.abc import Sequence

import numpy as np

from ..script import JOINER

BITS, SPAN = 7, 9
_EDGE, _FIRST = 1, 0x0D7F
_JOINER = 127
_HALF = (1 << 32) - 1


def encode(words: Sequence[str]) -> tuple[np.ndarray, np.ndarray]:
    """The words in one run of 7-bit codes, each between edge marks and zeros, and where each one starts."""
    run = "\0" * SPAN + "\1" + "\1\0\1".join(words) + "\1" + "\0" * SPAN
    points = np.frombuffer(run.encode("utf-16-le"), "<u2")
    codes = np.where(points == ord(JOINER), _JOINER, np.where(points > _EDGE, points - _FIRST, points))
    return codes.astype("u1"), np.flatnonzero(codes == _EDGE)[::2] + 1


def _packed(codes: np.ndarray, places: np.ndarray | slice) -> np.ndarray:
    keys = codes[places].astype(np.int64)
    for step in range(1, SPAN):
        keys <<= BITS
        keys |= codes[step:][places]
    return keys


def _order(keys: np.ndarray) -> np.ndarray:
    """`argsort` as a radix sort on the keys' halves: NumPy's plain `sort` is several times quicker."""
    places, packed = np.arange(len(keys), dtype="i4"), keys & _HALF
    packed <<= 31
    packed |= places
    packed.sort()
    order = packed.astype("i4") & (_HALF >> 1)
    np.take(keys, order, out=packed, mode="clip")
    packed &= ~_HALF
    packed |= places
    packed.sort()
    return order[packed.astype("i4")]


class Fragments:
    """Counts of character n-grams over the vocabulary."""

    def __init__(self, words: Sequence[str], weights: np.ndarray) -> None:
        """`weights` has a row for each way of counting, and a column for each word."""
        codes, starts = encode(words)
        keys = _packed(codes, slice(len(codes) - SPAN))[codes[:-SPAN] != 0]
        order = _order(keys)
        self._keys = keys[order]
        sizes = np.diff(starts, append=len(codes) - SPAN + 2) - 1
        owners = np.repeat(np.arange(len(words), dtype="i4"), sizes)[order]
        del keys, order  # before the largest array is made
        self._sums = np.zeros((len(owners) + 1, len(weights)), "u4")
        np.take(np.ascontiguousarray(weights.T, "u4"), owners, axis=0, out=self._sums[1:], mode="clip")
        np.cumsum(self._sums, axis=0, out=self._sums)

    def weigh(self, codes: np.ndarray, first: np.ndarray, end: np.ndarray) -> np.ndarray:
        """For each stretch of `codes`, the summed weights of the words that hold it."""
        spare = BITS * (SPAN - np.clip(end - first, 1, SPAN))
        low = _packed(codes, first) >> spare << spare
        order = np.argsort(low)  # searching in order stays in the processor's cache
        low, high = low[order], (low + ((1 << spare) - 1))[order]
        found = np.empty((len(low), self._sums.shape[1]), "f4")
        found[order] = (
            self._sums[np.searchsorted(self._keys, high, "right")]
            - self._sums[np.searchsorted(self._keys, low)]
        )
        return found
