"""How soon the page shows its first table, against how soon bare Pyodide starts. docs/speed.md has the figure.

Usage: python tests/benchmark/page.py tersitu.html, after `npm ci` in interpreter/workbench/page.
"""

import shutil
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from playwright.sync_api import sync_playwright

PYODIDE = Path(__file__).resolve().parents[2] / "interpreter/workbench/page/node_modules/pyodide"
ROUNDS, MOST = 7, 2
BARE = "import('/pyodide.mjs').then((it) => it.loadPyodide()).then(() => performance.now())"
FIRST_TABLE = "() => document.querySelector('.result table') && performance.now()"


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


def seconds(playwright, address, measure):
    """In a browser of its own, so that nothing is cached."""
    with playwright.chromium.launch(executable_path=shutil.which("chromium")) as browser:
        page = browser.new_page()
        page.goto(address, wait_until="commit")
        return measure(page) / 1000


def main(path):
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=PYODIDE))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    with sync_playwright() as playwright:
        ours = partial(
            seconds, playwright, path.as_uri(), lambda page: page.wait_for_function(FIRST_TABLE).json_value()
        )
        bare = partial(seconds, playwright, f"http://127.0.0.1:{server.server_port}", lambda page: page.evaluate(BARE))
        turns = sorted(((ours(), bare()) for _ in range(ROUNDS)), key=lambda turn: turn[0] / turn[1])
    first_table, start = turns[ROUNDS // 2]
    print(f"{path.stat().st_size / 1e6:.1f} MB; {first_table:.2f} s / {start:.2f} s = {first_table / start:.2f}")
    return first_table / start > MOST


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()))
