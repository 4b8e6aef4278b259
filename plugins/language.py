"""What a language plugin provides."""

import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..common.errors import HandaError
from ..corpus.text.escapes import without_escapes
from ..lexicons.phones import Phones, PhoneSet
from .g2p.homographs import Homograph
from .g2p.rewrite import LetterToSound, Pass
from .g2p.syllables import syllabify
from .speaking import FestivalTokens, SayAs


def has_a_reading(text: str) -> bool:
    """Whether it holds a letter, a vowel sign, a number or a symbol, and so may not be dropped unreported."""
    return any(unicodedata.category(c)[0] in "LNS" or "VOWEL SIGN" in unicodedata.name(c, "") for c in text)


def stray_sign(sign: str, word: str) -> str:
    """How `unsaid` names a vowel sign that has no consonant, in a word that is said without it."""
    return f"◌{sign} (in {word})"


def is_stray_sign(token: str) -> bool:
    """For one of `unsaid`'s tokens."""
    return unicodedata.category(token.removeprefix("◌")[:1] or " ")[0] == "M"


@dataclass(frozen=True)
class Step:
    """One rule that fired, and the word as it left it."""

    rule: str
    phones: Phones


@dataclass(frozen=True, slots=True)
class Guess:
    """One way to say a word."""

    phones: Phones
    source: str = "rules"
    """What decided, as `--explain` prints it. For `rules` it prints the language's `steps`."""
    probability: float = 1.0


Reading = tuple[str, list[Guess]]
"""A spoken word and its pronunciations, best first."""
Read = tuple[Sequence[str], Sequence[str]]
"""The words of some text, and what cannot be said in it."""


@dataclass(frozen=True)
class RelatedLanguages:
    """How to read neighbouring languages in a language's phones, so that their speakers can train it."""

    scripts: str
    """The scripts that can be read, as a message lists them."""
    phones: frozenset[str]
    """The IPA phones that a language must have to learn from them."""
    words: Callable[[str], list[str] | None]
    """A transcript's words, or None if some of it cannot be read."""
    variants: Callable[[str], list[Phones]]
    """The likely pronunciations of one of those words."""


