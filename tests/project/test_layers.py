"""Dependencies point one way: core, thin layer, io, report, study, cli."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import flowshop as fs

PACKAGE = Path(fs.__file__).parent
RANKS = {"io": 1, "report": 2, "study": 4, "cli": 5, "__main__": 6}
# Instance.from_table is a door to the table reader, which it loads only when called.
DOOR = ("flowshop._model.instance", "flowshop.io")


def module_name(path):
    parts = path.relative_to(PACKAGE.parent).with_suffix("").parts
    return ".".join(parts).removesuffix(".__init__")


FILES = {module_name(path): path for path in PACKAGE.rglob("*.py")}
MODULES = {*FILES, "flowshop._core"}


def imports(node):
    """Yield our modules that the code imports, also within functions, but not for types alone."""
    if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
        return
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names if alias.name in MODULES)
    elif isinstance(node, ast.ImportFrom):
        assert node.level == 0, f"line {node.lineno}: a relative import would escape these tests"
        if node.module in MODULES:
            inner = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in MODULES else node.module for name in inner)
    for child in ast.iter_child_nodes(node):
        yield from imports(child)


def dependencies(name):
    found = set(imports(ast.parse(FILES[name].read_text("utf-8"))))
    return {used for used in found if not (name == DOOR[0] and used.startswith(DOOR[1]))}


def rank(name):
    """The package's front re-exports io and report, so it stands above them."""
    return 3 if name == "flowshop" else RANKS.get(name.split(".")[1], 0)


GRAPH = {name: dependencies(name) for name in FILES}


def test_no_module_imports_a_layer_above_its_own():
    assert {"flowshop._core", "flowshop._model.instance"} <= GRAPH["flowshop._solver.solve"]
    upward = [(name, used) for name in GRAPH for used in GRAPH[name] if rank(used) > rank(name)]
    assert upward == []


def test_there_is_no_import_cycle():
    assert set(TopologicalSorter(GRAPH).static_order()) == MODULES


def test_only_the_thin_layer_imports_the_core():
    assert {rank(name) for name in GRAPH if "flowshop._core" in GRAPH[name]} == {0}
