"""The arguments and options that commands share, and the loop of a filter."""

import io
import os
import sys
from collections.abc import Callable, Sequence
from functools import wraps
from pathlib import Path
from typing import Any

import click

from handa.common.errors import HandaError, warn

PATH = click.Path(path_type=Path, readable=False)
"""Unchecked, since the readers and writers say better what is wrong, and with status 1."""

files = click.argument("files", nargs=-1, type=PATH)
output = click.option("-o", "--output", type=PATH, metavar="FILE", help="Write here, not to standard output.")
lang = click.option("--lang", default="si", show_default=True, metavar="CODE", help="The text's language.")
rules_only = click.option(
    "--rules-only", is_flag=True, help="The paper's method alone: no model, no exception or saved lexicon."
)
lexicons = click.option(
    "--lexicon",
    "lexicons",
    multiple=True,
    type=PATH,
    metavar="FILE",
    help="Your own pronunciations: a word, a tab, IPA phones. May be repeated; the first file wins.",
)
pronunciation_model = click.option(
    "--model",
    type=PATH,
    metavar="DIR",
    help="A folder from `handa lexicon train`, in place of the bundled one.",
)


def together(*decorators: Callable) -> Callable:
    """Several options as one decorator."""

    def decorate(function: Callable) -> Callable:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


def input_text(command: Callable[..., Any]) -> Callable[..., Any]:
    """`--input TEXT`, for a command that takes `files`.

    The text stands in for standard input, so the command needs no parameter for it. There is no `-i`, which
    editors pass to `spell` with an encoding.
    """

    @wraps(command)
    def run(*, input_text: tuple[str, ...], **choices: Any) -> Any:
        if not input_text:
            return command(**choices)
        if choices["files"]:
            raise click.UsageError("--input takes the place of files; give one or the other")
        for text in filter(os.path.isfile, input_text):
            warn(f"--input takes the text itself; to read the file {text}, leave --input out")
        data = "".join(f"{text}\n" for text in input_text).encode("utf-8", "surrogateescape")
        real, sys.stdin = sys.stdin, io.TextIOWrapper(io.BytesIO(data), "utf-8")
        try:
            return command(**choices)
        finally:
            sys.stdin = real

    return click.option(
        "--input",
        "input_text",
        multiple=True,
        metavar="TEXT",
        help="The text itself, in place of files or standard input. May be repeated, a line each.",
    )(run)


def _blame(convert: Callable[[str], str], block: str, name: str, first: int) -> None:
    for number, line in enumerate(block.split("\n"), first):
        try:
            convert(line)
        except HandaError as error:
            raise HandaError(f"{name}:{number}: {error}") from error


def run_filter(convert: Callable[[str], str], sources: Sequence[Path], target: Path | None) -> None:
    """Write `convert` of the files, or of standard input, as their lines arrive.

    `convert` gets one or more lines with no final line feed. Its errors gain the file and the line.
    """
    from handa.common.atomic_write import text_output
    from handa.corpus.documents.reading import (  # not above, since `--help` loads this module
        read_blocks,
        source_name,
    )

    with text_output(target) as out:
        for source in sources or [Path("-")]:
            line = 1
            for block in read_blocks(source):
                try:
                    converted = convert(block[:-1])
                except HandaError:
                    _blame(convert, block[:-1], source_name(source), line)
                    raise
                out.write(converted + "\n")
                out.flush()
                line += block.count("\n")
