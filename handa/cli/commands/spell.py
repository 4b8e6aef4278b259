import json
import sys
from collections.abc import Callable, Iterator
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from handa.cli import ispell, options, parallel

if TYPE_CHECKING:
    from handa.plugins.sinhala.spelling.registers import Register
    from handa.spelling import Finding


def _line(name: str, finding: "Finding") -> str:
    word = finding.word if len(finding.word) <= 60 else finding.word[:60] + "…"
    advice = "unchecked" if finding.unchecked else ", ".join(finding.suggestions) or "no suggestions"
    return f"{name}:{finding.line}:{finding.column}: {word}: {advice}"


def _register(formal: bool, word_list: bool | None) -> "Register | None":
    if word_list:
        return "list"
    if formal:
        return "formal"
    return None if word_list is None else "everyday"


def _list(
    find: "Callable[[Path], Iterator[Finding]]", sources: tuple[Path, ...], output: Path | None, as_json: bool
) -> bool:
    from handa.common.atomic_write import text_output

    found = False
    with text_output(output) as out:
        for source in sources:
            for finding in find(source):
                found = True
                record = {"file": str(source), **asdict(finding)}
                print(
                    json.dumps(record, ensure_ascii=False) if as_json else _line(str(source), finding),
                    file=out,
                )
    return found


def _fix(fix: Callable[[Path], Iterator[bytes]], sources: tuple[Path, ...], output: Path | None) -> None:
    from handa.common.atomic_write import text_output

    with text_output(output) as out:
        for source in sources:
            for fixed in fix(source):
                out.buffer.write(fixed)
                out.buffer.flush()


@click.command()
@options.files
@options.input_text
@options.output
@click.option("--fix", is_flag=True, help="Write the text with the sure corrections made.")
@click.option("--in-place", is_flag=True, help="With --fix, replace the files themselves.")
@click.option("--json", "as_json", is_flag=True, help="List the findings as JSON, one object a line.")
@click.option("--formal", is_flag=True, help="Ask for written forms in place of spoken ones.")
@click.option(
    "--word-list/--prose",
    default=None,
    help="Headwords get written forms and the usual spelling of names. By default, ten lines or more of "
    "one word each are a list.",
)
@click.option("--method", type=click.Choice(["best", "paper"]), default="best", show_default=True)
@click.option("--html/--text", default=None, help="By default the file's name or first tag decides.")
@click.option("--counts", type=options.PATH, metavar="FILE", help="Made by `handa spelling count -o FILE`.")
@click.option("--no-personal", is_flag=True, help="Leave out your own words, corrections and counts.")
@parallel.jobs
@ispell.editor_options
def command(
    files: tuple[Path, ...],
    output: Path | None,
    fix: bool,
    in_place: bool,
    as_json: bool,
    formal: bool,
    word_list: bool | None,
    method: str,
    html: bool | None,
    counts: Path | None,
    no_personal: bool,
    jobs: int | None,
    pipe: bool,
    words_only: bool,
) -> None:
    """Check Sinhala spelling.

    Lists file:line:column, the word and its suggestions, and ends with status 3 if it found any.
    """
    if fix + as_json + pipe + words_only > 1:
        raise click.UsageError("choose one of --fix, --json, -a and -l")
    if in_place and (not fix or not files or output):
        raise click.UsageError("--in-place needs --fix and files, and takes no -o")
    if (pipe or words_only) and (files or output):
        raise click.UsageError("-a and -l use standard input and output only")
    if pipe:  # before the slow loading, since Emacs waits only three seconds for it
        ispell.send([ispell.BANNER])
    from handa.common.folders import suffix
    from handa.corpus.documents.reading import text_files
    from handa.spelling import SpellChecker, check_file, fix_file, stream_findings, stream_fixed

    sources = tuple(file for source in files or [Path("-")] for file in text_files(source))
    checker = SpellChecker(method, counts=counts, personal=not no_personal)
    as_json = as_json or (output is not None and suffix(output) in (".json", ".jsonl"))
    register = _register(formal, word_list)
    if pipe:
        ispell.converse(checker, bool(html), register)
        return
    how: dict[str, Any] = {"checker": checker, "html": html, "register": register}
    click.get_current_context().with_resource(checker.on_cores(jobs))
    if words_only:
        for finding in check_file("-", **how):
            print(finding.word)
    elif in_place:
        for path in sources:
            if fix_file(path, **how):
                click.echo(f"{path}: corrected", err=True)
    elif fix:
        _fix(partial(stream_fixed, **how), sources, output)
    elif _list(partial(stream_findings, **how), sources, output, as_json):
        sys.exit(3)
