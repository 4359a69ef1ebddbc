import ast
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

from interpreter.questions import NAMES, question_named
from interpreter.questions.parameters import parameters_of
from tests.oracle import ROOT

LAYERS = ["dsl"] + [
    f"interpreter.{name}"
    for name in (
        "quantities",
        "evaluation",
        "witnesses",
        "sky",
        "inference.evidence",
        "inference.placing",
        "inference.engines",
        "inference.judging",
        "analyses",
        "output",
        "questions",
        "workbench",
        "cli",
    )
]
FACES = [ROOT / "tersitu.py", *(ROOT / "interpreter/cli").glob("*.py"), *(ROOT / "interpreter/workbench").glob("*.py")]


@cache
def tree_of(path):
    return ast.parse(path.read_bytes())


def imports(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way(layer):
    above = (*LAYERS[LAYERS.index(layer) + 1 :], "tersitu")
    files = list((ROOT / layer.replace(".", "/")).rglob("*.py"))
    assert files
    assert [(path.name, name) for path in files for name in imports(tree_of(path)) if name.startswith(above)] == []


def test_no_two_folders_import_each_other():
    """Of inference and the analyses; not even by way of others."""
    needs = {}
    for path in (ROOT / "interpreter").rglob("*.py"):
        folder = path.parent.relative_to(ROOT)
        for name in run_time_imports(path):
            module = next(
                (each for each in Path(*name.split(".")).parents if (ROOT / each / "__init__.py").exists()), None
            )
            if module and module != folder and folder.parts[1:2] in (("inference",), ("analyses",)):
                needs.setdefault(folder, set()).add(module)
    assert len(list(TopologicalSorter(needs).static_order())) > 12


def test_only_the_command_line_prints_and_nothing_runs_python():
    for path in [*(ROOT / "dsl").rglob("*.py"), *(ROOT / "interpreter").rglob("*.py")]:
        calls = (node for node in ast.walk(tree_of(path)) if isinstance(node, ast.Call))
        names = {node.func.id for node in calls if isinstance(node.func, ast.Name)}
        assert not names & {"eval", "exec", "compile"}, path
        assert "print" not in names or path.parent.name == "cli", path


def run_time_imports(path):
    tree = tree_of(path)
    for_types = [node for node in tree.body if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"]
    return set(imports(tree)) - {name for node in for_types for name in imports(node)}


@pytest.mark.parametrize("path", FACES, ids=lambda p: p.name)
def test_a_face_reaches_no_lower_than_the_questions(path):
    below = tuple(LAYERS[: LAYERS.index("interpreter.questions")])
    allowed = {"dsl.diagnostics.InputError", "dsl.cache.cache_folder"}
    assert {name for name in run_time_imports(path) if name.startswith(below)} <= allowed


def test_a_question_knows_no_face():
    for path in (ROOT / "interpreter/questions").glob("*.py"):
        assert not {name.partition(".")[0] for name in run_time_imports(path)} & {"click", "sys", "rich"}, path


def test_an_option_is_declared_once():
    declared = {}
    for name, parameter in ((own, each) for own in NAMES for each in parameters_of(question_named(own))):
        # These have several meanings, and a declaration for each. `identify` has no table, so its --from is no key.
        if parameter.option.flag not in ("", "--scheme", *["--from", "--to"] * (name == "identify")):
            first = declared.setdefault(parameter.option.flag, parameter)
            assert first.option is parameter.option and first.name == parameter.name
