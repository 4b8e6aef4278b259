from pathlib import Path
from typing import Any

import click

from handa.cli import options as shared
from handa.cli import parallel
from handa.cli.listening import model_option, recogniser_options
from handa.common.errors import warn
from handa.common.plurals import counted


class WeightedText(click.ParamType):
    """`FILE` or `FILE=WEIGHT`."""

    name = "text"

    def shell_complete(self, ctx: click.Context, param: click.Parameter, incomplete: str) -> list[Any]:
        return shared.PATH.shell_complete(ctx, param, incomplete)

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        from handa.sphinx_wrapper.language_model.vocabulary import Text

        name, _, weight = str(value).rpartition("=")
        if Path(value).exists() or not name:
            return Text(Path(value))
        return Text(Path(name), click.FloatRange(1e-6, 1e6)(weight, param, ctx))


def _given(choices: dict[str, Any]) -> dict[str, Any]:
    """Leave out what the user did not choose, so that defaults are stated once, in the functions."""
    return {name: value for name, value in choices.items() if value is not None}


COUNT = click.IntRange(1)
texts_argument = click.argument(
    "texts", type=WeightedText(), nargs=-1, required=True, metavar="TEXT[=WEIGHT]..."
)
corpora_argument = click.argument("corpora", type=shared.PATH, nargs=-1, required=True, metavar="CORPUS...")
out_option = click.option("-o", "--output", "out", type=shared.PATH, required=True)
language_option = click.option("--lang", "language", help="The language plugin; si by default.")
words_option = click.option(
    "--words", type=click.Choice(["tags", "unicode"]), help="How words are spelt; tags by default."
)
vocabulary_option = shared.together(
    click.option("--vocabulary", type=COUNT, help="Keep only this many of the commonest words."),
    click.option(
        "--fix-spelling", is_flag=True, help="First correct sure misspellings, so that a word is one entry."
    ),
)
size_options = shared.together(
    vocabulary_option,
    click.option("--ngrams", "most_ngrams", type=COUNT, help="Prune to this many bigrams and trigrams."),
)
sharing_options = shared.together(parallel.jobs, parallel.scheduler)
clean_option = click.option(
    "--clean", is_flag=True, help="Keep one spelling of each word, join loose suffixes, and drop fragments."
)
skip_option = click.option("--skip-bad", is_flag=True, help="Name faulty clips and go on without them.")
report_option = click.option(
    "--report",
    type=shared.PATH,
    metavar="FILE",
    help="Write an HTML page with the loss curve, the commonest confusions and the worst utterances.",
)


@click.group()
def command() -> None:
    """Dictionaries, language models and training for CMU Sphinx."""


@command.command("dict")
@texts_argument
@out_option
@words_option
@click.option(
    "--phones", type=click.Choice(["phonemic", "tags"]), help="phonemic by default; the paper uses tags."
)
@shared.rules_only
@vocabulary_option
@shared.lexicons
@language_option
@sharing_options
def dictionary(**choices: Any) -> None:
    """Write NAME.dic, NAME.phone and NAME.filler for the words of some text."""
    from handa.sphinx import export_dictionary

    for option, name in (("--lexicon", "lexicons"), ("--rules-only", "rules_only")):
        if choices[name] and choices["phones"] == "tags":
            warn(f"{option} has no effect: with --phones tags, a word's phones are its spelling")
    click.echo(f"{choices['out']}: {counted(export_dictionary(**_given(choices)), 'word')}", err=True)


@command.command()
@texts_argument
@out_option
@words_option
@size_options
@language_option
@sharing_options
def lm(**choices: Any) -> None:
    """Write an ARPA trigram model over the same words as dict."""
    from handa.sphinx import export_language_model

    click.echo(f"{choices['out']}: {counted(export_language_model(**_given(choices)), 'word')}", err=True)


@command.command()
@corpora_argument
@out_option
@skip_option
@shared.lexicons
@language_option
@parallel.jobs
def prepare(**choices: Any) -> None:
    """Check corpora and write a SphinxTrain project."""
    from handa import sphinx

    click.echo(f"{choices['out']}: {counted(sphinx.prepare(**_given(choices)), 'clip')}", err=True)


