"""The JSON objects of a manifest, and their fields."""

import json
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any

from ...common.errors import HandaError
from ...common.overwrite_guard import reading
from ..documents.reading import read_converted

Row = dict[str, Any]
_MOST_SECONDS = 10**7


def _parsed(text: str) -> Any:
    try:
        return json.loads(text, strict=False)
    except (ValueError, RecursionError):
        return None


def json_rows(path: Path) -> Iterator[tuple[int, Any]]:
    """Each line's number and its value, which is None if it is not JSON.

    A file may instead be one JSON array, as Lhotse's `.json` is. Its items have the line number 0.
    """
    reading([path])
    lines = (line for block in read_converted(path) for line in block[:-1].split("\n"))
    filled = ((number, line) for number, line in enumerate(lines, 1) if line.strip())
    if not (first := next(filled, None)):
        return
    every: Iterable[tuple[int, str]] = chain([first], filled)
    if first[1].lstrip().startswith("["):
        every = list(every)
        if isinstance(items := _parsed("\n".join(line for _, line in every)), list):
            yield from ((0, item) for item in items)
            return
    yield from ((number, _parsed(line)) for number, line in every)


def as_row(value: object) -> Row:
    """The value, which must be an object."""
    if not isinstance(value, dict):
        raise HandaError("expected one valid JSON object")
    return value


def rows_in(row: Row, key: str) -> list[Row]:
    """A list of objects, which may be absent."""
    if not isinstance(value := row.get(key) or [], list) or not all(isinstance(one, dict) for one in value):
        raise HandaError(f"{key} must be a list of objects")
    return value


def text_in(row: Row, *keys: str) -> str:
    """The first of these fields that is filled, on one line, or else nothing. A whole number is text too."""
    for key in keys:
        if (value := row.get(key)) is None:
            continue
        if isinstance(value, float) and value.is_integer():
            value = int(value)
        if type(value) not in (str, int):
            raise HandaError(f"{key} must be text, not {json.dumps(value)[:40]}")
        if (text := str(value)) != text.encode(errors="replace").decode():
            raise HandaError(f"{key} has half of a \\u surrogate pair")
        if text := " ".join(text.split()):
            return text
    return ""


def id_in(row: Row) -> str:
    """Its `id`, with hyphens for slashes, since files are named after it."""
    return unicodedata.normalize("NFC", text_in(row, "id")).replace("/", "-").replace("\\", "-")


def seconds_in(row: Row, key: str, *, signed: bool = False) -> float:
    """A time, which is zero if it is absent."""
    value = row.get(key)
    try:
        seconds = 0.0 if value in (None, "") else float(str(value))
    except ValueError:
        seconds = _MOST_SECONDS
    if not abs(seconds) < _MOST_SECONDS or (seconds < 0 and not signed):
        raise HandaError(f"{key} must be a number of seconds, not {json.dumps(value)[:40]}")
    return seconds
