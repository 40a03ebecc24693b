"""The examples in the docstrings and the manual run."""

import doctest
import importlib
import pkgutil
import re
from pathlib import Path

import pytest

import flowshop as fs

ROOT = Path(__file__).parent.parent
PYTHON_BLOCK = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def test_docstring_examples(monkeypatch):
    monkeypatch.chdir(ROOT)
    names = ["flowshop", *(found.name for found in pkgutil.walk_packages(fs.__path__, "flowshop."))]
    outcomes = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(outcome.attempted for outcome in outcomes) > 0
    assert sum(outcome.failed for outcome in outcomes) == 0


@pytest.mark.parametrize(
    "page", [p for p in PAGES if PYTHON_BLOCK.search(p.read_text("utf-8"))], ids=lambda p: p.name
)
def test_manual_examples(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    exec("\n".join(PYTHON_BLOCK.findall(page.read_text("utf-8"))), {})
