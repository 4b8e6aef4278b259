"""Each tab's own work, through the real engines."""

import re
import signal
from pathlib import Path

import pytest
from playwright.sync_api import expect

from handa.corpus.speech.utterances import read_corpus

from .actions import press

pytestmark = pytest.mark.slow


def record(page, meter, button="Record"):
    """A take of the whole sentence: from the press until the meter has moved and then been still a second."""
    press(page, button)
    page.evaluate(
        """(id) => new Promise((resolve) => {
            let loud;
            setInterval(() => {
                if (document.getElementById(id).value > 0.3) loud = Date.now();
                else if (Date.now() - loud > 1000) resolve();
            }, 20);
        })""",
        meter,
    )
    press(page, "Stop")


def test_speech_goes_in_and_sinhala_appears(visit, server, speech):
    page = visit(server, "dictate")
    page.get_by_label("Dictated text").fill("<b>පෙර</b>")
    page.get_by_label("Show tags").check()
    press(page, "Start dictating")
    expect(page.locator("#dictated")).to_have_value(re.compile("^<b>පෙර</b>\n."))
    heard = page.locator("#dictated").input_value().split("\n")[1]
    # On a busy machine the fake microphone drops samples, which can cost a word.
    assert len(set(speech.text.split()) - set(heard.split())) <= 1, heard
    expect(page.locator("#tags")).to_contain_text(server.post("tags", text=heard)["tags"])
    press(page, "Stop")
    expect(page.locator("#listen")).to_have_text("Start dictating")
    assert page.locator("main b").count() == 0


def test_a_refused_microphone_is_explained(visit, server):
    page = visit(server, "dictate", microphone=False)
    press(page, "Start dictating")
    expect(page.locator("#dictate-note")).to_contain_text("refused the microphone")


def test_writing_by_keyboard_alone(visit, server):
    page = visit(server, "dictate")
    page.get_by_role("tab", name="Dictate").press("ArrowRight")
    for _ in range(2):
        page.keyboard.press("ArrowRight")
    text = page.get_by_label("Your text")
    text.press_sequentially("mama gedara\nyami. ")
    expect(text).to_have_value("මම ගෙදර\nයමි. ")
    page.keyboard.insert_text("😀 විශේශ")
    expect(page.locator(".editor .wrong")).to_have_text("විශේශ")
    page.keyboard.press("F8")
    page.keyboard.press("Enter")
    expect(text).to_have_value("මම ගෙදර\nයමි. 😀 විශේෂ")
    expect(page.locator("#spelling-count")).to_contain_text("0 possible")
    rules = server.home / "spelling" / "corrections.tsv"  # other tests of this server add their own
    assert not rules.exists() or "විශේශ" not in rules.read_text(encoding="utf-8")
    page.get_by_role("button", name="Always correct").press("Enter")
    expect(page.locator("#write-note")).to_contain_text("From now on")
    assert "විශේශ\tවිශේෂ" in rules.read_text(encoding="utf-8")
    for key in ("Control+Home", "Alt+ArrowDown", "ArrowUp", "Enter"):
        page.keyboard.press(key)
    expect(text).to_have_value("mama ගෙදර\nයමි. 😀 විශේෂ")
    with page.expect_response("**/speech") as speaking:
        press(page, "Read aloud")
    assert speaking.value.ok


def test_a_pronunciation_is_corrected_and_downloaded(visit, server):
    page = visit(server, "pronounce")
    page.get_by_label("A Sinhala word").press_sequentially("gama")
    press(page, "Look up")
    expect(page.get_by_label("A Sinhala word")).to_have_value("ගම")
    expect(page.locator("#rules")).to_contain_text("g a m ə")
    page.get_by_label("Correct it").fill("g a m a")
    press(page, "Save to my lexicon")
    expect(page.locator("[data-field=source]")).to_have_text("user lexicon")
    page.get_by_label("Text to make a lexicon from").press_sequentially("gama")
    with page.expect_download() as download:
        press(page, "Sphinx .dic in Sinhala")
    assert download.value.path().read_text(encoding="utf-8").split() == ["ගම", "G", "A", "M", "A"]


def test_only_a_reading_of_the_prompt_joins_the_profile(visit, server, speech):
    page = visit(server, "teach")
    record(page, "teach-level")
    expect(page.locator("#teach-note")).to_contain_text("did not sound like the sentence")
    expect(page.locator("#teach-count")).to_have_text("Sentence 1 of 14")
    offered = server.ask("GET", "profile").json | {"prompts": [speech.text, "දෙවැනි වාක්‍යය"]}
    page.route("**/api/profile", lambda route: route.fulfill(json=offered), times=1)
    page.reload()
    expect(page.locator("#teach-prompt")).to_have_text(speech.text)
    record(page, "teach-level")
    expect(page.locator("#teach-count")).to_have_text("Sentence 2 of 2")
    expect(page.locator("#profile")).to_contain_text("1 reading saved")
    page.on("dialog", lambda dialog: dialog.accept())
    press(page, "Forget my voice")
    expect(page.locator("#profile")).to_contain_text("0 readings saved")


def test_takes_and_text_survive_a_killed_server(visit, own_server, speech):
    page = visit(own_server, "record")
    page.get_by_label("Its name").fill("<i>මගේ හඬ</i>")
    # The microphone always says the same, so the prompts must be nearly that.
    page.locator("#prompt-text").fill("\n".join(f"{speech.text} {end}." for end in ("ලු", "නේ", "යැ")))
    press(page, "Begin")
    record(page, "booth-level")
    expect(page.locator("#booth-note")).to_have_text("Saved.")
    first, corpus = page.locator("#booth-prompt").inner_text(), Path(page.locator("#corpus").inner_text())

    page.get_by_role("tab", name="Dictate").click()
    page.get_by_label("Dictated text").fill("ලියූ දේ")
    press(page, "Start dictating")
    expect(page.locator("#dictate-note")).to_have_text("Listening.")
    own_server.stop(signal.SIGKILL)
    expect(page.locator("#dictate-note")).to_contain_text("connection was lost")
    expect(page.get_by_role("alert")).to_contain_text("server has stopped")
    assert [utterance.text for utterance in read_corpus(corpus)] == [first]

    page.get_by_role("tab", name="Record a voice").click()
    press(page, "Next")
    record(page, "booth-level")
    expect(page.locator("#booth-note")).to_contain_text("not saved yet")
    own_server.start()
    expect(page.locator("#booth-note")).to_have_text("Saved.")
    page.reload()
    expect(page.locator("#booth-count")).to_contain_text("Sentence 3 of")
    expect(page.locator("#voice")).to_have_text("<i>මගේ හඬ</i>")
    assert len(read_corpus(corpus)) == 2
    assert page.locator("#dictated").input_value().startswith("ලියූ දේ")
