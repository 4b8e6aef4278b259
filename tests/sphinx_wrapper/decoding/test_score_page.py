import math
import re
import shutil
from pathlib import Path

import jiwer
import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st
from lxml import html

from handa import HandaError, HandaWarning, sphinx
from handa.cli.main import cli
from handa.common.loss_curve import loss_curve
from handa.plugins.registry import load_language
from handa.sphinx_wrapper.acoustic.history import HISTORY, History, read_history, write_history
from handa.sphinx_wrapper.decoding.confusions import aligned
from handa.sphinx_wrapper.decoding.score_page import score_page
from handa.sphinx_wrapper.decoding.scoring import Attempt, score_attempts

MARKUP = '<script>alert("x")</script><img src=x>&amp;'
ATTEMPTS = [
    Attempt("right", "ශ්‍රී ලංකාව", "ශ්රී ලංකාව"),
    Attempt("near", "අම්මා සීනි ගෙනාවා", "අම්මා සිනි ගෙනාවා"),
    Attempt("short", "ප්‍රශ්න සීනි කිරි", "ප්රශ්න සිනි"),
    Attempt(MARKUP, "පොත", ""),
]


def drawn(history=None, title="Score"):
    language = load_language()
    return score_page(title, title, score_attempts(ATTEMPTS, language), history, language)


def texts(page, path):
    return [node.text_content() for node in page.xpath(path)]


def test_the_commonest_confusions_come_first():
    tables = html.fromstring(drawn()).xpath("//tbody")
    words, letters = ([texts(row, "td") for row in table] for table in tables)
    assert words == [["සීනි", "සිනි", "2"], ["කිරි", "nothing", "1"], ["පොත", "nothing", "1"]]
    assert ["◌ී", "◌ි"] in [row[:2] for row in letters]
    assert sum(int(row[2]) for row in letters) == 9


def test_the_worst_utterances_come_first_with_whole_letters_marked():
    page = html.fromstring(drawn())
    assert texts(page, "//li/code") == [MARKUP, "short", "near"]
    assert texts(page, "//li[2]//dd")[0] == "ප්‍රශ්න සීනි කිරි"
    assert (texts(page, "//li[2]//del"), texts(page, "//li[2]//ins")) == (["සීනි", "කිරි"], ["සිනි"])
    assert texts(page, "//li[3]//b") == ["සී", "සි"]


def test_users_text_stays_text_and_nothing_is_fetched():
    history = History(MARKUP, MARKUP, {MARKUP: [2, 1], "next": [1]})
    page = html.fromstring(drawn(history, MARKUP + "\udcff").encode().decode())
    assert page.findtext(".//h1") == page.findtext(".//title") == MARKUP + "?"
    assert not page.xpath("//script | //img | //@src | //@href")


WORDS = st.lists(st.text("abc", min_size=1, max_size=3), min_size=1, max_size=8)


@given(WORDS, WORDS)
def test_the_pairs_hold_both_texts_and_the_errors_that_are_scored(said, heard):
    pairs = list(aligned(said, heard))
    assert [list(filter(None, side)) for side in zip(*pairs, strict=True)] == [said, heard]
    errors = jiwer.wer(" ".join(said), " ".join(heard)) * len(said)
    assert sum(one != other for one, other in pairs) == round(errors)


@pytest.mark.parametrize("said", [["cart", "up"], ["up", "cart"], ["so", "cart", "up"]])
def test_a_wrong_word_is_paired_with_the_one_most_like_it(said):
    assert ("cart", "card") in aligned(said, ["card"]) and ("card", "cart") in aligned(["card"], said)


@given(st.lists(st.lists(st.floats(-1e4, 1e4) | st.sampled_from([math.nan, math.inf])), max_size=3))
def test_any_losses_are_drawn_inside_the_picture(rounds):
    curve = loss_curve(rounds, "loss")
    assert bool(curve) == any(math.isfinite(loss) for losses in rounds for loss in losses)
    for points in re.findall('points="(.*?)"', curve):
        for across, down in (map(float, point.split(",")) for point in points.split()):
            assert 0 < across < 100 and 0 < down < 290


def test_a_long_training_is_drawn_in_few_points():
    points = html.fromstring(loss_curve([range(100_000, 0, -1)], "loss")).xpath("//@points")[0].split()
    heights = [float(point.split(",")[1]) for point in points]
    assert len(heights) == 200 and heights == sorted(set(heights))


