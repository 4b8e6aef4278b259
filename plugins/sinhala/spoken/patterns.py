"""Pieces of regular expressions that the readers of this package share."""

import re
from collections.abc import Iterable

LETTER = "A-Za-z\u0d80-\u0de5\u0df2\u0df3\u200d"
"""For a character class: what a Sinhala or English word is made of."""
is_in_word = re.compile(f"[{LETTER}\\w]").match


def any_of(texts: Iterable[str]) -> str:
    """Matches the longest of the texts that fits."""
    return f"(?:{'|'.join(map(re.escape, sorted(set(texts), key=lambda text: (-len(text), text))))})"
