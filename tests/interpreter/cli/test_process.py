"""What shows only in a process of its own: pipes, signals, memory, and what gets imported."""

import os
import signal
import subprocess
import sys
import time
import zipfile

import pytest

from tests.capped import cap
from tests.oracle import ROOT

resource = pytest.importorskip("resource")
PROGRAM = "import sys; from interpreter.cli.main import main; status = main(); {}; sys.exit(status)"


def started(*words, afterwards="pass", **environment):
    def capped():
        signal.signal(signal.SIGINT, signal.default_int_handler)
        cap()

    return subprocess.Popen(
        [sys.executable, "-c", PROGRAM.format(afterwards), *words],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        preexec_fn=capped,
        env=os.environ | {"PYTHONPATH": str(ROOT), "OPENBLAS_NUM_THREADS": "1"} | environment,
    )


@pytest.mark.parametrize("form", ["text", "csv", "json"])
def test_rows_stream_and_a_closed_pipe_is_quiet(form):
    with started("mars_A", "--rows", "1000000000", "--format", form) as process:
        assert any("Gem 20;30" in process.stdout.readline() for _ in range(10))
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 0)


def test_a_diff_into_a_closed_pipe_still_says_that_it_differs():
    with started("diff", "mars_A", "--set", "c=731", "--rows", "5000") as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 1)


def program(*words, before, **more):
    """As it is installed. `before` runs in the new process."""
    command = [sys.executable, "-c", "import sys; from interpreter.cli.start import start; sys.exit(start())", *words]
    # On a full disk, Python would leave half-written bytecode for the other tests to import.
    environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONDONTWRITEBYTECODE": "1"}
    return subprocess.Popen(command, stderr=subprocess.PIPE, text=True, preexec_fn=before, env=environment, **more)


def test_a_closed_standard_output_gets_a_message():
    with program("mars_A", before=lambda: os.close(1)) as process:
        assert "output is closed" in process.stderr.read() and process.wait() == 2


@pytest.mark.parametrize("ending", ["xlsx", "docx", "tsv"])
def test_a_full_disk_gets_a_message_and_loses_nothing(write, tmp_path, ending):
    def with_no_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))

    write(f"t.{ending}", "old")
    with program("mars_A", "--rows", "300", "-o", f"t.{ending}", before=with_no_room) as process:
        (message,) = process.stderr.read().splitlines()
        assert "Make room" in message and process.wait() == 2
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(f"t.{ending}", "old")]


def test_being_terminated_leaves_no_file(tmp_path):
    with program("mars_A", "--rows", "1000000000", "-o", "t.csv", before=None) as process:
        while not any(path.stat().st_size for path in tmp_path.iterdir()):
            assert process.poll() is None
            time.sleep(0.01)
        process.terminate()
        assert (process.stderr.read(), process.wait(), list(tmp_path.iterdir())) == ("", 143, [])


def test_ctrl_c_stops_cleanly():
    with started("mars_A", "--rows", "1000000000", "--format", "csv") as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert (process.communicate()[1], process.returncode) == ("Stopped.\n", 130)


def test_a_table_loads_no_heavy_library():
    heavy = "{'rich', 'matplotlib', 'openpyxl', 'docx', 'ephem', 'charset_normalizer'} & set(sys.modules)"
    assert started("mars_A", "--rows", "1", afterwards=f"print({heavy}, file=sys.stderr)").communicate()[1] == "set()\n"


def test_it_works_with_no_cache_or_a_damaged_one(write, tmp_path):
    (tmp_path / "cache/tersitu").mkdir(parents=True)
    write("cache/tersitu/grammar.pickle", "damaged")
    for folder in ("cache", write("a_file", "")):
        assert started("calc", "1+1", XDG_CACHE_HOME=str(tmp_path / folder)).communicate() == ("2\n", "")


def test_a_console_that_is_not_utf_8():
    assert "♊" in started("mars_A", "--signs", "symbols", PYTHONIOENCODING="cp1252").communicate()[0]


