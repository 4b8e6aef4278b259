"""A JSGF grammar, written in a language's own script, as a finite-state grammar over its tags.

pocketsphinx's own compiler loses sentences to <VOID> and to recursion, and gives no place for a fault.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ...common.errors import HandaError
from ...plugins.language import Language
from .jsgf import NULL, Choice, Expansion, GrammarRule, Reference, Repeat, Series, Tagged, Token, public_rules
from .parsing import Parser

START, FINAL = 0, 1
MAX_ARCS = 300_000
_LEAST_PROBABILITY = 1e-300

Arc = tuple[int, int, float, str]
"""From a state, to a state, with a probability, on a word. A null arc has no word."""


@dataclass(frozen=True)
class FiniteStateGrammar:
    """An acceptor of word sequences, from state `START` to `FINAL`: pocketsphinx's FSG."""

    arcs: Sequence[Arc]
    """From START to FINAL. No path needs two null arcs in a row, since pocketsphinx follows only one."""
    parser: Parser
    """For the rules that the arcs came from."""

    def accepts(self, words: Iterable[str]) -> bool:
        def after(states: set[int], word: str) -> set[int]:
            return {target for source, target, _, label in self.arcs if label == word and source in states}

        states = {START}
        for word in words:
            states = after(states | after(states, ""), word)
        return FINAL in states | after(states, "")


@dataclass
class _Call:
    """A rule that is being expanded. Recursion at either of its ends becomes a loop between its states."""

    rule: GrammarRule
    entry: int
    exit: int
    first: bool
    """Whether nothing comes before it in the rule that called it; `last`, nothing after."""
    last: bool
    loops: set[str]
    """The ends, "left" or "right", at which it recurs."""
    crossings: dict[str, Reference]
    """For each end, a reference there that recurs to a rule further out."""


def _is_null(item: Expansion) -> bool:
    return _is_null(item.item) if isinstance(item, Tagged) else item == NULL


def _embedded(reference: Reference) -> HandaError:
    return HandaError(
        f"{reference.place}: <{reference.name}> recurs with words both before and after it (embedded "
        "recursion), which a finite-state grammar cannot hold; recur at one end, or use * or +"
    )


class _Compiler:
    def __init__(self, language: Language) -> None:
        self._language = language
        self._states = FINAL + 1
        self._calls: list[_Call] = []
        self._said: dict[str, list[str]] = {}
        self.arcs: list[Arc] = []
        self.words: dict[str, str] = {}
        """By their tags."""

    def _state(self) -> int:
        self._states += 1
        return self._states - 1

    def tags(self, token: Token) -> list[str]:
        """The words that a token is said as, in ASCII tags."""
        language, text = self._language, " ".join(token.text.split())
        if text not in self._said:
            if not (words := language.spoken_words(text)) or language.unsaid(text):
                shown = text or '""'
                raise HandaError(
                    f"{token.place}: cannot pronounce {shown}; write it as {language.name} words"
                )
            self._said[text] = list(map(language.to_tags, words))
            self.words.update(zip(self._said[text], words, strict=True))
        return self._said[text]

    def call(
        self, rule: GrammarRule, source: int, target: int, chance: float, first: bool, last: bool
    ) -> None:
        if len(self.arcs) > MAX_ARCS:
            raise _too_large(self._calls[0].rule if self._calls else rule)
        call = _Call(rule, self._state(), self._state(), first, last, set(), {})
        self.arcs += [(source, call.entry, chance, ""), (call.exit, target, 1.0, "")]
        self._calls.append(call)
        self._expand(rule.body, call.entry, call.exit, 1.0, True, True)
        self._calls.pop()
        for end, reference in call.crossings.items():
            if call.loops - {end}:  # that loop puts words on the side that seemed bare
                raise _embedded(reference)

    def _refer(self, to: Reference, source: int, target: int, chance: float, first: bool, last: bool) -> None:
        rule = self._calls[-1].rule.targets[to.name]
        depth = next((n for n, call in enumerate(self._calls) if call.rule is rule), None)
        if depth is None:
            self.call(rule, source, target, chance, first, last)
            return
        outer, *between = self._calls[depth:]
        if last and all(call.last for call in between):
            end, arc = "right", (source, outer.entry, chance, "")
        elif first and all(call.first for call in between):
            end, arc = "left", (outer.exit, target, chance, "")
        else:
            raise _embedded(to)
        self.arcs.append(arc)
        outer.loops.add(end)
        for call in between:
            call.crossings[end] = to

    def _expand(
        self, item: Expansion, source: int, target: int, chance: float, first: bool, last: bool
    ) -> None:
        """Join two states. `first` and `last` say whether the item is at those ends of its rule."""
        match item:
            case Token():
                *leading, final = self.tags(item)
                for word in leading:
                    self.arcs.append((source, source := self._state(), chance, word))
                    chance = 1.0
                self.arcs.append((source, target, chance, final))
            case Reference():
                self._refer(item, source, target, chance, first, last)
            case Tagged():
                self._expand(item.item, source, target, chance, first, last)
            case Choice():
                total = sum(weight for weight, _ in item.options)
                for weight, option in item.options:
                    if weight:
                        self._expand(option, source, target, chance * (weight / total), first, last)
            case Repeat():
                before, after = self._state(), self._state()
                self.arcs += [
                    (source, before, chance, ""),
                    (after, before, 0.5, ""),
                    (after, target, 0.5, ""),
                ]
                self._expand(item.item, before, after, 1.0, False, False)
            case Series():
                parts = [part for part in item.items if not _is_null(part)]
                if not parts:
                    self.arcs.append((source, target, chance, ""))
                for number, part in enumerate(parts, 1):
                    ends = number == len(parts)
                    following = target if ends else self._state()
                    self._expand(part, source, following, chance, first, last and ends)
                    source, chance, first = following, 1.0, False


