"""Write docs/commands.md and docs/api.md from the commands' help and the public docstrings."""

import dataclasses
import importlib
import inspect
import re
from pathlib import Path

import click

import handa
from handa.cli import guide
from handa.cli.groups import leaves, summary
from handa.cli.main import cli

DOCS = Path(__file__).parents[1] / "docs"
NOTE = "`scripts/reference.py` writes this page from the code."


def command_help(name):
    context = click.Context(cli, None, "handa", terminal_width=100, help_option_names=[])
    for part in name.split():
        context = click.Context(context.command.get_command(context, part), context, part)
    return context.get_help()


def command_sections():
    """A table of the commands for each task, as in `handa --help`, and then each one's own help."""
    commands = dict(leaves(cli, click.Context(cli)))
    for task, entries in guide.TASKS.items():
        names = [name for name in entries if name in commands]
        rows = (
            (
                f"[{name}](#handa-{name.replace(' ', '-')})",
                summary(commands[name]),
                f"`{guide.examples(name)[0]}`",
            )
            for name in names
        )
        cells = "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in rows)
        yield f"## {task}\n\n| Command | Does | Example |\n| --- | --- | --- |\n{cells}"
        yield from (f"### handa {name}\n\n```\n{command_help(name)}\n```" for name in names)


def signature(name, function):
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for parameter in inspect.signature(function).parameters.values()
        if parameter.name != "self"
    ]
    return f"`{name}{re.sub(r'<[^<>]*>', '…', str(inspect.Signature(parameters)))}`"


def documentation(thing):
    """A dataclass with no docstring gets its signature for one, which is already shown."""
    text = inspect.cleandoc(thing.__doc__ or "")
    return "" if dataclasses.is_dataclass(thing) and text.startswith(f"{thing.__name__}(") else text


def api_section(name, thing):
    if not callable(thing):
        return f"### {name}\n\nA constant."
    is_error = inspect.isclass(thing) and issubclass(thing, BaseException)
    parts = [f"### {name}", "" if is_error else signature(name, thing), documentation(thing)]
    members = []
    for member, value in vars(thing).items() if inspect.isclass(thing) else ():
        value = getattr(value, "__func__", value)
        if not member.startswith("_") and (inspect.isfunction(value) or isinstance(value, property)):
            head = f"`{member}`" if isinstance(value, property) else signature(member, value)
            members.append(f"- {head} {' '.join(documentation(value).split())}".rstrip())
    return "\n\n".join(filter(None, [*parts, "\n".join(members)]))


def api_sections():
    for name in handa.MODULES:
        module = importlib.import_module(f"handa.{name}")
        yield f"## handa.{name}\n\n{documentation(module)}"
        yield from (api_section(public, getattr(module, public)) for public in module.__all__)


def pages():
    commands = [
        "# Commands",
        f"{NOTE} Status 0 is success, 1 a problem that the message names, 2 wrong usage.",
        "`handa --help` lists the commands under the same tasks, and `handa --version` gives the version. "
        "Each command takes `-h` or `--help`. For a mistyped command, handa suggests the nearest.",
    ]
    api = ["# Python API", NOTE, documentation(handa)]
    return {
        DOCS / "commands.md": "\n\n".join([*commands, *command_sections()]) + "\n",
        DOCS / "api.md": "\n\n".join([*api, *api_sections()]) + "\n",
    }


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, "utf-8")
