from pathlib import Path

import click

from handa.cli import options


@click.command()
@options.files
@options.input_text
@options.output
@click.option("--sphinx", is_flag=True, help="Keep only the words, between <s> and </s>.")
def command(files: tuple[Path, ...], output: Path | None, sphinx: bool) -> None:
    """Write Sinhala in ASCII tags, which keep its exact spelling."""
    from handa.text import SphinxSentences, to_tags

    if sphinx:
        with SphinxSentences() as sentences:
            options.run_filter(sentences.convert, files, output)
    else:
        options.run_filter(to_tags, files, output)
