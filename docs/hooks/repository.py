"""An MkDocs hook that adds to the site the files outside docs/ that the pages link to.

Pages link to such files as a repository browser needs it, as in ``../examples/study.toml``. On the
site they stand under ``repository/``: Markdown as a page, text as a listing, the rest to download.
"""

import posixpath
import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files, InclusionLevel
from mkdocs.structure.pages import Page

ROOT = Path(__file__).parents[2]
OUTSIDE = "repository/"
LANGUAGES = {".csv": "text", ".py": "python", ".rs": "rust", ".toml": "toml", "": "text"}
# Fenced code is matched too, so that what looks like a link in it is left alone.
LINK = re.compile(r"^```.*?^```|(?<=\]\()(?P<path>[\w./-]+)(?=[#)])", re.MULTILINE | re.DOTALL)


def on_files(files: Files, config: MkDocsConfig) -> Files:
    waiting = [f"docs/{file.src_uri}" for file in files.documentation_pages()]
    while waiting:
        source = waiting.pop()
        for link in LINK.finditer((ROOT / source).read_text("utf-8")):
            target = link["path"] and _beside(source, link["path"])
            # MkDocs reports a link to a file that does not exist.
            if not target or not (ROOT / target).is_file():
                continue
            if not target.startswith("docs/") and _on_site(target) not in files.src_uris:
                files.append(_file(target, config))
                waiting += [target] if target.endswith(".md") else []
    return files


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    uri = page.file.src_uri
    source = uri.removeprefix(OUTSIDE) if uri.startswith(OUTSIDE) else f"docs/{uri}"

    def moved(link: re.Match[str]) -> str:
        if not link["path"]:
            return link[0]
        return posixpath.relpath(_on_site(_beside(source, link["path"])), posixpath.dirname(uri))

    return LINK.sub(moved, markdown)


def _beside(source: str, path: str) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(source), path))


def _on_site(path: str) -> str:
    if path.startswith("docs/"):
        return path.removeprefix("docs/")
    return OUTSIDE + path + (".md" if Path(path).suffix in LANGUAGES else "")


def _file(path: str, config: MkDocsConfig) -> File:
    content = (ROOT / path).read_bytes()
    if language := LANGUAGES.get(Path(path).suffix):
        content = f"# {path}\n\n````{language}\n{content.decode()}````\n".encode()
    inclusion = InclusionLevel.INCLUDED if path.endswith(".md") else InclusionLevel.NOT_IN_NAV
    return File.generated(config, _on_site(path), content=content, inclusion=inclusion)
