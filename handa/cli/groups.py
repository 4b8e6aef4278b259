"""Groups of commands that list themselves by task, with examples, and answer a typo with a suggestion."""

import inspect
from collections.abc import Iterator

import click

from handa.cli import guide


def summary(command: click.Command) -> str:
    """The first paragraph of its help."""
    return " ".join(inspect.cleandoc(command.help or "").partition("\n\n")[0].split())


def leaves(group: click.Group, ctx: click.Context, path: str = "") -> Iterator[tuple[str, click.Command]]:
    """The commands in a group and in its groups, each by the words that follow `handa`."""
    for part in group.list_commands(ctx):
        name, command = f"{path} {part}".lstrip(), group.get_command(ctx, part)
        if isinstance(command, click.Group):
            yield from leaves(command, ctx, name)
        elif command and not command.hidden:
            yield name, command


class GuidedGroup(click.Group):
    path = ""
    """The words between `handa` and its commands."""

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        commands = dict(leaves(self, ctx, self.path))
        labels = {name: name.removeprefix(self.path).lstrip() for name in commands}
        margin = " " * (max(map(len, labels.values())) + 4)
        tasks = {task: [name for name in names if name in commands] for task, names in guide.TASKS.items()}
        tasks["Other commands"] = [name for name in commands if name not in guide.ENTRIES]
        for task in filter(tasks.get, tasks):
            with formatter.section(task):
                for name in tasks[task]:  # not by write_dl, which would break an example across lines
                    label = f"  {labels[name]}".ljust(len(margin))
                    lines = [click.wrap_text(summary(commands[name]), formatter.width, label, margin)]
                    lines += [f"{margin}$ {example}" for example in guide.examples(name)[:1]]
                    formatter.write("\n".join(lines) + "\n")
        formatter.write_paragraph()
        formatter.write_text(f"`{ctx.command_path} COMMAND --help` shows a command's options and examples.")

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if ctx.resilient_parsing or args[0].startswith("-") or self.get_command(ctx, args[0]):
            return super().resolve_command(ctx, args)
        from handa.cli.suggestions import nearest

        message = f"No such command {args[0]!r}."
        if meant := [f"`handa {name}`" for name in nearest(args[0], self.path)]:
            message += f" Did you mean {' or '.join(filter(None, [', '.join(meant[:-1]), meant[-1]]))}?"
        raise click.UsageError(message, ctx)


def guided(command: click.Command, name: str) -> click.Command:
    """The command with its examples in its help, or the group as a `GuidedGroup`. Call it once for each."""
    command.short_help = summary(command)  # which a shell shows as it completes, and click would cut short
    if isinstance(command, click.Group):
        group = GuidedGroup(
            command.name,
            {part: guided(inner, f"{name} {part}") for part, inner in command.commands.items()},
            callback=command.callback,
            params=command.params,
            help=command.help,
            short_help=command.short_help,
        )
        group.path = name
        return group
    if examples := guide.examples(name):
        lines = "".join(f"\n  $ {example}" for example in examples)
        heading = "Examples" if examples[1:] else "Example"
        command.help = f"{inspect.cleandoc(command.help or '')}\n\n\b\n{heading}:{lines}"
    return command
