"""A pronunciation from the first source that has one: the user's lexicons, the exceptions, the language."""

from collections.abc import Callable, Iterable, Iterator, KeysView, Mapping, Sequence
from functools import cache, cached_property, partial
from itertools import chain
from pathlib import Path
from typing import TypeVar

from ..lexicons.entries import Entry
from ..lexicons.phones import Phones
from .g2p.homographs import Homograph
from .language import Guess, Language, Reading
from .lexicon import Lexicon, own_lexicon, read_exceptions, read_lexicon
from .pauses import PAUSE, with_pauses
from .registry import load_language

HOMOGRAPH = "homograph"
"""How the source of a guess begins if it is one of a homograph's senses."""
_MOST_VARIANTS = 2
_CLOSE = 0.25
"""A guess is worth a line of a recogniser's dictionary if it has this share of the best one's probability."""
_BATCH, _MOST_PREPARED = 2000, 250_000
_Said = TypeVar("_Said")


def _in_batches(say: Callable[[Sequence[str]], list[_Said]], words: Sequence[str]) -> Iterator[_Said]:
    return chain.from_iterable(say(words[start : start + _BATCH]) for start in range(0, len(words), _BATCH))


def _with_senses(guesses: list[Guess], homograph: Homograph) -> list[Guess]:
    """Any sense may be meant, so each is at least a close guess."""
    least = _CLOSE * guesses[0].probability
    found = {guess.phones: guess for guess in guesses if guess.probability >= least}
    senses = [Guess(phones, f"{HOMOGRAPH}: {sense}", least) for sense, phones in homograph.senses.items()]
    for guess in (*senses, *guesses):
        found.setdefault(guess.phones, guess)
    return list(found.values())


