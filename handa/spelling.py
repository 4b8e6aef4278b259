"""Checking and correcting Sinhala spelling.

>>> checker = SpellChecker(personal=False)
>>> checker.fix("අදාල ප්‍රදේශය")
'අදාළ ප්\\u200dරදේශය'
"""

from collections.abc import Sequence
from pathlib import Path

from handa.common.errors import HandaError
from handa.common.overwrite_guard import guarded
from handa.common.workers import Workers
from handa.plugins.sinhala.spelling import corrections
from handa.plugins.sinhala.spelling.checker import Finding, SpellChecker, own_counts
from handa.plugins.sinhala.spelling.counts import BUNDLED_COUNTS, Counts, count
from handa.plugins.sinhala.spelling.files import check_file, fix_file, stream_findings, stream_fixed

__all__ = [
    "Finding",
    "SpellChecker",
    "check_file",
    "corrections",
    "count_words",
    "fix_file",
    "stream_findings",
    "stream_fixed",
]


@guarded("out")
def count_words(
    texts: Sequence[Path | str] = (),
    out: Path | str | None = None,
    *,
    edited: Sequence[Path | str] = (),
    informal: Sequence[Path | str] = (),
    word_lists: Sequence[Path | str] = (),
    alone: bool = False,
    prune: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Path:
    """Count a corpus on top of the bundled counts, or `alone`, and return the file written.

    Without `out` it goes to the user's data folder, where every later `SpellChecker` finds it. `prune` leaves
    out each word whose one occurrence is in edited or informal text.
    """
    sources = {"text": texts, "edited": edited, "informal": informal, "listed": word_lists}
    if not any(sources.values()):
        raise HandaError("name at least one text to count")
    base = None if alone else Counts.load(BUNDLED_COUNTS)
    target = Path(out or own_counts())
    files = {kind: list(map(Path, paths)) for kind, paths in sources.items()}
    with Workers(jobs, scheduler) as workers:
        count(files, base, workers, prune).save(target)
    return target
