"""The `ispell -a` pipe protocol, by which editors talk to a spell checker."""

import sys
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any

import click

from handa.cli.options import together
from handa.common.errors import HandaError, warn

if TYPE_CHECKING:
    from handa.plugins.sinhala.spelling.registers import Register
    from handa.spelling import SpellChecker

BANNER = "@(#) International Ispell Version 3.1.20 (but really handa)"


def _banner(context: click.Context, _: click.Parameter, wanted: int) -> None:
    if wanted:
        click.echo(BANNER)
        context.exit()


def editor_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Ispell's own options. Those that choose a dictionary or a way of joining words mean nothing here."""
    unused: dict[str, Any] = {"hidden": True, "expose_value": False}
    return together(
        click.option(
            "-l", "words_only", is_flag=True, help="List only the misspelt words, as `ispell -l` does."
        ),
        click.option("-a", "pipe", is_flag=True, help="Talk to an editor, as `ispell -a` does."),
        click.option("-v", count=True, is_eager=True, callback=_banner, **unused),
        click.option("-m", "-B", "-C", "-S", "-P", "-t", "-n", "switches", count=True, **unused),
        click.option("-d", "-p", "-i", "-T", "-w", "-W", "--encoding", "settings", multiple=True, **unused),
    )(command)


class Conversation:
    def __init__(self, checker: "SpellChecker", html: bool, register: "Register | None" = None) -> None:
        self._checker, self._html, self._register = checker, html, register
        self._terse = False

    def answer(self, line: str) -> Iterator[str]:
        """The lines that answer one line. A command gets none."""
        mark, rest = line[:1], line[1:]
        if mark in ("!", "%"):
            self._terse = mark == "!"
        elif mark in ("*", "&", "@"):
            self._checker.add_word(rest, keep=mark != "@")
        elif line.startswith("$$ra "):  # Aspell's way of reporting the correction that the user chose
            self._checker.accept(*line[5:].partition(",")[::2])
        elif mark not in ("#", "+", "-", "~", "`") and not line.startswith("$$"):
            yield from self._verdicts(line)
            yield ""

    def _verdicts(self, line: str) -> Iterator[str]:
        """Offsets count characters, and include the `^` that guards a line."""
        from handa.plugins.sinhala.spelling.letters import WORD

        answers = {} if self._terse else {match.start(): "*" for match in WORD.finditer(line)}
        for found in self._checker.check(line, html=self._html, register=self._register):
            word, others = line[found.offset : found.end], found.suggestions
            near = f"& {word} {len(others)} {found.offset}: {', '.join(others)}"
            answers[found.offset] = near if others else f"# {word} {found.offset}"
        return (answers[offset] for offset in sorted(answers))


def send(lines: Iterable[str]) -> None:
    """In one write: Emacs takes a line feed that arrives alone for the end of an answer."""
    sys.stdout.write("".join(f"{line}\n" for line in lines))
    sys.stdout.flush()


def converse(checker: "SpellChecker", html: bool, register: "Register | None") -> None:
    conversation = Conversation(checker, html, register)
    for line in sys.stdin.buffer:
        try:
            send(conversation.answer(line.decode("utf-8", "replace").rstrip("\r\n")))
        except HandaError as error:
            if sys.stderr.isatty():  # an editor reads both streams as one, and would lose its place
                warn(str(error))
