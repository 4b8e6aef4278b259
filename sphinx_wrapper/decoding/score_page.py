"""A score as one HTML page: the loss curve, the commonest confusions and the worst utterances."""

import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from html import escape

from ...common.html_report import page, table
from ...common.loss_curve import loss_curve
from ...common.plurals import counted
from ...plugins.language import Language
from ..acoustic.history import History
from .confusions import Pair, aligned
from .scoring import Attempt, Score

_CONFUSIONS, _UTTERANCES = 20, 30
"""The most that are shown."""
_JOINER = "\u200d"
_STYLE = """
:root { --missed: #ffd9d6; --wrong: #ffe9a8 }
@media (prefers-color-scheme: dark) { :root { --missed: #6b2020; --wrong: #574400 } }
.tables { display: grid; grid-template-columns: repeat(auto-fit, minmax(17rem, 1fr)); gap: 0 3rem }
.tables table { width: 100% }
.tables tr, ol > li { border-bottom: 1px solid #8883 }
.tables td:last-child, .tables th:last-child { text-align: right }
td [lang], dd { font-size: 1.15rem }
ol > li { padding-top: .6rem }
dl { display: grid; grid-template-columns: 3.2rem 1fr; align-items: baseline; margin: .2rem 0 .6rem }
dt { font-size: .85rem }
dd { margin: 0; line-height: 1.9 }
del, ins { text-decoration: none; border-radius: .2rem; padding: 0 .15rem; border-bottom: 2px solid #888 }
del { background: var(--missed) }
ins { background: var(--wrong) }
"""


@dataclass(frozen=True)
class _Mistake:
    """An utterance's pairs, and its counts as `score_attempts` makes them."""

    id: str
    words: list[Pair]
    wrong_words: list[Pair]
    wrong_letters: list[Pair]
    character_error: float


def _examined(attempt: Attempt, language: Language) -> _Mistake:
    key, texts = language.spelling_key, [language.spoken_words(x) for x in (attempt.said, attempt.heard)]
    words = list(aligned(texts[0], texts[1], key))
    said, heard = ("".join(map(key, text)) for text in texts)
    letters = [(one, other) for one, other in aligned(said, heard) if one != other]
    wrong = [(one, other) for one, other in words if key(one) != key(other)]
    return _Mistake(attempt.id, words, wrong, letters, 100 * len(letters) / max(len(said), 1))


def _is_sign(character: str) -> bool:
    return unicodedata.category(character).startswith("M")


def _confusions(title: str, pairs: Iterable[Pair], code: str) -> str:
    def cell(text: str) -> str:
        if not text:
            return "<i>nothing</i>"
        return f'<span lang="{escape(code)}">{"◌" * _is_sign(text[0])}{escape(text)}</span>'

    commonest = Counter(pairs).most_common(_CONFUSIONS)
    rows = ((cell(said), cell(heard), str(n)) for (said, heard), n in commonest)
    return f"<section><h3>{title}</h3>{table(('Said', 'Heard', 'Times'), rows)}</section>"


def _clusters(word: str) -> list[str]:
    """Letters with their signs and conjuncts. A tag inside one would break its shape."""
    clusters: list[str] = []
    for character in word:
        if clusters and (_is_sign(character) or _JOINER in (character, clusters[-1][-1])):
            clusters[-1] += character
        else:
            clusters.append(character)
    return clusters


def _marked(pairs: Iterable[Pair], wrong: set[Pair], side: int) -> str:
    """The said (0) or heard (1) words. Those that differ are marked, and their differing letters bold."""
    words, tag = [], ("del", "ins")[side]
    for pair in pairs:
        if pair not in wrong:
            words.append(escape(pair[side]))
        elif pair[side]:
            letters = aligned(_clusters(pair[0]), _clusters(pair[1]))
            parts = [(escape(both[side]), both[0] == both[1]) for both in letters]
            shown = "".join(part if same else f"<b>{part}</b>" for part, same in parts if part)
            words.append(f"<{tag}>{shown.replace('</b><b>', '')}</{tag}>")
    return " ".join(words)


def _utterance(mistake: _Mistake, code: str) -> str:
    lines = ""
    for side, name in enumerate(("Said", "Heard")):
        words = _marked(mistake.words, set(mistake.wrong_words), side) or '<i lang="en">nothing</i>'
        lines += f'<dt>{name}</dt><dd lang="{escape(code)}">{words}</dd>'
    errors = (
        f"character error {mistake.character_error:.0f}%, {counted(len(mistake.wrong_words), 'word error')}"
    )
    return f"<li><code>{escape(mistake.id)}</code>: {errors}<dl>{lines}</dl></li>"


def _worst(mistakes: list[_Mistake], code: str) -> str:
    if not mistakes:
        return "<p>Every utterance was heard rightly.</p>"
    worst = sorted(mistakes, key=lambda one: (-one.character_error, -len(one.wrong_words)))[:_UTTERANCES]
    which = f"These are the worst {len(worst)}" if len(worst) < len(mistakes) else "The worst come first"
    return (
        f"<p>{counted(len(mistakes), 'utterance')} had mistakes. {which}, by character error. Words that "
        "differ are marked, with their differing letters in bold. A wrong transcript often shows here.</p>"
        f"<ol>{''.join(_utterance(one, code) for one in worst)}</ol>"
    )


def _loss(history: History | None) -> str:
    curve = history and loss_curve(list(history.rounds.values()), history.measure, history.unit)
    if not history or not curve:
        return "<p>This model's folder has no history of its training to draw.</p>"
    rounds = f" Dashed lines part the rounds: {'; '.join(history.rounds)}." * (len(history.rounds) > 1)
    return f"{curve}<p>It is measured on the training speech.{escape(rounds)}</p>"


def score_page(title: str, tested: str, score: Score, history: History | None, language: Language) -> str:
    """`tested` says, in whole sentences, what speech the score is of."""
    mistakes, code = [_examined(attempt, language) for attempt in score.mistakes], language.code
    words = _confusions("Words", (pair for one in mistakes for pair in one.wrong_words), code)
    letters = _confusions("Letters and signs", (pair for one in mistakes for pair in one.wrong_letters), code)
    lead = (
        f"Word error {score.word_error:.1f}%, character error {score.character_error:.1f}%, "
        f"over {counted(score.words, 'word')}. {tested}"
    )
    sections = {
        "Loss": _loss(history),
        "Commonest confusions": f'<div class="tables">{words}{letters}</div>',
        "Worst utterances": _worst(mistakes, code),
    }
    return page(title, lead, sections, _STYLE)
