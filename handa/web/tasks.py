"""What workers do: each function takes and returns plain JSON values, and imports only what it needs.

A task with a `tell` parameter reports events as it goes. Engines are kept between tasks, and loaded afresh
when the profile, lexicon or voice that they read has changed, whether through the page or a command.
"""

import base64
import shutil
from collections.abc import Callable
from dataclasses import asdict
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any
from xml.sax.saxutils import quoteattr

import numpy as np
import soxr

from handa.common.atomic_write import write_text
from handa.common.errors import HandaError
from handa.common.plurals import counted
from handa.corpus.audio.files import from_pcm, read_audio
from handa.lexicon import save_entry, saved_lexicon
from handa.plugins.registry import load_language
from handa.text import G2P, normalize, to_tags

if TYPE_CHECKING:
    from handa.recognition import Phrase, Profile, Recogniser
    from handa.spelling import SpellChecker
    from handa.translit import Transliterator
    from handa.voice import Speaker

Result = dict[str, Any]
Tell = Callable[[Result], None]
_CANDIDATES = 6
_GUESSES = 3


def _stamp(*paths: Path) -> tuple[object, ...]:
    return tuple(path.exists() and (path.stat().st_ino, path.stat().st_mtime_ns) for path in paths)


@lru_cache(1)
def _recogniser_as_of(stamp: object) -> "Recogniser":
    from handa.recognition import Recogniser

    return Recogniser(details=True)


@lru_cache(1)
def _grammar_recogniser_as_of(stamp: object, grammar: Path | str, reject: bool) -> "Recogniser":
    from handa.recognition import Recogniser

    return Recogniser(grammar=grammar, reject=reject, details=True)


def _recogniser(grammar: str | None = None, reject: bool = False) -> "Recogniser":
    """The last grammar's is kept beside dictation's, so that a program and the page can take turns."""
    from handa.recognition import Profile
    from handa.web.grammars import grammar_files, named_grammar

    stamp = _stamp(Profile().folder / "model", saved_lexicon())
    if grammar:
        files = grammar_files()
        return _grammar_recogniser_as_of((stamp, *files, _stamp(*files)), named_grammar(grammar), reject)
    if reject:
        raise HandaError("reject needs a grammar")
    return _recogniser_as_of(stamp)


def load_recogniser() -> None:
    _recogniser()


def _described(phrase: "Phrase") -> Result:
    from handa.sphinx_wrapper.decoding.corrections import DOUBTFUL_BELOW
    from handa.sphinx_wrapper.decoding.formats import matched

    words = [
        {name: value for name, value in asdict(word).items() if name != "sounds"}
        | {"doubtful": word.confidence is not None and word.confidence < DOUBTFUL_BELOW}
        for word in phrase.words
    ]
    kind = "final" if phrase.final else "partial"
    return {"type": kind, "text": phrase.text, "tags": phrase.tags, "words": words} | matched(phrase)


class _Dictation:
    current: "_Dictation"

    def __init__(self, recogniser: "Recogniser", rate: int, style: dict[str, bool]) -> None:
        self.recogniser, self.style = recogniser, style
        self.recogniser.reset()
        self.resampler = soxr.ResampleStream(rate, self.recogniser.rate, 1)


def begin_dictation(
    rate: int, style: dict[str, bool], grammar: str | None = None, reject: bool = False
) -> None:
    _Dictation.current = _Dictation(_recogniser(grammar, reject), rate, style)


def hear(pcm: str, last: bool) -> Result:
    from handa.recognition import written

    live = _Dictation.current
    samples = np.clip(live.resampler.resample_chunk(from_pcm(base64.b64decode(pcm)), last=last), -1, 1)
    phrases = live.recogniser.feed(samples) + (live.recogniser.finish() if last else [])
    return {"phrases": [_described(written(phrase, **live.style)) for phrase in phrases]}


def transcribe(
    path: str, style: dict[str, bool], tell: Tell, grammar: str | None = None, reject: bool = False
) -> Result:
    from handa.recognition import render, written
    from handa.web.uploads import recording_info

    seconds = recording_info(Path(path)).seconds
    recogniser, phrases = _recogniser(grammar, reject), []
    tell({"type": "ready", "seconds": seconds})
    for phrase in recogniser.transcribe(Path(path)):
        phrases.append(written(phrase, **style))
        tell(_described(phrases[-1]))
    return {"type": "done"} | {form: render(phrases, form) for form in ("text", "srt", "vtt")}


def subtitles(phrases: list[list[Result]], text: str) -> Result:
    from handa.recognition import Phrase, Word, render
    from handa.sphinx_wrapper.decoding.corrections import corrected

    heard = [Phrase(tuple(Word(tags="", **word) for word in words)) for words in phrases]
    timed = corrected(heard, text)
    return {form: render(timed, form) for form in ("srt", "vtt")}


def make_playable(transcript: str) -> Result:
    from handa.web import sounds, transcripts

    return {"seconds": sounds.make_playable(transcripts.Transcript(transcript))}


def cut_corpus(transcript: str, speaker: str, only_checked: bool) -> Result:
    from handa.web import sounds, transcripts

    return sounds.cut_corpus(transcripts.Transcript(transcript), speaker, only_checked)