def _too_large(rule: GrammarRule) -> HandaError:
    return HandaError(
        f"{rule.place}: <{rule.name}> is too large: written out, the grammar has over {MAX_ARCS} transitions"
    )


def _reached(start: int, steps: Iterable[tuple[int, int]]) -> set[int]:
    onward = defaultdict(list)
    for source, target in steps:
        onward[source].append(target)
    found, waiting = {start}, [start]
    while waiting:
        new = set(onward[waiting.pop()]) - found
        found |= new
        waiting += new
    return found


def _trimmed(arcs: list[Arc]) -> list[Arc]:
    """Those that lie on some path from START to FINAL."""
    live = _reached(START, (arc[:2] for arc in arcs)) & _reached(FINAL, ((arc[1], arc[0]) for arc in arcs))
    return [arc for arc in arcs if arc[0] in live and arc[1] in live]


def _closed(arcs: list[Arc], top: GrammarRule) -> list[Arc]:
    """With one null arc for the likeliest run of them between any two words, and no unused states."""
    closed = [arc for arc in arcs if arc[3]]
    nulls = defaultdict(list)
    for source, target, chance, word in arcs:
        if not word:
            nulls[source].append((target, chance))
    useful = {FINAL, *(arc[0] for arc in closed)}
    for source in sorted({START, *(arc[1] for arc in closed)}):
        seen, waiting = set(), [(-1.0, source)]
        while waiting:
            negated, state = heapq.heappop(waiting)
            if state not in seen:
                seen.add(state)
                if state in useful and state != source:
                    closed.append((source, state, -negated, ""))
                for target, chance in nulls[state]:
                    heapq.heappush(waiting, (negated * chance, target))
        if len(closed) > MAX_ARCS:
            raise _too_large(top)
    numbers = {START: START, FINAL: FINAL}
    for state in (state for arc in closed for state in arc[:2]):
        numbers.setdefault(state, len(numbers))
    return [(numbers[a], numbers[b], max(chance, _LEAST_PROBABILITY), word) for a, b, chance, word in closed]


def tag_grammar(source: str, language: Language, name: str) -> tuple[FiniteStateGrammar, list[str]]:
    """What any public rule of the grammar in the file `name` accepts, and the words that it uses."""
    rules, compiler = public_rules(source, name), _Compiler(language)
    for rule in rules:
        try:
            compiler.call(rule, START, FINAL, 1 / len(rules), True, True)
        except RecursionError:
            raise HandaError(f"{rule.place}: the rules under <{rule.name}> are nested too deeply") from None
    arcs = _closed(_trimmed(compiler.arcs), rules[0])
    if not (used := {arc[3] for arc in arcs} - {""}):
        raise HandaError(
            f"{rules[0].place}: no public rule has words that can be said: "
            "each is empty, <VOID>, weighted zero or recurs without end"
        )
    grammar = FiniteStateGrammar(_trimmed(arcs), Parser(rules, compiler.tags))
    return grammar, [word for tags, word in compiler.words.items() if tags in used]
