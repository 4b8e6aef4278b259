"""What the decoder listens for: the model's language, a list of words, a grammar or keywords."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ...common.errors import HandaError, warn
from ...plugins.language import Language
from ...plugins.pronouncer import Pronouncer
from ..acoustic.model import ModelFolder, Settings
from ..dictionary import headwords_for, pronounce_words
from .decoder import Decoder
from .grammar import tag_grammar
from .jsgf import read_source
from .parsing import Parser
from .word_lists import read_list

_NARROW: Settings = {
    "lw": 7.0, "bestpathlw": 7.0, "wip": 0.65,
    "beam": 1e-80, "pbeam": 1e-80, "wbeam": 1e-60, "lpbeam": 1e-70, "lponlybeam": 1e-60,
}  # fmt: skip
"""For a small vocabulary, which can afford far wider beams than dictation."""
_WORD_LOOP: Settings = {**_NARROW, "wip": 1e-8, "silprob": 0.3}
"""For an encoder. With no language model to make words costly, short ones would fill every breath."""
_KEYWORD_FIT = -0.6
"""Nats a frame. At the default sensitivity, a keyword that fits the sound worse than this is dropped."""
_OWN_WORD_BOOST = 30.0
"""How much likelier than the vocabulary's average word one of the user's is."""
_SENSITIVITY = 0.5
"""The default, from 0 to 1."""


@dataclass(frozen=True)
class Task:
    """`Recogniser`'s arguments that choose the search."""

    vocab: Path | None = None
    grammar: Path | str | None = None
    keywords: Path | None = None
    words: Path | None = None
    sensitivity: float = _SENSITIVITY
    lexicons: Sequence[Path] = ()


@dataclass(frozen=True)
class Search:
    decoder: Decoder
    least_fits: dict[str, float] = field(default_factory=dict)
    """For each key phrase that is to be verified, the least `verification.Fit` at which it counts."""
    parser: Parser | None = None
    """Of the grammar, if there is one."""


def _listed_words(path: Path, language: Language) -> list[str]:
    phrases = read_list(path, language)
    if any(phrase.threshold for phrase in phrases):
        warn(f"{path}: thresholds have no effect here; they are for --keywords")
    return sorted({word for phrase in phrases for word in phrase.words})


def _knowing(model: ModelFolder, pronouncer: Pronouncer, words: Sequence[str], settings: Settings) -> Decoder:
    return Decoder(model, pronounce_words(sorted(set(words)), pronouncer, trained=model.phones), settings)


def _word_loop(model: ModelFolder, pronouncer: Pronouncer, path: Path) -> Decoder:
    words = _listed_words(path, pronouncer.language)
    decoder = _knowing(model, pronouncer, words, _WORD_LOOP if model.encoder else _NARROW)
    decoder.search_word_loop(list(map(pronouncer.language.to_tags, words)))
    return decoder


def _grammar(model: ModelFolder, pronouncer: Pronouncer, grammar: Path | str) -> Search:
    language = pronouncer.language
    source = language.number_grammar() if grammar == "numbers" else read_source(Path(grammar))
    tagged, words = tag_grammar(source, language, str(grammar))
    decoder = _knowing(model, pronouncer, words, {**_NARROW, "bestpath": False})
    try:
        decoder.search_grammar(tagged)
    except (ValueError, RuntimeError) as error:
        raise HandaError(f"{grammar}: pocketsphinx cannot build this grammar: {error}") from error
    return Search(decoder, parser=tagged.parser)


def _keywords(model: ModelFolder, pronouncer: Pronouncer, path: Path, sensitivity: float) -> Search:
    phrases = read_list(path, pronouncer.language)
    if sensitivity != _SENSITIVITY and all(phrase.threshold for phrase in phrases):
        warn(f"{path}: --sensitivity has no effect, since every phrase has its own threshold")
    words = [word for phrase in phrases for word in phrase.words]
    # With pocketsphinx's usual delay, a keyword that ends the audio is never reported.
    decoder = _knowing(model, pronouncer, words, {**_NARROW, "kws_delay": 0})
    keywords, least_fits = [], {}
    for phrase in phrases:
        heads = list(map(pronouncer.language.to_tags, phrase.words))
        phones = sum(len(decoder.pronunciation(head) or ()) for head in heads)
        # A longer phrase collects more mismatch on its way, so it is allowed more.
        threshold = phrase.threshold or 10 ** max(phones * (1 - 4 * sensitivity), -100)
        keywords.append((heads, threshold))
        if model.encoder and not phrase.threshold:
            least_fits[" ".join(heads)] = _KEYWORD_FIT * 8 ** (sensitivity - _SENSITIVITY)
    decoder.search_keywords(keywords)
    return Search(decoder, least_fits)


def _dictation(model: ModelFolder, pronouncer: Pronouncer, task: Task) -> Decoder:
    language, keys = pronouncer.language, set(pronouncer.own_keys)
    words = _listed_words(task.words, language) if task.words else []
    heads = headwords_for(model.dictionary, keys, language) if keys else {}
    said = (
        pronounce_words(set(heads.values()), pronouncer, tagged=False, trained=model.phones) if heads else {}
    )
    decoder = Decoder(model, amendments={head: said[key] for head, key in heads.items()})
    if task.lexicons and (unknown := sorted(keys - {*heads.values(), *map(language.spelling_key, words)})):
        warn(
            f"the model lacks {len(unknown)} of your lexicons' words ({', '.join(unknown[:5])}); "
            "list them with --words to have them heard"
        )
    if words:
        decoder.add_words(pronounce_words(words, pronouncer, trained=model.phones), _OWN_WORD_BOOST)
    return decoder


def start_search(model: ModelFolder, pronouncer: Pronouncer, task: Task) -> Search:
    """A decoder whose active search is the one that the task asks for."""
    chosen = [name for name in ("vocab", "grammar", "keywords", "words") if getattr(task, name)]
    if len(chosen) > 1:
        raise HandaError(f"{' and '.join(chosen)} cannot be used together")
    if not 0 <= task.sensitivity <= 1:
        raise HandaError(f"the sensitivity must be from 0 to 1, not {task.sensitivity}")
    if task.sensitivity != _SENSITIVITY and not task.keywords:
        warn("--sensitivity has no effect without --keywords")
    if task.vocab:
        return Search(_word_loop(model, pronouncer, task.vocab))
    if task.grammar:
        return _grammar(model, pronouncer, task.grammar)
    if task.keywords:
        return _keywords(model, pronouncer, task.keywords, task.sensitivity)
    return Search(_dictation(model, pronouncer, task))
