"""The commands that a user may have meant by a word that is none."""

from rapidfuzz.distance import OSA

from handa.cli.guide import ENTRIES

_MOST = 5
_SYNONYM, _ELSEWHERE = 0.25, 1.5
"""In slips: the extra cost of a mistyped synonym, and of a command outside the group."""


def _slips(typed: str, word: str) -> float:
    """Letters added, dropped, changed or swapped; endless if that is over about a third of them."""
    count = OSA.distance(typed, word)
    return count if count <= (min(len(typed), len(word)) + 1) // 3 else float("inf")


def _distance(typed: str, name: str) -> float:
    last = name.rpartition(" ")[2]
    synonyms = ENTRIES[name].synonyms.split() if name in ENTRIES else []
    if typed in synonyms or (len(typed) > 2 and last.startswith(typed)):
        return 0
    own = [_slips(typed, word) for word in (last, name.replace(" ", "-"))]
    return min(own + [_slips(typed, word) + _SYNONYM for word in synonyms])


def nearest(typed: str, group: str = "") -> list[str]:
    """What follows `handa` in each of the likeliest commands, for a word typed in this `group`."""
    typed = typed.casefold().replace("_", "-")
    if typed in ("help", "version"):
        return [f"{group} --help".lstrip() if typed == "help" else "--version"]
    distances = {
        name: _distance(typed, name) + _ELSEWHERE * (not name.startswith(f"{group} ".lstrip()))
        for name in [*ENTRIES, *(name.split()[0] for name in ENTRIES)]
    }
    least = min(distances.values())
    best = [name for name, distance in distances.items() if distance == least < float("inf")]
    return sorted(best, key=lambda name: name.split()[-1] != typed)[:_MOST]
