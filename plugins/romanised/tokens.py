"""Finding the romanised words in a line. Addresses, emoticons, numbers and other scripts are not words."""

import re
import unicodedata

from ...corpus.text.escapes import ESCAPE

LONGEST_WORD = 40
_LETTER = "A-Za-zÀ-ÖØ-öø-ɏḀ-ỿ\u0300-\u036f"
_DOMAINS = "com|org|net|edu|gov|info|io|eu|uk|lk|gr|html?|pdf|txt|jpe?g|png"
_UNITS = "km|cm|mm|kg|mg|ml|kb|mb|gb|am|pm|st|nd|rd|th"
_PIECE = re.compile(
    rf"""(?<![{_LETTER}0-9])
    (?: (?i:[a-z]{{2,10}}://|www\.)\S+
      | [\w.+-]{{1,64}}@\w[\w.-]*
      | (?:[\w-]{{1,63}}\.){{1,5}}(?i:{_DOMAINS})\b(?:/\S*)?
      | [@\#]\w+
      | \d{{1,12}}(?i:{_UNITS})\b
      | (?:[:;=]-?[DPpOoSsv]|[xX]D+)\b
      | (?P<word>(?![\u0300-\u036f])[{_LETTER}0-9]+(?:['’](?i:t|s|m|d|re|ve|ll)\b)?)
    )""",
    re.VERBOSE,
)
_ACCENT = re.compile("[\u0300-\u036f]")
_DRAWN_OUT = re.compile(r"([a-z])\1{3,}|([aeiouyhw])\2\2")
LETTERS = re.compile(f"([{_LETTER}]+)")


def folded(text: str) -> str:
    """In lower case, without accents."""
    return text.lower() if text.isascii() else _ACCENT.sub("", unicodedata.normalize("NFD", text.lower()))


def key(word: str) -> str:
    """The word as it is looked up: folded, and with a letter drawn out for emphasis written once."""
    return _DRAWN_OUT.sub(lambda match: match[0][0], folded(word)).replace("’", "'")


def is_native(word: str) -> bool:
    """Whether it could be a word of the language's own script."""
    return len(word) <= LONGEST_WORD and not any(c.isascii() or c.isnumeric() for c in word)


def split_line(line: str) -> list[str]:
    """Pieces that join to give the line. The odd ones are Latin words, which may hold digits."""
    pieces: list[str] = []
    done = 0
    masked = ESCAPE.sub(lambda code: " " * len(code[0]), line) if "\x1b" in line else line
    for match in _PIECE.finditer(masked):
        if (word := match["word"]) and not word.isdigit() and len(word) <= LONGEST_WORD:
            pieces += line[done : match.start()], word
            done = match.end()
    return [*pieces, line[done:]]
