"""Rebuilding the bundled model: `python -m handa.plugins.sinhala.english.build DATA`."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from ....common.errors import HandaError
from ....common.progress import progress
from ....corpus.documents.reading import read_blocks
from ....lexicons.english import english_phones, english_shares
from ....lexicons.phones import Phones
from ...rebuilding import rebuild
from ..normalize import is_sound, normalize_token
from . import mining, names
from .choices import Slots, slots
from .dictionary import from_ipa, pronunciations
from .guessing import learn_origins, learn_rules, sinhala_odds
from .sounds import sounds_of, written
from .tables import BUNDLED, write_table
from .words import COMMON, LOAN, LONGEST_ACRONYM, NAME, RARE, SPELT, conventions, inflections, pronounceable

_TEXTS = ("news", "more-news", "comments", "translated", "wikipedia", "prompts")
_NATIVE_TEXT = "books"
"""Buddhist prose, which has next to no English."""
_SINHALA, _LATIN = re.compile("[\u0d80-\u0dff\u200d]+").findall, re.compile("[A-Za-z]+").findall
_PLAIN = re.compile("[a-z]{2,}").fullmatch
# The numbers below were set by reading the output for the training texts' commonest Latin words.
_FUNCTION_WORDS, _BASIC, _EVERYDAY, _MINED = 150, 3500, 12_000, 50_000
"""Ranks in English. In capitals, a word of two letters is still a word within the first, and one of three
within the second. Words within the third may be part of a compound. Those within the last are mined."""
_FOR_FESTIVAL = 1500
_NAMES = 50_000
"""How many of the commonest Sinhala words are known in Latin letters."""
_NAME_ODDS = 30
"""A Sinhala word takes over a dictionary word's letters if it is this many times as common as the loan."""
_PLAIN_USES = 5
"""The uses as a loan that a word is granted for being plain English and no name."""
_USED = 10
"""A loan of three letters that the texts use this often stays a word in capitals: VAT, SIM."""
_AS_ACRONYM = 3
"""So many more uses in capitals than in lower case make an acronym of what could be said as a word."""
_LONGEST_RARE = 8
"""Longer words that only the British lexicon has are technical and regular, and left to the letter rules."""
_LATIN_WEIGHT = 2e-6
"""What one use in the Sinhala texts adds to a word's share of English."""

Words = Mapping[str, list[Slots]]
"""The pronunciations of each word, the standard one first."""


@dataclass(frozen=True)
class Sources:
    """What the model is learnt from."""

    sinhala: Counter[str]
    latin: Counter[str]
    """The words of the Sinhala texts, in either script."""
    corpus: mining.Corpus
    british: dict[str, list[Phones]]
    plain: frozenset[str]
    """The British lexicon's headwords that are not names."""
    shares: dict[str, float]
    """How common each English word is, the commonest first."""


def _rows(path: Path) -> Iterator[list[str]]:
    for number, row in enumerate("".join(read_blocks(path)).splitlines(), 1):
        if len(cells := row.split("\t")) < 2:
            raise HandaError(f"{path}:{number}: expected two columns with a tab between them")
        yield cells[:2]


def _count(paths: list[Path]) -> tuple[Counter[str], Counter[str]]:
    tokens: Counter[str] = Counter()
    for path in progress(paths, "Counting words"):
        for block in read_blocks(path):
            tokens.update(block.split())
    sinhala: Counter[str] = Counter()
    latin: Counter[str] = Counter()
    for token, count in tokens.items():
        for word in _SINHALA(token):
            if is_sound(word) or is_sound(word := normalize_token(word)):
                sinhala[word] += count
        for word in _LATIN(token):
            latin[word] += count
    return sinhala, latin


