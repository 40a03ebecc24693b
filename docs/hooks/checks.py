"""An MkDocs hook that checks the pages as built. Each warning fails the build."""

import logging
import re
from collections.abc import Iterator
from pathlib import Path

from mkdocs.structure.files import Files
from mkdocs.structure.pages import Page

SURFACE = Path(__file__).parents[2] / "tests" / "surface.txt"
FETCHED = re.compile(r"""<(?!a\b)\w+\s[^>]*\b(?:src|href)=["']?((?:https?:)?//[^"' >]+)""")
log = logging.getLogger("mkdocs.hooks.checks")


def on_env(_environment: object, /, files: Files, **_: object) -> None:
    """Check the reference, once every page is rendered."""
    html = files.src_uris["api.md"].page.content
    for fault in (*_wrong_names(html), *_lost_anchors(html, files)):
        log.warning("api.md: %s", fault)


def on_post_page(output: str, page: Page, **_: object) -> None:
    for address in FETCHED.findall(output):
        log.warning("%s fetches %s; keep a copy in docs/", page.file.src_uri, address)


def _lost_anchors(html: str, files: Files) -> Iterator[str]:
    """MkDocs does not check the anchors of the links in docstrings."""
    anchors = {file.url: file.page.present_anchor_ids for file in files.documentation_pages()}
    for url, anchor in sorted(set(re.findall(r'href="([\w./-]+)#([^"]+)"', html))):
        if anchor not in anchors.get(url, ()):
            yield f"{url} has no anchor #{anchor}"


def _wrong_names(html: str) -> Iterator[str]:
    """Compare the entries, with their attributes and methods, with the frozen public names."""
    _, *parts = re.split(r'<h3 id="([\w.]+)" class="doc', html)
    entries = dict(zip(parts[::2], parts[1::2], strict=True))
    frozen = re.findall(r"^(flowshop\.[\w.]+).*((?:\n    \..*)*)", SURFACE.read_text("utf-8"), re.M)
    public = {name: set(re.findall(r"^    \.(\w+)", members, re.M)) for name, members in frozen}
    for name in sorted(entries.keys() ^ public.keys()):
        yield f"{name} is {'missing' if name in public else 'not public'}"
    for name in sorted(entries.keys() & public.keys()):
        listed = re.findall(r"<b><code>(?:<[^>]*>)?([\w, ]+)<", entries[name])
        methods = re.findall(rf'<h4 id="{name}\.(\w+)"', entries[name])
        for member in sorted(public[name] - {*", ".join(listed).split(", "), *methods}):
            yield f"{name}.{member} is missing; give it a docstring"
    for private in sorted(set(re.findall(r"(?<!\w)_[a-zA-Z]\w*", re.sub(r"<[^>]*>", "", html)))):
        yield f"the private name {private} is shown"
