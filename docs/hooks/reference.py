"""A Griffe extension that shapes the API reference from the docstrings."""

import re
from collections.abc import Iterator
from itertools import groupby

import griffe

# `Name` or `Name.member`, in single backticks and not yet a link.
NAME = re.compile(r"(?<![`\[])`(?:flowshop\.|fs\.)?([A-Za-z][\w.]*)`(?!`)")
MODULES = ("flowshop", "flowshop.operators", "flowshop.study")


class Reference(griffe.Extension):
    def on_package(self, *, pkg: griffe.Module, **_: object) -> None:
        public = dict(_public(pkg))
        for path, thing in public.items():
            members = [member for name, member in thing.members.items() if name[0] != "_"]
            for part in filter(lambda part: part.docstring, (thing, *members)):
                _link_names(part.docstring, path, public)
                _keep_groups(part.docstring)
            if isinstance(thing, griffe.Class):
                _list_attributes(thing)
                _hide_private_constructor(thing)
            for part in filter(lambda part: part.docstring, (thing, *members)):
                for kind in ("parameters", "attributes"):
                    for entry in getattr(_section(part.docstring, kind), "value", ()):
                        entry.annotation = _spelt_out(entry.annotation, pkg)


def _public(package: griffe.Module) -> Iterator[tuple[str, griffe.Object]]:
    for path in MODULES:
        module = package.modules_collection[path]
        for name in module.exports:
            member = module[name]
            if not member.is_module:
                yield f"{path}.{name}", member.final_target if member.is_alias else member


def _link_names(docstring: griffe.Docstring, own: str, public: dict[str, griffe.Object]) -> None:
    """Make a link of each public name. A member leads to its class."""

    def linked(found: re.Match[str]) -> str:
        name = found[1]
        paths = (f"{own.rpartition('.')[0]}.{name}", f"flowshop.{name}")
        known = (path for path in (*paths, f"flowshop.{name.partition('.')[0]}") if path in public)
        target = next(known, own)
        return found[0] if target == own else f"[{found[0]}][{target}]"

    docstring.value = NAME.sub(linked, docstring.value)


def _keep_groups(docstring: griffe.Docstring) -> None:
    """Keep ``a, b`` one entry. Griffe would repeat it, and give b the type and default of a."""
    docstring.parsed = docstring.parse("numpy")
    if section := _section(docstring, "parameters"):
        groups = [list(group) for _, group in groupby(section.value, lambda p: p.description)]
        section.value = [
            griffe.DocstringParameter(
                ", ".join(parameter.name for parameter in group), description=group[0].description
            )
            if group[1:]
            else group[0]
            for group in groups
        ]


def _list_attributes(cls: griffe.Class) -> None:
    """Gather fields and properties in one list, in place of a heading for each."""
    listed = _section(cls.docstring, "attributes") or griffe.DocstringSectionAttributes([])
    named = {name.strip() for entry in listed.value for name in entry.name.split(",")}
    for name, member in cls.members.items():
        if name.startswith("_") or not member.is_attribute:
            continue
        # A dataclass's bare fields are its parameters, and are listed as such.
        if name not in named and (member.docstring or "dataclass" not in cls.labels):
            text = member.docstring.value if member.docstring else ""
            listed.value.append(
                griffe.DocstringAttribute(name, description=text, annotation=member.annotation)
            )
        member.docstring = None
    sections = cls.docstring.parsed
    if listed.value and listed not in sections:
        examples = _section(cls.docstring, "examples")
        sections.insert(sections.index(examples) if examples else len(sections), listed)


def _hide_private_constructor(cls: griffe.Class) -> None:
    """Users make only the classes whose docstrings have parameters, or that take none."""
    if not _section(cls.docstring, "parameters") and len(cls.parameters) > 1:
        cls.del_member("__init__")


def _spelt_out(annotation: griffe.Expr | str | None, package: griffe.Module) -> object:
    """Replace the package's own type aliases, which are private, by what they stand for."""
    text = str(annotation)
    for name in annotation.iterate() if isinstance(annotation, griffe.Expr) else ():
        if isinstance(name, griffe.ExprName) and name.canonical_path.startswith("flowshop."):
            target = package.modules_collection[name.canonical_path]
            if target.is_attribute:
                meaning = str(_spelt_out(target.value, package))
                text = re.sub(rf"(\w+\.)?\b{name}\b", meaning, text)
    return annotation if text == str(annotation) else text


def _section(docstring: griffe.Docstring, kind: str) -> griffe.DocstringSection | None:
    return next((section for section in docstring.parsed if section.kind.value == kind), None)
