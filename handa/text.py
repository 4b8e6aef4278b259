"""Text: mending it, writing it in tags, and pronouncing it."""

from collections.abc import Sequence
from pathlib import Path
from typing import Self

from handa.common.overwrite_guard import guarded
from handa.lexicons.entries import write_entries
from handa.plugins.phonemiser import Phonemiser
from handa.plugins.pronouncer import exceptions_in
from handa.plugins.registry import load_language
from handa.plugins.unsaid import Unsaid

__all__ = [
    "G2P",
    "SphinxSentences",
    "SpokenText",
    "from_tags",
    "normalize",
    "to_digits",
    "to_tags",
    "write_exceptions",
]


def normalize(text: str) -> str:
    """Mend mistyped Sinhala Unicode, and change nothing else."""
    return load_language().normalize(text)


def to_digits(text: str) -> str:
    """Normalised text with its spoken numbers as figures: විසි පහක් becomes 25ක්."""
    from handa.plugins.sinhala.spoken.digits import text_to_digits

    return text_to_digits(normalize(text))


def to_tags(text: str) -> str:
    """Normalised Sinhala in ASCII tags. Latin text goes between braces."""
    return load_language().to_tags(text)


def from_tags(text: str) -> str:
    """Undo `to_tags`. Raises HandaError for letters that are not tags."""
    return load_language().from_tags(text)


class _Converter:
    """Leaving its `with` block gives one HandaWarning of the tokens that were left out."""

    def __init__(self, lang: str, fate: str = "left out") -> None:
        self._language = load_language(lang)
        self._unsaid = Unsaid(self._language, fate)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        if error is None:
            self._unsaid.report()


class SpokenText(_Converter):
    """Text as it is read aloud. Use it in a `with` block to be warned of what cannot be said."""

    def __init__(self, lang: str = "si") -> None:
        super().__init__(lang, "left as written")

    def convert(self, text: str) -> str:
        """Normalised, with numbers, money, units, abbreviations and English in words. Punctuation stays."""
        for line in text.split("\n"):
            self._unsaid.note(line)
        return self._language.spoken(text)

    def explain(self, text: str) -> str:
        """Each line as `convert` gives it and, after a tab, every token that changed, with its rule."""
        for line in text.split("\n"):
            self._unsaid.note(line)
        return "\n".join(map(self._language.explain_spoken, text.split("\n")))


class SphinxSentences(_Converter):
    """Lines as Sphinx's training sentences. Use it in a `with` block to be warned of what is left out."""

    def __init__(self) -> None:
        super().__init__("si")

    def convert(self, text: str) -> str:
        """Each line's words in tags, between `<s>` and `</s>`."""
        lines = (self._language.to_tags(" ".join(self._unsaid.words(line))) for line in text.split("\n"))
        return "\n".join(f"<s> {line} </s>" if line else "<s> </s>" for line in lines)


class G2P(_Converter):
    """Text to phones. Use it in a `with` block to be warned of what is left out.

    `notation` is `ipa`, `sphinx`, `festival` or one of the language's own, and `syllables` puts a full stop
    between syllables. `lexicons` are the user's own, the first winning. `rules_only` leaves out the saved
    lexicon, the exception lexicon and the model. `nbest` asks for that many alternatives. `model` is a folder
    from `handa.lexicon.train`.
    """

    def __init__(
        self,
        lang: str = "si",
        *,
        notation: str = "ipa",
        syllables: bool = False,
        rules_only: bool = False,
        lexicons: Sequence[Path] = (),
        nbest: int = 1,
        model: Path | None = None,
    ) -> None:
        super().__init__(lang)
        self._phonemiser = Phonemiser(
            self._language.with_model(model),
            self._unsaid,
            notation=notation,
            syllables=syllables,
            rules_only=rules_only,
            lexicons=lexicons,
            nbest=nbest,
        )

    def convert(self, text: str) -> str:
        """A line for each line: a space between phones, ` | ` between words, a tab between alternatives."""
        return self._phonemiser.convert(text)

    def explain(self, text: str) -> str:
        """A line for each line: every word, with the source that decided or each rule that changed it."""
        return self._phonemiser.explain(text)


@guarded("output")
def write_exceptions(lexicon: Path, output: Path | None, *, lang: str = "si") -> None:
    """Write the words of `lexicon` that the rules get wrong, or that have several pronunciations."""
    write_entries(output, list(exceptions_in(lexicon, load_language(lang))))
