"""The names that a dictating user says for punctuation marks, and to take an utterance back."""

from collections.abc import Sequence

from ..marks import TAKE_BACK

COMMANDS = {
    "නැවතීමේ ලකුණ": ".",
    "නැවතීමේ තිත": ".",
    "කොමාව": ",",
    "කොමා ලකුණ": ",",
    "ප්‍රශ්නාර්ථ ලකුණ": "?",
    "ප්‍රශ්නාර්ථය": "?",
    "විස්මයාර්ථ ලකුණ": "!",
    "විස්මයාර්ථය": "!",
    "අලුත් පේළිය": "\n",
    "නව පේළිය": "\n",
    "අලුත් ඡේදය": "\n\n",
    "නව ඡේදය": "\n\n",
    "අවලංගුයි": TAKE_BACK,
    "ආපසු ගැනීම": TAKE_BACK,
}
"""What to say for each mark."""
_SOUND_ALIKE = str.maketrans("ළණඡ", "ලනච", "\u200d ")
_MARKS = {name.translate(_SOUND_ALIKE): mark for name, mark in COMMANDS.items()}


def mark_named(words: Sequence[str]) -> str | None:
    """The mark that the words name, however they are spaced and whichever like-sounding letters they use."""
    return _MARKS.get("".join(words).translate(_SOUND_ALIKE))
