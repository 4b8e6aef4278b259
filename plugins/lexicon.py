"""Reading a lexicon of any format into a language's own words and phones."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from handa.corpus.errors import HandaError, raise_problems
from handa.corpus.home import data_folder
from handa.corpus.text import read_text
from handa.lexicons.entries import HEADER, Entry
from handa.lexicons.formats import READERS, format_of
from handa.lexicons.phones import Phones
from handa.plugins.language import Language

Lexicon = dict[str, list[Phones]]
"""Pronunciations by spelling key, best first."""


def own_lexicon(language: Language) -> Path:
    """Where the user's own entries are kept, whether or not there are any."""
    return data_folder() / ("lexicon.tsv" if language.code == "si" else f"lexicon-{language.code}.tsv")


def checked_entry(entry: Entry, language: Language) -> Entry:
    """The entry under its spelling key, in the language's phones."""
    words = language.spoken_words(entry.word)
    if len(words) != 1 or language.unsaid(entry.word):
        raise HandaError(f"{entry.word} is not one {language.name} word")
    if not entry.phones:
        raise HandaError(f"{entry.word} has no phones")
    return Entry(language.spelling_key(words[0]), language.read_phones(entry.phones))


class _Foreign:
    """Other tools may have words in tags, phones by Sphinx's or Festival's names, or IPA with no spaces."""

    def __init__(self, language: Language, format: str) -> None:
        self._language, self._unspaced = language, format == "pls"
        self._symbols = {phone.name: phone.ipa for phone in language.phones}

    def __call__(self, entry: Entry) -> Entry:
        word, phones = entry.word, entry.phones
        with suppress(HandaError):
            word = self._language.from_tags(word)
        if self._unspaced and len(phones) == 1:
            phones = tuple(self._language.phones.symbols_in(phones[0]))
        elif not self._unspaced and all(name.lower() in self._symbols for name in phones):
            phones = tuple(self._symbols[name.lower()] for name in phones)
        return Entry(word, phones)


def read_lexicon(path: Path, language: Language, format: str | None = None) -> Lexicon:
    """In one of `READERS`' formats, by default the one that the file suggests. All faults are reported."""
    if (format := format or format_of(Path(path))) not in READERS:
        raise HandaError(f"no lexicon format is called {format}; choose from {', '.join(READERS)}")
    convert = None if format == "handa" else _Foreign(language, format)
    lexicon: Lexicon = {}
    problems = []
    for line, written in READERS[format](path):
        try:
            entry = checked_entry(convert(written) if convert else written, language)
        except HandaError as error:
            problems.append(f"line {line}: {error}")
            continue
        if entry.phones not in (variants := lexicon.setdefault(entry.word, [])):
            variants.append(entry.phones)
    raise_problems(path, problems)
    return lexicon


class _Deferred(Mapping[str, list[Phones]]):
    """Rows of a word and its phones, each checked when it is looked up."""

    def __init__(self, path: Path, rows: list[list[str]], language: Language) -> None:
        self._path, self._language = path, language
        self._rows: dict[str, list[str]] = {}
        for word, phones in rows:
            self._rows.setdefault(language.spelling_key(language.normalize(word)), []).append(phones)

    def __getitem__(self, key: str) -> list[Phones]:
        try:
            return list(dict.fromkeys(self._language.read_phones(row.split()) for row in self._rows[key]))
        except HandaError as error:
            raise HandaError(f"{self._path}: {key}: {error}") from error

    def __contains__(self, key: object) -> bool:
        return key in self._rows

    def __iter__(self) -> Iterator[str]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)


def read_exceptions(path: Path, language: Language) -> Mapping[str, list[Phones]]:
    """As `read_lexicon`. A file as handa writes it is not checked whole, which would slow every start."""
    header, *rows = (line.split("\t") for line in read_text(path).splitlines() or [""])
    if header == [HEADER] and all(len(row) == 2 and all(row) and row[0][0] != "#" for row in rows):
        return _Deferred(path, rows, language)
    return read_lexicon(path, language)
