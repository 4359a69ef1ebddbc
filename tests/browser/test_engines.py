"""The page in each of the three engines, from a disk and from a server. Firefox and WebKit are Debian's."""

import functools
import http.server
import os
import shutil
import socket
import subprocess
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect

PATIENCE_SECONDS = 90
# One round of work is over before optimising Python's WebAssembly would pay, and compositing in software is slow.
QUICK_WEBKIT = {"JSC_useOMGJIT": "false", "WEBKIT_DISABLE_COMPOSITING_MODE": "1"}
TEXT = "return document.body?.innerText ?? ''"
PRESS = "[...document.querySelectorAll('button')].find((button) => button.innerText.trim() === arguments[0]).click()"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listening:
        return listening.getsockname()[1]


@contextmanager
def chromium(request):
    """Each yields how to go to an address, how to run a script, and how to reload."""
    context = request.getfixturevalue("browser").new_context()
    page = context.new_page()
    yield (
        page.goto,
        lambda code, *values: page.evaluate(f"(all) => (function () {{ {code} }})(...all)", values),
        page.reload,
    )
    context.close()


@contextmanager
def firefox(request):
    from marionette_driver.marionette import Marionette

    profile, port = request.getfixturevalue("tmp_path") / "profile", free_port()
    profile.mkdir()
    (profile / "user.js").write_text(f'user_pref("marionette.port", {port});\n')
    program = shutil.which("firefox-esr") or "firefox"
    process = subprocess.Popen([program, "--headless", "--marionette", "--no-remote", "--profile", profile])
    try:
        driver = Marionette("127.0.0.1", port=port)
        driver.raise_for_port(timeout=PATIENCE_SECONDS)
        driver.start_session()
        yield driver.navigate, lambda code, *values: driver.execute_script(code, values), driver.refresh
        driver.delete_session()
    finally:
        process.terminate()
        process.wait()


@contextmanager
def webkit(_):
    from selenium import webdriver
    from selenium.webdriver.common.utils import is_connectable

    port = free_port()
    command = [
        "xvfb-run",
        "--auto-servernum",
        "dbus-launch",
        "--exit-with-session",
        "WebKitWebDriver",
        f"--port={port}",
    ]
    process = subprocess.Popen(command, start_new_session=True, env=os.environ | QUICK_WEBKIT)
    try:
        until(lambda: is_connectable(port, "127.0.0.1"))
        options = webdriver.WebKitGTKOptions()
        options.binary_location = str(next(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser")))
        options.add_argument("--automation")
        driver = webdriver.Remote(f"http://127.0.0.1:{port}", options=options)
        yield driver.get, driver.execute_script, driver.refresh
        driver.quit()
    finally:
        os.killpg(process.pid, 15)
        process.wait()


def until(is_done, say=str):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not is_done():
        assert time.monotonic() < deadline, say()
        time.sleep(0.2)


@pytest.fixture
def served(built):
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=built.parent)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{built.name}"
        server.shutdown()


@pytest.mark.parametrize("engine", [chromium, firefox, webkit])
def test_it_opens_identifies_and_keeps_work_over_a_reload(engine, request, built, served):
    with engine(request) as (go_to, run, reload):

        def see(words):
            until(lambda: words in " ".join(run(TEXT).split()), lambda: run(TEXT))

        go_to(served)
        see("764;24,4")  # Jones, Studies III, Table 14
        go_to(built.as_uri())
        see("764;24,4")
        run(PRESS, "Make a variant")
        see("No difference")
        run(PRESS, "Fragments")
        see("Identify and date")
        run(PRESS, "Identify and date")
        see("Established: P. Oxy. 4160, lines 2-21 is Jupiter, System A*, from AD 58 Dec 20")
        run(PRESS, "Schemes")
        reload()
        see("Mars, System A against A variant of mars_A")


@pytest.mark.parametrize("lacking", ["DecompressionStream", "Worker"])
def test_a_browser_that_cannot_start_it_says_so(browser, built, lacking):
    page = browser.new_page()
    page.add_init_script(f"delete window.{lacking}")
    page.goto(built.as_uri())
    expect(page.locator("body")).to_contain_text("This browser cannot start")
    page.close()