@cache
def _profile() -> "Profile":
    from handa.recognition import Profile

    return Profile()


def add_reading(path: str, text: str) -> None:
    _profile().add(read_audio(Path(path), _profile().rate), text)


def check_reading(path: str, text: str) -> Result:
    return {"fits": _profile().fits(read_audio(Path(path), _profile().rate), text)}


def adapt() -> None:
    _profile().adapt()


def tags(text: str) -> Result:
    return {"tags": to_tags(text)}


@cache
def _checker() -> "SpellChecker":
    from handa.spelling import SpellChecker

    return SpellChecker()


def check_spelling(text: str) -> Result:
    return {"findings": [asdict(finding) for finding in _checker().check(text)]}


def accept_correction(wrong: str, right: str) -> None:
    _checker().accept(wrong, right)


def add_word(word: str) -> None:
    _checker().add_word(word)


@cache
def _transliterator() -> "Transliterator":
    from handa.translit import Transliterator

    return Transliterator()


def transliterate(text: str, before: str = "") -> Result:
    context = "".join(f"{word} " for word in before.split())
    written = _transliterator().convert(context + text).split(" ", context.count(" "))[-1]
    candidates = _transliterator().candidates(text, _CANDIDATES)
    return {"text": written, "candidates": [one.word for one in candidates]}


@lru_cache(1)
def _g2p_as_of(stamp: object) -> dict[str, G2P]:
    return {
        "phones": G2P(),
        "syllables": G2P(syllables=True),
        "sphinx": G2P(notation="sphinx"),
        "festival": G2P(notation="festival"),
        "guesses": G2P(nbest=_GUESSES),
    }


def pronounce(word: str) -> Result:
    language, g2p = load_language(), _g2p_as_of(_stamp(saved_lexicon()))
    if len(spoken := language.spoken_words(word)) != 1 or language.unsaid(word):
        raise HandaError(f"{word} is not one Sinhala word" if word.strip() else "type a Sinhala word")
    word = normalize(spoken[0])
    steps = language.steps(word)
    why = g2p["phones"].explain(word)  # several steps by rule, or else the one source in brackets
    said = {name: converter.convert(word) for name, converter in g2p.items()}
    return said | {
        "word": word,
        "tags": to_tags(word),
        "guesses": said["guesses"].split("\t"),
        "source": "rules" if why.endswith(f"({steps[-1].rule})") else why.rpartition(" (")[2][:-1],
        "rules": [{"rule": step.rule, "phones": " ".join(step.phones)} for step in steps],
        "inventory": [phone.ipa for phone in language.phones],
    }


def save_pronunciation(word: str, phones: str) -> Result:
    return {"file": str(save_entry(word, phones))}


def export_lexicon(text: str, form: str, folder: str) -> Result:
    write_text(source := Path(folder, "text"), text)
    if form == "festival":
        from handa.festival import export

        export(Path(folder, "sinhala"), [source])
        return {"file": shutil.make_archive(f"{folder}/sinhala-festival", "zip", folder, "sinhala")}
    from handa.sphinx import export_dictionary

    words = "unicode" if form == "dic-unicode" else "tags"
    export_dictionary([source], out := Path(folder, "sinhala.dic"), words=words, jobs=1)
    return {"file": str(out)}


_speakers: dict[object, "Speaker"] = {}


def _speaker(voice: Path | None) -> "Speaker":
    from handa.voice import Speaker

    if (key := (voice, _stamp(saved_lexicon(), *filter(None, [voice])))) not in _speakers:
        while _speakers:
            _speakers.popitem()[1].close()
        _speakers[key] = Speaker(voice)
    return _speakers[key]


def speak(text: str, phones: str, rate: float, voice: str | None, path: str) -> None:
    if phones:
        known = " ".join(load_language().read_phones(phones.split()))
        text = f"<speak><phoneme ph={quoteattr(known)}/></speak>"
    _speaker(Path(voice) if voice else None).write(text, Path(path), rate=rate, ssml=bool(phones))


def speak_encoded(text: str, speed: float, voice: str | None, form: str, rate: int, path: str) -> None:
    from handa.corpus.audio.encoding import encoded

    speaker = _speaker(Path(voice) if voice else None)
    samples = soxr.resample(speaker.samples(text, rate=speed, ssml=False), speaker.sample_rate, rate)
    Path(path).write_bytes(encoded(samples, rate, form))


def prompts(text: str, count: int) -> Result:
    from handa.recognition import Profile
    from handa.voice import choose_prompts

    return {"prompts": choose_prompts(text, count).sentences if text.strip() else Profile().prompts(count)}


def build(corpus: str, out: str, name: str, tell: Tell) -> Result:
    from handa.festival_scheme.training.building import FEWEST_CLIPS
    from handa.voice import build_voice

    if (takes := len(list(Path(corpus).glob("*.wav")))) < FEWEST_CLIPS:
        raise HandaError(f"you have {counted(takes, 'good take')}, and a voice needs at least {FEWEST_CLIPS}")

    def on_progress(stage: str, done: int, total: int) -> None:
        tell({"stage": stage, "done": done, "total": total})

    return {"report": str(build_voice(Path(corpus), Path(out), name=name, on_progress=on_progress))}
