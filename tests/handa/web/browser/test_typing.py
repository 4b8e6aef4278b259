"""Dictating into a text, and Singlish typing."""

import json

from playwright.sync_api import expect

from .actions import keys, press


def dictating(page):
    """Start dictating to a made-up recogniser, since what the real one doubts changes with the model."""
    sockets = []

    def accept(socket):
        sockets.append(socket)
        socket.send('{"type": "ready"}')

    page.route_web_socket("**/api/dictation?*", accept)
    page.reload()
    press(page, "Start dictating")
    expect(page.locator("#dictate-note")).to_have_text("Listening.")

    def hear(text, kind="final"):
        said = [word.split("|") for word in text.split()]
        words = [{"text": one, "doubtful": bool(others), "alternatives": others} for one, *others in said]
        sockets[0].send(json.dumps({"type": kind, "text": " ".join(one[0] for one in said), "words": words}))

    return hear


def test_speech_lands_at_the_caret_can_be_undone_and_outlives_a_reload(visit, server):
    page = visit(server, "dictate", stored={"dictated": "මම (යනවා)"})
    text, mark, hear = page.locator("#dictated"), page.locator(".editor .doubt"), dictating(page)
    text.evaluate("(area) => area.setSelectionRange(4, 4)")  # the focus stays on the button
    hear("අද")
    hear("ගෙදර|ගමට")
    expect(text).to_have_value("මම (අද ගෙදර යනවා)")
    press(page, "Undo")
    expect(text).to_have_value("මම (අද යනවා)")
    text.press("Control+Shift+z")
    expect(mark).to_have_text("ගෙදර")
    keys(page, "Control+Home", "Shift+ArrowRight", "Shift+ArrowRight")
    hear("අපි")
    expect(text).to_have_value("අපි (අද ගෙදර යනවා)")
    page.keyboard.type(" heta ")
    expect(text).to_have_value("අපි හෙට  (අද ගෙදර යනවා)")
    keys(page, "Backspace", "Control+End")
    hear("තව", "partial")
    expect(page.locator("#partial")).to_have_text("තව")

    page.reload()
    expect(text).to_have_value("අපි හෙට (අද ගෙදර යනවා)\nතව")
    mark.click(force=True)
    page.get_by_role("menuitem", name="ගමට").click()
    expect(text).to_have_value("අපි හෙට (අද ගමට යනවා)\nතව")
    expect(mark).to_have_count(0)
    keys(page, "Control+z")
    expect(text).to_have_value("අපි හෙට (අද ගෙදර යනවා)\nතව")
    expect(mark).to_have_text("ගෙදර")


def test_a_chosen_reading_comes_first_everywhere_until_it_is_forgotten(visit, server):
    best, other = server.post("translit", text="kala")["candidates"][:2]
    page = visit(server, "write")
    text = page.get_by_label("Your text")
    text.press_sequentially("kala")
    page.locator("#candidates").get_by_role("button", name=other, exact=True).click()
    page.keyboard.type(" mama ")
    expect(text).to_have_value(f"{other} මම ")
    keys(page, "ArrowLeft", "Alt+ArrowDown", "ArrowUp", "Enter")

    page.reload()
    text.fill("kala, mama gedara")
    press(page, "Convert Singlish")
    expect(text).to_have_value(f"{other}, mama ගෙදර")
    page.get_by_role("tab", name="Dictate").click()
    dictated = page.locator("#dictated")
    dictated.press_sequentially("Kala")
    expect(page.locator("#dictate-candidates button").first).to_have_text(other)
    page.keyboard.type(". ")
    expect(dictated).to_have_value(f"{other}. ")
    keys(page, "Home", "Alt+ArrowDown")
    page.get_by_role("menuitem", name="Forget my choice").click()
    expect(dictated).to_have_value(f"{best}. ")

    page.get_by_role("tab", name="Write").click()
    page.get_by_text("My Singlish choices (1)").click()
    press(page, "Forget mama")
    text.clear()
    text.press_sequentially("mama exam eka ")
    expect(text).to_have_value("මම exam එක ")
    assert server.post("translit", text="eka")["text"] != "එක"


def test_what_earlier_and_later_releases_stored_is_kept(visit, server):
    later = '{"format": 2, "items": "of another shape"}'
    fields = {"dictated": "කලින් කී දේ", "written": '{"format": 1}', "word": "ගස", "lexicon-text": "ගම"}
    settings = {"singlish": "false", "lines": "false", "theme": "dark", "dictated-doubts": "[broken"}
    page = visit(server, "write", stored=fields | settings | {"singlish-choices": later})
    assert {name: page.locator(f"#{name}").input_value() for name in fields} == fields
    assert page.locator("#singlish:checked, [data-singlish]:checked, #lines:checked").count() == 0
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    page.locator("#singlish").check()
    page.get_by_label("Your text").press_sequentially(" mama")
    page.locator("#candidates").get_by_role("button", name="mama").click()
    assert page.evaluate("localStorage['handa.singlish-choices']") == later
