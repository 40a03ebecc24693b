"""Find the parts of an XLSX file by its links, and move them to where calamine looks."""

import posixpath
from html import escape
from urllib.parse import unquote
from zipfile import ZipFile

from flowshop.errors import InputError
from flowshop.io._sources.survey.common import Attributes, elements, members

WORKBOOK, STYLES, TEXTS = "xl/workbook.xml", "xl/styles.xml", "xl/sharedStrings.xml"

_SHEET_KINDS = ("worksheet", "chartsheet", "dialogsheet")
_USUAL = {"styles": STYLES, "sharedStrings": TEXTS}
_SCHEMAS = "http://schemas.openxmlformats.org"


def sheet_parts(archive: ZipFile) -> dict[str, str]:
    """Each sheet's name, and the part that holds it."""
    parts = {link["Id"]: link["Target"] for link in _links(archive, WORKBOOK)}
    return {sheet["name"]: parts[sheet["id"]] for sheet in elements(archive, WORKBOOK, "sheet")}


def simplified(archive: ZipFile) -> dict[str, bytes] | None:
    """The parts under their usual names, unless they have those already."""
    present = members(archive)
    main = (link["Target"] for link in _links(archive, "") if _kind(link) == "officeDocument")
    workbook = next((part for part in main if part.lower() in present), WORKBOOK)
    is_xml = workbook.lower() in present and not workbook.endswith(".bin")
    if not is_xml or not elements(archive, workbook, "sheet"):
        raise InputError("is an archive, but not an XLSX or ODS workbook; save the table as XLSX")

    links = _links(archive, workbook)
    places = {workbook: WORKBOOK}
    for number, link in enumerate(links):
        kind, part = _kind(link), link["Target"]
        if kind in _SHEET_KINDS and not part.startswith(f"xl/{kind}s/"):
            places[part] = f"xl/{kind}s/moved-{number}.xml"
        else:
            places[part] = _USUAL.get(kind, part)
    if all(part == place for part, place in places.items()):
        return None
    parts = {place: archive.read(present[k]) for k, place in _found(places, present).items()}
    moved = [link | {"Target": "/" + places[link["Target"]]} for link in links]
    kind = f"{_SCHEMAS}/officeDocument/2006/relationships/officeDocument"
    root = {"Id": "book", "Type": kind, "Target": WORKBOOK}
    return parts | {_links_part(""): _written([root]), _links_part(WORKBOOK): _written(moved)}


def _found(places: dict[str, str], present: dict[str, str]) -> dict[str, str]:
    return {part.lower(): place for part, place in places.items() if part.lower() in present}


def _kind(link: Attributes) -> str:
    return link.get("Type", "").rpartition("/")[2]


def _links_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _links(archive: ZipFile, part: str) -> list[Attributes]:
    """A part's links, with each target as a path from the archive's root."""
    present = members(archive)
    if _links_part(part).lower() not in present:
        return []
    links = elements(archive, _links_part(part), "Relationship")
    for link in links:
        path = posixpath.join("/", posixpath.dirname(part), link["Target"].replace("\\", "/"))
        path = posixpath.normpath(path).lstrip("/")
        link["Target"] = path if path.lower() in present else unquote(path)
    return links


def _written(links: list[Attributes]) -> bytes:
    listed = (" ".join(f'{name}="{escape(value)}"' for name, value in k.items()) for k in links)
    body = "".join(f"<Relationship {link}/>" for link in listed)
    namespace = f"{_SCHEMAS}/package/2006/relationships"
    return f'<Relationships xmlns="{namespace}">{body}</Relationships>'.encode()
