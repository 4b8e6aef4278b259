"""Both languages, both themes, a phone's width, and axe."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from .actions import press

pytestmark = pytest.mark.slow

WORDS = """() => [...document.querySelectorAll("body *")].flatMap((node) => [
    ...["aria-label", "title", "placeholder"].map((name) => node.getAttribute(name) ?? ""),
    ...(node.closest("[translate=no], kbd, code, noscript, .copy") ? [] : node.childNodes),
]).map((part) => part.data ?? part).filter((part) => typeof part === "string").join(" ")"""
NAMES = {"Sphinx", "dic", "Festival", "mama", "gedara", "karanawa"}


@pytest.fixture
def filled(visit, server, stored_transcript):
    """Open the page with something in every tab."""

    def open_page(**options):
        stored = {
            "transcript": stored_transcript([(1, "මම ගෙදර|ගෙදරට යනවා"), (4, "හෙට|හැට උදේ"), (7, "日本")]),
            "voice": str(server.post("voices", label="මගේ හඬ", count=2)["id"]),
            "dictated": "මම යනවා",
            "dictated-doubts": '{"format": 1, "items": [{"start": 0, "text": "මම", "alternatives": ["මං"]}]}',
            "singlish-choices": '{"format": 1, "items": [["කල", "කළ"]]}',
            **{"show-tags": "true", "written": "විශේශ දවසක්", "word": "කරනවා"},
        }
        return visit(server, "dictate", stored=stored, **options)

    return open_page


def tour(page):
    """Show each tab in turn, at work."""
    page.locator("#dictated").press("F8")
    yield
    page.locator("#tab-transcribe").click()
    page.locator(".tick").first.check()
    page.locator("#corpus-form button").click()
    expect(page.locator("#corpus-saved")).to_be_visible()
    page.locator(".word").first.click()
    page.locator(".change").last.click()
    page.locator("#corrector summary").click()
    expect(page.locator(".word[aria-current]")).to_be_visible()
    yield
    page.locator("#tab-teach").click()
    expect(page.locator("#teach-prompt")).not_to_be_empty()
    yield
    page.locator("#tab-write").click()
    page.locator("#choices-title").click()
    expect(page.locator(".editor .wrong")).to_be_visible()
    yield
    page.locator("#tab-pronounce").click()
    page.locator("#look-up button").click()
    page.locator("#said summary").click()
    page.locator("#exports button").first.click()
    yield
    page.locator("#tab-record").click()
    page.locator("#build").click()
    page.locator("#new-voice summary").click()
    expect(page.locator("#build-note")).not_to_be_empty()
    yield


def test_every_tab_passes_axe_in_both_themes(filled):
    page, axe = filled(), Axe()
    page.evaluate(axe.axe_script)
    axe.axe_script = ""  # loaded once is enough
    for _ in tour(page):
        for theme in ("dark", "light"):
            page.emulate_media(color_scheme=theme)
            expect(page.locator("html")).to_have_attribute("data-theme", theme)
            found = axe.run(page)
            assert not found.violations_count, f"{theme}, {page.url}: {found.generate_report()}"


def test_a_sinhala_browser_gets_no_english_and_a_phone_fits_both(filled):
    page = filled(language="si-LK")
    page.set_viewport_size({"width": 320, "height": 640})
    switch = page.locator("#language")
    for _ in tour(page):
        for language in ("si", "en"):
            expect(page.locator("html")).to_have_attribute("lang", language)
            assert page.evaluate("document.documentElement.scrollWidth") == 320, (language, page.url)
            switch.dispatch_event("click")
    assert set(re.findall("[A-Za-z]{3,}", page.evaluate(WORDS))) <= NAMES
    unnamed = """(all) => all.filter((one) => !(one.labels.length || one.ariaLabel || one.hidden
        || one.hasAttribute("aria-labelledby") || one.matches("button:not(:empty)"))).map((one) => one.id)"""
    assert page.locator("input, textarea, select, button, meter, progress").evaluate_all(unnamed) == []

    page.locator("#tab-transcribe").click()
    page.locator("#file").set_input_files({"name": "a.wav", "mimeType": "audio/wav", "buffer": b""})
    expect(page.locator("#file-note")).to_have_text("a.wav භාර ගත නොහැකි විය. හඬ පටය: ගොනුව හිස්ය.")
    press(page, "English")
    expect(page.locator("#file-note")).to_have_text("a.wav was not taken. The recording: the file is empty.")
    page.reload()
    expect(page.locator("footer")).to_contain_text("written by a language model")
