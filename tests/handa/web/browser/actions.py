def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def keys(page, *names):
    for name in names:
        page.keyboard.press(name)


def downloaded(page, button):
    with page.expect_download() as download:
        page.locator("#downloads").get_by_role("button", name=button, exact=True).click()
    return download.value.path().read_text(encoding="utf-8")
