from pathlib import Path

import click

from handa.cli import options


@click.command()
@options.files
@options.input_text
@click.option("--fm", is_flag=True, help="Convert Sinhala typed in a legacy FM font (isxy, for සිංහල).")
@click.option("--encoding", metavar="NAME", help="The code page of text that is not Unicode, such as cp1252.")
@options.output
def command(files: tuple[Path, ...], fm: bool, encoding: str | None, output: Path | None) -> None:
    """Turn documents and legacy text into clean UTF-8.

    Reads text, web pages, subtitles, Word documents and folders of these, or standard input.
    """
    from handa.common.atomic_write import text_output
    from handa.documents import convert

    if encoding and click.get_current_context().params["input_text"]:
        raise click.UsageError("--encoding is for files and standard input; --input is Unicode already")
    with text_output(output) as out:
        for source in files or [Path("-")]:
            out.writelines(f"{line}\n" for line in convert(source, fm=fm, encoding=encoding))
