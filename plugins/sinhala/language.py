"""The Sinhala plugin."""

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path

from ...corpus.text.escapes import without_escapes
from ...lexicons.phones import Phones
from ..g2p.homographs import Homograph, read_homographs
from ..g2p.memo import Memo, by_token
from ..g2p.rewrite import LetterToSound, Pass
from ..language import Guess, Language, Read, RelatedLanguages, Step, has_a_reading, stray_sign
from ..speaking import FestivalTokens, SayAs
from . import punctuation, spoken, tags
from .lts import corrections, letter_to_sound
from .model import PronunciationModel
from .normalize import is_sound, normalize, normalize_token
from .phones import PHONES, join_diphthongs
from .rules import RULES, by_rule, letter_phones
from .script import CONSONANT, JOINER, SIGN, SILENT_PUNCTUATION, VIRAMA, WORD_CHARACTERS

_DATA = Path(__file__).parent / "data"
_WORD = re.compile(f"[{WORD_CHARACTERS}]+")
_TOUCHING = re.compile(f"{JOINER}{VIRAMA}")
_LIGATURE = re.compile(f"(?<={VIRAMA}){JOINER}(?![යර])|(?<=ර{VIRAMA}){JOINER}(?={CONSONANT})")
_STRAY = re.compile(f"(?<!{CONSONANT}){SIGN}")
_SAYABLE_PUNCTUATION = frozenset("#*§¶‰")
"""Unicode calls these punctuation, but a reader would say something for them."""


def _said(token: str) -> str:
    return spoken.expansion.say_token(normalize_token(token))


def _words(text: str) -> list[str]:
    """Signs with no letter to stand on have no sound, and are dropped."""
    words = (run if is_sound(run) else "".join(tags.aksharas(run)) for run in _WORD.findall(text))
    return [word for word in words if word]


def _sorted_out(piece: str) -> Read:
    """For some text that has been said."""
    if is_sound(word := piece.strip(SILENT_PUNCTUATION)):
        return (word,), ()
    unsaid = [
        rest
        for rest in _WORD.sub(" ", piece).split()
        if has_a_reading(rest) or not _SAYABLE_PUNCTUATION.isdisjoint(rest)
    ]
    if _STRAY.search(piece):
        unsaid += [stray_sign(sign, run) for run in _WORD.findall(piece) for sign in _STRAY.findall(run)]
    return _words(piece), unsaid


_PIECES = Memo(_sorted_out)
"""Numbers are many, but the words that they become are few."""


def _read(token: str) -> Read:
    word = token.strip(SILENT_PUNCTUATION)
    if is_sound(word) and (word == token or not spoken.expansion.needs_saying(token)):
        return (word,), ()
    words: list[str] = []
    unsaid: list[str] = []
    for piece in _said(token).split():
        found = _PIECES[piece]
        words += found[0]
        unsaid += found[1]
    return words, unsaid


