"""Sphinx pronunciation dictionaries: `.dic`, `.phone` and `.filler`."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import ExitStack
from itertools import chain
from pathlib import Path

from handa.corpus.errors import HandaError
from handa.corpus.progress import progress
from handa.corpus.writing import text_output
from handa.lexicons.phones import Phone, Phones, PhoneSet
from handa.plugins.pronouncer import Pronouncer

SILENCE = "SIL"
FILLERS = "".join(f"{word} {SILENCE}\n" for word in ("<s>", "</s>", "<sil>"))
_WORDS_AT_ONCE = 5000
_VARIANT_NUMBER = re.compile(r"\(\d+\)$")

Dictionary = Mapping[str, Sequence[Phones]]
"""Each headword's pronunciations in Sphinx's phone names, best first."""


def headword(entry: str) -> str:
    """`word` for `word(2)`."""
    return _VARIANT_NUMBER.sub("", entry)


def stand_ins(phones: PhoneSet, trained: Collection[str]) -> dict[str, Phones]:
    """For each Sphinx phone, itself if it is `trained`, else the nearest sounds that are."""
    simple = [phone for phone in phones if not phone.parts]
    known = {phone.ipa: phone for phone in simple if phones.sphinx([phone.ipa])[0] in trained}
    if not known:
        raise HandaError("the acoustic model has none of this language's phones")

    def nearest(phone: Phone) -> Phones:
        alike = max(known, key=lambda ipa: len(known[ipa].features & phone.features))
        return phones.sphinx(phones.nearest(phone.ipa, known) or [alike])

    return {phones.sphinx([phone.ipa])[0]: nearest(phone) for phone in simple}


def substituted(variants: Iterable[Phones], nearest: Mapping[str, Phones]) -> list[Phones]:
    return [tuple(name for phone in phones for name in nearest[phone]) for phones in variants]


def pronounce_words(
    words: Iterable[str],
    pronouncer: Pronouncer,
    *,
    tagged: bool = True,
    tag_phones: bool = False,
    trained: Collection[str] | None = None,
    all_ways: bool = False,
) -> dict[str, list[Phones]]:
    """A dictionary of the words, keyed by their tags if `tagged`, using only `trained` phones if given.

    A trained model, or `all_ways`, gets every way of saying a word and not only the likeliest.
    """
    language, words = pronouncer.language, list(words)
    nearest = None if trained is None else stand_ins(language.phones, trained)

    def said(batch: list[str]) -> list[list[Phones]]:
        if tag_phones:
            return [[language.tag_phones(word)] for word in batch]
        pronouncer.prepare(batch)
        ways = pronouncer.all_ways(batch) if all_ways or nearest else map(pronouncer.variants, batch)
        return [list(map(language.phones.sphinx, variants)) for variants in ways]

    batches = (words[start : start + _WORDS_AT_ONCE] for start in range(0, len(words), _WORDS_AT_ONCE))
    dictionary = {}
    for word, variants in zip(
        progress(words, "Pronouncing"), chain.from_iterable(map(said, batches)), strict=True
    ):
        variants = substituted(variants, nearest) if nearest else variants
        dictionary[language.to_tags(word) if tagged else word] = list(dict.fromkeys(variants))
    return dictionary


def entries(dictionary: Dictionary) -> Iterable[tuple[str, str]]:
    for word in sorted(dictionary):
        for number, phones in enumerate(dictionary[word], 1):
            yield (f"{word}({number})" if number > 1 else word), " ".join(phones)


def dic_text(dictionary: Dictionary) -> str:
    return "".join(f"{word} {phones}\n" for word, phones in entries(dictionary))


def phone_list(dictionary: Dictionary) -> list[str]:
    return sorted({SILENCE, *(p for variants in dictionary.values() for phones in variants for p in phones)})


def write_dictionary(path: Path, dictionary: Dictionary) -> None:
    """Write `NAME.dic` with `NAME.phone` and `NAME.filler` beside it: all three, or none."""
    if path.suffix in (".phone", ".filler"):
        raise HandaError(f"{path}: that name is needed for a file beside the dictionary; end it in .dic")
    files = {
        path: dic_text(dictionary),
        path.with_suffix(".phone"): "".join(f"{phone}\n" for phone in phone_list(dictionary)),
        path.with_suffix(".filler"): FILLERS,
    }
    with ExitStack() as stack:
        for name, text in files.items():
            stack.enter_context(text_output(name)).write(text)


def parse_dic(lines: Iterable[str]) -> dict[str, list[Phones]]:
    dictionary: dict[str, list[Phones]] = {}
    for line in lines:
        if (cells := line.split()) and not line.startswith(("##", ";;")):
            dictionary.setdefault(headword(cells[0]), []).append(tuple(cells[1:]))
    return dictionary
