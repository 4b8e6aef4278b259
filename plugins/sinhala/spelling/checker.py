"""Finding and fixing misspellings in running text."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from ....common.errors import HandaError
from ....common.home import data_folder
from ....common.workers import Workers
from ....corpus.documents.verbatim import LINE_END, visible_text
from ...g2p.memo import Memo
from ..normalize import INVISIBLE, normalize_token
from ..script import JOINER
from .best import BestMethod
from .counts import BUNDLED_COUNTS, Counts
from .letters import WORD, plain
from .paper import PaperMethod
from .personal import Personal
from .ranking import Ranking
from .registers import REGISTERS, Register, register_of
from .verdict import Verdict

METHODS: dict[str, type[BestMethod | PaperMethod]] = {"best": BestMethod, "paper": PaperMethod}
_SUGGESTIONS = 8
_UNSEEN = re.compile(f"[{INVISIBLE}{JOINER}]")
# A web address is not prose, and what follows a digit is an ending: 5ක්.
_TOKEN = re.compile(rf"(?:https?://|www\.)\S+|\d{WORD.pattern}|(?P<word>{WORD.pattern})")


@dataclass(frozen=True)
class Finding:
    """A word that is probably misspelt, or that could not be checked."""

    offset: int
    end: int
    """`text[offset:end]` is the word, as the text writes it."""
    line: int
    column: int
    """Both start at 1, and columns count code points."""
    word: str
    suggestions: tuple[str, ...]
    """The likeliest first; there may be none."""
    sure: bool
    """Whether `fix` puts in the first suggestion."""
    unchecked: bool


def own_folder() -> Path:
    """Where the user's words, corrections and counts are kept."""
    return data_folder() / "spelling"


def own_counts() -> Path:
    """The file of the user's own counts, whether or not there is one."""
    return own_folder() / BUNDLED_COUNTS.name


_methods: dict[Path, BestMethod] = {}
"""By their counts' file. A forked worker finds its own here, and need not load it."""


def _ranked(counts: Path, register: Register, words: list[str]) -> dict[str, Ranking]:
    if counts not in _methods:
        _methods[counts] = BestMethod(Counts.load(counts))
    return _methods[counts].rank(words, register)


def _neighbours(text: str, matches: list[re.Match[str]], words: list[str]) -> list[tuple[str, str]]:
    """The words on either side of each, where only spaces lie between."""
    before, after = [""] * len(words), [""] * len(words)
    for place in range(1, len(words)):
        if not text[matches[place - 1].end() : matches[place].start()].strip(" \xa0"):
            before[place], after[place - 1] = words[place - 1], words[place]
    return list(zip(before, after, strict=True))