@command.command()
@corpora_argument
@out_option
@click.option(
    "--text",
    "texts",
    type=WeightedText(),
    multiple=True,
    metavar="FILE[=WEIGHT]",
    help="For the language model.",
)
@click.option(
    "--related",
    type=shared.PATH,
    multiple=True,
    help="A corpus in a neighbouring language, for its speakers.",
)
@click.option(
    "--encoder",
    type=shared.PATH,
    metavar="DIR",
    help="Start from this Whisper model, in Hugging Face's layout.",
)
@click.option(
    "--noise",
    type=shared.PATH,
    multiple=True,
    help="Recordings without speech, or a folder of them, to mix in.",
)
@click.option(
    "--network/--no-network", default=True, help="Without a network, the model is a plain Gaussian one."
)
@click.option(
    "--alter", metavar="LIST", help="Any of voice,speed,room,telephone (the default is all), or none."
)
@click.option("--senones", type=COUNT, help="The most tied states.")
@click.option(
    "--gaussians", type=click.Choice([1, 2, 4, 8, 16, 32]), help="For each state, with --no-network."
)
@click.option("--width", type=click.IntRange(96), help="Start from nothing, with layers this wide.")
@click.option(
    "--epochs", type=click.FloatRange(0, min_open=True), help="How often the network hears the speech."
)
@report_option
@size_options
@clean_option
@skip_option
@shared.lexicons
@language_option
@sharing_options
def train(alter: str | None, **choices: Any) -> None:
    """Train a model folder from recordings.

    Sizes not given are fitted to the amount of speech.
    """
    from handa import sphinx
    from handa.sphinx_wrapper.training.torchrun import is_follower

    alterations = None if alter is None else [name for name in alter.split(",") if name != "none"]
    sphinx.train(**_given(choices | {"alterations": alterations}))
    if not is_follower():
        click.echo(f"Use it with --model {choices['out']}", err=True)


@command.command()
@click.argument("corpus", type=shared.PATH)
@click.option(
    "-o", "--output", "out", type=shared.PATH, help="A new model folder. Without it, your profile is updated."
)
@click.option("--model", type=shared.PATH, help="The model to start from; the bundled one by default.")
@skip_option
@shared.lexicons
def adapt(**choices: Any) -> None:
    """Adapt a model to the one speaker of a corpus."""
    from handa import recognition

    recognition.adapt(**choices)


@command.command()
@texts_argument
@out_option
@model_option
@click.option(
    "--share",
    type=click.FloatRange(0, 1, min_open=True),
    help="Of the new text; 0.3 by default, and 1 replaces.",
)
@size_options
@clean_option
@shared.lexicons
@sharing_options
def customise(**choices: Any) -> None:
    """Mix your own text and its words into a copy of a model."""
    from handa import sphinx

    sphinx.customise(**_given(choices))


@command.command()
@click.argument("acoustic", type=shared.PATH)
@click.argument("dictionary", type=shared.PATH)
@click.argument("language_model", type=shared.PATH)
@out_option
@language_option
def assemble(**choices: Any) -> None:
    """Make a model folder from what SphinxTrain trained."""
    from handa import sphinx

    sphinx.assemble(**_given(choices))


@command.command()
@click.argument("corpus", type=shared.PATH)
@click.option(
    "--errors", is_flag=True, help="First list each clip heard wrongly: id, what was said, what was heard."
)
@report_option
@recogniser_options
@sharing_options
def score(corpus: Path, errors: bool, **task: Any) -> None:
    """Measure word and character error on a corpus."""
    from handa import sphinx

    result = sphinx.score(corpus, **task)
    for attempt in result.mistakes if errors else ():
        click.echo(f"{attempt.id}\t{attempt.said}\t{attempt.heard}")
    rates = f"word error {result.word_error:.1f}%, character error {result.character_error:.1f}%"
    click.echo(f"{rates}, {counted(result.words, 'word')}")
