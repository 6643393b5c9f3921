import shutil

import pytest
from designer_server import QUIET_CHROMIUM, Server
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="module")
def server():
    with Server() as running:
        yield running
    assert "Traceback" not in running.said and running.process.returncode == 0, running.said


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or pytest.skip("chromium is not installed")
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium, args=QUIET_CHROMIUM)
        yield launched
        launched.close()


@pytest.fixture
def context(browser):
    """Its pages may raise no error, and may ask nothing of any other host."""
    own, errors, requests = browser.new_context(viewport={"width": 1280, "height": 720}), [], []
    own.set_default_timeout(60_000)
    own.on("weberror", lambda error: errors.append(error.error))
    own.on("request", lambda request: requests.append(request.url))
    yield own
    own.close()
    assert errors == []
    assert [url for url in requests if not url.startswith(("http://127.0.0.1:", "data:", "blob:"))] == []
