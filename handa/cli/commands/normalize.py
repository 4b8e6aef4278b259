from pathlib import Path

import click

from handa.cli import options


@click.command()
@options.files
@options.input_text
@options.output
@click.option("--spoken", is_flag=True, help="Also write numbers, money, units and abbreviations as words.")
@click.option("--digits", is_flag=True, help="Also write spoken numbers as figures.")
@click.option("--explain", is_flag=True, help="With --spoken, show the rule that read each token.")
def command(files: tuple[Path, ...], output: Path | None, spoken: bool, digits: bool, explain: bool) -> None:
    """Mend mistyped Sinhala Unicode, and change nothing else."""
    from handa.text import SpokenText, normalize, to_digits

    if spoken and digits:
        raise click.UsageError("--spoken and --digits undo each other; choose one")
    if explain and not spoken:
        raise click.UsageError("--explain needs --spoken")
    if spoken:
        with SpokenText() as text:
            options.run_filter(text.explain if explain else text.convert, files, output)
    else:
        options.run_filter(to_digits if digits else normalize, files, output)
