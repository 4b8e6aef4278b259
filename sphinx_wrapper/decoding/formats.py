"""Phrases as text, JSON, subtitles or a TextGrid."""

import html
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from typing import Any

from ...common.errors import HandaError
from ...corpus.speech.textgrid import Interval, textgrid
from .results import Phrase, Word

JSON_FORMAT = 1
_CUE_SECONDS = 6.0
_CUE_CHARACTERS = 70
_SRT_SYNTAX = re.compile(r"(?<=--)(?=>)|(?<=<)(?=/?[A-Za-z])|(?<=\{)(?=\\)")
"""SRT has no escapes, so an unseen word joiner goes inside what would be taken for an arrow or a tag."""


def _interval(words: Sequence[Word]) -> Interval:
    text = " ".join(" ".join(word.text for word in words).split())
    return Interval(min(word.start for word in words), max(word.end for word in words), text)


def _cues(phrases: Sequence[Phrase]) -> Iterator[Interval]:
    """Phrases cut, at their longest pauses, into pieces short enough to read."""
    waiting = [phrase.words for phrase in reversed(phrases)]
    while waiting:
        cue = _interval(words := waiting.pop())
        if len(words) < 2 or (cue.end - cue.start <= _CUE_SECONDS and len(cue.text) <= _CUE_CHARACTERS):
            yield cue
            continue
        cut = max(
            range(1, len(words)), key=lambda i: words[i].start - words[i - 1].end - abs(i / len(words) - 0.5)
        )
        waiting += [words[cut:], words[:cut]]


def _apart(intervals: Iterable[Interval]) -> list[Interval]:
    """In order, none empty and none overlapping. Two that overlap share the time that both claim."""
    spans: list[tuple[int, int, str]] = []  # in milliseconds
    for one in sorted(intervals, key=lambda one: one.start):
        start, end = max(round(one.start * 1000), 0), round(one.end * 1000)
        if spans and start < spans[-1][1]:
            began, ended, text = spans[-1]
            start = max((max(start, began) + min(ended, end)) // 2, began + 1)
            spans[-1], end = (began, start, text), max(end, ended)
        spans.append((start, max(end, start + 1), one.text))
    return [Interval(start / 1000, end / 1000, text) for start, end, text in spans]


def _clock(seconds: float, point: str) -> str:
    minutes, milliseconds = divmod(round(seconds * 1000), 60_000)
    return f"{minutes // 60:02}:{minutes % 60:02}:{milliseconds // 1000:02}{point}{milliseconds % 1000:03}"


def _subtitles(phrases: Sequence[Phrase], web: bool) -> str:
    blocks = ["WEBVTT\n\n"] * web
    for number, cue in enumerate(_apart(cue for cue in _cues(phrases) if cue.text), 1):
        times = " --> ".join(_clock(time, "." if web else ",") for time in (cue.start, cue.end))
        text = html.escape(cue.text, quote=False) if web else _SRT_SYNTAX.sub("\u2060", cue.text)
        blocks.append(f"{number}\n{times}\n{text}\n\n")
    return "".join(blocks)


def matched(phrase: Phrase) -> dict[str, Any]:
    """The JSON keys of a phrase that matches a grammar's rule. Any other phrase has none."""
    if phrase.rule is None:
        return {}
    return {"rule": phrase.rule, "grammar_tags": phrase.grammar_tags, "tagged_words": phrase.tagged_words}


def _described(phrase: Phrase) -> dict[str, Any]:
    return {"text": phrase.text, **matched(phrase), "words": [asdict(word) for word in phrase.words]}


def _json_line(**fields: Any) -> str:
    return json.dumps({"format": JSON_FORMAT, **fields}, ensure_ascii=False) + "\n"


def render(phrases: Iterable[Phrase], form: str, *, name: str = "", seconds: float = 0.0) -> str:
    """One recording's phrases as `text`, `tsv`, `json` (each one line), `srt`, `vtt` or `textgrid`.

    `jsonl` is a line of JSON for each phrase, for a program that acts on them as they come.
    `name` names the recording in tsv and json, and `seconds` is its length, for a TextGrid.
    """
    phrases = [phrase for phrase in phrases if phrase.words]
    text = " ".join(phrase.text for phrase in phrases)
    if form in ("text", "tsv"):
        name = re.sub(r"[\t\r\n]", " ", name)
        return f"{text}\n" if form == "text" else f"{name}\t{' '.join(text.split())}\n"
    if form in ("srt", "vtt"):
        return _subtitles(phrases, form == "vtt")
    if form == "json":
        return _json_line(name=name, text=text, phrases=list(map(_described, phrases)))
    if form == "jsonl":
        return "".join(_json_line(**_described(phrase)) for phrase in phrases)
    if form != "textgrid":
        raise HandaError(f"no format is called {form}")
    words = [word for phrase in phrases for word in phrase.words]
    tiers = {
        "phrases": [_interval(phrase.words) for phrase in phrases],
        "words": [_interval([w]) for w in words],
    }
    if sounds := [Interval(sound.start, sound.end, sound.phone) for word in words for sound in word.sounds]:
        tiers["phones"] = sounds
    return textgrid({tier: _apart(intervals) for tier, intervals in tiers.items()}, seconds)
