"""The command line explains itself: tasks, examples that work, suggestions, and text in an option."""

import shlex
import sys
import wave
from pathlib import Path

import click
import pytest
from click.testing import CliRunner

from handa.cli import guide
from handa.cli.groups import leaves, summary
from handa.cli.main import cli
from handa.cli.suggestions import nearest

COMMANDS = dict(leaves(cli, click.Context(cli)))
EXAMPLES = [example for name in guide.ENTRIES for example in guide.examples(name)]
CHEAP = (
    *("normalize", "convert", "extract", "to-tags", "from-tags", "g2p", "completion"),
    *("spelling add", "spelling accept", "sphinx dict", "sphinx lm", "voice prompts", "corpus export"),
    *(f"lexicon {name}" for name in ("add", "import", "export", "exceptions", "score")),
)
STORY = "අම්මා අද උදේ පොල් ගෙඩි පහක් ගෙදර ගෙනාවා.\nඅපි හෙට උදේ දුම්රියෙන් කොළඹ යනවා.\n"
FILES = {
    **dict.fromkeys(("story.txt", "news.txt", "chat.txt"), STORY),
    "page.html": f"<html><article><p>{STORY}</p></article></html>",
    "words.tsv": "ගම\tg a m a\nපොත\tp o t ə\n",
    "recordings/transcripts.tsv": "one\tspeaker\tගම\n",
}


def run(line, status=0, stdin=None):
    done = CliRunner().invoke(cli, line, stdin, prog_name="handa", terminal_width=78, catch_exceptions=False)
    assert done.exit_code == status, done.output
    return done


def parsed(words):
    """The command that these words name, if its options and arguments fit it."""
    command, context = cli, None
    while isinstance(command, click.Group):
        context = click.Context(command, context, **command.context_settings)
        _, command, words = command.resolve_command(context, words)
    return command.make_context("handa", words, context).command


def test_every_command_has_one_task_a_summary_and_an_example():
    listed = [name for entries in guide.TASKS.values() for name in entries]
    assert [name for name in COMMANDS if listed.count(name) != 1] == [], "add it to handa/cli/guide.py"
    assert all(guide.examples(name) and summary(command).endswith(".") for name, command in COMMANDS.items())


@pytest.mark.parametrize("example", EXAMPLES)
def test_an_example_parses_and_is_in_its_commands_help(example):
    assert f"$ {example}\n" in f"{parsed(shlex.split(example)[1:]).help}\n"
    assert "'" not in example


@pytest.mark.parametrize("example", [example for name in CHEAP for example in guide.examples(name)])
def test_a_cheap_example_runs(example, tmp_path, monkeypatch, home):
    monkeypatch.chdir(tmp_path)
    Path("recordings").mkdir()
    with wave.open("recordings/one.wav", "wb") as clip:
        clip.setparams((1, 2, 16000, 0, "NONE", ""))
        clip.writeframes(bytes(range(256)) * 125)
    for name, text in FILES.items():
        Path(name).write_text(text, "utf-8")
    words = shlex.split(example)[1:]
    done = run(words + ["-j1"] * (words[0] == "sphinx"))
    assert (
        Path(words[words.index("-o") + 1]).exists() if "-o" in words else done.stdout or any(home.iterdir())
    )


@pytest.mark.parametrize("group", ["", *sorted({name.split()[0] for name in COMMANDS if " " in name})])
def test_a_list_gives_whole_summaries_and_examples_under_tasks(group):
    shown = run(f"{group} --help").stdout
    assert max(map(len, shown.splitlines())) <= 80 and "Other commands" not in shown
    for task, entries in guide.TASKS.items():
        for name in (name for name in entries if name in COMMANDS and name.startswith(f"{group} ".lstrip())):
            section = shown.split(f"\n{task}:\n")[1].split("\n\n")[0]
            row = f"{name.removeprefix(group)}{summary(COMMANDS[name])}${guide.examples(name)[0]}"
            assert "".join(row.split()) in "".join(section.split())


def test_a_commands_help_shows_its_examples_once_however_often_it_is_asked():
    for _ in range(2):
        assert run("sphinx train -h").stdout.count("\n    $ handa sphinx train ") == 2


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("transcibe a.wav", "`handa transcribe`"),
        ("Speak", "`handa speak`"),
        ("to_tags", "`handa to-tags`"),
        ("sphnix train", "`handa sphinx`"),
        ("sphinx-train", "`handa sphinx train`"),
        ("sphinx trian", "`handa sphinx train`"),
        ("sphinx transcribe", "`handa transcribe`"),
        ("sphinx help", "`handa sphinx --help`"),
        ("voice train", "`handa voice build`"),
        ("score", "`handa lexicon score` or `handa sphinx score`"),
        (
            "train",
            "`handa lexicon train`, `handa sphinx train`, `handa voice build` or `handa translit-train`",
        ),
        ("say", "`handa speak`"),
        ("tts", "`handa speak`"),
        ("listen", "`handa dictate`"),
        ("enroll", "`handa enrol`"),
        ("normalise", "`handa normalize`"),
        ("synthesize", "`handa speak`"),
    ],
)
def test_the_nearest_command_is_suggested(typed, meant):
    done = run(typed, 2)
    assert done.stderr.endswith(f"Did you mean {meant}?\n") and not done.stdout


@pytest.mark.parametrize("typed", ["xyzzy", "''", "voice list"])
def test_nothing_is_suggested_for_what_is_like_no_command(typed):
    said = run(typed, 2).stderr
    assert "No such command" in said and "Did you mean" not in said


def test_any_dropped_or_swapped_letter_leads_back():
    for name in COMMANDS:
        group, _, word = name.rpartition(" ")
        for place in range(len(word) - 1) if len(word) > 3 else ():
            swapped = word[:place] + word[place + 1] + word[place] + word[place + 2 :]
            assert name in nearest(swapped, group) and name in nearest(
                word[:place] + word[place + 1 :], group
            )


@pytest.mark.parametrize(
    ("command", "lines"),
    [
        ("normalize --spoken", ["රු. 250", "", "-5"]),
        ("g2p --rules-only", ["ගම", "පොත මල"]),
        ("to-tags", ["ගම\nපොත", "-"]),
        ("from-tags", ["gama", "gedhara"]),
        ("translit --lang el --method paper", ["kalhmera"]),
        ("convert --fm", ["isxy,"]),
    ],
)
def test_text_in_the_option_is_read_as_standard_input_would_be(command, lines):
    given = run([*command.split(), *(f"--input={line}" for line in lines)], stdin="unread\n").stdout
    assert given == run(command, stdin="\n".join(lines) + "\n").stdout
    assert given.count("\n") == "\n".join(lines).count("\n") + 1
    assert "one or the other" in run(f"{command} --input a letter.txt", 2).stderr


def test_a_files_name_as_the_text_draws_a_warning_and_standard_input_comes_back(capsys):
    before = sys.stdin
    cli(["normalize", "--input", __file__], standalone_mode=False)
    assert "leave --input out" in capsys.readouterr().err and sys.stdin is before


@pytest.mark.parametrize("line", ["normalize --explain", "convert --encoding cp1252 --input a"])
def test_options_that_do_not_go_together(line):
    assert "Error: --" in run(line, 2).stderr
