import shutil
import signal
import sys
from itertools import chain, takewhile
from pathlib import Path
from threading import Event
from typing import Any

import click

from handa.cli import parallel
from handa.cli.listening import (
    live_audio,
    live_options,
    recogniser_options,
    writing_options,
    writing_style,
)

_CLEAR_LINE = "\r\x1b[K"


@click.command()
@live_options
@writing_options
@recogniser_options
def command(source: Path | None, rate: int, device: str | None, **task: Any) -> None:
    """Print what is said into the microphone, a line for each utterance."""
    parallel.use_one_thread()
    from handa.recognition import Recogniser, written

    style = writing_style(task)
    blocks = live_audio(source, rate, device, Recogniser.rate)
    if source is None:
        blocks = chain([next(blocks)], blocks)  # the microphone now records while the model loads
    click.echo("Listening. Ctrl-C stops.", err=True)
    recogniser = Recogniser(**task)
    stopped = Event()

    def stop(*_: object) -> None:
        """The first Ctrl-C lets the utterance under way be finished. A second one ends at once."""
        stopped.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    signal.signal(signal.SIGINT, stop)
    for heard in recogniser.listen(takewhile(lambda _: not stopped.is_set(), blocks)):
        text = written(heard, **style).text
        if sys.stderr.isatty():
            partial = "" if heard.final else " ".join(text.split())[2 - shutil.get_terminal_size().columns :]
            click.echo(_CLEAR_LINE + partial, err=True, nl=False)
        if heard.final and text:
            print(text.removesuffix("\n"), flush=True)
