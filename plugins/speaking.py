"""What a language tells a synthesiser beyond its words: SSML's `say-as`, and numbers inside Festival."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Symbol:
    """A Scheme symbol, as against a string."""

    name: str


Datum = str | int | Symbol | Sequence["Datum"]
"""A value that can be written as Scheme. A sequence is a list."""


@dataclass(frozen=True)
class FestivalTokens:
    """How a voice reads figures, symbols and abbreviations in Festival, where there is no Python."""

    scheme: Path
    """Defines `(handa_number_read FIGURE RUNS)`, which gives the words and the runs that it did not use.

    It may look at `handa_voice_word_before`, `handa_voice_word_after` and `handa_voice_dashed`.
    """
    tables: Mapping[str, Sequence[Datum]]
    """What `(handa_voice_table 'NAME)` gives.

    Besides the language's own, the voice reads `terms` and `short` (rows of a symbol or an abbreviation and
    its words), `spelt` (the same for `SayAs.names`), `english` (the same for Latin words, in lower case),
    `numerals` (Latin letters that are read as a figure), `dot` (the word for one in an address), `initials`
    (words after which a dot ends no sentence) and `loose_suffixes` (endings that may follow a space).
    """
    words: Sequence[str] = ()
    """Text whose words the rules may put together, and which the voice's lexicon should therefore hold."""


class SayAs:
    """The wording of SSML's `say-as`. Each method gives text, which the language then reads as usual."""

    letter = r"\S"
    """A regular expression for what is spelt out as one letter."""
    number_ending = ""
    """One for what may follow a cardinal's digits."""
    ordinal_ending = "(?!)"
    """One for what marks an ordinal in the language's own script."""
    country_code: str | None = None
    """The telephone code whose way of reading numbers it follows."""
    names: Mapping[str, str] = {}
    """What a screen reader calls each letter, sign and punctuation mark."""

    def date(self, year: int | None, month: int, day: int | None) -> str:
        """Months count from 1."""
        return " ".join(str(part) for part in (year, month, day) if part is not None)

    def without_half_of_day(self, spoken_time: str) -> str:
        """A time as `Language.spoken` gave it, less any word for morning or afternoon."""
        return spoken_time

    def ordinal(self, digits: str, ending: str | None) -> str:
        """`ending` is what matched `ordinal_ending`."""
        return digits + (ending or "")

    def telephone(self, text: str, groups: Sequence[str]) -> str:
        """A telephone number as it was written, and its groups of digits."""
        return "+ " * text.startswith("+") + ", ".join(map(" ".join, groups))
