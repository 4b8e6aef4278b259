import shutil
import signal
import sys
from collections.abc import Callable, Iterable
from itertools import chain, takewhile
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING, Any, get_args

import click

from handa.cli import parallel
from handa.cli.listening import (
    live_audio,
    live_options,
    recogniser_options,
    writing_options,
    writing_style,
)
from handa.common.desktop.keyboard import DEFAULT_HOTKEY
from handa.common.desktop.typist import LineBreak

if TYPE_CHECKING:
    from handa.recognition import Phrase

_CLEAR_LINE = "\r\x1b[K"
_FOR_TYPING = ("hotkey", "paused", "line_break")


def _given() -> dict[str | None, str]:
    """The options on the command line, by their parameters' names."""
    context, typed = click.get_current_context(), click.core.ParameterSource.COMMANDLINE
    return {
        p.name: p.opts[0]
        for p in context.command.params
        if context.get_parameter_source(p.name or "") is typed
    }


def _on_interrupt(stop: Callable[[], None]) -> None:
    """The first Ctrl-C lets the utterance under way be finished. A second one ends at once."""

    def handle(*_: object) -> None:
        stop()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    signal.signal(signal.SIGINT, handle)


def _show(phrases: "Iterable[Phrase]", form: str) -> None:
    from handa.recognition import render

    for phrase in phrases:
        text = phrase.text
        if sys.stderr.isatty():
            partial = "" if phrase.final else " ".join(text.split())[2 - shutil.get_terminal_size().columns :]
            click.echo(_CLEAR_LINE + partial, err=True, nl=False)
        if phrase.final and text:
            print((render([phrase], "jsonl") if form == "json" else text).removesuffix("\n"), flush=True)


def _print(
    source: Path | None, rate: int, device: str | None, style: dict[str, bool], form: str, task: Any
) -> None:
    from handa.recognition import Recogniser, written

    blocks = live_audio(source, rate, device, Recogniser.rate)
    if source is None:
        blocks = chain([next(blocks)], blocks)  # the microphone now records while the model loads
    click.echo("Listening. Ctrl-C stops.", err=True)
    recogniser, stopped = Recogniser(**task), Event()
    _on_interrupt(stopped.set)
    phrases = recogniser.listen(takewhile(lambda _: not stopped.is_set(), blocks))
    _show((written(heard, **style) for heard in phrases), form)


def _type(
    source: Path | None, rate: int, device: str | None, choices: dict[str, Any], form: str, task: Any
) -> None:
    from handa.recognition import Recogniser, WindowDictation

    def tell(listening: bool) -> None:
        switch = dictation.hotkey or "`handa dictate --toggle`"
        state = f"Listening. {switch} pauses" if listening else f"Paused. {switch} resumes"
        click.echo(f"{_CLEAR_LINE * sys.stderr.isatty()}{state}, and Ctrl-C here stops.", err=True)

    with WindowDictation(on_toggle=tell, **choices) as dictation:
        blocks = live_audio(source, rate, device, Recogniser.rate)  # also finds the microphone, or fails
        recogniser = Recogniser(**task)
        _on_interrupt(dictation.stop)
        tell(not choices["paused"])
        live = source is not None and (str(source) == "-" or not source.is_file())
        _show(dictation.run(recogniser, blocks if source else None, device=device, live=live), form)


@click.command()
@click.option("--type", "typing", is_flag=True, help="Also type each utterance into the focused window.")
@click.option(
    "--hotkey", metavar="KEYS|none", help=f"Pauses and resumes --type.  [default: {DEFAULT_HOTKEY}]"
)
@click.option("--paused", is_flag=True, help="Begin --type paused.")
@click.option(
    "--line-break",
    type=click.Choice(get_args(LineBreak)),
    default="space",
    show_default=True,
    help="What --type presses for a spoken line break. Enter may send a message or run a command.",
)
@click.option("--toggle", is_flag=True, help="Pause or resume the --type that is running, and exit.")
@click.option(
    "--format",
    "form",
    type=click.Choice(["text", "json"]),
    default="text",
    show_default=True,
    help="json gives word times, and a grammar's rule and tags.",
)
@live_options
@writing_options
@recogniser_options
def command(
    typing: bool, toggle: bool, form: str, source: Path | None, rate: int, device: str | None, **task: Any
) -> None:
    """Print what is said into the microphone, a line for each utterance, or type it into any window."""
    given = _given()
    if toggle:
        if others := [flag for name, flag in given.items() if name not in ("toggle", "typing")]:
            raise click.UsageError(
                f"--toggle only signals a running dictation, so it goes without {others[0]}"
            )
        from handa.common.desktop.remote import toggle_dictation  # a shortcut must not wait for numpy

        toggle_dictation()
        return
    if not typing and (stray := [given[name] for name in _FOR_TYPING if name in given]):
        raise click.UsageError(f"{stray[0]} goes with --type")
    parallel.use_one_thread()
    style, choices = writing_style(task), {name: task.pop(name) for name in _FOR_TYPING}
    task["details"] = form == "json"
    if typing:
        _type(source, rate, device, choices | style, form, task)
    else:
        _print(source, rate, device, style, form, task)
