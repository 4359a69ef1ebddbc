"""These tests drive the built page in Chromium, offline. They need the extras `workbench` and `browser`."""

import os
import shlex
import shutil

import pytest
from playwright.sync_api import sync_playwright

from interpreter.cli.main import main
from tests.browser.bench import Bench

# Most tests are over before optimising Python's WebAssembly would pay, so only its busiest functions are optimised.
LATE_OPTIMISING = "--js-flags=--wasm-tiering-budget=1000000000"
# Each new window would draw an address bar that nobody sees. This replaces Playwright's own list, whence the others.
UNUSED_FEATURES = [
    "WebUIOmniboxPopup",
    "WebUIOmniboxAimPopup",
    "AvoidUnnecessaryBeforeUnloadCheckSync",
    "DestroyProfileOnBrowserClose",
    "HttpsUpgrades",
    "MediaRouter",
    "OptimizationHints",
    "PaintHolding",
    "Translate",
]


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    path = tmp_path_factory.mktemp("page") / "tersitu.html"
    assert main(["workbench", "-o", str(path)]) == 0
    return path


@pytest.fixture(scope="session")
def browser():
    path = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    assert path, "Install Chromium, or name it in CHROMIUM."
    with sync_playwright() as playwright:
        options = [LATE_OPTIMISING, f"--disable-features={','.join(UNUSED_FEATURES)}"]
        yield playwright.chromium.launch(executable_path=path, args=options)


@pytest.fixture
def visit(browser, built):
    """Opens a page on a laptop's screen: in a browser that has never seen it, or `beside` another."""
    benches = []

    def visit(path=built, beside=None):
        laptop = {"width": 1366, "height": 680}
        context = beside.page.context if beside else browser.new_context(viewport=laptop, offline=True)
        benches.append(Bench(context, path))
        return benches[-1]

    yield visit
    for bench in benches:
        bench.page.context.close()
    for bench in benches:
        assert bench.complaints == []
        assert [address for address in bench.requests if not address.startswith(("file:", "data:", "blob:"))] == []


@pytest.fixture
def bench(visit):
    return visit()


@pytest.fixture
def same_as_command(interpret):
    """Runs the command that a result shows, and returns the JSON that both give."""

    def check(bench, result):
        in_page, command = bench.json(result)
        in_terminal = interpret([*shlex.split(command)[1:], "--format", "json"]).json
        assert in_page["about"].pop("command").startswith(command)
        assert in_terminal["about"].pop("command").startswith(command)
        assert in_page == in_terminal
        return in_page

    return check
