"""A Griffe extension that shapes the API reference from the docstrings."""

import re
from collections.abc import Iterator

import griffe

# `Name` or `Name.member`, in single backticks and not yet a link.
NAME = re.compile(r"(?<![`\[])`(?:flowshop\.|fs\.)?([A-Za-z][\w.]*)`(?!`)")
MODULES = ("flowshop", "flowshop.operators", "flowshop.study")


class Reference(griffe.Extension):
    def on_package(self, *, pkg: griffe.Module, **_: object) -> None:
        # The package attaches this function when it is imported, which the source cannot show.
        pkg["Instance"].final_target.set_member("from_table", pkg["io._from_table.from_table"])
        public = dict(_public(pkg))
        for path, thing in public.items():
            for part in (thing, *thing.members.values()):
                _link_names(part, path, public)
            if isinstance(thing, griffe.Class):
                _list_attributes(thing)


def _public(package: griffe.Module) -> Iterator[tuple[str, griffe.Object]]:
    for path in MODULES:
        module = package.modules_collection[path]
        for name in module.exports:
            member = module[name]
            if not member.is_module:
                yield f"{path}.{name}", member.final_target if member.is_alias else member


def _link_names(thing: griffe.Object, own: str, public: dict[str, griffe.Object]) -> None:
    """Make a link of each public name in a docstring. A member leads to its class."""

    def linked(found: re.Match[str]) -> str:
        name = found[1]
        paths = (f"{own.rpartition('.')[0]}.{name}", f"flowshop.{name}")
        known = (path for path in (*paths, f"flowshop.{name.partition('.')[0]}") if path in public)
        target = next(known, own)
        return found[0] if target == own else f"[{found[0]}][{target}]"

    if thing.docstring:
        thing.docstring.value = NAME.sub(linked, thing.docstring.value)


def _list_attributes(cls: griffe.Class) -> None:
    """Gather fields and properties in one list, in place of a heading for each."""
    sections = cls.docstring.parsed = cls.docstring.parse("numpy")
    listed = next((s for s in sections if isinstance(s, griffe.DocstringSectionAttributes)), None)
    if listed is None:
        listed = griffe.DocstringSectionAttributes([])
        before = (k for k, s in enumerate(sections) if isinstance(s, griffe.DocstringSectionExamples))
        sections.insert(next(before, len(sections)), listed)
    named = {attribute.name for attribute in listed.value}
    for name, member in list(cls.attributes.items()):
        if name.startswith("_") or member.inherited:
            continue
        if name not in named and (member.docstring or not cls.labels & {"dataclass"}):
            text = member.docstring.value if member.docstring else ""
            listed.value.append(
                griffe.DocstringAttribute(name, description=text, annotation=member.annotation)
            )
        member.docstring = None
    if not listed.value:
        sections.remove(listed)