@pytest.mark.parametrize(
    ("words", "offered"),
    [
        ("interpret mar", "plain,mars_A"),
        ("interpret des", "plain,describe"),
        ("interpret fit mars_A oxy416", "plain,oxy4160"),
        ("interpret compare mars_A oxy41", "plain,oxy4158"),
        ("interpret compare mars_A ./t", "plain,./table.tsv"),
        ("interpret ./t", "plain,./trial.scheme"),
        ("interpret describe folder/", "file,folder/"),
        ("interpret mars_A -o t", "file,t"),
    ],
)
def test_shell_completion(write, words, offered):
    write("table.tsv", "")
    write("trial.scheme", "")
    process = started(_INTERPRET_COMPLETE="bash_complete", COMP_WORDS=words, COMP_CWORD=str(words.count(" ")))
    assert f"{offered}\n" in process.communicate()[0]


def chain(line, count, first):
    return first + "\n" + "\n".join(line.format(n + 1, n) for n in range(count))


TABLE = "\ntable shown {\n n from 1 by 1\n}"
SCHEMES = {
    "size": "#" * 1_000_001,
    "brackets": "x = " + "(" * 5000 + "1" + ")" * 5000,
    "long sum": "x = " + "1 + " * 5000 + "1",
    "long number": "x = " + "9" * 5000,
    "squaring": chain("x{0} = x{1} * x{1}", 60, "x0 = 7"),
    "squaring by rows": "table t {\n x from 2 by x * x\n}",
    "power": "x = 9 ^ 9 ^ 9",
    "approximate squaring": chain("x{0} = x{1} * x{1}", 60, "x0 = sqrt(7)"),
    "places": "x = round(1 / 7, 1000000000)",
    "deep calls": chain("f{0}(x) = f{1}(x) + 1", 500, "f0(x) = x") + "\ny = f500(1)",
    "doubling calls": chain("f{0}(x) = f{1}(x) + f{1}(x + 1)", 19, "f0(x) = x") + "\ny = f19(1)",
    "doubling lookups": chain(
        "table t{0} {{\n n from 0 by 1\n x = t{1}(2 * n).x + t{1}(2 * n + 1).x + t{1}(n * 977).x\n}}",
        40,
        "table t0 {\n n from 0 by 1\n x = n\n}",
    ),
    "far walk": "table t {\n n from 0 by 1\n x from 0 by n * n\n}\ny = t(10 ^ 12).x",
    "key that never arrives": "table t {\n k from 0 by 1 / (n * n)\n n from 1 by 1\n}\ny = t(5).n",
    "key that never arrives, by jumps": "table t {\n k = 0 - 1 / n\n n from 1 by 1\n}\ny = t(5).n",
    "many zones": "zones z {\n" + "".join(f"from {n} / 100 by 1 + 1 / {n + 7}\n" for n in range(9000)) + "}",
}


@pytest.mark.parametrize("name", SCHEMES)
def test_a_scheme_past_a_limit_is_refused(refusal, write, name):
    assert "The limit" in refusal(write("v.scheme", SCHEMES[name] + TABLE))


def test_extends_too_deep(refusal, write):
    for n in range(40):
        write(f"s{n}.scheme", f'scheme "s" extends s{n + 1}')
    assert "The limit is 30 files" in refusal("s0")


def test_a_long_chain_of_constants_is_no_fault(write):
    write("v.scheme", "\n".join(reversed(chain("x{0} = x{1} + 1", 5000, "x0 = 0").split("\n"))))
    assert started("calc", "x5000", "--scheme", "v").communicate()[0] == "5000\n"


@pytest.mark.parametrize(
    "text",
    ["sign\n" + "Gem\n" * 1_300_000, "sign\n" + "Gem\n" * 100_001, "sign" + "\ta" * 300],
    ids=["size", "lines", "columns"],
)
def test_a_witness_past_a_limit_is_refused(refusal, write, text):
    assert "The limit" in refusal("compare", "mars_A", write("w.tsv", text))


def test_a_workbook_that_unpacks_too_large_is_refused(refusal):
    with zipfile.ZipFile("w.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 30_000_000)
    assert "when unpacked" in refusal("compare", "mars_A", "w.xlsx")


def test_a_search_too_long_is_refused(refusal):
    assert "The limit" in refusal(
        "date", "carlsberg638", "--scheme", "moon_standard", "--from", "AD 1", "--to", "AD 99999"
    )
