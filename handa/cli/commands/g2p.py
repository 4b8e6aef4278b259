from pathlib import Path

import click

from handa.cli import options, parallel


@click.command()
@options.files
@options.input_text
@options.output
@options.lang
@click.option(
    "--format",
    "notation",
    metavar="NAME",
    default="ipa",
    show_default=True,
    help="Whose names for the phones: ipa, sphinx, festival, or the language's own (Hindi: dhvani).",
)
@options.rules_only
@click.option("--syllables", is_flag=True, help="Put a full stop between syllables.")
@click.option("--explain", is_flag=True, help="Show the source that decides, or each rule as it fires.")
@click.option(
    "--nbest",
    type=click.IntRange(1, 1000),
    default=1,
    metavar="N",
    help="Up to N alternatives for each line, best first, with tabs between them.",
)
@options.lexicons
@options.pronunciation_model
def command(
    files: tuple[Path, ...],
    output: Path | None,
    lang: str,
    notation: str,
    rules_only: bool,
    syllables: bool,
    explain: bool,
    nbest: int,
    lexicons: tuple[Path, ...],
    model: Path | None,
) -> None:
    """Write the phones of each word, with | between words."""
    parallel.use_one_thread()
    from handa.text import G2P

    with G2P(
        lang,
        notation=notation,
        syllables=syllables,
        rules_only=rules_only,
        lexicons=lexicons,
        nbest=nbest,
        model=model,
    ) as g2p:
        options.run_filter(g2p.explain if explain else g2p.convert, files, output)
