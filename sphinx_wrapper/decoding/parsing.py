"""Which rule of a JSGF grammar a sentence matches, and the tags on its way.

pocketsphinx gives only the words, so they are parsed again. The parse is of the rules as written, because a
finite-state grammar cannot count the tags that follow a recursion.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from .jsgf import Choice, Expansion, GrammarRule, Reference, Repeat, Series, Tagged, Token

Tag = tuple[str, int, int]
"""A tag, and the words that it is attached to: from one up to but not including another."""
_Ways = dict[int, tuple[int, tuple[Tag, ...]]]
"""For each word before which an item can end, the least cost and its tags. The preferred end is first."""
_Options = list[tuple[int, int, Expansion]]
"""Alternatives, each after its place in the list and its cost."""
_COST_OF_A_NAT = 10**9
"""Costs are whole numbers, so that rounding never decides between equal paths."""


@dataclass(frozen=True)
class Parse:
    rule: str
    tags: tuple[Tag, ...]
    """In the order in which they end, an inner one before the outer."""


def _offer(ways: _Ways, more: _Ways, cost: int = 0, tags: tuple[Tag, ...] = ()) -> bool:
    """Add `more`, which follow a path of this cost and these tags, and say whether any was new or better."""
    changed = False
    for end, (more_cost, more_tags) in more.items():
        if end not in ways or cost + more_cost < ways[end][0]:
            ways[end], changed = (cost + more_cost, tags + more_tags), True
    return changed


def _parts(item: Expansion) -> Iterator[Expansion]:
    match item:
        case Series():
            yield from item.items
        case Choice():
            yield from (option for weight, option in item.options if weight)
        case Repeat() | Tagged():
            yield item.item


class Parser:
    """Parses sentences by the `public` rules. `words_of` gives the words that a token stands for.

    Where a sentence has several parses, an alternative costs as much as it weighs less than the heaviest
    beside it, and the cheapest parse wins. Between equals, the rule or alternative written first wins, and
    an optional or repeated part takes all that it can.
    """

    def __init__(self, public: Sequence[GrammarRule], words_of: Callable[[Token], list[str]]) -> None:
        self.public, self.words_of = public, words_of
        self.loops: list[tuple[GrammarRule | Repeat, GrammarRule]] = []
        """All that can recur, each with the rule that it is in."""
        self.options: dict[int, dict[str | None, _Options]] = {}
        """By a choice's `id`, and then by the word that an alternative must begin with, if that is plain."""
        rules, seen = list(public), set(public)
        for rule in rules:  # which grows meanwhile
            self.loops.append((rule, rule))
            waiting = [rule.body]
            while waiting:
                waiting += _parts(item := waiting.pop())
                if isinstance(item, Reference) and (target := rule.targets[item.name]) not in seen:
                    seen.add(target)
                    rules.append(target)
                elif isinstance(item, Repeat):
                    self.loops.append((item, rule))
                elif isinstance(item, Choice):
                    self.options[id(item)] = self._indexed(item)

    def _first_word(self, item: Expansion | None) -> str | None:
        while isinstance(item, Series | Repeat | Tagged):
            item = next(_parts(item), None)
        return self.words_of(item)[0] if isinstance(item, Token) else None

    def _indexed(self, choice: Choice) -> dict[str | None, _Options]:
        index, most = defaultdict(list), max((weight for weight, _ in choice.options), default=0)
        for place, (weight, option) in enumerate(choice.options):
            if weight:
                cost = round((math.log(most) - math.log(weight)) * _COST_OF_A_NAT)
                index[self._first_word(option)].append((place, cost, option))
        return dict(index)

    def parse(self, words: Sequence[str]) -> Parse | None:
        """None if the words are not a whole sentence of any public rule."""
        chart = _Chart(self, list(words))
        found = [(way, rule) for rule in self.public if (way := chart.ways[id(rule), 0].get(len(words)))]
        if not found:
            return None
        (_, tags), rule = min(found, key=lambda pair: pair[0][0])
        return Parse(rule.name, tags)


class _Chart:
    """The ways of every rule and repetition from every word.

    It is filled from the last word back, so that recursion at a rule's end is a look-up. A rule that recurs
    at its start meets its own ways so far, and is tried again until they stop growing.
    """

    def __init__(self, parser: Parser, words: list[str]) -> None:
        self._parser, self._words = parser, words
        self.ways: dict[tuple[int, int], _Ways] = defaultdict(dict)
        for start in reversed(range(len(words) + 1)):
            self._start, self._grew = start, True
            while self._grew:
                self._grew, self._tried = False, set[int]()
                for loop, rule in parser.loops:
                    self._loop(loop, rule, start)

    def _loop(self, loop: GrammarRule | Repeat, rule: GrammarRule, start: int) -> _Ways:
        known = self.ways[id(loop), start]
        if start == self._start and id(loop) not in self._tried:
            self._tried.add(id(loop))
            if isinstance(loop, GrammarRule):
                ways = self._item(loop.body, loop, start)
            else:
                ways = {}
                for end, (cost, tags) in self._item(loop.item, rule, start).items():
                    if end > start:  # only a round that takes words counts as another
                        again = self.ways[id(loop), end]
                        _offer(ways, {stop: way for stop, way in again.items() if stop > end}, cost, tags)
                    _offer(ways, {end: (cost, tags)})
            if _offer(known, ways):
                self._grew = True
        return dict(known)

    def _item(self, item: Expansion, rule: GrammarRule, start: int) -> _Ways:
        ways: _Ways = {}
        match item:
            case Token():
                said = self._parser.words_of(item)
                if self._words[start : start + len(said)] == said:
                    ways[start + len(said)] = 0, ()
            case Reference():
                ways = self._loop(target := rule.targets[item.name], target, start)
            case Repeat():
                ways = self._loop(item, rule, start)
            case Tagged():
                for end, (cost, tags) in self._item(item.item, rule, start).items():
                    ways[end] = cost, (*tags, (item.tag, start, end))
            case Choice():
                index, word = self._parser.options[id(item)], "".join(self._words[start : start + 1])
                for _, cost, option in sorted(index.get(word, []) + index.get(None, [])):
                    _offer(ways, self._item(option, rule, start), cost)
            case Series():
                ways[start] = 0, ()
                for part in item.items:
                    before, ways = ways, {}
                    for end, (cost, tags) in before.items():
                        _offer(ways, self._item(part, rule, end), cost, tags)
        return ways
