"""What every command's `-o` is checked for: that it is no input, and that its suffix tells the truth."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import click

from handa.common.errors import HandaError, warn
from handa.common.folders import suffix
from handa.common.overwrite_guard import guarding, paths_in

RESULTS = {
    "text": ".txt",
    "tsv": ".tsv",
    "json": ".json",
    "srt": ".srt",
    "vtt": ".vtt",
    "textgrid": ".TextGrid",
}
"""The formats of what was heard, and their suffixes."""
_RESULT_FORMATS = {ending.lower(): form for form, ending in RESULTS.items()} | {".jsonl": "json"}

_MARKUP = {
    ".srt",
    ".vtt",
    ".ass",
    ".ssa",
    ".textgrid",
    ".json",
    ".jsonl",
    ".html",
    ".htm",
    ".xhtml",
    ".xml",
    ".pls",
}
_BINARY = {
    ".docx",
    ".doc",
    ".odt",
    ".rtf",
    ".pdf",
    ".xlsx",
    ".zip",
    ".bz2",
    ".wav",
    ".flac",
    ".ogg",
    ".mp3",
    ".m4a",
}
_CHECKED_ELSEWHERE = (
    "corpus export",
    *("transcribe", "align", "speak", "festival export", "lexicon train", "voice build", "voice export"),
    *(f"sphinx {name}" for name in ("prepare", "train", "adapt", "customise", "assemble")),
)
"""Commands that choose their format by the suffix, or write a folder."""
_REWORDING = ("normalize", "convert", "spell --fix", "translit", "to-tags", "from-tags")
"""Commands whose output has the layout of what they read."""
_MENDING = _REWORDING[:3]
_UPDATED = {
    "sphinx adapt": ("model",),
    "sphinx customise": ("model",),
    "sphinx assemble": ("acoustic", "dictionary", "language_model"),
}
"""The inputs that may be part of the model that is written."""


def result_format(chosen: str | None, output: Path | None, default: str, forms: tuple[str, ...]) -> str:
    """`--format`, or else the one of `forms` that the output's suffix names. Anything may be called .txt."""
    ending = suffix(output) if output else ""
    if ending == ".txt" or ending not in {*_RESULT_FORMATS, *_MARKUP, *_BINARY, ".csv"}:
        return chosen or default
    named = _RESULT_FORMATS.get(ending)
    if chosen and chosen != named and ending not in _BINARY:
        warn(f"{output}: is written as {chosen}, as --format says, whatever its name suggests")
    elif named is None or named not in forms:
        endings = ", ".join(RESULTS[form] for form in forms)
        raise HandaError(f"{output}: this command does not write {ending} files; it writes {endings}")
    return chosen or named or default


def _keeps_layout(name: str, source: Path) -> bool:
    from handa.corpus.documents.reading import is_read_whole

    return is_read_whole(source, markup=name == "spell --fix")


def _check_suffix(name: str, output: Path, choices: Mapping[str, Any]) -> None:
    ending, foreign = suffix(output), _MARKUP | _BINARY
    if name in _REWORDING:
        sources = choices["files"] or [Path("-")]
        if all(str(one) == "-" or (suffix(one) == ending and _keeps_layout(name, one)) for one in sources):
            foreign = _BINARY
    elif name == "spell":
        foreign -= {".json", ".jsonl"}
    elif name == "lexicon export" and choices.get("format") == "pls":
        foreign -= {".pls", ".xml"}
    elif name in ("lexicon import", "lexicon exceptions"):
        foreign |= {".dic", ".dict", ".lex", ".scm"}  # they would be read back as other tools' lexicons
    if ending in foreign:
        raise HandaError(f"{output}: `handa {name}` would not write a valid {ending} file; name it otherwise")


def _updated(name: str, inputs: Mapping[str, list[Path]], output: Path) -> list[Path]:
    if name not in _MENDING:
        return [path for argument in _UPDATED.get(name, ()) for path in inputs.get(argument, ())]
    sources = inputs["files"] or [Path("-")]
    alone = len(sources) == 1 and not sources[0].is_dir()
    return sources if alone and _keeps_layout(name, sources[0]) and _keeps_layout(name, output) else []


def _names_files(parameter: click.Parameter, value: object) -> bool:
    if isinstance(parameter.type, click.types.StringParamType):
        return parameter.name == "grammar" and value != "numbers"
    return not isinstance(parameter.type, click.Choice)


def guard(command: click.Command, name: str) -> None:
    """Make every run of a command, or of a group's commands, check its `-o`."""
    if isinstance(command, click.Group):
        for part, inner in command.commands.items():
            guard(inner, f"{name} {part}")
        return
    option = next((one.name for one in command.params if "-o" in one.opts), None)
    if option is None or (callback := command.callback) is None or hasattr(callback, "guarded"):
        return

    def run(**choices: Any) -> object:
        if (output := choices[option]) is None:
            return callback(**choices)
        mode = f"{name} --fix" if choices.get("fix") else name
        inputs = {
            one.name: paths_in(choices[one.name])
            for one in command.params
            if one.name in choices
            and one.name
            and one.name != option
            and _names_files(one, choices[one.name])
        }
        with guarding(mode, output, {**inputs, "-": [Path("-")]}, _updated(mode, inputs, output)):
            if mode not in _CHECKED_ELSEWHERE:
                _check_suffix(mode, output, choices)
            return callback(**choices)

    vars(run)["guarded"] = True
    command.callback = run
