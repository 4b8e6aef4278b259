"""The page's catalogue is whole, and no text goes round it."""

import ast
import re
from pathlib import Path

import lxml.html
import pytest

import handa.web

WEB = Path(handa.web.__file__).parent
PAGE, PACKAGE = WEB / "data", WEB.parent
TABLE = (PAGE / "messages.tsv").read_text(encoding="utf-8-sig").splitlines()
HEADER, *ROWS = (row.split("\t") for row in TABLE if row.strip() and not row.startswith(("#", '"#')))
ENGLISH = {row[0]: row[1] for row in ROWS}
PLACEHOLDER, SINHALA = re.compile(r"\{\w+\}"), re.compile("[\u0d80-\u0dff]")
HTML = lxml.html.parse(PAGE / "index.html").getroot()
SCRIPTS = {
    path.name: re.sub(r"(?s:/\*.*?\*/)|(?m:(?:^| )// .*)", "", path.read_text(encoding="utf-8"))
    for path in PAGE.glob("*.js")
}
LITERAL = re.compile(r'"((?:[^"\\\n]|\\.)*)"|`([^`]*)`')
SERVER_SOURCES = [
    *(WEB / f"{name}.py" for name in ("correcting", "listening", "recording", "sounds", "tasks")),
    *(WEB / f"{name}.py" for name in ("transcripts", "uploads", "workers", "writing")),
    *(PACKAGE / "corpus" / "audio" / f"{name}.py" for name in ("ffmpeg", "files")),
    *(PACKAGE / "festival_scheme" / "training" / f"{name}.py" for name in ("booth", "prompts")),
]
"""Modules whose every refusal and warning can reach the page."""
FOR_PROGRAMS = {"reject needs a grammar"}


def test_every_message_has_both_languages_and_the_same_placeholders():
    assert HEADER[:3] == ["key", "en", "si"]
    assert len(ENGLISH) == len(ROWS)
    for key, english, *others in ROWS:
        assert len(others) == len(HEADER) - 2 and english and all(others), key
        assert all(
            sorted(PLACEHOLDER.findall(one)) == sorted(PLACEHOLDER.findall(english)) for one in others
        ), key
        sinhala = PLACEHOLDER.sub("", others[0])
        assert SINHALA.search(sinhala) or not re.search("[A-Za-z]", sinhala), key


def test_the_page_names_exactly_the_catalogues_keys():
    named = {*HTML.xpath("//@data-text | //@data-label | //@data-title | //@data-placeholder")}
    named |= {key for script in SCRIPTS.values() for key in re.findall(r'"([a-z]+\.[a-z_]+)"', script)}
    named -= {"messages.tsv", "capture.js"}
    assert named == {key.removesuffix(".one") for key in ENGLISH if not key.startswith("server.")}


def test_every_placeholder_is_given_a_value():
    for node in HTML.xpath("//*[@data-text]"):
        slots = [f"{{{child.get('data-slot')}}}" for child in node]
        assert sorted(slots) == sorted(PLACEHOLDER.findall(ENGLISH[node.get("data-text")])), node.attrib
    for script in SCRIPTS.values():
        for key, rest in re.findall(r'\bt\("([\w.]+)"(?=(.*))', script):
            assert all(re.search(rf"\b{name[1:-1]}\b", rest) for name in PLACEHOLDER.findall(ENGLISH[key])), (
                key
            )


def test_the_html_has_no_words_of_its_own():
    names = "ancestor::*[@translate='no' or self::kbd or self::code or self::noscript]"
    assert [text for text in HTML.xpath(f"//text()[not({names})]") if re.search(r"[^\W\d]", text)] == []
    assert HTML.xpath("//@aria-label | //@title | //@placeholder | //@alt[. != '']") == []


@pytest.mark.parametrize("name", sorted(SCRIPTS))
def test_a_script_has_no_words_of_its_own_and_writes_no_markup(name):
    script = re.sub(r'className(?::| =) ["`].*?["`]', "", SCRIPTS[name])
    literals = [re.sub(r"\$\{.*?\}", "", "".join(found)) for found in LITERAL.findall(script)]
    prose = re.compile(rf"[A-Za-z]{{2}} [a-z]{{2}}|^[A-Z][a-z]+[.…:!?]|{SINHALA.pattern}")
    assert [text for text in literals if prose.search(text)] == []
    sinks = r"\b(?:say\(|confirm\(|Problem\(|Error\(|(?:text|label|ariaLabel|placeholder): |textContent = )"
    assert re.findall(rf'(?:{sinks}|\blabel\("[\w-]+", )["`][A-Za-z].*', script) == []
    assert not re.search(r"innerHTML|outerHTML|insertAdjacentHTML|document\.write", script)


def worded(node):
    """What an expression may say, with a marker for each value."""
    if isinstance(node, ast.IfExp):
        return worded(node.body) + worded(node.orelse)
    if isinstance(node, ast.JoinedStr):
        return ["".join(part.value if isinstance(part, ast.Constant) else "\0" for part in node.values)]
    return [node.value] if isinstance(node, ast.Constant) and isinstance(node.value, str) else []


def fixed_words(message):
    """Less the file that it begins with, and the values and language names inside it."""
    message = re.sub(r"^(\0:)+ ", "", PLACEHOLDER.sub("\0", message))
    return message.replace("Sinhala", "\0")


@pytest.mark.parametrize("source", SERVER_SOURCES, ids=lambda path: path.name)
def test_the_servers_refusals_are_in_the_catalogue(source):
    known = {fixed_words(english) for key, english in ENGLISH.items() if key.startswith("server.")}
    calls = [node for node in ast.walk(ast.parse(source.read_bytes())) if isinstance(node, ast.Call)]
    names = ("HandaError", "HTTPException", "Missing", "warn")
    said = [text for call in calls if getattr(call.func, "id", "") in names for text in worded(call.args[-1])]
    assert {text for text in said if fixed_words(text) not in known} - FOR_PROGRAMS == set()


def test_no_pattern_outlives_the_message_that_it_is_for():
    layers = ("web", "common", "corpus", "lexicons", "plugins", "festival_scheme", "sphinx_wrapper")
    files = [*PACKAGE.glob("*.py"), *(path for layer in layers for path in (PACKAGE / layer).rglob("*.py"))]
    source = re.sub(r'"\s+f?"', "", "\n".join(path.read_text(encoding="utf-8") for path in files))
    for key, english in ENGLISH.items():
        if key.startswith("server.") and not key.startswith(("server.system.", "server.counted.")):
            is_said = max(map(str.strip, fixed_words(english).split("\0")), key=len) in source
            assert is_said, f"no message of the server reads as {key} does"
