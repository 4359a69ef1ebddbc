import json
import os
import subprocess
import sys

import pytest

from tests.oracle import ROOT


@pytest.fixture(scope="session")
def capped_commands():
    pytest.importorskip("resource")
    command, pipe = [sys.executable, "-m", "tests.capped"], subprocess.PIPE
    with subprocess.Popen(command, cwd=ROOT, stdin=pipe, stdout=pipe, text=True) as process:
        yield process


@pytest.fixture
def refusal(capped_commands):
    """The message with which a command is refused, in a process with caps on its memory and time."""

    def run(*words):
        print(json.dumps([os.getcwd(), words]), file=capped_commands.stdin, flush=True)
        status, err = json.loads(capped_commands.stdout.readline())
        assert status == 2 and "Traceback" not in err, err[-500:]
        return err

    return run
