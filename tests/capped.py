"""Run commands within caps on memory and time, each in a process of its own.

As a program, this reads a folder and a command from each line, and answers with the exit status and standard error.
It imports tersitu once and forks for each command, since most commands take less time than starting does.
"""

import contextlib
import io
import json
import os
import sys
import tempfile

MEMORY, SECONDS = 1_500_000_000, 60


def cap():
    import resource  # Windows has none

    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))


def serve():
    from interpreter.cli.main import main
    from interpreter.cli.start import start

    with contextlib.redirect_stdout(io.StringIO()):
        main(["compare", "mars_A", "oxy4159"])  # for the modules that are imported only when they are needed
    for line in sys.stdin:
        folder, sys.argv[1:] = json.loads(line)
        with tempfile.TemporaryFile() as err:
            if os.fork() == 0:
                cap()
                os.chdir(folder)
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
                os.dup2(err.fileno(), sys.stderr.fileno())
                sys.exit(start())
            status = os.waitstatus_to_exitcode(os.wait()[1])
            err.seek(0)
            print(json.dumps([status, err.read().decode()]), flush=True)


if __name__ == "__main__":
    serve()
