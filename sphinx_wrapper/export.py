"""Files for other Sphinx tools: a dictionary, a language model, a training project."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from handa.corpus.errors import HandaError
from handa.corpus.workers import Workers
from handa.lexicons.arpa import MARKS, write_arpa
from handa.plugins.pronouncer import Pronouncer
from handa.plugins.registry import load_language
from handa.sphinx_wrapper.dictionary import pronounce_words, write_dictionary
from handa.sphinx_wrapper.language_model import MOST_NGRAMS, estimate_model
from handa.sphinx_wrapper.project import write_project
from handa.sphinx_wrapper.transcripts import gather
from handa.sphinx_wrapper.vocabulary import Text, read_texts

_WORDS_IN_A_PART = 4000


def _is(value: str, chosen: str, other: str) -> bool:
    if value not in (chosen, other):
        raise HandaError(f"expected {chosen} or {other}, not {value}")
    return value == chosen


def _tagged(language: str, word: str) -> str:
    return load_language(language).to_tags(word)


def export_dictionary(
    texts: Sequence[Text | Path],
    out: Path,
    *,
    words: str = "tags",
    phones: str = "phonemic",
    vocabulary: int | None = None,
    fix_spelling: bool = False,
    lexicons: Sequence[Path] = (),
    rules_only: bool = False,
    language: str = "si",
    jobs: int | None = None,
    scheduler: str | None = None,
) -> int:
    """Write `NAME.dic`, `NAME.phone` and `NAME.filler` for the texts' words, and return how many there are.

    `words` is "tags" or "unicode"; `phones` is "phonemic" or, as in the paper, "tags". `vocabulary` keeps
    only that many of the commonest words. `fix_spelling` first corrects sure misspellings.
    """
    tagged, tag_phones = _is(words, "tags", "unicode"), _is(phones, "tags", "phonemic")
    pronouncer = Pronouncer(load_language(language), lexicons=lexicons, rules_only=rules_only)
    with Workers(jobs, scheduler) as workers:
        found = read_texts(
            texts, pronouncer.language, workers, size=vocabulary, fix_spelling=fix_spelling
        ).words[len(MARKS) :]
        dictionary = pronounce_words(found, pronouncer, tagged=tagged, tag_phones=tag_phones, workers=workers)
    write_dictionary(Path(out), dictionary)
    return len(found)


def export_language_model(
    texts: Sequence[Text | Path],
    out: Path,
    *,
    words: str = "tags",
    vocabulary: int | None = None,
    fix_spelling: bool = False,
    most_ngrams: int = MOST_NGRAMS,
    language: str = "si",
    jobs: int | None = None,
    scheduler: str | None = None,
) -> int:
    """Write an ARPA trigram model over the words that `export_dictionary` gives for the same texts."""
    tagged, plugin = _is(words, "tags", "unicode"), load_language(language)
    with Workers(jobs, scheduler) as workers:
        reading = read_texts(texts, plugin, workers, size=vocabulary, fix_spelling=fix_spelling)
    found = reading.words[len(MARKS) :]
    with Workers(jobs) as workers:  # the rest is not worth sending to a cluster
        heads = workers.in_batches(partial(_tagged, language), found, _WORDS_IN_A_PART) if tagged else found
        names = [*MARKS, *heads]
        write_arpa(Path(out), estimate_model(reading, workers, most_ngrams), names, workers)
    return len(found)


def prepare(
    corpora: Sequence[Path],
    out: Path,
    *,
    lexicons: Sequence[Path] = (),
    language: str = "si",
    skip_bad: bool = False,
    jobs: int | None = None,
) -> int:
    """Check corpora and write a SphinxTrain project for the task `handa`; return the number of clips."""
    pronouncer = Pronouncer(load_language(language), lexicons=lexicons)
    with Workers(jobs) as workers:
        material = gather(corpora, pronouncer, skip_bad=skip_bad, workers=workers)
        write_project(material, Path(out), workers)
    return len(material.transcripts)
