"""The examples in the docstrings and the manual run, and the manual's links resolve."""

import doctest
import importlib
import pkgutil
import re
import shlex
import shutil
from datetime import datetime
from pathlib import Path

import pytest
from click.testing import CliRunner

import flowshop as fs
from flowshop._solver.methods import iterative, searches
from flowshop.cli import main
from flowshop.study import _entry, _paper
from tests.support.edited_plans import Book

ROOT = Path(__file__).parents[2]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))]
GUIDE = ROOT / "docs" / "planning-a-plant.md"
FIRST_STEPS = ROOT / "docs" / "getting-started.md"
FENCED = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
LINK = re.compile(r"\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)")


def blocks(page, language):
    return [code for kind, code in FENCED.findall(page.read_text("utf-8")) if kind == language]


def prose(page):
    return FENCED.sub("", page.read_text("utf-8"))


def pipelines(page):
    """Each shell line that ends in our command, as the words of its commands."""
    lines = "".join(blocks(page, "sh")).replace("\\\n", "").splitlines()
    ours = (line for line in lines if re.match(r"(.*\| )?flowshop ", line))
    return [[shlex.split(part, comments=True) for part in line.split(" | ")] for line in ours]


def each(pages):
    return pytest.mark.parametrize("page", list(pages), ids=lambda page: page.name)


@pytest.fixture
def desk(tmp_path, monkeypatch):
    """A working folder with the examples, and with made-up orders where the manual says yours."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    shutil.copy("examples/detergent.csv", "orders.csv")
    fs.write(fs.read("orders.csv"), "orders.xlsx")
    Path("jobs.csv").write_text(blocks(FIRST_STEPS, "csv")[0])


@pytest.fixture(autouse=True)
def light_studies(monkeypatch):
    """Starting workers and rendering charts take longer than the runs. tests/study covers both."""
    monkeypatch.setattr("flowshop.study._report._charts._svg", lambda figure: b"")
    monkeypatch.setattr(_entry, "checked_workers", lambda executor, workers: workers or 1)


@pytest.fixture
def hurry(monkeypatch):
    """Make commands brief, where all that counts is that they succeed."""
    for module in (iterative, searches):
        monkeypatch.setattr(module, "DEFAULT_SECONDS", 0.1)

    def solve(shop, method, time_limit, seed):
        return fs.solve(shop, method, time_limit=0.001, seed=seed)

    monkeypatch.setattr("flowshop.study._runner.solve", solve)

    def plan(only, quick, whole=_paper.plan):
        whole(only, True)
        return whole("convergence", quick)

    # The experiments' names are checked, and the smallest is run. tests/study runs them all.
    monkeypatch.setattr(_paper, "plan", plan)


def test_docstring_examples(desk):
    names = ["flowshop", *(found.name for found in pkgutil.walk_packages(fs.__path__, "flowshop."))]
    outcomes = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(outcome.attempted for outcome in outcomes) > 0
    assert sum(outcome.failed for outcome in outcomes) == 0


@each(page for page in PAGES if blocks(page, "python"))
def test_python_examples_raise_nothing(page, desk):
    exec(compile("\n".join(blocks(page, "python")), page.name, "exec"), {})


def runnable(words):
    """Whether it needs no cluster, no published benchmark file and no more than a moment."""
    slow = words[1:3] == ["study", "paper"] and "--quick" not in words
    return not (slow or "--scheduler" in words or any(word.endswith(".txt") for word in words))


def parse(words):
    """Raise click's usage error at an unknown command or option, without running anything."""
    command, words = main, words[1:]
    while hasattr(command, "commands"):
        command, words = command.commands[words[0]], words[1:]
    command.make_parser(command.context_class(command)).parse_args(words)


@each(page for page in PAGES if pipelines(page) and page != GUIDE)
def test_shell_examples(page, desk, hurry):
    for pipeline in pipelines(page):
        piped = ""
        for words in pipeline:
            if words[0] == "echo":
                piped = " ".join(words[1:])
            elif runnable(words):
                outcome = CliRunner().invoke(main, words[1:], piped, catch_exceptions=False)
                assert outcome.exit_code == 0, (words, outcome.output)
                piped = outcome.stdout
            else:
                parse(words)


def test_the_guides_breakdown_goes_as_it_says(desk):
    for [words] in pipelines(GUIDE):
        if words[1] == "replan":
            book = Book(Path("plant.xlsx"))
            header, row = (line.split(",") for line in blocks(GUIDE, "csv")[0].splitlines())
            assert book["Downtime"][0] == header
            book["Downtime"].append(row)
            book.save("plant.xlsx")
        elif words[1] == "solve" and "monday.xlsx" not in words:
            words += ["--time-limit", "0.1"]
        outcome = CliRunner().invoke(main, words[1:], catch_exceptions=False)
        assert (outcome.exit_code, outcome.stderr) == (0, ""), words
    before, after = (Book(Path(name)) for name in ("monday.xlsx", "monday-2.xlsx"))
    now = datetime(2027, 3, 1, 10)
    [(_, job, start, end, *_)] = [row for row in before["old filler"][2:] if row[4] < now < row[5]]
    assert after.row("old filler", job)[2] == start
    assert after.row("old filler", job)[3] >= end + 180
    assert after.row("Moved", job, "filling")


def test_the_first_plan_prints_what_the_manual_shows(desk):
    printed = CliRunner().invoke(main, ["solve", "jobs.csv"]).stdout
    # The one line left out names the run's time and this CPU's kernel.
    assert re.sub(r"Method: .*\n", "", printed) == blocks(FIRST_STEPS, "text")[0]


def anchors(page):
    titles = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


@each(PAGES)
def test_links_resolve(page):
    broken = []
    for path, anchor in LINK.findall(prose(page)):
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{path}#{anchor}")
    assert broken == []


def test_the_home_page_leads_to_every_other():
    home = ROOT / "docs" / "index.md"
    linked = {path for path, _ in LINK.findall(prose(home))}
    assert {page.name for page in home.parent.glob("*.md")} - linked == {home.name}
