"""Measuring a model on a corpus."""

from pathlib import Path
from typing import Any

from ...common.atomic_write import write_text
from ...common.errors import raise_problems
from ...common.html_report import check_report_path
from ...common.overwrite_guard import paths_in
from ...common.plurals import counted
from ...corpus.speech.utterances import read_corpus
from ...plugins.registry import load_language
from ..acoustic.history import read_history
from ..acoustic.model import BUNDLED, load_model
from .batch import transcribe_all
from .score_page import score_page
from .scoring import Attempt, Score, score_attempts

_TASK = ("vocab", "grammar", "reject", "keywords", "words")
"""The choices that change what can be heard, without which a report's figures would mislead."""


def score(corpus: Path, *, report: Path | None = None, **choices: Any) -> Score:
    """Transcribe a corpus and compare with its transcripts. `choices` are those of `transcribe_all`.

    `report` names an HTML page to write, with the model's loss curve if its folder has one, the commonest
    confusions and the worst utterances.
    """
    if report is not None:
        check_report_path(report := Path(report), paths_in([corpus, *choices.values()]))
    model = load_model(choices.get("model"))
    language = load_language(model.language)
    utterances = read_corpus(corpus, language.from_tags)
    results = list(transcribe_all([one.audio for one in utterances], **choices))
    raise_problems(corpus, [result.problem for result in results if result.problem])
    attempts = [
        Attempt(one.id, one.text, result.text) for one, result in zip(utterances, results, strict=True)
    ]
    found = score_attempts(attempts, language)
    if report is not None:
        name = "the bundled model" if model.folder == BUNDLED else model.folder.resolve().name
        task = " and ".join(f"--{option}" for option in _TASK if choices.get(option))
        clips = f"{counted(len(attempts), 'clip')} of {Path(corpus).resolve().name}"
        tested = f"Tested on {clips}{f', with {task}' if task else ''}."
        write_text(
            report, score_page(f"Score of {name}", tested, found, read_history(model.folder), language)
        )
    return found
