"""Pictures neither depend on the user's matplotlib settings and fonts, nor change them."""

import os
import subprocess
import sys
from dataclasses import replace

import matplotlib
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager

import flowshop as fs
from flowshop._common import extras
from flowshop.report._lettering import _fonts_for
from flowshop.study._report._charts import ranking
from tests.support import chart_plans as plans

UNUSUAL = {
    "text.usetex": True,
    "font.family": "serif",
    "savefig.bbox": "tight",
    "savefig.transparent": True,
    "figure.constrained_layout.use": True,
    "axes.grid": True,
    "lines.linewidth": 9,
    "timezone": "Asia/Tokyo",
}


def test_the_users_settings_change_no_byte_and_stay(tmp_path):
    result, path = plans.small(), tmp_path / "a.png"

    def pictures():
        fs.write(result, path, start="2027-03-01 06:00")
        return path.read_bytes(), ranking("Title", {"a": 1.0}, "axis")

    plain = pictures()
    with matplotlib.rc_context(UNUSUAL):
        before = dict(dict.items(matplotlib.rcParams))
        assert pictures() == plain
        assert dict(dict.items(matplotlib.rcParams)) == before


# The back end is read as matplotlib is imported, so only a fresh process can tell.
SCRIPT = """
import importlib.metadata, os, sys, flowshop as fs
importlib.metadata.entry_points = lambda **_: []  # As if matplotlib_inline were not installed.
before = dict(os.environ)
fs.write(fs.solve(fs.Instance([[1, 2]])), "plan.svg")
import matplotlib
assert dict(os.environ) == before and matplotlib.rcParams["text.usetex"]
assert "matplotlib.pyplot" not in sys.modules
"""


def test_a_back_end_that_is_not_installed_does_not_matter(tmp_path):
    (tmp_path / "matplotlibrc").write_text("text.usetex: True")
    env = os.environ | {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}
    subprocess.run([sys.executable, "-c", SCRIPT], cwd=tmp_path, env=env, check=True)


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """The file that the next ``import matplotlib`` runs."""
    monkeypatch.delitem(sys.modules, "matplotlib")
    monkeypatch.syspath_prepend(tmp_path)
    return tmp_path / "matplotlib.py"


def test_a_valid_back_end_still_reaches_the_users_figures(stand_in, monkeypatch):
    stand_in.write_text("rcParams = {}")
    monkeypatch.setenv("MPLBACKEND", "pdf")
    extras.require("plot", "a picture")
    assert sys.modules["matplotlib"].rcParams == {"backend": "pdf"}


def test_a_matplotlib_that_cannot_load_is_refused_early(stand_in):
    stand_in.write_text(r"b'\xff'.decode()")
    with pytest.raises(fs.InputError, match=r"fails to load \(UnicodeDecodeError"):
        extras.require("plot", "a picture")


def made_up_font(path, name, characters):
    builder = FontBuilder(1000)
    builder.setupGlyphOrder([".notdef", "box"])
    builder.setupCharacterMap(dict.fromkeys(characters, "box"))
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((0, 500))
    pen.lineTo((500, 0))
    pen.closePath()
    builder.setupGlyf(dict.fromkeys((".notdef", "box"), pen.glyph()))
    builder.setupHorizontalMetrics({".notdef": (500, 0), "box": (500, 0)})
    builder.setupHorizontalHeader()
    builder.setupNameTable({"familyName": name, "styleName": "Regular"})
    builder.setupPost()
    builder.save(path)
    return font_manager.FontEntry(fname=str(path), name=name, weight=400, size="scalable")


def test_a_last_resort_font_hides_no_real_one(tmp_path, monkeypatch):
    has, lacks = "\U0010ffe0", "\U0010ffe1"
    # The name that macOS gives it sorts before all others.
    claims = made_up_font(tmp_path / "a.ttf", ".LastResort", [ord(has), ord(lacks), 0xD0000])
    real = made_up_font(tmp_path / "b.ttf", "Made Up", [ord(has)])
    manager = font_manager.fontManager
    shipped = [replace(font, name=".Box") for font in manager.ttflist if "Resort" in font.name]
    monkeypatch.setattr(manager, "ttflist", [*manager.ttflist, claims, real, *shipped])
    assert _fonts_for({"a", has, lacks}) == (["DejaVu Sans", "Made Up"], {lacks})