def test_a_history_comes_back_and_a_model_needs_none(tmp_path):
    assert read_history(tmp_path) is None and "no history" in drawn()
    write_history(tmp_path, History("loss", "step", {"b": [math.nan, 2.5], "a": [1]}))
    assert "NaN" not in (tmp_path / HISTORY).read_text()
    assert str(read_history(tmp_path).rounds) == "{'b': [nan, 2.5], 'a': [1.0]}"


@pytest.mark.parametrize(
    ("stored", "cause"),
    [("", "damaged"), ('{"format": 1, "rounds": 3}', "damaged"), ('{"format": 2}', "newer")],
)
def test_a_history_that_cannot_be_read_costs_only_the_curve(tmp_path, stored, cause):
    (tmp_path / HISTORY).write_text(stored)
    with pytest.warns(HandaWarning, match=f"{HISTORY}: .*{cause}"):
        assert read_history(tmp_path) is None


@pytest.mark.parametrize(
    ("report", "cause"),
    [
        ("new/report.pdf", r"must end in \.html"),
        ("folder.html", "is a folder"),
        ("page.html/report.html", "a file has the name"),
        (f"new/{'x' * 300}.html", "cannot be written"),
        ("folder.html/../page.html", "is also an input"),
        ("new/deeper/report.html", "absent"),
    ],
)
def test_a_bad_path_is_refused_before_the_corpus_is_read_and_nothing_is_left(tmp_path, report, cause):
    (tmp_path / "folder.html").mkdir()
    (page := tmp_path / "page.html").write_text("mine")
    with pytest.raises(HandaError, match=cause):
        sphinx.train(
            [tmp_path / "absent"], tmp_path / "model", texts=[page], report=tmp_path / report, jobs=1
        )
    if cause != "absent":
        with pytest.raises(HandaError, match=cause):
            sphinx.score(tmp_path / "absent", vocab=page, report=tmp_path / report)
    assert sorted(tmp_path.iterdir()) == [tmp_path / "folder.html", page] and page.read_text() == "mine"


def test_a_report_takes_neither_the_models_name_nor_a_place_among_its_texts(tmp_path):
    with pytest.raises(HandaError, match="needs that name"):
        sphinx.train([tmp_path], tmp_path / "a.html", report=tmp_path / "a.html")
    with pytest.raises(HandaError, match="one of the texts"):
        sphinx.train([tmp_path], tmp_path / "model", texts=[tmp_path], report=tmp_path / "a.html")


def test_the_command_reports_a_wrong_transcript(espeak, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    espeak("වතුර", "one.wav")
    Path("transcripts.tsv").write_text("one\trobot\tඉස්කෝලේ\n", "utf-8")
    Path("words.txt").write_text("වතුර\nඉස්කෝලේ\n", "utf-8")
    done = CliRunner().invoke(cli, "sphinx score . --vocab words.txt -j1 --report new/score.html")
    assert done.stdout.startswith("word error 100.0%"), done.output
    page = html.parse("new/score.html").getroot()
    assert texts(page, "//del | //ins") == ["ඉස්කෝලේ", "වතුර"] and "with --vocab" in page.findtext(".//p")


def test_the_page_is_readable_on_a_light_or_dark_phone():
    sync_api = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("needs Chromium")
    colours = """() => {
        const style = tag => getComputedStyle(document.querySelector(tag));
        const on = (ground, colour) => [style(ground).backgroundColor, colour];
        return [on("del", style("del").color), on("ins", style("ins").color),
                on("body", style("text").fill), on("body", style("polyline").stroke)];
    }"""

    def luminance(colour):
        shares = [int(part) / 255 for part in re.findall(r"\d+", colour)]
        return 0.05 + sum(w * share**2.2 for w, share in zip((0.2126, 0.7152, 0.0722), shares, strict=True))

    with sync_api.sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        page.set_viewport_size({"width": 360, "height": 700})
        page.set_content(drawn(History("loss", "step", {"only": [3, 2, 1]})))
        page.add_style_tag(content="body { background: Canvas }")
        for scheme in ("light", "dark"):
            page.emulate_media(color_scheme=scheme)
            for pair in page.evaluate(colours):
                darker, lighter = sorted(map(luminance, pair))
                assert lighter / darker > 4.5, (scheme, pair)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
