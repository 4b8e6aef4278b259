"""The best phones for running text, at speed: each distinct token is read and pronounced only once."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain, compress, count
from operator import itemgetter, not_
from typing import NamedTuple

from ..lexicons.phones import Phones
from .g2p.homographs import Homograph
from .g2p.memo import BatchMemo, Memo
from .pauses import PAUSE
from .pronouncer import Pronouncer

BETWEEN_WORDS = " | "

_Choices = dict[str | None, str]
"""A word as it is written out in each of its senses, and under None where no cue fits."""


class Learnt(NamedTuple):
    """Words that one `RunningText` has pronounced, to spare a copy of it the work."""

    words: list[str]
    written: list[str]


class Converted(NamedTuple):
    phones: str
    characters: int
    left_out: list[str]
    """With `characters`, the arguments of `Unsaid.keep` for the tokens that were new."""
    learnt: Learnt


class RunningText:
    """Gives what `Pronouncer.readings` ranks first, for a language that is not `contextual`.

    `write` takes words and their phones, and gives each in the notation that is wanted.
    """

    def __init__(
        self, pronouncer: Pronouncer, write: Callable[[Sequence[str], Sequence[Phones]], Iterable[str]]
    ) -> None:
        self._pronouncer, self._write = pronouncer, write
        self._words = BatchMemo(self._say_words)
        self._tokens = BatchMemo(self._say_tokens)
        """Phones that end in `BETWEEN_WORDS`, or nothing for a token that holds a homograph."""
        self._homographs: set[str] = set()
        """As they are spelt in the text."""
        self._keys, self._templates = Memo(pronouncer.keys_in), Memo(self._template)
        self._characters = 0
        self._left_out: list[str] = []
        self._learnt = Learnt([], [])

    def _written(self, words: Sequence[str], said: Sequence[Phones]) -> list[str]:
        return [text and text + BETWEEN_WORDS for text in self._write(words, said)]

    def _note_homographs(self, words: list[str]) -> None:
        keys = map(self._pronouncer.language.spelling_key, words)
        if homographs := self._pronouncer.homographs:
            self._homographs.update(compress(words, map(homographs.__contains__, keys)))

    def _say_words(self, words: list[str]) -> list[str]:
        self._note_homographs(words)
        written = self._written(words, self._pronouncer.all_best(words))
        self._learnt.words.extend(words)
        self._learnt.written.extend(written)
        return written

    def _say_tokens(self, tokens: list[str]) -> list[str]:
        read = self._pronouncer.language.read_tokens(tokens)
        self._characters += sum(map(len, tokens))
        self._left_out += chain.from_iterable(map(itemgetter(1), read))
        groups = list(map(itemgetter(0), read))
        said, certain = map("".join, self._words.of(groups)), self._homographs.isdisjoint
        return [text if certain(words) else "" for words, text in zip(groups, said, strict=True)]

    def _template(self, token: str) -> list[tuple[int, Homograph | None, _Choices]]:
        """For each of a token's words: where it is among the token's keys, and how it may be written."""
        words, keys = self._pronouncer.language.spoken_words(token), self._keys[token]
        alone = next(self._words.of([words]))
        template = []
        for word, usual, place in zip(words, alone, compress(count(), keys), strict=True):
            homograph = self._pronouncer.homographs.get(keys[place])
            senses = homograph.senses if homograph else {}
            written = self._written([word] * len(senses), list(senses.values()))
            choices: _Choices = dict(zip((None, *senses), (usual, *written), strict=True))
            template.append((place, homograph, choices))
        return template

    def _among(self, line: list[int], number: int) -> str:
        """That token of the line, by its neighbours."""
        keys, tokens = self._keys, self._tokens.tokens
        token = tokens[line[number]]
        before = keys[tokens[line[number - 1]]][-1] if number else PAUSE
        after = keys[tokens[line[number + 1]]][0] if number + 1 < len(line) else PAUSE
        row, said = (before, *keys[token], after), ""
        for place, homograph, choices in self._templates[token]:
            cue = homograph and homograph.cue(row[place], row[place + 2])
            said += choices[cue.sense if cue else None]
        return said

    def convert(self, part: tuple[str, Learnt]) -> Converted:
        """A line of phones for each line of a text, given what a copy has learnt meanwhile."""
        text, learnt = part
        self._note_homographs(learnt.words)
        self._words.add(*learnt)
        self._characters, self._left_out, self._learnt = 0, [], Learnt([], [])
        lines = self._tokens.places(map(self._pronouncer.language.tokens, text.split("\n")))
        known, among = self._tokens.results, self._among
        phones = []
        for line in lines:
            said = list(map(known.__getitem__, line))
            if not all(said):
                for number in compress(count(), map(not_, said)):
                    said[number] = among(line, number)
            phones.append("".join(said).removesuffix(BETWEEN_WORDS))
        return Converted("\n".join(phones), self._characters, self._left_out, self._learnt)
