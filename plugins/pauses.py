"""The marks at which a reader pauses, and a token's words with the pauses among them."""

import re
from collections.abc import Callable, Sequence

PAUSING, STOPPING, ASKING = ",;:()[]{}—–…", ".!।෴", "?"
PAUSE = ""
"""Stands among words for such a mark, or for the edge of a line."""
_MARKS = PAUSING + STOPPING + ASKING
_QUOTES = "\"'‘’“”«»"
_SPLIT = re.compile(f"[{re.escape(_MARKS)}]+").split


def with_pauses(token: str, spoken_words: Callable[[str], list[str]]) -> Sequence[str]:
    """The token's words, with `PAUSE` where it has a mark. A token with no words is one pause."""
    if not (words := spoken_words(token)):
        return (PAUSE,)
    if len(parts := _SPLIT(token.strip(_QUOTES))) == 1:
        return words
    if len(words) > 1:
        marked = [word for part in parts for word in (PAUSE, *spoken_words(part))][1:]
        if list(filter(None, marked)) == words:  # or the marks belong to a number or an abbreviation
            return marked
    return [PAUSE] * (not parts[0]) + words + [PAUSE] * (not parts[-1])
