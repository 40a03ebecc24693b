"""The Rust crates depend on each other as documented, and none has a circle between its modules.

Uses are judged from ``crate::`` and ``super::`` paths that name a module. A file may use what
the modules around it define, as is usual in Rust, and unit tests may use anything.
"""

import re
from pathlib import Path

import pytest

from tests.support.module_graphs import circles

RUST = Path(__file__).parents[2] / "rust"
# Each crate, and those that it depends on. An edit rebuilds only the crates that list its own.
CRATES = {
    "model": set(),
    "timer": {"model"},
    "kernels": {"model", "timer"},
    "exact": {"model", "kernels"},
    "search": {"model", "kernels", "exact", "timer"},
    "plant": {"model", "timer"},
    "core": {"model", "timer", "kernels", "exact", "search", "plant"},
    "bindings": {"core"},
}
NOT_A_USE = re.compile(
    r"//[^\n]*|pub\(in [\w:]+\)|^#\[cfg\(test\)\]\nmod \w+ \{.*?^\}", re.S | re.M
)
INNERMOST_GROUP = re.compile(r"((?:\w+::)+)\{([^{}]*)\}")


def paths(code):
    """Return the paths in the code, with each ``a::{b, c}`` spelt out."""

    def spelt_out(group):
        return ", ".join(group[1] + item.strip() for item in group[2].split(",") if item.strip())

    code, groups = NOT_A_USE.sub("", code), 1
    while groups:
        code, groups = INNERMOST_GROUP.subn(spelt_out, code)
    return re.findall(r"\b(?:crate|super)(?:::\w+)+", code)


def resolved(path, user, modules):
    """Return the innermost module that a path names."""
    module = user
    for name in path.split("::"):
        step = {"crate": (), "super": module[:-1]}.get(name, (*module, name))
        if step not in modules:
            break
        module = step
    return module


def graph_of(files):
    """Map each module to those it uses, given the code by path, as in "run/mod"."""
    code = {
        tuple(n for n in path.split("/") if n not in ("mod", "lib")): files[path] for path in files
    }
    graph = {}
    for user in code:
        used = {resolved(path, user, {(), *code}) for path in paths(code[user])}
        graph[user] = {module for module in used if module != user[: len(module)]}
    return graph


def graph_of_crate(crate):
    source = RUST / crate / "src"
    files = {
        path.relative_to(source).with_suffix("").as_posix(): path.read_text("utf-8")
        for path in source.rglob("*.rs")
        if "tests" not in path.relative_to(source).with_suffix("").parts
    }
    return graph_of(files)


@pytest.mark.parametrize("crate", CRATES)
def test_a_crate_has_no_circle(crate):
    assert circles(graph_of_crate(crate)) == []


def test_uses_are_found_in_the_real_code():
    assert ("operators",) in graph_of_crate("search")["search", "tabu"]


@pytest.mark.parametrize("crate", CRATES)
def test_a_crate_depends_only_on_those_listed(crate):
    manifest = (RUST / crate / "Cargo.toml").read_text("utf-8")
    dependencies = manifest.partition("[dependencies]")[2].partition("\n[")[0]
    assert set(re.findall(r"^flowshop-(\w+)", dependencies, re.M)) <= CRATES[crate]


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"a/x": "use crate::{Job, b::{One, y::Two}};", "b/mod": "crate::a::f()"}, [["a", "b"]]),
        ({"a/x": "use super::{Job, y};", "a/y": "use crate::a::x::f;"}, [["a.x", "a.y"]]),
        ({"a/x": "use super::super::b;", "b/y": "use crate::a;"}, [["a", "b"]]),
        ({"a/x": "use super::Job;", "a/mod": "use crate::a::x::f;"}, []),
        ({"a/x": "use crate::b;", "b/y": "// See crate::a."}, []),
        ({"a/x": "use crate::b;", "b/y": "#[cfg(test)]\nmod tests {\n    use crate::a;\n}"}, []),
    ],
)
def test_circles_in_made_up_code(files, expected):
    empty = dict.fromkeys(["a/mod", "a/x", "a/y", "b/mod", "b/y"], "")
    assert circles(graph_of(empty | files)) == expected
