"""What is public stays for good, so no change to it may pass unseen.

After a deliberate addition: python tests/project/test_surface.py > tests/surface.txt
"""

import importlib
import inspect
import pkgutil
import re
from functools import cached_property
from pathlib import Path

import click
import pytest

import flowshop as fs
from flowshop.cli import main

FROZEN = Path(__file__).parents[1] / "surface.txt"
MANUAL = Path(__file__).parents[2] / "docs"
DOCUMENTED = ("flowshop", "flowshop.operators", "flowshop.study")
# Only flowshop makes these, so their constructors are not public.
MADE_BY_US = {"History", "NoPlan", "Progress", "Result", "Schedule", "Summary", "Verdict"}


def public_modules():
    names = (found.name for found in pkgutil.walk_packages(fs.__path__, "flowshop."))
    return ["flowshop", *sorted(name for name in names if "._" not in name)]


def signature(function):
    """Names, kinds and defaults. Annotations are left out, as their text varies by release."""
    parameters = inspect.signature(function).parameters.values()
    return str(inspect.Signature([p.replace(annotation=p.empty) for p in parameters]))


def members(cls):
    ours = [base for base in cls.__mro__ if base.__module__.startswith("flowshop")]
    names = {name for base in ours for name in (*vars(base), *inspect.get_annotations(base))}
    if cls is fs.Instance:
        names |= vars(fs.Instance([[1]])).keys()
    for name in sorted(name for name in names if not name.startswith("_")):
        member = getattr(cls, name, None)
        called = callable(member) and not isinstance(member, cached_property)
        yield name + (signature(member) if called else "")


def describe(name, thing):
    if inspect.ismodule(thing):
        return
    if not inspect.isclass(thing):
        yield name + signature(thing)
        return
    made = thing.__name__ in MADE_BY_US or thing is fs.InputError
    yield name + ("" if made else signature(thing))
    if not issubclass(thing, fs.Method):
        yield from (f"    .{member}" for member in members(thing))


def commands(command=main, path="flowshop"):
    yield path, command
    for name, inner in sorted(getattr(command, "commands", {}).items()):
        yield from commands(inner, f"{path} {name}")


def surface():
    for name in public_modules():
        module = importlib.import_module(name)
        yield f"module {name}: {' '.join(sorted(module.__all__))}"
        for member in sorted(module.__all__) if name in DOCUMENTED else ():
            yield from describe(f"{name}.{member}", getattr(module, member))
    for path, command in commands():
        yield f"command {path}"
        for parameter in command.params:
            names = " ".join([*parameter.opts, *parameter.secondary_opts])
            yield f"    {names.upper() if isinstance(parameter, click.Argument) else names}"


def test_the_public_surface_is_the_frozen_one():
    assert list(surface()) == FROZEN.read_text("utf-8").splitlines()


@pytest.mark.parametrize("name", DOCUMENTED)
def test_every_public_name_has_a_docstring_and_every_function_an_example(name):
    module = importlib.import_module(name)
    for member in module.__all__:
        thing = getattr(module, member)
        assert thing.__doc__, member
        assert not inspect.isfunction(thing) or ">>>" in thing.__doc__, member


def test_the_reference_asks_for_every_public_name_and_no_other():
    """The build of the manual checks the members too, in docs/hooks/checks.py."""
    asked = re.findall(r"^::: (.*)", (MANUAL / "api.md").read_text("utf-8"), re.MULTILINE)
    frozen = re.findall(r"^flowshop\.[\w.]+", FROZEN.read_text("utf-8"), re.MULTILINE)
    assert sorted(asked) == sorted(frozen)


def test_the_manual_has_every_flag_and_no_other():
    flags = {
        flag
        for _, command in commands()
        for parameter in command.params
        for flag in (*parameter.opts, *parameter.secondary_opts)
        if flag.startswith("--")
    }
    page = (MANUAL / "command-line.md").read_text("utf-8")
    assert set(re.findall(r"(?<![\w-])--[a-z][a-z-]*", page)) - {"--help"} == flags


if __name__ == "__main__":
    print(*surface(), sep="\n")