class Pronouncer:
    """An earlier one of `lexicons` overrides a later, and the user's saved lexicon comes after them.

    `rules_only` asks only `lexicons` and the rules. `personal=False` leaves the saved lexicon out, for
    building what others will use.
    """

    def __init__(
        self,
        language: Language,
        *,
        lexicons: Sequence[Path] = (),
        rules_only: bool = False,
        personal: bool = True,
    ) -> None:
        self.language = language
        self.rules_only = rules_only
        self._own: Lexicon = {}
        self._prepared: dict[str, list[Phones]] = {}
        if personal and not rules_only:  # what is saved for Sinhala holds for Singlish too
            saved = dict.fromkeys(map(own_lexicon, (language, language.in_own_script())))
            lexicons = [*lexicons, *filter(Path.is_file, saved)]
        for path in lexicons:
            self._own = read_lexicon(path, language) | self._own

    @property
    def own_keys(self) -> KeysView[str]:
        """The spelling keys that the user's lexicons list."""
        return self._own.keys()

    @cached_property
    def _exceptions(self) -> Mapping[str, list[Phones]]:
        path = None if self.rules_only else self.language.exceptions
        return read_exceptions(path, self.language) if path else {}

    @cached_property
    def homographs(self) -> Mapping[str, Homograph]:
        """The language's, by spelling key, less those that the user's lexicons decide."""
        table = {} if self.rules_only else self.language.in_own_script().homographs()
        return {key: homograph for key, homograph in table.items() if key not in self._own}

    def _listed(self, word: str, *, exceptions: bool = True) -> list[Guess]:
        key = self.language.spelling_key(word)
        source, variants = "user lexicon", self._own.get(key)
        if not variants and exceptions and key in self._exceptions:
            source, variants = "exception lexicon", self._exceptions[key]
        return [Guess(phones, source, 1 / len(variants)) for phones in variants] if variants else []

    def guessed(self, words: Sequence[str], count: int) -> Iterator[list[Guess]]:
        """What the language says, without any lexicon."""
        if self.rules_only:
            return ([Guess(phones)] for phones in _in_batches(self.language.batch_by_rule, words))
        return _in_batches(lambda batch: self.language.batch_guesses(batch, count), words)

    def ranked(self, words: Sequence[str], count: int = 1) -> list[list[Guess]]:
        """For each of the language's `spoken_words`, all that a lexicon lists, or else `count` guesses.

        Where more than one is asked for, a homograph also has all its senses.
        """
        listed = [self._listed(word) for word in words]
        guessed = self.guessed([w for w, found in zip(words, listed, strict=True) if not found], count)
        ranked = [found or next(guessed) for found in listed]
        if count > 1 and self.homographs:
            for place, key in enumerate(map(self.language.spelling_key, words)):
                if key in self.homographs:
                    ranked[place] = _with_senses(ranked[place], self.homographs[key])
        return ranked

    def all_best(self, words: Sequence[str]) -> list[Phones]:
        """The first of `ranked` for each word."""
        own, exceptions = self._own, self._exceptions
        say = self.language.batch_by_rule if self.rules_only else self.language.batch_best
        if not own and not exceptions:
            return list(_in_batches(say, words))
        listed = [key in own or key in exceptions for key in map(self.language.spelling_key, words)]
        said = _in_batches(say, [word for word, found in zip(words, listed, strict=True) if not found])
        return [
            self._listed(word)[0].phones if found else next(said)
            for word, found in zip(words, listed, strict=True)
        ]

    def readings(self, line: str, count: int = 1) -> list[Reading]:
        """Each word of a line as it was typed, with its pronunciations. Neighbours rank a homograph's."""
        if (typed := self.language.typed_guesses(line, count, rules_only=self.rules_only)) is not None:
            readings = [(word, self._listed(word, exceptions=False) or guesses) for word, guesses in typed]
        else:
            words = self.language.spoken_words(line)
            readings = list(zip(words, self.ranked(words, count), strict=True))
        keys = [self.language.spelling_key(word) for word, _ in readings]
        if self.homographs.keys().isdisjoint(keys):
            return readings
        for place, (before, after) in enumerate(self._neighbours(line, keys)):
            if (homograph := self.homographs.get(keys[place])) and (cue := homograph.cue(before, after)):
                word, guesses = readings[place]
                source = f"{HOMOGRAPH}: {cue.sense}, cue {cue.written(before, after)}"
                cued = Guess(homograph.senses[cue.sense], source)
                readings[place] = word, [cued, *(other for other in guesses if other.phones != cued.phones)]
        return readings

    def keys_in(self, token: str) -> list[str]:
        """What a homograph sees of a token in the language's own script: spelling keys, and `PAUSE`s."""
        native = self.language.in_own_script()
        return list(map(native.spelling_key, with_pauses(token, native.spoken_words)))

    def _neighbours(self, line: str, keys: list[str]) -> list[tuple[str, str]]:
        """What stands before and after each of the line's words."""
        native = self.language.in_own_script()
        tokens = native.tokens(line if native is self.language else self.language.spoken(line))
        row = [PAUSE, *chain.from_iterable(map(self.keys_in, tokens)), PAUSE]
        if list(filter(None, row)) != keys:  # a contextual language may read its tokens otherwise
            row = [PAUSE, *keys, PAUSE]
        return [(row[place - 1], row[place + 1]) for place, key in enumerate(row) if key != PAUSE]

    def best(self, word: str) -> Phones:
        return (self._prepared.get(word) or self.all_best([word]))[0]

    def close_guesses(self, words: Sequence[str]) -> list[list[Guess]]:
        """For each word, the best pronunciation and any that is nearly as likely."""
        return [
            [guess for guess in guesses if guess.probability >= _CLOSE * guesses[0].probability]
            for guesses in self.ranked(words, _MOST_VARIANTS)
        ]

    def prepare(self, words: Iterable[str]) -> None:
        """Pronounce many words at once, which makes `best` and `variants` of them much faster."""
        if len(self._prepared) > _MOST_PREPARED:
            self._prepared.clear()
        new = [word for word in dict.fromkeys(words) if word not in self._prepared]
        for word, guesses in zip(new, self.close_guesses(new), strict=True):
            self._prepared[word] = [guess.phones for guess in guesses]

    def all_variants(self, words: Sequence[str]) -> list[list[Phones]]:
        """The pronunciations that a recogniser's dictionary should list: the best, and any close second."""
        self.prepare(words)
        return [list(self._prepared[word]) for word in words]

    def variants(self, word: str) -> list[Phones]:
        return self.all_variants([word])[0]

    def all_ways(self, words: Sequence[str]) -> list[list[Phones]]:
        """`variants` of each word and, unless the user listed it, as it is read out and as it is clipped.

        Lexicons give one casual or careful form. A reader follows the spelling, and a talker shortens a last
        long vowel.
        """
        found, known = [], self.language.phones
        for word, ways, ruled in zip(
            words, self.all_variants(words), self.language.batch_by_rule(words), strict=True
        ):
            if ruled and self.language.spelling_key(word) not in self._own:
                long = [way for way in ways if way and "long" in known[way[-1]].features]
                ways += [ruled, *(way[:-1] + (known[way[-1]].stand_in or way[-1:]) for way in long)]
            found.append(list(dict.fromkeys(ways)))
        return found

    def portable(self, words: Iterable[str]) -> Callable[[], "Pronouncer"]:
        """A way for another process to pronounce these words alike, without reading the user's lexicons."""
        own = {key: self._own[key] for key in map(self.language.spelling_key, words) if key in self._own}
        return partial(Pronouncer._rebuilt, self.language.code, self.rules_only, own)

    @staticmethod
    def _rebuilt(code: str, rules_only: bool, own: Lexicon) -> "Pronouncer":
        pronouncer = Pronouncer(load_language(code), rules_only=rules_only, personal=False)
        pronouncer._own, pronouncer._exceptions = own, _kept_exceptions(code, rules_only)
        return pronouncer

    def listed_words(self) -> list[str]:
        """The spelling keys of all words that a lexicon decides."""
        return sorted({*self._own, *self._exceptions})


def exceptions_in(path: Path, language: Language) -> Iterator[Entry]:
    """The entries of a lexicon for words that the rules get wrong, or that have several pronunciations."""
    for word, variants in sorted(read_lexicon(path, language).items()):
        ruled = language.phones.sphinx(language.by_rule(word))
        if [language.phones.sphinx(phones) for phones in variants] != [ruled]:
            for phones in sorted(variants, key=lambda phones: language.phones.sphinx(phones) != ruled):
                yield Entry(word, phones)


@cache
def _kept_exceptions(code: str, rules_only: bool) -> Mapping[str, list[Phones]]:
    """So that a worker reads them once."""
    return Pronouncer(load_language(code), rules_only=rules_only, personal=False)._exceptions
