from pathlib import Path

import click

from handa.cli import options


@click.command()
@options.files
@options.input_text
@options.output
def command(files: tuple[Path, ...], output: Path | None) -> None:
    """Turn ASCII tags back into Sinhala."""
    from handa.text import from_tags

    options.run_filter(from_tags, files, output)
