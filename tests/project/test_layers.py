"""The package's imports point one way, and form no circle between modules or between folders."""

import ast
from pathlib import Path

import pytest

import flowshop as fs
from tests.support.module_graphs import circles

PACKAGE = Path(fs.__file__).parent
FRONT = ("flowshop",)
CORE = ("flowshop", "_core")
# Lowest first. "" is the package's front, which gathers the public names of all below it.
LAYERS = [
    *("errors", "_core", "_common", "_model", "_verify", "_solver", "operators"),
    *("io", "report", "_replan", "", "study", "cli", "__main__"),
]
# The one exception: users' shortcuts, which import a layer above in their own body. The package
# never calls them, so no layer comes to rest on one above it.
SHORTCUTS = {
    "Instance": {"from_table", "_repr_html_"},
    "Result": {"to_frame", "plot", "_repr_html_"},
}


def imports(node, modules):
    """Yield the modules that the code can load, at once or within a function."""
    children = ast.iter_child_nodes(node)
    if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
        children = node.orelse
    elif isinstance(node, ast.ClassDef):
        shortcuts = SHORTCUTS.get(node.name, ())
        children = [each for each in children if getattr(each, "name", "") not in shortcuts]
    elif isinstance(node, ast.Import):
        yield from modules & {tuple(alias.name.split(".")) for alias in node.names}
    elif isinstance(node, ast.ImportFrom):
        assert node.level == 0, f"line {node.lineno}: a relative import would escape these tests"
        if (source := tuple(node.module.split("."))) in modules:
            inner = ((*source, alias.name) for alias in node.names)
            yield from (name if name in modules else source for name in inner)
    for child in children:
        yield from imports(child, modules)


def graph_of(files):
    """Map each module to those it imports, given the code by path, as in "io/__init__"."""
    code = {tuple(f"flowshop/{p}".removesuffix("/__init__").split("/")): files[p] for p in files}
    return {name: set(imports(ast.parse(code[name]), {*code, CORE})) for name in code}


def layer(module):
    return "" if module == FRONT else module[1]


def upward(graph):
    return [
        (".".join(user), ".".join(used))
        for user in graph
        for used in graph[user]
        if LAYERS.index(layer(used)) > LAYERS.index(layer(user))
    ]


SOURCES = {
    path.relative_to(PACKAGE).with_suffix("").as_posix(): path.read_text("utf-8")
    for path in PACKAGE.rglob("*.py")
}
GRAPH = graph_of(SOURCES)


def test_no_module_imports_a_layer_above_its_own():
    assert {layer(module) for module in [*GRAPH, CORE]} == set(LAYERS)
    assert {CORE, ("flowshop", "_model", "instance")} <= GRAPH["flowshop", "_solver", "solve"]
    assert upward(GRAPH) == []


def test_there_is_no_circle():
    assert circles(GRAPH) == []


def test_only_the_model_and_the_solver_import_the_core():
    users = {layer(module) for module in GRAPH if CORE in GRAPH[module]}
    assert users == {"_model", "_solver", "operators"}


def test_the_checker_does_not_reach_the_core_through_a_shop():
    trees = [ast.parse(code) for path, code in SOURCES.items() if path.startswith("_verify/")]
    used = {n.attr for tree in trees for n in ast.walk(tree) if isinstance(n, ast.Attribute)}
    assert "ticks" in used
    assert "core" not in used


def test_the_shortcuts_exist_and_only_users_call_them():
    assert all(names <= vars(getattr(fs, owner)).keys() for owner, names in SHORTCUTS.items())
    nodes = [node for code in SOURCES.values() for node in ast.walk(ast.parse(code))]
    names = set().union(*SHORTCUTS.values())
    used = {ast.unparse(n) for n in nodes if isinstance(n, ast.Attribute) and n.attr in names}
    # Matplotlib's axes have a `plot` of their own.
    assert used <= {"axes.plot"}


@pytest.mark.parametrize(("method", "caught"), [("from_table", False), ("replace", True)])
def test_only_a_shortcut_may_import_from_above(method, caught):
    code = f"class Instance:\n def {method}():\n  import flowshop.io"
    assert bool(upward(graph_of({"_model/shop": code, "io/__init__": ""}))) == caught


def test_a_lazy_import_from_above_is_caught():
    graph = graph_of(
        {"_model/shop": "def read():\n from flowshop.io import a", "io/a": "", "io/__init__": ""}
    )
    assert upward(graph) == [("flowshop._model.shop", "flowshop.io.a")]


@pytest.mark.parametrize(
    ("uses", "circle"),
    [
        ({"io/a": "io.b", "io/b": "io.c", "io/c": "io.a"}, ["io.a", "io.b", "io.c"]),
        ({"io/a/x": "io.b.x", "io/b/y": "io.a.y"}, ["io.a", "io.b"]),
        ({"io/__init__": "io.a.x", "io/a/y": "io"}, ["io", "io.a"]),
    ],
    ids=["modules", "folders", "a folder's own module"],
)
def test_a_circle_is_caught(uses, circle):
    files = {used.replace(".", "/"): "" for used in uses.values() if "." in used}
    files |= {user: f"import flowshop.{used}" for user, used in uses.items()}
    assert circles(graph_of(files)) == [[f"flowshop.{name}" for name in circle]]
    files[next(iter(uses))] = ""
    assert circles(graph_of(files)) == []
