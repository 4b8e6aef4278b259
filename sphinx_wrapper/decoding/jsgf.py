"""JSGF 1.0 (https://www.w3.org/TR/jsgf/) as a tree, with the grammars that it imports."""

import codecs
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ...common.errors import HandaError
from ...corpus.documents.reading import diagnosed, read_bytes, read_text
from ...corpus.text.decoding import decode_blocks

MAX_NESTING = 100
_LEXEME = re.compile(
    r"""(?P<skip>[\s\ufeff]+|//[^\n]*|/\*.*?\*/) | (?P<header>\#JSGF[^;\n]*;?)
      | (?P<rule><[^<>\s]+>) | (?P<weight>/(?!\*)[^/;|]*/) | (?P<mark>[=;|*+()\[\]])
      | (?P<tag>\{(?:\\.|[^\\}])*\}) | (?P<quoted>"(?:\\.|[^\\"])*")
      | (?P<word>[^\s=;|*+()\[\]<>{}/"]+) | (?P<stray>/\*|.)""",
    re.VERBOSE | re.DOTALL,
)
_STRAYS = {
    "/*": "this comment is never closed",
    "{": "this tag is never closed",
    '"': "this quotation is never closed",
    "/": "a weight goes between two slashes, and a word with a slash between quotes",
    "<": "a rule's name goes between < and >, without spaces",
}
_WEIGHT = re.compile(r"/\s*(\+?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)[fFdD]?\s*/")
_ESCAPE = re.compile(r'\\(?:u([0-9a-fA-F]{4})|([\\"{}]))')
_ENCODING = re.compile(rb"\s*#JSGF[ \t]+[^\s;]+[ \t]+([\w.:-]+)")
SUFFIXES = (".gram", ".jsgf", ".jsg")


@dataclass(frozen=True)
class Token:
    text: str
    place: str
    """`file:line`."""


@dataclass(frozen=True)
class Reference:
    name: str
    """As written, without its brackets."""
    place: str


@dataclass(frozen=True)
class Series:
    items: tuple["Expansion", ...]


@dataclass(frozen=True)
class Choice:
    options: tuple[tuple[float, "Expansion"], ...]
    """Each with its weight."""


@dataclass(frozen=True)
class Repeat:
    """Once or more."""

    item: "Expansion"


@dataclass(frozen=True)
class Tagged:
    item: "Expansion"
    tag: str


Expansion = Token | Reference | Series | Choice | Repeat | Tagged
NULL, VOID = Series(()), Choice(())
_BUILT_IN: dict[str, Expansion] = {"NULL": NULL, "VOID": VOID}


@dataclass(eq=False)
class GrammarRule:
    name: str
    public: bool
    body: Expansion
    place: str
    targets: dict[str, "GrammarRule"] = field(repr=False)
    """The rule that each `Reference` in the same file means."""