class Sinhala(Language):
    code = "si"
    name = "Sinhala"
    phones = PHONES
    script = "SINHALA"

    def __init__(self, model: PronunciationModel | None = None) -> None:
        self._model = model or PronunciationModel()
        self.exceptions = self._model.exceptions
        self._tokens, self._spoken = Memo(_read), by_token(_said)

    def with_model(self, folder: Path | None) -> Language:
        return self if folder is None else Sinhala(PronunciationModel(folder).checked())

    def written_words(self, text: str) -> list[str]:
        """Only the words that stand in the text in Sinhala letters."""
        return _words(normalize_token(text))

    def tokens(self, line: str) -> list[str]:
        if "\x1b" in line:  # spares most lines a call
            line = without_escapes(line)
        return (spoken.expansion.say_in_context(line) if " " in line else line).split()

    def read_tokens(self, tokens: Sequence[str]) -> list[Read]:
        return [((token,), ()) if is_sound(token) else _read(token) for token in tokens]

    def spoken(self, text: str) -> str:
        return self._spoken(spoken.expansion.say_in_context(without_escapes(text)))

    def explain_spoken(self, line: str) -> str:
        return spoken.expansion.explained(normalize(without_escapes(line)))

    def spoken_words(self, line: str) -> list[str]:
        if is_sound(line):
            return [line]
        return [word for token in self.tokens(line) for word in self._tokens[token][0]]

    def unsaid(self, line: str) -> list[str]:
        if is_sound(line):
            return []
        return [rest for token in self.tokens(line) for rest in self._tokens[token][1]]

    def by_rule(self, word: str) -> Phones:
        return RULES.apply(letter_phones(word))

    def batch_by_rule(self, words: Sequence[str]) -> list[Phones]:
        return by_rule(words)

    def guesses(self, word: str, count: int) -> list[Guess]:
        return self.batch_guesses([word], count)[0]

    def batch_guesses(self, words: Sequence[str], count: int) -> list[list[Guess]]:
        ranked = self._model.corrector.guesses(list(map(self.spelling_key, words)), count)
        return [
            [Guess(phones, "model", chance) for phones, chance in found if phones]
            or [Guess(self.by_rule(word))]
            for word, found in zip(words, ranked, strict=True)
        ]

    def batch_best(self, words: Sequence[str]) -> list[Phones]:
        said = self._model.corrector.best(list(map(self.spelling_key, words)))
        return [phones or self.by_rule(word) for word, phones in zip(words, said, strict=True)]

    @cached_property
    def _homographs(self) -> Mapping[str, Homograph]:
        return read_homographs(_DATA / "homographs.txt", self.spelling_key, self.read_phones)

    def homographs(self) -> Mapping[str, Homograph]:
        return self._homographs

    def steps(self, word: str) -> list[Step]:
        start = letter_phones(word)
        return [Step("letters", start), *(Step(*fired) for fired in RULES.trace(start))]

    def letter_to_sound(self) -> LetterToSound:
        return letter_to_sound()

    def corrections(self) -> tuple[Sequence[Pass], Mapping[str, Sequence[str]]]:
        return corrections(self._model.rules)

    def read_phones(self, symbols: Sequence[str]) -> Phones:
        """Also takes vowel + glide for a diphthong where no vowel, j or same glide follows."""
        return join_diphthongs(super().read_phones(symbols))

    def normalize(self, text: str) -> str:
        return normalize(text)

    def to_tags(self, text: str) -> str:
        return tags.to_tags(text)

    def from_tags(self, text: str) -> str:
        return tags.from_tags(text)

    def tag_phones(self, word: str) -> Phones:
        return tags.tag_phones(word)

    def usual_spelling(self, word: str) -> str:
        """Touching letters and optional ligatures are undone; the joiner of ්‍ය and ්‍ර is not optional."""
        return _LIGATURE.sub("", _TOUCHING.sub(VIRAMA, word)) if JOINER in word else word

    def spelling_key(self, word: str) -> str:
        return word.replace(JOINER, "")

    def number_words(self) -> list[str]:
        return spoken.dictated.number_words()

    def number_grammar(self) -> str:
        return spoken.dictated.number_grammar()

    def to_digits(self, words: Sequence[str]) -> list[tuple[str, int]]:
        return spoken.digits.to_digits(words)

    def spoken_punctuation(self) -> Mapping[str, str]:
        return punctuation.COMMANDS

    def punctuation_mark(self, words: Sequence[str]) -> str | None:
        return punctuation.mark_named(words)

    def enrolment_prompts(self) -> list[str]:
        return (_DATA / "enrolment-prompts.txt").read_text("utf-8").splitlines()

    def related_languages(self) -> RelatedLanguages:
        from .related import NEIGHBOURS

        return NEIGHBOURS

    def spelling_corrections(self, words: Sequence[str]) -> Mapping[str, str]:
        from .spelling.vocabulary import corrections as confident_corrections

        return confident_corrections(words)

    def bound_suffixes(self) -> frozenset[str]:
        from .spelling.standard_forms import SUFFIXES

        return SUFFIXES

    def standard_forms(self, counts: Mapping[str, float]) -> Mapping[str, str | None]:
        from .spelling.standard_forms import standard_forms

        return standard_forms(counts)

    def say_as(self) -> SayAs:
        from .speaking import SinhalaSayAs

        return SinhalaSayAs()

    def festival_tokens(self) -> FestivalTokens:
        from .speaking import festival_tokens

        return festival_tokens()
