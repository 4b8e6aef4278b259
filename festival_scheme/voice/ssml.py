"""The basic elements of SSML 1.1."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import log2

from lxml import etree

from handa.corpus.errors import HandaError, warn
from handa.festival_scheme.voice.phrasing import Break, Prosody, Said
from handa.plugins.language import Language

_STRENGTHS = {"none": 0, "x-weak": 0.1, "weak": 0.2, "medium": 0.4, "strong": 0.7, "x-strong": 1.2}
_RATES = {"x-slow": 0.6, "slow": 0.8, "medium": 1, "default": 1, "fast": 1.25, "x-fast": 1.6}
_PITCHES = {"x-low": -5, "low": -2.5, "medium": 0, "default": 0, "high": 2.5, "x-high": 5}
_VOLUMES = {"silent": 0, "x-soft": 0.25, "soft": 0.5, "medium": 1, "default": 1, "loud": 1.4, "x-loud": 2}
_AMOUNT = re.compile(r"([-+]?)(\d{1,6}(?:\.\d*)?|\.\d+)\s*([a-zA-Z%]*)")
_LONGEST_BREAK = 60
_READ_AS_WRITTEN = {"cardinal", "number", "date", "time", "telephone", "currency", "unit", "fraction"}
_UNSPOKEN = {"mark", "meta", "metadata", "desc", "lexicon"}


@dataclass(frozen=True)
class Text:
    text: str
    prosody: Prosody
    ends_sentence: bool = False


Part = Text | Said | Break


def _amount(element: etree._Element, key: str, *units: str) -> tuple[bool, float, str]:
    """Whether it has a sign, the number, and its unit."""
    found = _AMOUNT.fullmatch(element.get(key).strip())
    if not found or found[3] not in units:
        raise HandaError(f'{key}="{element.get(key)}" is not understood')
    return bool(found[1]), float(found[1] + found[2]), found[3]


def _needed(element: etree._Element, key: str) -> str:
    if (value := element.get(key)) is None:
        raise HandaError(f"it needs the attribute {key}")
    return value


def _break(element: etree._Element) -> Break:
    if "time" not in element.attrib:
        if (strength := element.get("strength", "medium")) not in _STRENGTHS:
            raise HandaError(f"the strength must be one of {', '.join(_STRENGTHS)}")
        return Break(_STRENGTHS[strength])
    _, time, unit = _amount(element, "time", "s", "ms")
    if not 0 <= (seconds := time / 1000 if unit == "ms" else time) <= _LONGEST_BREAK:
        raise HandaError(f"a break lasts from 0 to {_LONGEST_BREAK} s")
    return Break(seconds)


def _prosody(element: etree._Element, outer: Prosody) -> Prosody:
    rate, pitch, volume = (element.get(key, "default") for key in ("rate", "pitch", "volume"))
    if (speed := _RATES.get(rate)) is None:
        signed, number, unit = _amount(element, "rate", "%", "")
        speed = signed + (number / 100 if unit else number)
    if (shift := _PITCHES.get(pitch)) is None:
        signed, number, unit = _amount(element, "pitch", "st", "%")
        shift = number if unit == "st" else 12 * log2(max(signed + number / 100, 0.01))
    if (gain := _VOLUMES.get(volume)) is None:
        gain = 10 ** (min(_amount(element, "volume", "dB")[1], 20) / 20)
    if others := set(element.attrib) - {"rate", "pitch", "volume"}:
        warn(f"ignored {', '.join(sorted(others))} in <prosody>")
    return replace(outer, rate=outer.rate * speed, pitch=outer.pitch + shift, volume=outer.volume * gain)


def _say_as(text: str, kind: str) -> str:
    if kind in ("characters", "spell-out", "digits"):
        letters = re.findall(r"\S[\u0d81-\u0d83\u0dca-\u0ddf\u0df2\u0df3\u200d]*", text)
        return f" {', '.join(letters)} "
    if kind == "ordinal":
        return re.sub(r"\d(?![\d,]*\d)(?=\s*$)", r"\g<0>වන", text)
    if kind not in _READ_AS_WRITTEN:
        warn(f'ignored interpret-as="{kind}"')
    return text


def _parts(element: etree._Element, prosody: Prosody, language: Language) -> Iterator[Part]:
    name, inner = element.tag.rpartition("}")[2], "".join(element.itertext())
    try:
        if name == "break":
            yield _break(element)
        elif name == "sub":
            yield Text(_needed(element, "alias"), prosody)
        elif name == "say-as":
            yield Text(_say_as(inner, _needed(element, "interpret-as")), prosody)
        elif name == "phoneme":
            if element.get("alphabet", "ipa") != "ipa":
                raise HandaError("the only alphabet is ipa")
            symbols = language.phones.symbols_in(_needed(element, "ph").replace(":", "ː"))
            yield Said(language.read_phones(symbols), prosody)
        elif name == "prosody":
            prosody = _prosody(element, prosody)
        elif name not in {"speak", "p", "s", *_UNSPOKEN}:
            warn(f"ignored the SSML element <{name}>, and read its text")
    except HandaError as error:
        raise HandaError(f"SSML line {element.sourceline}: <{name}>: {error}") from error
    if name in {"sub", "say-as", "phoneme", *_UNSPOKEN}:
        return
    edge = [Text("", prosody, ends_sentence=True)] * (name in ("p", "s"))
    yield from edge
    yield Text(element.text or "", prosody)
    for child in element:
        if isinstance(child.tag, str):
            yield from _parts(child, prosody, language)
        else:
            warn(f"ignored the entity {child.text}")
        yield Text(child.tail or "", prosody)
    yield from edge


def is_ssml(text: str) -> bool:
    return bool(re.match(r"\s*<(\?xml\b|speak\b)", text))


def read_ssml(markup: str, prosody: Prosody, language: Language) -> list[Part]:
    """Neighbouring texts are joined, so that a number and its ending are still read together."""
    parser = etree.XMLParser(encoding="utf-8", resolve_entities=False, remove_comments=True, remove_pis=True)
    whole = markup.strip() if is_ssml(markup) else f"<speak>{markup}</speak>"
    try:
        root = etree.fromstring(whole.encode("utf-8", "replace"), parser)
    except etree.XMLSyntaxError as error:
        raise HandaError(f"the SSML is not well formed: {error.msg}") from error
    parts: list[Part] = []
    for part in _parts(root, prosody, language):
        last = parts[-1] if parts else None
        if isinstance(part, Text):
            part = replace(part, text=re.sub(r"\s+", " ", part.text))
            if isinstance(last, Text) and last.prosody == part.prosody and not last.ends_sentence:
                part = replace(part, text=last.text + part.text)
                parts.pop()
        parts.append(part)
    return parts
