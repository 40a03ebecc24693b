"""What a notebook shows for a shop and a result, and the example notebook."""

import base64
import io
import os
import sys
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import flowshop as fs
from flowshop.report import _figures, _notebook
from tests.support import chart_plans as plans

TOUR = Path(__file__).parents[2] / "examples" / "tour.ipynb"


class Shown(HTMLParser):
    """The text, the table's rows, and each kind of element's attributes."""

    def __init__(self, html):
        super().__init__()
        self.text, self.rows, self.tags, self._in_cell = "", [], {}, False
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags[tag] = dict(attributes)
        self.rows += [[]] * (tag == "tr")
        if tag in ("td", "th"):
            self._in_cell = True
            self.rows[-1].append("")

    def handle_endtag(self, tag):
        self._in_cell &= tag not in ("td", "th")

    def handle_data(self, data):
        self.text += data
        if self._in_cell:
            self.rows[-1][-1] += data

    def picture(self):
        return Image.open(io.BytesIO(base64.b64decode(self.tags["img"]["src"].partition(",")[2])))


def test_a_shop_shows_its_jobs_and_rules():
    shown = Shown(plans.ruled().instance.replace(weights=[1, 2.5, 1])._repr_html_())
    assert shown.rows == [
        ["job", "M", "F", "family", "release", "due", "weight"],
        ["Apple", "2", "5", "sweet", "2027-03-01 00:00", "2027-03-01 10:00", "1"],
        ["Berry", "2", "2", "sour", "2027-03-01 01:00", "2027-03-01 07:00", "2.5"],
        ["Cocoa", "5", "4", "sour", "2027-03-01 00:00", "", "1"],
    ]
    assert "Line: M (changeovers=1, buffer=0) → F (downtime)" in shown.text
    assert "Times are in hours, from 2027-03-01 00:00. Machines work in shifts." in shown.text


def test_a_skip_a_zero_and_a_dedicated_machine_can_be_told_apart():
    shop = fs.Instance([[None, 0.5], [0, 2]], zero_skips=False, dedicated={1: ["x", "y"]})
    rows = Shown(shop._repr_html_()).rows
    assert rows[1:] == [["J1", "\N{EN DASH}", "0.5 (x)"], ["J2", "0", "2 (y)"]]


def test_users_text_stays_text(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    result = plans.awkward()
    for subject in (result, result.instance):
        shown = Shown(subject._repr_html_())
        assert not shown.tags.keys() & {"b", "i", "u", "img", "script"}
        assert "</title><u>$t$: 9 jobs" in shown.text
    assert [row[0] for row in shown.rows[1:]] == plans.AWKWARD
    assert "$a_b$" not in result.instance._repr_html_()


def test_a_large_shop_and_its_plan_stay_small():
    rng, count = np.random.default_rng(0), 16_000
    shop = fs.Instance(rng.integers(1, 99, (count, 2)), families=rng.integers(0, 9, count).tolist())
    rows = Shown(shop._repr_html_()).rows
    assert [row[0] for row in rows[10:13]] == ["J10", "\N{HORIZONTAL ELLIPSIS}", "J15991"]
    assert len(rows) == 22
    html = fs.solve(shop, "johnson")._repr_html_()
    assert len(html.encode()) < 200_000
    assert Shown(html).picture().format == "PNG"


def test_a_picture_that_is_too_large_is_scaled_down(monkeypatch):
    noise = io.BytesIO()
    Image.fromarray(np.random.default_rng(0).integers(0, 256, (500, 500, 3), "u1")).save(
        noise, "png"
    )
    monkeypatch.setattr(_figures, "picture", lambda *_, **__: noise.getvalue())
    html = plans.small()._repr_html_()
    assert len(html.encode()) < 200_000
    assert 200 < Shown(html).picture().width < 500


def test_without_matplotlib_a_small_plan_shows_the_page_and_a_large_one_a_hint(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    shown = Shown(plans.small()._repr_html_())
    assert shown.tags["iframe"]["sandbox"] == "allow-scripts"
    assert "Apple soap" in Shown(shown.tags["iframe"]["srcdoc"]).text
    long_names = plans.drawn(50, jobs=[f"{'x' * 3000}{job}" for job in range(50)])
    for result in (plans.drawn(600), long_names):
        shown = Shown(result._repr_html_())
        assert "iframe" not in shown.tags
        assert "The bottleneck is" in shown.text
        assert "needs matplotlib; install it with" in shown.text


def test_odd_plans_have_a_summary(monkeypatch):
    monkeypatch.setattr(_notebook, "_chart", lambda *_: {})
    for result in plans.odd_ones():
        assert "cannot be shown" not in result._repr_html_() + result.instance._repr_html_()


@pytest.mark.parametrize(("part", "what"), [("_small_picture", "chart"), ("facts", "summary")])
def test_a_failure_is_told_and_not_raised(part, what, monkeypatch):
    monkeypatch.setattr(_notebook, part, lambda *_: 1 / 0)
    text = Shown(plans.small()._repr_html_()).text
    assert f"The {what} cannot be shown: division by zero" in text
    assert "100" in text


def test_the_tour(monkeypatch, tmp_path):
    import nbformat
    from nbclient import NotebookClient

    # The kernel does without its debugger, which takes longer to load than the tour takes to run.
    (tmp_path / "debugpy.py").write_text("raise ImportError")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.delenv("MPLBACKEND", raising=False)
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    tour = nbformat.read(TOUR, as_version=4)
    assert not any(cell.get("outputs") for cell in tour.cells)
    NotebookClient(tour).execute()
    outputs = {cell.id: cell.outputs for cell in tour.cells if cell.get("outputs")}
    # One output for each, so there is no warning and no stray figure.
    [shop], [result], [frame], [fault], [replan] = outputs.values()
    row = ["A1", "30", "50", "15", "lemon", "2027-03-01 08:30+01:00"]
    assert Shown(shop.data["text/html"]).rows[1] == row
    summary = Shown(result.data["text/html"])
    assert "No job is late." in summary.text
    assert summary.picture().width > 1000
    assert "2027-03-01 06:00:00+01:00" in frame.data["text/plain"]
    assert "'filling #1'" in fault.text
    assert Image.open(io.BytesIO(base64.b64decode(replan.data["image/png"]))).width > 1000
