"""Checking and correcting whole files, a part at a time, with every other byte kept."""

import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ....common.atomic_write import replacing
from ....common.errors import HandaError
from ....common.progress import progress
from ....corpus.documents.reading import source_name
from ....corpus.documents.verbatim import LINE_END, Verbatim, read_verbatim
from .checker import Finding, SpellChecker
from .registers import Register, register_of


def _parts(
    path: Path | str, html: bool | None, register: Register | None
) -> Iterator[tuple[Verbatim, Register]]:
    """The first part decides the register, so that a file is checked in one way throughout."""
    for part in progress(read_verbatim(Path(path), html), f"Megabytes checked of {source_name(Path(path))}"):
        register = register or register_of(part.text)
        yield part, register


def stream_findings(
    path: Path | str, checker: SpellChecker, *, html: bool | None = None, register: Register | None = None
) -> Iterator[Finding]:
    """The findings of `check_file` as they are made, so that the file's size does not matter."""
    characters = lines = 0
    for part, chosen in _parts(path, html, register):
        for found in checker.check(part.text, html=part.is_page, register=chosen):
            yield replace(
                found, offset=found.offset + characters, end=found.end + characters, line=found.line + lines
            )
        characters, lines = characters + len(part.text), lines + len(LINE_END.findall(part.text))


def stream_fixed(
    path: Path | str, checker: SpellChecker, *, html: bool | None = None, register: Register | None = None
) -> Iterator[bytes]:
    """A file's bytes, unpacked, with the sure corrections made. A Word document gives its text."""
    for part, chosen in _parts(path, html, register):
        yield part.encode(checker.fix(part.text, html=part.is_page, register=chosen))


def check_file(
    path: Path | str, checker: SpellChecker, *, html: bool | None = None, register: Register | None = None
) -> list[Finding]:
    """The findings in a file. Unless `html` says, its name or first tag shows whether it is HTML."""
    return list(stream_findings(path, checker, html=html, register=register))


def fix_file(
    path: Path | str, checker: SpellChecker, *, html: bool | None = None, register: Register | None = None
) -> bool:
    """Correct a file in place, atomically, and say whether it changed. Every other byte stays."""
    path = Path(path)
    if not path.is_file() and (path.exists() or str(path) == "-"):
        raise HandaError(f"{path}: only a file can be fixed in place")
    if not any(finding.sure for finding in stream_findings(path, checker, html=html, register=register)):
        return False
    with replacing(path) as temporary, path.open("rb") as stored, temporary.open("wb") as out:
        refusal = HandaError(
            f"{path}: is compressed, or changed while it was checked, so it was left as it is"
        )
        for part, chosen in _parts(path, html, register):
            if stored.read(len(data := part.encode(part.text))) != data:
                raise refusal
            out.write(part.encode(checker.fix(part.text, html=part.is_page, register=chosen)))
        if stored.read(1) or not os.path.samestat(os.fstat(stored.fileno()), path.stat()):
            raise refusal
    return True
