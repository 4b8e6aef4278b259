"""Saying the names of characters, as a screen reader's user asks."""

import unicodedata

from ...plugins.language import Language
from ...plugins.pauses import ASKING, PAUSING, STOPPING

MARKS = ("none", "lone", "all")


def with_names(line: str, marks: str, language: Language) -> str:
    """The line with the names that `marks` asks for. A point inside a number stays part of the number."""
    if marks == "none":
        return line
    names = language.say_as().names
    if line.strip() in names:
        return names[line.strip()]
    if marks == "lone":
        return line
    return "".join(
        f" {names[each]}{each * (each in PAUSING + STOPPING + ASKING)} "
        if each in names and unicodedata.category(each)[0] in "PS"
        else each
        for each in language.spoken(line)
    )
