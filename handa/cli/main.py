"""The `handa` command: finds the subcommands, and turns errors into messages."""

import atexit
import gc
import importlib
import io
import os
import pkgutil
import sys
import warnings
from functools import cache

import click

from handa.cli import commands, outputs
from handa.cli.groups import GuidedGroup, guided
from handa.common.errors import HandaError, HandaWarning


@cache
def _load(name: str) -> click.Command:
    command = importlib.import_module(f"{commands.__name__}.{name.replace('-', '_')}").command
    outputs.guard(command, name)
    return guided(command, name)


class Commands(GuidedGroup):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name.replace("_", "-") for module in pkgutil.iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return _load(cmd_name) if cmd_name in self.list_commands(ctx) else None

    def invoke(self, ctx: click.Context) -> object:
        with warnings.catch_warnings():
            warnings.simplefilter("always", HandaWarning)
            warnings.showwarning = lambda message, *_, **__: click.echo(f"Warning: {message}", err=True)
            try:
                return super().invoke(ctx)
            except HandaError as error:
                raise click.ClickException(str(error)) from error
            except BrokenPipeError:
                raise  # click ends quietly, as `handa … | head` expects
            except OSError as error:
                place = f"{os.fsdecode(error.filename)}: " if error.filename else ""
                raise click.ClickException(f"{place}{error.strerror or error}") from error


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="handa")
def cli() -> None:
    """Sinhala for the Festival synthesiser and the CMU Sphinx recogniser."""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="surrogateescape")  # whatever the locale says
    gc.set_threshold(100_000)  # caches of many small objects make frequent collections slow and fruitless
    atexit.register(gc.freeze)  # and so is a last one
    cli(prog_name="handa")
