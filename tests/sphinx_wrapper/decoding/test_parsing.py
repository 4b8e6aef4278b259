import json
import re
from itertools import product
from random import Random

import numpy as np
import pytest

from handa.common.errors import HandaError
from handa.corpus.audio.files import read_audio
from handa.plugins.registry import load_language
from handa.recognition import Phrase, Recogniser, Word, render, written
from handa.sphinx_wrapper.decoding.grammar import tag_grammar

SINHALA = load_language()
LETTERS = {"X": "පොත", "Y": "කිරි", "Z": "වතුර"}
TAGS = {letter: SINHALA.to_tags(word) for letter, word in LETTERS.items()}


def compiled(source, name="g.jsgf"):
    return tag_grammar(source.translate(str.maketrans(LETTERS)), SINHALA, str(name))[0]


def parsed(grammar, said):
    """The rule, and then each tag with its words."""
    found = grammar.parser.parse([TAGS[letter] for letter in said])
    return found and " ".join([found.rule, *(f"{tag}={said[start:end]}" for tag, start, end in found.tags)])


@pytest.mark.parametrize(
    ("source", "said", "parse"),
    [
        ("public <a> = X {t};", "Y", None),
        ("public <a> = X Y {t};", "X", None),
        ("public <a> = X; public <b> = Y {t}; <c> = Z;", "Y", "b t=Y"),
        ("public <a> = (X <b> {p} {q}) {r} Z; <b> = Y {s} | Z {u};", "XYZ", "a s=Y p=Y q=Y r=XY"),
        ('public <a> = "X Y" {t};', "XY", "a t=XY"),
        ("public <a> = (X {p} | Y {q})+ {all};", "XYX", "a p=X q=Y p=X all=XYX"),
        ("public <a> = [X {in}] [Y] {out} Z <NULL> {end};", "Z", "a out= end="),
        ("public <a> = Z ([X] {t})+;", "ZXX", "a t=X t=X"),
        ("public <a> = (X <a>) {more} | Y {last};", "XXY", "a last=Y more=XY more=XXY"),
        ("public <a> = (<a> X) {more} | Y {first};", "YXX", "a first=Y more=YX more=YXX"),
        ("public <a> = <b> {p} | X; <b> = <a> Y {q};", "XYY", "a q=Y p=XY q=Y p=XYY"),
        ("public <a> = <a> {again} | X;", "X", "a"),
        # Where there are several parses.
        ("public <a> = X | Y | Z; public <b> = X;", "X", "a"),
        ("public <a> = <b> {p} | X {q}; <b> = X | Y;", "X", "a p=X"),
        ("public <a> = /1/ X {p} | /3/ X {q} | /0/ X {r};", "X", "a q=X"),
        ("public <a> = /9/ Y | /1/ X; public <b> = X;", "X", "b"),
        ("public <a> = (X {p})* [X {q}];", "XX", "a p=X p=X"),
        ("public <a> = [X {p}] [X {q}];", "X", "a p=X"),
        ("public <a> = X | /0/ Latin {t};", "X", "a"),
    ],
)
def test_a_sentence_has_its_rule_and_tags(source, said, parse):
    assert parsed(compiled(source), said) == parse


def test_a_tag_is_kept_as_written():
    grammar = compiled(r'public <a> = X { a=\{"b"\}; // c \\} {} {ඔව් \u0d85\ud83d\ude00 \n};')
    assert [tag for tag, *_ in grammar.parser.parse([TAGS["X"]]).tags] == [
        ' a={"b"}; // c \\',
        "",
        "ඔව් අ😀 \\n",
    ]


def test_an_imported_rule_has_its_own_names_and_tags(tmp_path):
    (tmp_path / "shop.gram").write_text("public <item> = <b> {item}; <b> = කිරි {milk};", "utf-8")
    grammar = compiled("import <shop.*>; public <අණ> = <b> <item>; <b> = X {book};", tmp_path / "g.gram")
    assert parsed(grammar, "XY") == "අණ book=X milk=Y item=Y"


@pytest.mark.parametrize("rule", ["(X {t})+", "X {t} [<a>]"])
def test_a_long_sentence_needs_no_deep_recursion(rule):
    assert parsed(compiled(f"public <a> = {rule};"), "X" * 250) == "a" + " t=X" * 250


def expansion(chance, depth, leaves):
    if not depth or chance.random() < 0.2:
        return chance.choice(leaves)
    a, b = (expansion(chance, depth - 1, leaves) for _ in "ab")
    return chance.choice([f"({a} {b})", f"({a} | {b})", f"({a} | {b})", f"[{a}]", f"({a})+", f"({a})*"])


def test_random_grammars_parse_just_what_they_accept_and_tag_every_word_once():
    chance, parses = Random(0), 0
    for _ in range(150):
        bodies = [expansion(chance, 3, ["X {x}", "Y {y}"] * 3 + ["<a>", "<b>", "<NULL>"]) for _ in "ab"]
        try:
            grammar = compiled(source := f"public <a> = {bodies[0]}; public <b> = {bodies[1]};")
        except HandaError:
            continue
        for said in ("".join(one) for length in (1, 2, 3) for one in product("XY", repeat=length)):
            parse = parsed(grammar, said)
            assert bool(parse) == grammar.accepts(map(TAGS.get, said)), source
            if parse:
                assert re.findall(r"(\w)=(\w*)", parse) == [(one.lower(), one) for one in said], source
                parses += 1
    assert parses > 200


def test_without_a_grammar_the_json_has_no_new_keys():
    phrases = [Phrase((Word("පොත", "potha", 0, 1),))]
    assert list(json.loads(render(phrases, "json"))["phrases"][0]) == ["text", "words"]
    assert list(json.loads(render(phrases, "jsonl"))) == ["format", "text", "words"]


@pytest.fixture(scope="module")
def order(tmp_path_factory, say):
    folder = tmp_path_factory.mktemp("order")
    (grammar := folder / "shop.gram").write_text(
        "public <stop> = නවත්වන්න; public <order> = (පොත් {book} | පෑන් {pen}) (25 | 30) {count} දෙන්න;", "utf-8"
    )
    return grammar, say("පොත් විසි පහ දෙන්න", folder / "order.wav")


MATCH = {"rule": "order", "grammar_tags": ["book", "count"], "tagged_words": ["පොත්", "විසි පහ"]}


def test_transcribe_reports_the_match_whatever_is_written(order, handa):
    grammar, audio = order
    done = handa("transcribe", audio, "--grammar", grammar, "--digits", "--punctuation", "--format", "json")
    (phrase,) = json.loads(done.stdout)["phrases"]
    assert phrase["text"] == "පොත් 25 දෙන්න"
    assert {key: phrase[key] for key in MATCH} == MATCH


def test_live_only_a_final_phrase_has_a_match(order):
    grammar, audio = order
    samples = np.pad(read_audio(audio, Recogniser.rate), Recogniser.rate // 2)
    *partials, final = Recogniser(grammar=grammar).listen(np.array_split(samples, 30))
    assert {(phrase.rule, phrase.grammar_tags) for phrase in partials} == {(None, ())}
    line = json.loads(render([written(final, tags=True)], "jsonl"))
    assert {key: line[key] for key in MATCH} == MATCH


def test_dictate_prints_a_line_of_json_for_each_command(order, handa):
    grammar, audio = order
    done = handa("dictate", "--input", audio, "--grammar", grammar, "--digits", "--format", "json")
    (line,) = map(json.loads, done.stdout.splitlines())
    assert {key: line[key] for key in ("text", *MATCH)} == {"text": "පොත් 25 දෙන්න", **MATCH}
