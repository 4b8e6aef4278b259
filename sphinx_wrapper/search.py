"""What the decoder listens for: the model's language, a list of words, a grammar or keywords."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from handa.corpus.errors import HandaError, raise_problems
from handa.corpus.text import read_lines, read_text
from handa.lexicons import ngrams
from handa.lexicons.arpa import MARKS, write_arpa
from handa.plugins.language import Language
from handa.plugins.pronouncer import Pronouncer
from handa.sphinx_wrapper.dictionary import entries, pronounce_words
from handa.sphinx_wrapper.engine import Engine
from handa.sphinx_wrapper.grammar import tag_grammar
from handa.sphinx_wrapper.model import Model, Settings

_NARROW: Settings = {
    "lw": 7.0, "bestpathlw": 7.0, "wip": 0.65,
    "beam": 1e-80, "pbeam": 1e-80, "wbeam": 1e-60, "lpbeam": 1e-70, "lponlybeam": 1e-60,
}  # fmt: skip
_OWN_WORD_BOOST = 30.0
"""How much likelier than the vocabulary's average word one of the user's is."""


@dataclass(frozen=True)
class Task:
    vocab: Path | None = None
    grammar: Path | str | None = None
    keywords: Path | None = None
    words: Path | None = None
    sensitivity: float = 0.5


def read_phrases(path: Path, language: Language) -> list[list[str]]:
    """The words of each line of a user's list."""
    phrases, problems = [], []
    for number, line in enumerate(read_lines(path), 1):
        if unsaid := language.unsaid(line):
            problems.append(f"line {number}: cannot pronounce {' '.join(unsaid[:5])}")
        elif words := language.spoken_words(line):
            phrases.append(words)
    raise_problems(path, problems)
    if not phrases:
        raise HandaError(f"{path}: holds no {language.name} words")
    return phrases


def _knowing(model: Model, pronouncer: Pronouncer, words: Sequence[str], settings: Settings) -> Engine:
    return Engine(model, pronounce_words(sorted(set(words)), pronouncer, trained=model.phones), settings)


def _word_loop(model: Model, pronouncer: Pronouncer, path: Path, scratch: Path) -> Engine:
    words = sorted({word for phrase in read_phrases(path, pronouncer.language) for word in phrase})
    engine = _knowing(model, pronouncer, words, _NARROW)
    heads = [*MARKS, *map(pronouncer.language.to_tags, words)]
    write_arpa(scratch, ngrams.from_word_counts(np.ones(len(heads))), heads)
    engine.decoder.add_lm_file("task", str(scratch))
    return engine


def _grammar(model: Model, pronouncer: Pronouncer, grammar: Path | str) -> Engine:
    language = pronouncer.language
    source = language.number_grammar() if grammar == "numbers" else read_text(Path(grammar))
    tagged, words = tag_grammar(source, language, str(grammar))
    engine = _knowing(model, pronouncer, words, {**_NARROW, "bestpath": False})
    try:
        engine.decoder.add_jsgf_string("task", tagged)
    except (ValueError, RuntimeError) as error:
        raise HandaError(f"{grammar}: pocketsphinx cannot build this grammar: {error}") from error
    return engine


def _keywords(model: Model, pronouncer: Pronouncer, path: Path, sensitivity: float, scratch: Path) -> Engine:
    phrases = read_phrases(path, pronouncer.language)
    engine = _knowing(model, pronouncer, [word for phrase in phrases for word in phrase], _NARROW)
    lines = []
    for phrase in phrases:
        heads = list(map(pronouncer.language.to_tags, phrase))
        phones = sum(len(engine.decoder.lookup_word(head).split()) for head in heads)
        # A longer phrase collects more mismatch on its way, so it is allowed more.
        lines.append(f"{' '.join(heads)} /{10 ** max(phones * (1 - 4 * sensitivity), -100):.3e}/\n")
    scratch.write_text("".join(lines), "utf-8")
    engine.decoder.add_kws("task", str(scratch))
    return engine


def _dictation(model: Model, pronouncer: Pronouncer, path: Path | None) -> Engine:
    engine = Engine(model)
    words = [word for phrase in read_phrases(path, pronouncer.language) for word in phrase] if path else []
    if words:
        decoder = engine.decoder
        own = pronounce_words(words, pronouncer, trained=model.phones)
        new = {head: variants for head, variants in own.items() if decoder.lookup_word(head) is None}
        for head in new:
            decoder.get_lm().add_word(head, _OWN_WORD_BOOST)
        listed = list(entries(new))
        for number, (head, phones) in enumerate(listed, 1):
            decoder.add_word(head, phones, number == len(listed))
    return engine


def start_engine(model: Model, pronouncer: Pronouncer, task: Task) -> Engine:
    chosen = [name for name in ("vocab", "grammar", "keywords", "words") if getattr(task, name)]
    if len(chosen) > 1:
        raise HandaError(f"{' and '.join(chosen)} cannot be used together")
    with TemporaryDirectory() as folder:
        scratch = Path(folder, "search")
        if task.vocab:
            engine = _word_loop(model, pronouncer, task.vocab, scratch)
        elif task.grammar:
            engine = _grammar(model, pronouncer, task.grammar)
        elif task.keywords:
            engine = _keywords(model, pronouncer, task.keywords, task.sensitivity, scratch)
        else:
            return _dictation(model, pronouncer, task.words)
    engine.decoder.activate_search("task")
    return engine