def read_sources(data: Path) -> Sources:
    """Read and count the data folder's files."""
    british: dict[str, list[Phones]] = {}
    # A name's pronunciation is taken only if no plain word is spelt the same.
    rows = list(_rows(data / "english" / "british.tsv.xz"))
    headwords = {word for word, _ in rows}
    for word, ipa in rows:
        if _PLAIN(key := word.lower()) and (word == key or key not in headwords):
            british.setdefault(key, []).append(from_ipa(ipa))
    pairs = _rows(data / "singlish" / "words-train.tsv")
    paired = frozenset((roman.lower(), sounds_of(word)) for word, roman in pairs)
    sinhala, latin = _count([data / "text-si" / f"{name}.txt.xz" for name in _TEXTS])
    native, _ = _count([data / "text-si" / f"{_NATIVE_TEXT}.txt.xz"])
    counts: Counter[str] = Counter()
    for word, count in sinhala.items():
        counts[sounds_of(word)] += count
    corpus = mining.Corpus(counts, frozenset(sounds_of(word) for word in native if native[word] > 1), paired)

    shares = {word: share for word, share in english_shares().items() if share and _PLAIN(word)}
    least = min(shares.values())
    shares = {word: least for word in british if len(word) <= _LONGEST_RARE or english_phones(word)} | shares
    for word, count in latin.items():
        if _PLAIN(key := word.lower()) and (key in british or english_phones(key)):
            shares[key] = shares.get(key, least) + _LATIN_WEIGHT * count * (not word.isupper())
    return Sources(
        sinhala,
        latin,
        corpus,
        british,
        frozenset(filter(_PLAIN, headwords)),
        dict(sorted(shares.items(), key=lambda row: -row[1])),
    )


def _is_spelt(word: str) -> bool:
    """Whether the American dictionary says it letter by letter."""
    return len(word) < 6 and english_phones(word) == [
        phone for letter in word for phone in english_phones(f"{letter}.")
    ]


def aligned_words(sources: Sources) -> Words:
    """The words to be listed, the commonest first."""
    words = {}
    for rank, word in enumerate(progress(sources.shares, "Aligning English words")):
        forms = [word, *(stem for stem, _ in inflections(word))]
        is_name = sources.plain.isdisjoint(forms) and (word in sources.british or rank > _BASIC)
        # A short word's other pronunciations are mostly other words' too.
        found = islice(pronunciations(word, sources.british), 3 if rank < _MINED and len(word) > 6 else 1)
        if not _is_spelt(word) and (variants := [slots(word, alignment, is_name) for alignment in found]):
            words[word] = variants
    return words


def mined_loans(sources: Sources, words: Words) -> dict[str, mining.Spelling]:
    """The words that the Sinhala texts have borrowed, with their usual spellings."""
    sought = {word: [variant.slots for variant in words[word]] for word in islice(words, _MINED)}
    return mining.mine(sought, sources.shares, sources.corpus)


def by_letter(word: str, variants: list[Slots], spelling: mining.Spelling) -> list[str]:
    """The sounds of a spelling, shared among the word's letters."""
    taken = tuple(slot for slot, _ in spelling)
    places = next(variant.places for variant in variants if variant.slots == taken)
    said = [""] * len(word)
    for place, (_, way) in zip(places, spelling, strict=True):
        said[place] += way
    return said


def _follow_stems(said: dict[str, str], words: Words, loans: Collection[str]) -> None:
    """Respell the inflected forms of a convention, and those of a loan that the texts lack."""

    def phones(word: str) -> list[str]:
        return [slot.phone.replace("IH", "AX") for slot in words[word][0].slots if slot.phone != "-"]

    for word in sorted(words, key=len):
        for stem, inflect in inflections(word):
            known = conventions().get(stem) or (stem in loans and word not in loans and said[stem])
            if (
                known and stem in words and phones(word)[: len(phones(stem))] == phones(stem)
            ):  # "has" is no ha
                said[word] = inflect(known)
                break


