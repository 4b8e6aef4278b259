"""Which known words are names. Sinhala has no capitals, so they are learnt from the company they keep."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from ....common.errors import missing_extra
from ....lexicons.ngrams.trigrams import unpack
from .archive import BUNDLED, pack_words, read_archive, unpack_words, write_archive
from .counts import CAREFUL, EDITED, Counts

BUNDLED_NAMES = BUNDLED / "names.npz"
HONORIFICS = ("මහතා", "මහත්මිය", "මෙනවිය", "මෙනෙවිය")
"""They follow a name, in any case."""
_CASES = ("", "ට", "ගේ", "ගෙ", "ගෙන්", "ව", "ත්", "යි", "ද", "ලා", "ල", "ලාට", "ලට", "ලාගේ", "ලගේ")
_OF_COMMON_NOUNS = ("ක්", "ෙක්", "වක්", "යක්", "යෙක්", "වල", "වරයා", "වරු", "වරුන්")
_SURNAME_SHARE, _GIVEN_SHARE = 0.1, 0.2
"""How much of a word's count must come before an honorific, and before a surname, to make it a seed."""
_LEAST_COUNT, _CONTEXT_COUNT, _ROUNDS, _LIKELY = 3, 200, 3, 0.5


class Names:
    """The bundled names, and their cases."""

    def __init__(self, path: Path = BUNDLED_NAMES) -> None:
        self._words = frozenset(unpack_words(*read_archive(path, "names", ["words"])))

    def __contains__(self, word: str) -> bool:
        return word in self._words or any(
            word.endswith(case) and len(stem := word.removesuffix(case)) > 3 and stem in self._words
            for case in _CASES
        )


def save_names(path: Path, names: Iterable[str]) -> None:
    """Write the file that `Names` reads."""
    write_archive(path, "names", {"words": pack_words(names)})


def _is_common_noun(word: str, counts: Counts) -> bool:
    """Titles stand where given names do, but only they have an indefinite form or a plural."""
    forms = sum(counts.of(word + ending) for ending in _OF_COMMON_NOUNS)
    return forms > 2 and forms * 50 > counts.of(word)


def find_names(counts: Counts) -> list[str]:
    """Self-training from the words before honorifics: logistic regression on letters and neighbours."""
    try:
        from scipy import sparse
        from sklearn.feature_extraction.text import TfidfVectorizer
        from sklearn.linear_model import LogisticRegression
    except ImportError as error:
        raise missing_extra("finding names", "train") from error

    words, totals = np.array(counts.words, object), counts.paired_totals + 1.0
    pairs = sparse.csr_matrix((counts.pair_counts, tuple(unpack(counts.pairs, 2))), (len(words),) * 2)
    after, before = (sparse.diags(1 / totals) @ side.tocsr() for side in (pairs, pairs.T))
    honorific = np.array([word.startswith(HONORIFICS) for word in words])
    common = honorific | [_is_common_noun(word, counts) for word in words]
    surname = after @ honorific > _SURNAME_SHARE
    seeds = (surname | (after @ surname > _GIVEN_SHARE)) & ~common

    rows, frequent = np.flatnonzero(totals > _LEAST_COUNT), totals > _CONTEXT_COUNT
    letters = TfidfVectorizer(analyzer="char_wb", ngram_range=(1, 4), min_df=5, lowercase=False)
    rarity = np.c_[totals < 20, ~frequent, totals < 2000, totals > 0, counts.by_kind[EDITED] == 0, seeds]
    features = sparse.hstack(
        [
            letters.fit_transform(words[rows]),
            after[rows][:, frequent & ~honorific & ~seeds].sqrt(),  # less what chose the seeds
            before[rows][:, frequent].sqrt(),
            np.sqrt(np.c_[before @ rarity, (counts.by_kind[:CAREFUL] / counts.totals).T][rows]),
        ],
        "csr",
    )
    names = seeds[rows]
    for _ in range(_ROUNDS):
        model = LogisticRegression(class_weight="balanced", solver="liblinear", tol=0.01, random_state=0)
        likely = model.fit(features, names).predict_proba(features)[:, 1] > _LIKELY
        names = (seeds[rows] | likely) & ~common[rows]
    return list(words[rows[names]])
