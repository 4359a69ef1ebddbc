import contextlib
import gc
import json
import os
import shlex

import pytest
from attrs import frozen
from hypothesis import HealthCheck, settings

from interpreter.cli.main import main
from tests.sharing import FIRST, shared_searches  # noqa: F401

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or every process that a test starts would compile the product again
# As in the program, the usual search for garbage would be wasted. What outlives one search is not searched again.
gc.set_threshold(500_000, 1_000_000)


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: item.path.name not in FIRST)


def pytest_sessionfinish():
    gc.freeze()  # or all would be searched on the way out


@frozen
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status < 2, self.err
        return json.loads(self.out)

    @property
    def refusal(self):
        assert self.status == 2, self.out
        return self.err

    def column(self, name):
        return [row[name]["text"] for row in self.json["rows"]]


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path):
    with contextlib.chdir(tmp_path):
        yield


@pytest.fixture
def interpret(capsys):
    """Run a command line as it would be typed after `interpret`."""

    def run(line):
        status = main(shlex.split(line) if isinstance(line, str) else line)
        captured = capsys.readouterr()
        return Outcome(status, captured.out, captured.err)

    return run


@pytest.fixture
def ask(interpret):
    """The same, in JSON."""
    return lambda line: interpret(f"{line} --format json")


@pytest.fixture
def write(tmp_path):
    def write(name, text, encoding="utf-8"):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
        return name

    return write