def _sinhala_names(
    sources: Sources, table: Mapping[str, str], uses: Counter[str], words: Iterable[str]
) -> Iterator[tuple[str, str]]:
    """The dictionaries have some Sinhala words, and say them as foreigners would."""
    for word in words:
        name = next(filter(None, map(table.get, names.lookups(word))), "")
        as_english = uses[word] + _PLAIN_USES * (word in sources.plain)
        if len(word) > LONGEST_ACRONYM and sources.sinhala[name] > _NAME_ODDS * as_english:
            yield word, name


def _acronyms(sources: Sources, basic: set[str]) -> Iterator[str]:
    """Those spelt even in lower case: the dictionary spells them, or the texts write them in capitals."""
    yield from filter(_is_spelt, sources.shares)
    for word, count in sources.latin.items():
        if word.isupper() and 1 < len(key := word.lower()) <= LONGEST_ACRONYM and key not in basic:
            lead = count - sources.latin[key] - sources.latin[word.title()]
            if (lead > _AS_ACRONYM and key not in sources.british) if pronounceable(key) else lead > 0:
                yield key


def _commonest(sources: Sources, words: Words) -> list[str]:
    """English at large gives two thirds of the list, and the Sinhala texts the rest."""
    local = (word.lower() for word, _ in sources.latin.most_common() if len(word) > 1 and not word.isupper())
    return list(dict.fromkeys([*islice(words, _FOR_FESTIVAL * 2 // 3), *local]))[:_FOR_FESTIVAL]


def write_model(sources: Sources, words: Words, output: Path) -> None:
    """Mine the loans, spell every other word by their habits, and write the tables."""
    loans = mined_loans(sources, words)
    habits = mining.learn(loans)
    uses = Counter({word: sources.corpus.counts[mining.sounds(loans[word])] for word in loans})
    spellings = {word: loans.get(word) or habits.likeliest(words[word][0].slots) for word in words}
    said = {word: written(mining.sounds(spelling)) for word, spelling in spellings.items()}
    _follow_stems(said, words, loans)

    basic, everyday = set(islice(words, _BASIC)), set(islice(words, _EVERYDAY))
    borrowed = {mining.sounds(loans[word]) for word in everyday & loans.keys()} - sources.corpus.native
    local = [word for word, _ in sources.sinhala.most_common(_NAMES) if sounds_of(word) not in borrowed]
    by_key, romanised = names.index(local), names.examples(local)
    origins = learn_origins(romanised, map(names.usual, words))
    unsure = words.keys() - basic - (everyday & sources.plain)
    doubtful = (word for word in unsure if sinhala_odds(names.usual(word), origins) > 0)
    sinhala = dict(_sinhala_names(sources, by_key, uses, doubtful))

    table = {
        word: f"{LOAN if word in loans else COMMON if word in everyday else RARE}\t{said[word]}"
        for word in words
        if said[word]
    }
    table |= {word: f"{NAME}\t{name}" for word, name in sinhala.items()}
    table |= dict.fromkeys(_acronyms(sources, basic), f"{SPELT}\t")
    shouted = [word for word in islice(words, _FUNCTION_WORDS) if len(word) == 2]
    shouted += [
        word
        for word in everyday
        if len(word) == LONGEST_ACRONYM and word in sources.plain and (word in basic or uses[word] >= _USED)
    ]
    table |= {word.upper(): table[word] for word in shouted}

    english = ((word, by_letter(word, words[word], spellings[word])) for word in words if word not in sinhala)
    tables = {
        "words": table,
        "names": by_key,
        "english-rules": learn_rules(english),
        "sinhala-rules": learn_rules(romanised.items()),
        "origins": origins,
        "commonest": dict.fromkeys(_commonest(sources, words), ""),
    }
    for name, rows in tables.items():
        write_table(output, name, rows)


def build(data: Path, output: Path) -> None:
    """Write the model's tables into the folder `output`."""
    sources = read_sources(data)
    write_model(sources, aligned_words(sources), output)


if __name__ == "__main__":
    rebuild(build, BUNDLED)
