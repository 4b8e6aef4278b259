from pathlib import Path

import click

from handa.cli import options


@click.command()
@options.files
@options.input_text
@options.output
@click.option(
    "--lang", default="si", show_default=True, metavar="CODE", help="si for Singlish, el for Greeklish."
)
@click.option(
    "--method",
    type=click.Choice(["best", "paper"]),
    default="best",
    show_default=True,
    help="paper is the published method, which reads each word by itself.",
)
@click.option("--model", type=options.PATH, metavar="FILE", help="Your own, from translit-train.")
@click.option(
    "--keep-english/--convert-english",
    default=True,
    show_default=True,
    help="Whether English words stay as they are.",
)
def command(
    files: tuple[Path, ...],
    output: Path | None,
    lang: str,
    method: str,
    model: Path | None,
    keep_english: bool,
) -> None:
    """Write text typed in Latin letters in its own script."""
    from handa.translit import Transliterator

    with Transliterator(lang, method=method, model=model, keep_english=keep_english) as transliterator:
        options.run_filter(transliterator.convert, files, output)
