"""Writing out abbreviations, whatever their spacing: පෙ.ව., පෙ. ව, උ/පෙළ, අ'පුර."""

import re
from itertools import groupby

from ..script import JOINER
from . import terms
from .patterns import LETTER, any_of, is_in_word
from .rewrites import Rewrite

_MARKS = "./:'‘’"
_SAME = str.maketrans(":‘’", ".''", JOINER)
_ALWAYS, _BEFORE_FIGURES = (
    {short.translate(_SAME): said for short, said in table.items()}
    for table in (terms.ABBREVIATIONS, terms.BEFORE_FIGURES)
)
_BEGINNINGS = {
    short[: mark.end()] for short in (*_ALWAYS, *_BEFORE_FIGURES) for mark in re.finditer("[./']", short)
}
_FIRST_PIECES = {
    spelling
    for short in (*terms.ABBREVIATIONS, *terms.BEFORE_FIGURES)
    for piece in re.split("[./']", short)[:1]
    for spelling in (piece, piece.replace(JOINER, ""))
}
_next_mark = re.compile(  # searching for the mark and looking back is much faster than trying every word
    f"[{_MARKS}](?:"
    + "|".join(
        f"(?<=(?<![{LETTER.replace(JOINER, '')}])({any_of(pieces)}).)"
        for _, pieces in groupby(sorted(_FIRST_PIECES, key=len), len)
    )
    + ")"
).search
_piece = re.compile(f"([{LETTER}]+)([{_MARKS}]?)( ?)").match
_starts_figure = re.compile(r" ?\(?\d").match
_follows_word = re.compile(f"(?<=[{LETTER}][.{JOINER}])").match


def _longest(text: str, place: int) -> tuple[str, int] | None:
    """The words of the abbreviation that starts here, and its end."""
    short, found = "", None
    while piece := _piece(text, place):
        bare = short + piece[1].translate(_SAME)
        short = bare + piece[2].translate(_SAME)
        if said := _ALWAYS.get(bare):
            found = said, piece.end(2) if piece[2] == "." else piece.end(1)
        elif (short in _ALWAYS and piece[2] == ".") or (
            (short in _BEFORE_FIGURES or short in _ALWAYS) and _starts_figure(text, piece.end(2))
        ):
            found = _ALWAYS.get(short) or _BEFORE_FIGURES[short], piece.end(2)
        if short not in _BEGINNINGS:
            break
        place = piece.end()
    return found


def say_abbreviations(text: str, rewrites: list[Rewrite] | None = None) -> str:
    """The text with its abbreviations in words. One that continues a row of initials is left alone."""
    pieces: list[str] = []
    done = place = 0
    while mark := _next_mark(text, place):
        start, place = mark.start(mark.lastindex or 0), mark.end()
        if (start > done and _follows_word(text, start)) or not (found := _longest(text, start)):
            continue
        said, place = found
        if rewrites is not None:
            rewrites.append(Rewrite(text[start:place], said, "abbreviation"))
        pieces += [text[done:start], said, " " * bool(is_in_word(text, place))]
        done = place
    return "".join([*pieces, text[done:]]) if pieces else text
