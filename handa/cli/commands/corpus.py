from pathlib import Path

import click

from handa.cli import options
from handa.common.plurals import counted


@click.group()
def command() -> None:
    """Take a speech corpus to other toolkits."""


@command.command()
@click.argument("corpus", type=options.PATH)
@click.option(
    "--format", "form", type=click.Choice(["nemo", "lhotse"]), required=True, help="Whose manifest."
)
@click.option(
    "-o",
    "--output",
    "out",
    type=options.PATH,
    help="A file; for Lhotse a folder, or a .jsonl.gz file for cuts alone.  [default: standard output]",
)
@click.option("--skip-bad", is_flag=True, help="Leave out faulty clips, with a warning, instead of stopping.")
def export(corpus: Path, form: str, out: Path | None, skip_bad: bool) -> None:
    """Write a corpus as a manifest for NeMo or Lhotse.

    No audio is copied: the manifest names the recordings where they are.
    """
    from handa.manifests import export_manifest

    count = export_manifest(corpus, out, form, skip_bad=skip_bad)
    if out and str(out) != "-":
        click.echo(f"Wrote {counted(count, 'utterance')} to {out}.", err=True)