class SpellChecker:
    """Checks the Sinhala words of a text. Loading takes a second or two, so keep one and use it again.

    `method` is "best" or "paper". `counts` names a file written by `count_words`. With `personal` off, the
    user's own words, corrections and counts are neither read nor written.
    """

    def __init__(
        self, method: str = "best", *, counts: Path | str | None = None, personal: bool = True
    ) -> None:
        if method not in METHODS:
            raise HandaError(f"there is no spelling method {method!r}; choose {' or '.join(METHODS)}")
        self._personal = Personal(own_folder() if personal else None)
        usual = own_counts() if personal and own_counts().exists() else BUNDLED_COUNTS
        self._counts_file = Path(counts or usual).absolute()
        self._counts = Counts.load(Path(counts or usual))
        self._method = METHODS[method](self._counts)
        self._plain = Memo(plain)
        self._endings = frozenset(self._counts.endings)

    def check(self, text: str, *, html: bool = False, register: Register | None = None) -> list[Finding]:
        """The findings in order. With `html`, only the text that a reader sees is checked.

        The `register` "everyday" lets spoken forms and names be. "formal" asks for written forms, and "list"
        for the usual spelling of names too. The default is "everyday", or "list" for a list of single words.
        """
        if (register := register or register_of(text)) not in REGISTERS:
            raise HandaError(f"there is no register {register!r}; choose one of {', '.join(REGISTERS)}")
        shown, starts, ends = (
            visible_text(text) if html else (text, range(len(text)), range(1, len(text) + 1))
        )
        line_starts = [int(text.startswith("\ufeff")), *(end.end() for end in LINE_END.finditer(text))]
        findings = []
        for match, verdict in self._doubts(shown, register):
            offset, end = starts[match.start()], ends[match.end() - 1]
            line = bisect_right(line_starts, offset)
            column = offset - line_starts[line - 1] + 1
            sure = verdict.sure and "<" not in text[offset:end]  # a tag inside the word would be lost
            suggestions = tuple(dict.fromkeys(verdict.suggestions))[:_SUGGESTIONS]
            findings.append(
                Finding(offset, end, line, column, match[0], suggestions, sure, verdict.unchecked)
            )
        return findings

    def fix(self, text: str, *, html: bool = False, register: Register | None = None) -> str:
        """The text with every sure correction made, and nothing else changed."""
        return corrected(text, self.check(text, html=html, register=register), html)

    @contextmanager
    def on_cores(self, jobs: int | None = None) -> Iterator[None]:
        """Within this `with` block, a long text's words are shared among `jobs` processes, or one a core."""
        method = self._method
        with Workers(jobs) as workers:
            if workers.jobs == 1 or not isinstance(method, BestMethod):
                yield
                return
            _methods[self._counts_file] = method
            method.elsewhere = lambda parts, register: workers.map(
                partial(_ranked, self._counts_file, register), parts
            )
            try:
                yield
            finally:
                method.elsewhere = None
                _methods.pop(self._counts_file, None)

    def add_word(self, word: str, *, keep: bool = True) -> None:
        """Take this word as right from now on; without `keep`, only in this checker."""
        self._personal.add(word, keep)

    def accept(self, wrong: str, right: str) -> None:
        """Remember a correction, and make it from now on."""
        self._personal.accept(wrong, right)

    def _doubts(self, text: str, register: Register) -> Iterator[tuple[re.Match[str], Verdict]]:
        settled = self._personal.settled()
        for matches in _batches(text):
            words = [self._plain[match[0]] for match in matches]
            verdicts = self._method.judge(words, _neighbours(text, matches, words), register)
            for match, word, verdict in zip(matches, words, verdicts, strict=True):
                if word in settled:
                    verdict = Verdict() if settled[word] == word else Verdict((settled[word],), True, True)
                elif verdict.doubtful and self._personal.words:
                    verdict = self._with_own_words(word, verdict)
                if word != match[0] and not verdict.doubtful and isinstance(self._method, BestMethod):
                    verdict = _mended(match[0])
                if verdict.doubtful:
                    yield match, verdict

    def _with_own_words(self, word: str, verdict: Verdict) -> Verdict:
        if self._personal.inflects(word, self._endings):
            return Verdict()
        if own := self._personal.resembling(word):
            sure = verdict.sure and verdict.suggestions[0] == own[0]
            return replace(verdict, suggestions=(*own, *verdict.suggestions), sure=sure)
        return verdict


def _batches(text: str, size: int = 50_000) -> Iterator[list[re.Match[str]]]:
    """The words, cut where no neighbours are parted."""
    batch: list[re.Match[str]] = []
    for match in _TOKEN.finditer(text):
        if match["word"]:
            if len(batch) >= size and text[batch[-1].end() : match.start()].strip(" \xa0"):
                yield batch
                batch = []
            batch.append(match)
    yield batch


def _mended(word: str) -> Verdict:
    """A right word typed with the wrong characters. Stray invisible ones alone are not worth a finding."""
    mended = normalize_token(word)
    if _UNSEEN.sub("", mended) == _UNSEEN.sub("", word) and not re.search(f"{JOINER}.{JOINER}[යර]", word):
        return Verdict()
    return Verdict((mended,), doubtful=True, sure=True)


def corrected(text: str, findings: list[Finding], html: bool) -> str:
    """The text with the first suggestion of each sure finding put in."""
    pieces, done = [], 0
    for finding in findings:
        if finding.sure:
            word = finding.suggestions[0]
            if html:
                word = word.replace("&", "&amp;").replace("<", "&lt;")
            if text[finding.offset : finding.end].isascii():  # a page of character references stays one
                word = word.encode("ascii", "xmlcharrefreplace").decode()
            pieces += [text[done : finding.offset], word]
            done = finding.end
    return "".join([*pieces, text[done:]])
