"""Correcting a transcript against its sound."""

import base64
import json
import re
import shutil
import subprocess

import pytest
from playwright.sync_api import expect

from handa.corpus.speech.utterances import read_corpus

from .actions import downloaded, keys, press

pytestmark = pytest.mark.slow

LINES = [(1, "මම ගෙදර|ගෙදරට යනවා"), (4, "හෙට උදේ පාසල් එන්න")]
DROP = """([name, data]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([Uint8Array.from(atob(data), (c) => c.charCodeAt())], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


def corrector(visit, server, transcript):
    page = visit(server, "transcribe", stored={"transcript": transcript})
    expect(page.locator("#player")).to_be_visible()
    return page


def word(page, text):
    return page.locator("#transcript").get_by_text(text, exact=True)


def times(page):
    phrases = json.loads(downloaded(page, "JSON"))["phrases"]
    return [(word["text"], word["start"], word["end"]) for phrase in phrases for word in phrase["words"]]


def played(page):
    """The first stretch of the sound that was played, once the player has stopped."""
    sound = page.locator("#sound")
    expect(sound).to_have_js_property("played.length", 1)
    expect(sound).to_have_js_property("paused", True)
    return sound.evaluate("(sound) => [sound.played.start(0), sound.played.end(0)]")


@pytest.mark.skipif(not shutil.which("ffmpeg"), reason="ffmpeg is not installed")
def test_a_dropped_file_that_no_browser_plays_becomes_a_corpus(visit, server, speech, tmp_path):
    subprocess.run(["ffmpeg", "-v", "error", "-i", speech.path, wma := tmp_path / "talk.wma"], check=True)
    page = visit(server, "dictate")
    page.evaluate(DROP, ["<b>කතාව.wma", base64.b64encode(wma.read_bytes()).decode()])
    expect(page.locator("#recordings option:checked")).to_contain_text("<b>කතාව.wma")
    page.reload()  # recognition goes on without the page
    expect(page.locator(".words")).to_have_text(speech.text)
    assert speech.text in downloaded(page, "WebVTT")
    [(_, start, end)] = [timed for timed in times(page) if timed[0] == "පාසල්"]
    word(page, "පාසල්").click()
    first, last = played(page)
    assert first == pytest.approx(start, abs=0.01) and last >= end - 0.01
    expect(page.locator(".word[aria-current]")).to_have_text("පාසල්")

    page.keyboard.type("gedara")  # and the button takes what is still being typed
    press(page, "Save as a corpus")
    expect(page.locator("#corpus-note")).to_contain_text("Saved 1 clip,")
    page.reload()
    expect(page.locator("#adapt-command")).to_contain_text("handa sphinx adapt ")
    [clip] = read_corpus(page.locator("#corpus-folder").inner_text())
    assert clip.text == speech.text.replace("පාසල්", "ගෙදර")
    page.on("dialog", lambda dialog: dialog.accept())
    press(page, "Delete recording")
    expect(page.locator("#file-note")).to_have_text("Deleted <b>කතාව.wma.")
    assert page.locator("main b").count() == 0


def test_edits_by_keyboard_keep_their_times_in_every_download(visit, server, stored_transcript):
    page = corrector(visit, server, stored_transcript(LINES))
    lines, form = page.locator(".words"), page.locator("#line-text")
    page.locator("#speed").press("Tab")
    keys(page, "Tab", "F8", "Enter")
    expect(lines.first).to_have_text("මම ගෙදරට යනවා")
    expect(page.locator(".word.doubt")).to_have_count(0)
    keys(page, "Control+z")
    expect(page.locator(".word.doubt")).to_have_text("ගෙදර")
    keys(page, "Control+Shift+z", "Home", "Delete", "End", "F2", "End")
    page.keyboard.type(" ada")
    keys(page, "Enter")
    expect(word(page, "යනවා")).to_be_focused()
    keys(page, "Control+Enter", "F2")
    form.fill("හෙටඋදේ පාසල් <&>")
    keys(page, "Escape", "F2")
    expect(form).to_have_value("හෙට උදේ පාසල් එන්න")
    form.fill("හෙටඋදේ පාසල් එන් <&>")
    assert times(page) == [
        *(("ගෙදරට", 1.5, 2), ("යනවා", 2, 2.5), ("අද", 2.5, 2.66)),
        *(("හෙටඋදේ", 4, 5), ("පාසල්", 5, 5.5), ("එන්", 5.5, 5.75), ("<&>", 5.75, 6)),
    ]
    expect(page.locator("#line-counts")).to_contain_text("ticked: 1 of 2")
    assert downloaded(page, "Text") == "ගෙදරට යනවා අද\nහෙටඋදේ පාසල් එන් <&>\n"
    assert "00:00:01,500 --> 00:00:02,660\nගෙදරට යනවා අද\n" in downloaded(page, "SRT")
    assert "00:00:04.000 --> 00:00:06.000\nහෙටඋදේ පාසල් එන් &lt;&amp;&gt;\n" in downloaded(page, "WebVTT")
    assert re.search(r'xmin = 4\S*\s+xmax = 5\S*\s+text = "හෙටඋදේ"', downloaded(page, "TextGrid"))

    page.locator("#position").fill("8")
    press(page, "Add a line here")
    form.fill("ඔව්")
    assert times(page)[-1] == ("ඔව්", 6, 10)


def test_a_reload_loses_neither_an_unsent_edit_nor_a_line_being_typed(visit, server, stored_transcript):
    transcript = stored_transcript(LINES)
    page = corrector(visit, server, transcript)
    page.route("**/lines", lambda route: route.abort())
    word(page, "මම").dblclick()
    page.keyboard.insert_text("අපි")
    keys(page, "Enter")
    expect(page.locator("#lines-note")).to_contain_text("kept in this browser")
    keys(page, "ArrowDown", "F2")
    page.keyboard.insert_text("අද")
    page.goto("about:blank")
    page.unroute("**/lines")
    page.goto(f"{server.url}#/transcribe")
    expect(page.locator("#line-text")).to_have_value("අද උදේ පාසල් එන්න")
    expect(page.locator("#clock")).to_have_text("0:04 / 0:10")
    assert times(page)[:4] == [("අපි", 1, 1.5), ("ගෙදර", 1.5, 2), ("යනවා", 2, 2.5), ("අද", 4, 4.5)]
    expect(page.locator(".word.doubt")).to_have_text("ගෙදර")
    page.get_by_label("The line at 0:01 is right").check()
    expect(page.locator("#line-counts")).to_have_text("Lines ticked: 1 of 2 · Doubtful words: 0")
    downloaded(page, "Text")
    assert [key for key in page.evaluate("Object.keys(localStorage)") if transcript in key] == []


def test_an_hour_is_neither_fetched_nor_laid_out_whole(visit, server, stored_transcript):
    lines = [(start, f"{'මම ගෙදර|ගෙදරට යනවා ' * 3}අග{start}") for start in range(0, 3600, 6)]
    page = corrector(visit, server, stored_transcript(lines, 3600))
    fetched = []
    page.on("response", lambda answer: "/sound" in answer.url and fetched.append(answer.headers))
    laid_out = "(all) => all.filter((one) => one.checkVisibility({ contentVisibilityAuto: true })).length"
    expect(page.locator(".words")).to_have_count(600)
    page.locator(".word").first.press("Control+End")
    keys(page, "Space")
    assert played(page) == pytest.approx([3598.5, 3600], abs=0.01)
    lit = page.locator(".word[aria-current]")
    page.locator("#position").fill("1804.6")
    expect(lit).to_have_text("අග1800")
    expect(lit).to_be_in_viewport()
    assert page.locator(".words").evaluate_all(laid_out) < 100
    assert 0 < sum(int(headers["content-length"]) for headers in fetched) < 3600 * 32000 / 4

    for line in (1, 2):
        press(page, "Next doubtful word")
        expect(page.locator(".word").nth(3 * line - 2)).to_have_attribute("aria-current", "true")
    page.locator("#position").fill("1804.6")
    expect(lit).to_have_text("අග1800")

    page.evaluate("window.first = document.querySelector('.word')")
    with page.expect_request("**/lines") as sent:
        lit.press("Delete")
    assert len(sent.value.post_data_json["words"]) == 9
    assert page.evaluate("first.isConnected")
    assert downloaded(page, "Text").count("අග") == 599
