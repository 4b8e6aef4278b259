"""How speech is written down: the endings and variants that differ from formal writing, and are no errors."""

import re
from collections.abc import Iterator
from typing import Literal, get_args

from .letters import WORD, sound_of

Register = Literal["everyday", "formal", "list"]
"""Running text that may be colloquial, running text that may not, and the headwords of a word list."""
REGISTERS = get_args(Register)

Endings = tuple[tuple[str, str], ...]
SPOKEN_ENDINGS: Endings = (
    ("ෙ", "ේ"),  # යන්නෙ, එයාගෙ
    ("ො", "ෝ"),  # කොල්ලො
    ("", "ා"),  # කියල, තාත්තට
    ("ං", "ම්"),  # එන්නං
    ("ං", "න්"),  # ඉතිං
    ("ද්දි", "ද්දී"),
    ("ෙදි", "ෙදී"),
    ("ේදි", "ේදී"),
    ("කදි", "කදී"),
    ("ලදි", "ලදී"),
    ("ඟදි", "ඟදී"),
    ("ෙ", "යේ"),  # කාලෙ
    ("ේ", "යේ"),
    ("ෙ", "ය"),  # ඡන්දෙට
    ("ේ", "ය"),
    ("ගන", "ගෙන"),  # අරගන
)
"""As spoken and as written. Each ends a word, or stands before `_CLITICS`."""
_WRITTEN_ENDINGS = tuple((written, spoken) for spoken, written in SPOKEN_ENDINGS if "ය" not in written)
_CLITICS = "ට ගෙ ගේ ගෙන් ව ල ලා ද ම ත් වත් යි ය ැයි නෙ නේ නම් නං කො කෝ ලු දි දී හරි"
_TAIL = re.compile(f"(?:{_CLITICS.replace(' ', '|')}){{0,3}}").fullmatch
_AUXILIARY = re.compile("ග(?:න|ත|ෙන|ැන)").match
"""Forms of ගන්නවා, which is written joined to the verb before it: හදාගන්න."""
_LONGEST_TAIL = 10
VARIANTS = """
    කු ෙකු | යින් යන් | නට න්ට | නගේ න්ගේ | වෙනි වැනි | වෙළෙඳ වෙළඳ | කතා කථා | දුරකතන දුරකථන | ිස්තාන ිස්ථාන
    | විදිය විදිහ | නැග නැඟ | මගින් මඟින් | ^සමග ^සමඟ | ^බාර ^භාර | ^බාග ^භාග | ^සුබ ^සුභ | ^බය ^භය | ^ආසා ^ආශා
"""
"""Parts of words that good writers spell in two ways. `^` is the start of the word."""
_VARIANTS = [variant.split() for variant in VARIANTS.split("|")]

_SHORTEST_LIST, _LIST_SHARE = 10, 0.9
_FIRST_LINES = 20_000


def register_of(text: str) -> Register:
    """A list starts with ten lines or more, nearly all of them one bare word. Other text is everyday."""
    lines = [bare for line in text[:_FIRST_LINES].splitlines() if (bare := line.strip(" \t\ufeff"))]
    alone = sum(bool(WORD.fullmatch(line)) for line in lines)
    return "list" if len(lines) >= _SHORTEST_LIST and alone >= _LIST_SHARE * len(lines) else "everyday"


def without_clitics(word: str) -> Iterator[str]:
    """The stems of three characters or more that the word may be, with clitics added."""
    return (word[:cut] for cut in range(3, len(word)) if _TAIL(word, cut))


def _with_one_ending_swapped(word: str, endings: Endings) -> Iterator[str]:
    for cut in range(len(word), max(len(word) - _LONGEST_TAIL, 1), -1):
        if _TAIL(tail := word[cut:]) or _AUXILIARY(tail):
            for new, old in endings:
                if word.endswith(old, 0, cut) and cut > len(old):
                    yield word[: cut - len(old)] + new + tail


def _with_endings_swapped(word: str, endings: Endings) -> set[str]:
    once = set(_with_one_ending_swapped(word, endings))
    return once.union(*(_with_one_ending_swapped(form, endings) for form in once))


def spoken_forms(word: str) -> set[str]:
    """What the table makes of a written word, whether or not anyone says so: කියලා gives කියල."""
    return _with_endings_swapped(word, SPOKEN_ENDINGS)


def written_forms(word: str) -> set[str]:
    """The reverse of `spoken_forms`, but for a contracted ය, which stands for more than one case."""
    return _with_endings_swapped(word, _WRITTEN_ENDINGS)


def as_spoken(typed: str, other: str) -> str:
    """`other` with the spoken endings of `typed`, if the two sound alike then: ඇතුළේ for ඇතුලෙ is ඇතුළෙ."""
    sound = sound_of(typed)
    alike = [form for form in (other, *sorted(spoken_forms(other))) if sound_of(form) == sound]
    return max(alike, key=lambda form: sum(map(str.__eq__, form[::-1], typed[::-1])), default=other)


def are_variants(word: str, other: str) -> bool:
    """Whether the two are one word, and both right."""
    word, other = f"^{word}", f"^{other}"
    return any(
        word.replace(first, second) == other or other.replace(first, second) == word
        for first, second in _VARIANTS
    )