class Language(ABC):
    """Subclass this, and name the subclass in the `handa.languages` entry point group."""

    code: str
    name: str
    phones: PhoneSet
    exceptions: Path | None = None
    """A lexicon of the words that the rules get wrong."""
    script = ""
    """How the Unicode names of its letters begin, such as `DEVANAGARI` or `LATIN`.

    Text in this script that another plugin cannot say gets a message that names this one.
    """
    contextual = False
    """Whether a word depends on the rest of its line. If so, lines are never converted token by token."""
    notations: tuple[str, ...] = ()
    """Its own values of `--format`, which `write` produces."""
    festival_voice: tuple[str, Mapping[str, Phones]] | None = None
    """Someone else's Festival voice that can speak the exported lexicon, and its names for each phone."""

    @abstractmethod
    def spoken_words(self, line: str) -> list[str]:
        """The line's normalised words. Dictionaries, language models and voices all use this one cleaner."""

    @abstractmethod
    def unsaid(self, line: str) -> list[str]:
        """The tokens that `spoken_words` has to leave out, for the caller to report."""

    @abstractmethod
    def by_rule(self, word: str) -> Phones:
        """The pronunciation of one of `spoken_words`."""

    def prepare(self, lines: Sequence[str]) -> None:  # noqa: B027
        """Be told which lines will be asked about next. Override it where many at once are faster."""

    def in_own_script(self) -> "Language":
        """The language that its `spoken_words` are written in: itself, unless it converts another script."""
        return self

    def reads(self, script: str) -> bool:
        return script == self.script

    def tokens(self, line: str) -> list[str]:
        """The line in pieces whose `spoken_words` do not depend on each other. Unused if `contextual`.

        What does depend on its neighbours, such as a number, may come back already in words.
        """
        return without_escapes(line).split()

    def read_tokens(self, tokens: Sequence[str]) -> list[Read]:
        """`spoken_words` and `unsaid` for each of many distinct `tokens`. Override it for speed."""
        return [(self.spoken_words(token), self.unsaid(token)) for token in tokens]

    def batch_by_rule(self, words: Sequence[str]) -> list[Phones]:
        """`by_rule` for each word. Override it where many words at once are faster."""
        return list(map(self.by_rule, words))

    def with_model(self, folder: Path | None) -> "Language":
        """This language with a model that the user has trained; with None, as it is."""
        if folder is not None:
            raise HandaError(f"{self.name} takes no pronunciation model")
        return self

    def guesses(self, word: str, count: int) -> list[Guess]:
        """The default method: from one to `count` pronunciations of one of `spoken_words`, best first."""
        return [Guess(self.by_rule(word))]

    def batch_guesses(self, words: Sequence[str], count: int) -> list[list[Guess]]:
        """`guesses` for each word. Override it where many words at once are faster."""
        return [self.guesses(word, count) for word in words]

    def batch_best(self, words: Sequence[str]) -> list[Phones]:
        """The first of each word's `guesses`. Override it where that alone is faster."""
        return [guesses[0].phones for guesses in self.batch_guesses(words, 1)]

    def homographs(self) -> Mapping[str, Homograph]:
        """By spelling key, the words whose neighbours decide how they are said. See `read_homographs`."""
        return {}

    def typed_guesses(self, line: str, count: int, *, rules_only: bool) -> list[Reading] | None:
        """For a `contextual` language: each word of the line, with up to `count` pronunciations as typed.

        The user's lexicons still override a word. None means `spoken_words`, each pronounced by itself.
        """
        return None

    def write(self, word: str, phones: Phones, notation: str) -> str:
        """A word that is said with these phones, in one of `notations`."""
        raise HandaError(f"{self.name} has no notation called {notation}")

    def spoken(self, text: str) -> str:
        """Normalised text with numbers, abbreviations and the like as words, a line for each line."""
        return self.normalize(without_escapes(text))

    def explain_spoken(self, line: str) -> str:
        """One line as `spoken` gives it, with the rule that read each token, if the language names them."""
        return self.spoken(line)

    def steps(self, word: str) -> list[Step]:
        """How `by_rule` gets there."""
        return [Step("rules", self.by_rule(word))]

    def letter_to_sound(self) -> LetterToSound | None:
        """`spoken_words`, `spelling_key` and `by_rule` as rewrite rules, for an engine that has no Python.

        With None, Festival gets a lexicon alone.
        """
        return None

    def corrections(self) -> tuple[Sequence[Pass], Mapping[str, Sequence[str]]]:
        """Passes, and their sets, that bring `letter_to_sound` nearer to the default method."""
        return (), {}

    def read_phones(self, symbols: Sequence[str]) -> Phones:
        """IPA, in one piece or in several, as this language's phones. See `PhoneSet.symbols_in`."""
        if all(map(self.phones.__contains__, symbols)):
            return tuple(symbols)
        names = self.phones.by_name
        for symbol in symbols:  # sh or aa would pass for two phones
            if symbol in names and symbol not in self.phones and len(self.phones.symbols_in(symbol)) > 1:
                raise HandaError(f"{self.name} has no phone {symbol}; its IPA is {names[symbol]}")
        phones = self.phones.symbols_in(" ".join(symbols))
        if unknown := [symbol for symbol in phones if symbol not in self.phones]:
            raise HandaError(f"{self.name} has no phone {unknown[0]}")
        return tuple(phones)

    def syllables(self, phones: Phones) -> list[Phones]:
        return syllabify(phones, self.phones)

    def normalize(self, text: str) -> str:
        return text

    def to_tags(self, text: str) -> str:
        """Text as Sphinx's dictionaries and language models spell it."""
        return text

    def from_tags(self, text: str) -> str:
        return text

    def tag_phones(self, word: str) -> Phones:
        raise HandaError(f"{self.name} has no tags to use as phones")

    def usual_spelling(self, word: str) -> str:
        return word

    def spelling_key(self, word: str) -> str:
        """The same for all spellings that are one word to a reader."""
        return word

    def number_words(self) -> list[str]:
        """The words that a recogniser needs for numbers, however rare they are in text."""
        return []

    def number_grammar(self) -> str:
        """A JSGF grammar of spoken numbers."""
        raise HandaError(f"{self.name} has no grammar of numbers")

    def to_digits(self, words: Sequence[str]) -> list[tuple[str, int]]:
        """The words with spoken numbers as figures: each token, and how many of `words` it covers."""
        return [(word, 1) for word in words]

    def spoken_punctuation(self) -> Mapping[str, str]:
        """What to say in dictation, in one or two words, and its mark, line break or `marks.TAKE_BACK`."""
        return {}

    def punctuation_mark(self, words: Sequence[str]) -> str | None:
        """The mark that these words name. Override it to allow for the ways in which they are misheard."""
        return self.spoken_punctuation().get(" ".join(words))

    def enrolment_prompts(self) -> list[str]:
        """Sentences that a user reads to adapt the recogniser to their voice."""
        return []

    def related_languages(self) -> RelatedLanguages | None:
        """Its neighbours, for `handa sphinx train --related`."""
        return None

    def spelling_corrections(self, words: Sequence[str]) -> Mapping[str, str] | None:
        """The words that are almost surely misspelt, with their corrections. None means no spell checker."""
        return None

    def bound_suffixes(self) -> Collection[str]:
        """Endings that some writers set apart, though they belong to the word before."""
        return ()

    def standard_forms(self, counts: Mapping[str, float]) -> Mapping[str, str | None] | None:
        """For a corpus's word counts: each variant spelling's standard form, and None for each fragment.

        None in place of the mapping means that it cannot tell.
        """
        return None

    def say_as(self) -> SayAs:
        """How it words SSML's dates, times, ordinals and telephone numbers."""
        return SayAs()

    def festival_tokens(self) -> FestivalTokens | None:
        """Rules by which a built voice reads figures and symbols in Festival."""
        return None
