"""An MkDocs hook that checks the pages as built. Each warning fails the build."""

import logging
import re
from collections.abc import Iterator
from pathlib import Path

from mkdocs.structure.pages import Page

SURFACE = Path(__file__).parents[2] / "tests" / "surface.txt"
FETCHED = re.compile(r"""<(?!a\b)\w+\s[^>]*\b(?:src|href)=["']?((?:https?:)?//[^"' >]+)""")
log = logging.getLogger("mkdocs.hooks.checks")


def on_page_content(html: str, page: Page, **_: object) -> None:
    if page.file.src_uri == "api.md":
        for fault in _faults_of_the_reference(html):
            log.warning("api.md: %s", fault)


def on_post_page(output: str, page: Page, **_: object) -> None:
    for address in FETCHED.findall(output):
        log.warning("%s fetches %s; keep a copy in docs/", page.file.src_uri, address)


def _faults_of_the_reference(html: str) -> Iterator[str]:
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
