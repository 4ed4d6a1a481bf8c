import pytest
from playwright.sync_api import expect, sync_playwright

from tests import chromium
from tests.serving import serving

from .pages import App

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def server():
    with serving(HFC_MAX_FILE_MB="2") as running:
        yield running


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield chromium.launch(playwright)


@pytest.fixture
def app(server, browser):
    """Every test also shows that the page raises no script error, and asks no other host for anything."""
    context = browser.new_context(viewport={"width": 1366, "height": 850}, reduced_motion="reduce")
    page, errors, requests = context.new_page(), [], []
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("request", lambda request: requests.append(request.url))
    page.goto(server.url)
    app = App(page)
    expect(app.finding).to_be_visible()
    yield app
    context.close()
    assert errors == []
    assert [url for url in requests if not url.startswith((server.url, "data:", "blob:"))] == []
    assert "Unexpected" not in server.log.read_text()