def _unescaped(text: str) -> str:
    """Java's escapes name UTF-16 units, so two of them may be one character."""
    units = _ESCAPE.sub(lambda found: found[2] or chr(int(found[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _optional(item: Expansion) -> Choice:
    return Choice(((1.0, item), (1.0, NULL)))


@dataclass(frozen=True)
class _Lexeme:
    kind: str | None
    text: str
    place: str

    def fault(self, expected: str) -> HandaError:
        return HandaError(f"{self.place}: expected {expected} but found {self.text[:40]}")


def _lexemes(source: str, file: str) -> Iterator[_Lexeme]:
    line, place = 1, f"{file}:1"
    for found in _LEXEME.finditer(source):
        if found.lastgroup != "skip":
            place = f"{file}:{line}"
            if found.lastgroup == "stray" and found[0] in _STRAYS:
                raise HandaError(f"{place}: {_STRAYS[found[0]]}")
            yield _Lexeme(found.lastgroup, found[0], place)
        line += found[0].count("\n")
    yield _Lexeme("end", "the end", place)


class _File:
    """One grammar. Its header and its name may be left out."""

    def __init__(self, source: str, file: str) -> None:
        self.path, self.name = Path(file), Path(file).stem
        self.rules: dict[str, GrammarRule] = {}
        self.imports: list[Reference] = []
        self.references: list[Reference] = []
        self.targets: dict[str, GrammarRule] = {}
        self._ahead = list(_lexemes(source, file))[::-1]
        if self._next.kind == "header":
            header = self._ahead.pop()
            if not re.fullmatch(r"#JSGF(\s+[vV]?1(\.0)?(\s+\S+){0,2})?\s*;", header.text):
                raise header.fault("a header such as #JSGF V1.0 UTF-8 si;")
        while self._next.kind != "end":
            self._statement()

    @property
    def _next(self) -> _Lexeme:
        return self._ahead[-1]

    def _skip(self, text: str) -> bool:
        return self._next.text == text and bool(self._ahead.pop())

    def _expect(self, text: str) -> None:
        if not self._skip(text):
            raise self._next.fault(text)

    def _reference(self) -> Reference:
        if self._next.kind != "rule":
            raise self._next.fault("a <rule>")
        found = self._ahead.pop()
        return Reference(found.text[1:-1], found.place)

    def _statement(self) -> None:
        if self._skip("grammar"):
            if self._next.kind != "word":
                raise self._next.fault("the grammar's name")
            self.name = self._ahead.pop().text
        elif self._skip("import"):
            self.imports.append(self._reference())
        else:
            public, head = self._skip("public"), self._reference()
            if head.name in self.rules or head.name in _BUILT_IN:
                raise HandaError(f"{head.place}: <{head.name}> is defined twice")
            self._expect("=")
            self.rules[head.name] = GrammarRule(head.name, public, self._choice(0), head.place, self.targets)
        self._expect(";")

    def _weight(self) -> float:
        if self._next.kind != "weight":
            return 1.0
        found = self._ahead.pop()
        if not (number := _WEIGHT.fullmatch(found.text)) or math.isinf(float(number[1])):
            raise found.fault("a weight of zero or more, such as /0.5/,")
        return float(number[1])

    def _choice(self, depth: int) -> Expansion:
        place = self._next.place
        if depth > MAX_NESTING:
            raise HandaError(f"{place}: brackets are nested more than {MAX_NESTING} deep")
        options: list[tuple[float, Expansion]] = []
        while not options or self._skip("|"):
            weight, items = self._weight(), [self._item(depth)]
            while self._next.kind != "end" and self._next.text not in ("|", ";", ")", "]", "="):
                items.append(self._item(depth))
            options.append((weight, Series(tuple(items)) if len(items) > 1 else items[0]))
        return options[0][1] if len(options) == 1 and options[0][0] else Choice(tuple(options))

    def _item(self, depth: int) -> Expansion:
        item = self._operand(depth)
        while True:
            if self._skip("+"):
                item = Repeat(item)
            elif self._skip("*"):
                item = _optional(Repeat(item))
            elif self._next.kind == "tag":
                item = Tagged(item, _unescaped(self._ahead.pop().text[1:-1]))
            else:
                return item

    def _operand(self, depth: int) -> Expansion:
        if self._next.kind == "rule":
            reference = self._reference()
            if reference.name not in _BUILT_IN:
                self.references.append(reference)
            return _BUILT_IN.get(reference.name, reference)
        found = self._ahead.pop()
        if found.text in ("(", "["):
            inner = self._choice(depth + 1)
            self._expect(")" if found.text == "(" else "]")
            return inner if found.text == "(" else _optional(inner)
        if found.kind not in ("word", "quoted"):
            raise found.fault("a word, a <rule> or a bracket")
        return Token(_unescaped(found.text[1:-1] if found.kind == "quoted" else found.text), found.place)

    def is_called(self, name: str) -> bool:
        return name in (self.name, self.name.rpartition(".")[2])


class _Linker:
    """Finds what each reference means, reading other grammars as they are named."""

    def __init__(self, main: _File) -> None:
        self._files = [main]
        for file in self._files:  # which grows meanwhile
            imported = [pair for one in file.imports for pair in self._imported(one, file)]
            for reference in file.references:
                if reference.name not in file.targets:
                    file.targets[reference.name] = self._target(reference, file, imported)

    def _grammar(self, name: str, place: str, asker: _File) -> _File:
        if known := [file for file in self._files if file.name == name]:
            return known[0]
        parts = name.split(".")
        if not all(parts) or re.search(r"[/\\:\0]", name):
            raise HandaError(f"{place}: {name} is not a grammar's name")
        # The asker may itself lie in its package's folders.
        folders = [asker.path.parent, *asker.path.absolute().parents[: asker.name.count(".") + 1]]
        for folder in folders:
            for stem in ("/".join(parts), name, parts[-1]):
                for suffix in (*SUFFIXES, asker.path.suffix):
                    if (path := folder / (stem + suffix)).is_file():
                        self._files.append(found := _File(read_source(path), str(path)))
                        found.name = name
                        return found
        raise HandaError(f"{place}: cannot import the grammar {name}: no {parts[-1]}.gram is beside this one")

    def _imported(self, wanted: Reference, asker: _File) -> list[tuple[_File, GrammarRule]]:
        grammar, _, name = wanted.name.rpartition(".")
        if not grammar:
            raise HandaError(f"{wanted.place}: an import is written <grammar.rule> or <grammar.*>")
        file = self._grammar(grammar, wanted.place, asker)
        found = [(file, rule) for rule in file.rules.values() if rule.public and name in ("*", rule.name)]
        if not found and name != "*":
            raise HandaError(f"{wanted.place}: {file.path} has no public rule <{name}>")
        return found

    def _target(
        self, reference: Reference, file: _File, imported: list[tuple[_File, GrammarRule]]
    ) -> GrammarRule:
        grammar, _, name = reference.name.rpartition(".")
        if own := file.rules.get(name if file.is_called(grammar) else reference.name):
            return own
        found = {
            rule: other.name
            for other, rule in imported
            if rule.name == name and (not grammar or other.is_called(grammar))
        }
        if len(found) > 1:
            choices = " or ".join(f"<{other}.{name}>" for other in found.values())
            raise HandaError(f"{reference.place}: <{reference.name}> is ambiguous; write {choices}")
        if found:
            return next(iter(found))
        if grammar and name != "*" and not file.is_called(grammar):  # a full name needs no import
            return self._imported(reference, file)[0][1]
        raise HandaError(f"{reference.place}: <{reference.name}> is not defined")


def read_source(path: Path) -> str:
    """A grammar's text. Headers are often copied, so the encoding named in one yields to Unicode."""
    data, encoding = read_bytes(path), None
    if data.startswith(b"PK\x03\x04"):
        return read_text(path)
    if (named := _ENCODING.match(data)) and data.decode("utf-8", "ignore").encode() != data:
        try:
            encoding = codecs.lookup(named[1].decode()).name
            b" ".decode(encoding, "ignore")  # some codecs are not for text
        except LookupError as error:
            raise HandaError(f"{path}:1: unknown encoding {named[1].decode()}; save it as UTF-8") from error
    return "".join(diagnosed(decode_blocks(iter([data]), str(path), encoding), str(path)))


def public_rules(source: str, file: str) -> list[GrammarRule]:
    """The public rules of the grammar that was read from `file`. Its imports are looked for beside it."""
    main = _File(source, file)
    _Linker(main)
    if public := [rule for rule in main.rules.values() if rule.public]:
        return public
    place = next((rule.place for rule in main.rules.values()), f"{file}:1")
    raise HandaError(f"{place}: the grammar has no public rule")
