"""The method of the Subasa paper: swap letters that sound alike, and take the commonest result."""

import re
from collections import Counter
from functools import cached_property
from itertools import product

import numpy as np

from ..script import AKSHARA
from .counts import LISTED, Counts
from .homophones import HOMOPHONES
from .letters import LONGEST, PAPER_GROUPS, swaps
from .registers import Register
from .verdict import Verdict

MOST_SPELLINGS = 20_000
_SWAPS = swaps(PAPER_GROUPS)
_syllables = re.compile(f"{AKSHARA}|.").findall


def too_many_spellings(word: str) -> bool:
    """Whether swapping its letters gives over `MOST_SPELLINGS` spellings."""
    spellings = 1
    for letter in word:
        spellings *= 1 + len(_SWAPS.get(letter, ()))
        if spellings > MOST_SPELLINGS:
            return True
    return False


class PaperMethod:
    """The paper's checker, which chooses among a word's sound-alike spellings by their counts."""

    def __init__(self, counts: Counts) -> None:
        self._trie = counts.trie
        # The paper counted a balanced corpus, so no kind of text may outweigh another by its size.
        sizes = counts.by_kind[:LISTED].sum(axis=1)
        self._frequencies = (sizes.max() / np.maximum(sizes, 1)) @ counts.by_kind[:LISTED] + counts.by_kind[
            LISTED
        ]

    @cached_property
    def _runs(self) -> Counter[str]:
        """The counts of syllable bigrams and trigrams."""
        runs: Counter[str] = Counter()
        for word, frequency in zip(
            self._trie.words, np.rint(self._frequencies).astype(int).tolist(), strict=True
        ):
            two = one = ""
            for syllable in _syllables(word):
                if two:
                    runs[two + syllable] += frequency
                if one:
                    two = one + syllable
                    runs[two] += frequency
                one = syllable
        return runs

    def _by_runs(self, word: str, length: int) -> str | None:
        """The spelling with the best sum of counts, found without listing them all; None if that is zero."""
        options = [[s, *(letter + s[1:] for letter in _SWAPS.get(s[0], ()))] for s in _syllables(word)]
        best = {start: (0, "".join(start)) for start in product(*options[: length - 1])}
        for choices in options[length - 1 :]:
            earlier, best = best, {}
            for (state, (score, spelling)), syllable in product(earlier.items(), choices):
                total, following = score + self._runs["".join(state) + syllable], (*state[1:], syllable)
                if following not in best or total > best[following][0]:
                    best[following] = total, spelling + syllable
        score, spelling = max(best.values(), key=lambda found: found[0])
        return spelling if score else None

    def _judge(self, word: str) -> Verdict:
        if word in HOMOPHONES:
            return Verdict()
        if len(word) > LONGEST or too_many_spellings(word):
            return Verdict(doubtful=True, unchecked=True)
        frequencies = {
            w: self._frequencies[self._trie.numbers[w]] for w in self._trie.respellings(word, _SWAPS)
        }
        ranked = sorted(frequencies, key=lambda w: (-frequencies[w], w != word, w))
        ranked = ranked or [self._by_runs(word, 3) or self._by_runs(word, 2) or word]
        if ranked[0] == word:
            return Verdict()
        return Verdict(tuple(w for w in ranked if w != word), doubtful=True, sure=True)

    def judge(
        self, words: list[str], neighbours: list[tuple[str, str]], register: Register = "everyday"
    ) -> list[Verdict]:
        """The paper takes each word alone, and knows no registers."""
        verdicts = {word: self._judge(word) for word in set(words)}
        return [verdicts[word] for word in words]
