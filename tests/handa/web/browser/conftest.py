"""One Chromium, whose microphone is a WAV file."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

PATIENCE = 60_000
STORE = """(items) => {
    localStorage.clear();
    for (const [key, value] of items) localStorage.setItem(`handa.${key}`, value);
}"""
expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="package")
def browser(speech):
    """One context, since Chromium spends seconds on opening each."""
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("Chromium is not installed")
    flags = [
        *("--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"),
        *("--disable-sync", "--use-fake-device-for-media-stream", "--deny-permission-prompts"),
        f"--use-file-for-fake-audio-capture={speech.path}%noloop",
    ]
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=chromium, args=flags, timeout=PATIENCE)
        context = chromium.new_context()
        context.set_default_timeout(PATIENCE)
        context.new_page()  # which keeps the window open between tests
        yield context


@pytest.fixture
def visit(browser):
    """Open a tab of the page, with `stored` in the browser. A script error, or a request elsewhere, fails."""
    page, faults = browser.new_page(), []
    page.on("pageerror", faults.append)

    def open_tab(server, tab, microphone=True, stored=None, language="en-GB"):
        browser.clear_permissions()
        if microphone:
            browser.grant_permissions(["microphone"])
        settings = {"userAgent": "Chromium", "acceptLanguage": language}
        browser.new_cdp_session(page).send("Emulation.setUserAgentOverride", settings)
        own = (server.url, f"blob:{server.url}")
        page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        page.goto(f"{server.url}icon.svg")
        page.evaluate(STORE, list((stored or {}).items()))
        page.goto(f"{server.url}#/{tab}")
        expect(page.locator(f"#{tab}")).to_be_visible()
        return page

    yield open_tab
    page.close()
    assert faults == []
