from pathlib import Path
from typing import Any

import click

from handa.cli import options, parallel


def _source(name: str, parameter: str, explanation: str) -> Any:
    return click.option(name, parameter, type=options.PATH, multiple=True, metavar="FILE", help=explanation)


@click.group()
def command() -> None:
    """Teach the spell checker your words, corrections and corpus."""


@command.command()
@click.argument("words", nargs=-1, required=True)
def add(words: tuple[str, ...]) -> None:
    """Take these words as right from now on."""
    from handa.spelling import SpellChecker

    checker = SpellChecker()
    for word in words:
        checker.add_word(word)


@command.command()
@click.argument("wrong")
@click.argument("right")
def accept(wrong: str, right: str) -> None:
    """Correct WRONG to RIGHT from now on."""
    from handa.spelling import SpellChecker

    SpellChecker().accept(wrong, right)


@command.command()
@click.argument("texts", type=options.PATH, nargs=-1, metavar="TEXT...")
@_source("--edited", "edited", "Text that has been proofread.")
@_source("--informal", "informal", "Text that nobody has edited.")
@_source("--word-list", "word_lists", "A dictionary's words.")
@click.option("--alone", is_flag=True, help="Leave the bundled counts out.")
@click.option("--prune", is_flag=True, help="Leave out words seen once, in edited or informal text.")
@click.option("-o", "--output", "out", type=options.PATH, metavar="FILE", help="Not to your data folder.")
@parallel.jobs
@parallel.scheduler
def count(**choices: Any) -> None:
    """Rebuild the word counts with your own corpus."""
    from handa.spelling import count_words

    click.echo(f"Wrote {count_words(**choices)}", err=True)


@command.command(hidden=True)
@click.argument("errors", type=options.PATH)
@click.argument("right", type=options.PATH)
@click.option("-o", "--output", "out", type=options.PATH, required=True, metavar="FILE")
def fit(errors: Path, right: Path, out: Path) -> None:
    """Rebuild the bundled ranker from marked ERRORS and look-alike RIGHT words."""
    from handa.plugins.sinhala.spelling.counts import BUNDLED_COUNTS, Counts
    from handa.plugins.sinhala.spelling.fitting import RankerTrainer, read_examples

    RankerTrainer(read_examples(errors, right), Counts.load(BUNDLED_COUNTS)).fit().save(out)


@command.command(hidden=True)
@click.option("-o", "--output", "out", type=options.PATH, required=True, metavar="FILE")
def names(out: Path) -> None:
    """Rebuild the bundled list of names from the bundled counts."""
    from handa.plugins.sinhala.spelling.counts import BUNDLED_COUNTS, Counts
    from handa.plugins.sinhala.spelling.names import find_names, save_names

    save_names(out, find_names(Counts.load(BUNDLED_COUNTS)))
