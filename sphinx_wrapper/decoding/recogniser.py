"""Speech to text, from a file or live."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np

from ...common.errors import HandaError, warn
from ...corpus.audio.files import stream_audio
from ...plugins.pronouncer import Pronouncer
from ...plugins.registry import load_language
from ..acoustic.encoder import LIVE, WHOLE, Encoder
from ..acoustic.filterbank import FRAMES_PER_SECOND, RATE
from ..acoustic.model import load_model
from .confidence import calibrated, lattice_confidences
from .decoder import Span
from .endpointer import Chunk, Endpointer, padded
from .results import Phrase, Word
from .search import Task, start_search
from .verification import fit_of
from .voice_activity import PADDING, EncoderDetector

_LIVE_PAUSE = 0.6
"""Seconds of silence that end a live utterance, and so the delay before its text is final."""
_FILE_PAUSE = 0.9
"""Nobody waits on a file, so fewer sentences are cut in two."""
_LEAST_FIT = -1.1
"""Of an utterance that `reject` lets through, in nats a frame. docs/figures.md has what it drops."""


class Recogniser:
    """Turns speech into text. One recogniser follows one recording or speaker at a time.

    `model` is a model folder: by default the enrolled one, or else the bundled one. At most one of these
    narrows or widens what it listens for: `vocab` (a file of the only words that may be said), `grammar`
    (a JSGF file, or "numbers"), `keywords` (a file of phrases to spot, more readily as `sensitivity` goes
    from 0 to 1) and `words` (a file of words to add to the model's). `lexicons` give the user's own
    pronunciations, which replace the model's. With `details`, words have confidences and alternatives.
    With `reject`, speech that is not in the grammar or `vocab` gives no words, instead of the nearest ones.
    With a `grammar`, each final phrase has the `rule` that it matches and its `grammar_tags`.
    """

    rate = RATE
    """The sample rate of the audio that `feed` and `listen` take, as mono floats within ±1."""

    def __init__(
        self,
        model: Path | None = None,
        *,
        vocab: Path | None = None,
        grammar: Path | str | None = None,
        keywords: Path | None = None,
        sensitivity: float = 0.5,
        words: Path | None = None,
        lexicons: Sequence[Path] = (),
        details: bool = False,
        reject: bool = False,
    ) -> None:
        loaded = load_model(model)
        self.language = load_language(loaded.language)
        if reject and not (vocab or grammar):
            warn("--reject has no effect without --grammar or --vocab")
        elif reject and not loaded.network:
            raise HandaError(
                f"{loaded.folder}: --reject needs a model with a network, and this is a Gaussian one"
            )
        task = Task(vocab, grammar, keywords, words, sensitivity, lexicons)
        search = start_search(loaded, Pronouncer(self.language, lexicons=lexicons), task)
        self._decoder, self._least_fits, self._parser = search.decoder, search.least_fits, search.parser
        self._details, self._reject = details, reject and bool(vocab or grammar)
        self._has_lattice, self._is_dictation = not (grammar or keywords), not (vocab or grammar or keywords)
        self._encoder = self._decoder.front_end if isinstance(self._decoder.front_end, Encoder) else None
        self.reset()

    def _new_endpointer(self, live: bool) -> Endpointer:
        loop, windows = self._decoder.phone_loop, LIVE if live else WHOLE
        detector = EncoderDetector(self._encoder, loop, windows) if self._encoder and loop else None
        return Endpointer(_LIVE_PAUSE if live else _FILE_PAUSE, detector)

    def reset(self) -> None:
        """Forget the speaker and any unfinished utterance, and count time from zero again."""
        self._decoder.forget()
        self._endpointer = self._new_endpointer(live=True)
        self._shown = ""

    def _judged(self, spans: list[Span], final: bool) -> Iterator[tuple[Span, float | None, tuple[str, ...]]]:
        """The words that are not rejected, with their confidences and alternatives."""
        decoder, details, reject = self._decoder, final and self._details, final and self._reject
        fit = None
        if spans and decoder.phone_loop and (details or reject or self._least_fits):
            fit = fit_of(spans, decoder.heard(), decoder.phone_loop, decoder.pronunciations)
            if reject and fit.utterance < _LEAST_FIT:
                return
        lattice = decoder.lattice_posteriors() if spans and details and self._has_lattice else {}
        competing = lattice_confidences(lattice, spans)
        for number, span in enumerate(spans):
            confidence, alternatives = competing[number] if competing else (None, ())
            if fit and fit.words[number] < self._least_fits.get(span.word, -np.inf):
                continue
            if fit and details:
                posterior = (0.5 if confidence is None else confidence) if self._is_dictation else None
                confidence = calibrated(posterior, fit.words[number])
            yield span, confidence, alternatives

    def _phrase(self, offset: float, final: bool) -> Phrase:
        spans = sorted(self._decoder.spans(), key=lambda span: span.start)
        encode = self.language.from_tags
        if final and spans and not self._decoder.allows(spans):
            if not self._reject:
                heard = " ".join(encode(span.word) for span in spans)
                warn(f"left out {heard} at {max(offset, 0):.1f} s: the grammar needs more words after it")
            spans = []
        words = []
        for span, confidence, others in self._judged(spans, final):
            start, end = (
                round(max(offset + frame / FRAMES_PER_SECOND, 0), 2) for frame in (span.start, span.end)
            )
            words.append(
                Word(encode(span.word), span.word, start, end, confidence, tuple(map(encode, others)))
            )
        if final and words and self._parser and (parse := self._parser.parse([word.tags for word in words])):
            said = (" ".join(word.text for word in words[start:end]) for _, start, end in parse.tags)
            return Phrase(tuple(words), final, parse.rule, tuple(tag for tag, *_ in parse.tags), tuple(said))
        return Phrase(tuple(words), final)

    def transcribe(self, audio: Path) -> Iterator[Phrase]:
        """The utterances of an audio file, each as soon as it is decoded."""
        return (phrase for phrase in self.transcribe_share(audio) if phrase.words)

    def transcribe_share(self, audio: Path, share: int = 0, shares: int = 1) -> Iterator[Phrase]:
        """Every `shares`th utterance from number `share` on, even if it has no words.

        The rest are passed over without a search, so several processes can divide a recording.
        """
        self.reset()
        utterances = self._new_endpointer(live=False).utterances(stream_audio(Path(audio), RATE))
        for number, chunk in enumerate(utterances):
            if number % shares == share and self._encoder:
                self._decoder.decode_features(chunk.data)
                yield self._phrase(chunk.start, True)
            elif number % shares == share:
                self._decoder.decode(padded(chunk.data))
                yield self._phrase(chunk.start - PADDING, True)
            elif not self._encoder:
                self._decoder.overhear(padded(chunk.data))

    def _follow(self, chunks: Iterable[Chunk]) -> list[Phrase]:
        phrases, feed = [], self._decoder.feed_features if self._encoder else self._decoder.feed
        for chunk in chunks:
            feed(chunk.data, chunk.last)
            phrase = self._phrase(chunk.start, chunk.last)
            if phrase.tags != self._shown or (chunk.last and phrase.words):
                phrases.append(phrase)
            self._shown = "" if chunk.last else phrase.tags
        return phrases

    def feed(self, samples: np.ndarray) -> list[Phrase]:
        """Hear the next live samples. A final phrase with no words withdraws a partial one."""
        return self._follow(self._endpointer.push(samples))

    def finish(self) -> list[Phrase]:
        """End the live audio, giving the utterance that was under way."""
        return self._follow(self._endpointer.finish())

    def listen(self, blocks: Iterable[np.ndarray]) -> Iterator[Phrase]:
        """`feed` every block of a new live stream, and then `finish`."""
        self.reset()
        for block in blocks:
            yield from self.feed(block)
        yield from self.finish()
