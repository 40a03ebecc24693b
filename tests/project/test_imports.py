"""Tests share code only through tests/support, so any test file can be moved or deleted."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
# The benchmarks import each other by these bare names.
BENCHES = {"benches", *(path.stem for path in (ROOT / "benches").iterdir())}


def forbidden_imports(source):
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            start = "." * node.level + (f"{node.module}." if node.module else "")
            names += [start + alias.name for alias in node.names]
    return [
        name
        for name in names
        if name.split(".")[0] in {"", "tests", *BENCHES} and not name.startswith("tests.support.")
    ]


@pytest.mark.parametrize(
    "source",
    [
        "from tests.cli.test_cli import run",
        "from tests.cli import test_cli",
        "from . import test_cli",
        "import benches.harness",
        "def test():\n    from workloads import class_five",
    ],
)
def test_a_forbidden_import_is_seen(source):
    assert forbidden_imports(source)


def test_tests_import_neither_each_other_nor_the_benchmarks():
    found = {
        path.relative_to(ROOT).as_posix(): names
        for path in (ROOT / "tests").rglob("*.py")
        if (names := forbidden_imports(path.read_text("utf-8")))
    }
    assert found == {}
