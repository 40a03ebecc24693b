"""A chart in the user's own axes, and the thinning of huge plans."""

import io
import sys
from datetime import datetime

import matplotlib
import numpy as np
import pytest
from matplotlib import dates
from matplotlib.figure import Figure

import flowshop as fs
from flowshop.report import _gantt
from flowshop.report._palette import INK
from tests.support import chart_plans as plans


def legend(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]


def test_only_the_given_axes_change():
    figure = Figure((8, 4))
    other, axes = figure.subfigures(1, 2)[1].subplots(2)
    settings, children, place = matplotlib.rcParams.copy(), other.get_children(), axes.bbox.bounds
    result = plans.ruled(families=["_a", r"$\frac$", r"$\frac$"])
    assert result.plot(axes) is axes
    assert dict.items(matplotlib.rcParams) == dict.items(settings)
    assert (other.get_children(), axes.bbox.bounds) == (children, place)
    assert not (axes.figure.texts or axes.figure.legends or axes.figure.artists)
    assert legend(axes)[-2:] == [r"$\frac$", "_a"]
    figure.savefig(io.BytesIO(), format="raw", dpi=30)


def test_labels_and_marks_stay_at_their_times_when_zooming():
    axes = plans.ruled().plot(Figure((12, 3)).subplots())
    axes.set_xlim(datetime(2027, 3, 1, 3), datetime(2027, 3, 1, 5))
    berry = next(text for text in axes.texts if text.get_text() == "Berry")
    spot = berry.get_transform().transform(berry.get_position())
    assert axes.transAxes.inverted().transform(spot) == pytest.approx([0.5, 5 / 6])
    assert "04:30" in [label.get_text() for label in axes.get_xticklabels()]


def test_plans_that_share_an_axis_both_stay_in_view():
    above, below = Figure().subplots(2, sharex=True)
    plans.small().plot(above)
    fs.solve(fs.Instance([[7]]), "neh").plot(below)
    assert above.get_xlim() == below.get_xlim() == (0, 100)


def test_names_take_the_colour_of_a_dark_style():
    with matplotlib.rc_context({"text.color": "white"}):
        axes = plans.small().plot(Figure().subplots())
    assert [text.get_color() for text in axes.texts if text.get_text() == "mixing"] == ["white"]


def test_a_replan_marks_now():
    plan = plans.ruled()
    axes = fs.replan(plan.instance, plan, "neh", now=3).plot(Figure().subplots())
    [line] = [line for line in axes.lines if line.get_color() == INK]
    assert line.get_xdata()[0] == pytest.approx(dates.date2num(datetime(2027, 3, 1, 3)), abs=1e-6)
    assert "Replanned from here" in legend(axes)
    assert "Replanned from here" not in legend(plan.plot(Figure().subplots()))


def test_wrong_axes_and_a_missing_library_are_named(monkeypatch):
    with pytest.raises(fs.InputError, match="give one matplotlib Axes"):
        plans.small().plot(Figure())
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(fs.InputError, match=r"plot\(\) needs matplotlib; install"):
        plans.small().plot()


def test_a_thinned_plan_shows_the_right_job_in_the_middle_of_each_slice(monkeypatch):
    monkeypatch.setattr(_gantt, "_MOST_BARS", 100)
    result = plans.drawn(900, stages=[fs.Stage("a", setups=20), "b", "c"])
    thin, full = _gantt.Gantt(result), _gantt.Gantt(result, every_bar=True)
    edges = np.arange(thin.slices + 1) * result.makespan / thin.slices
    middles = (edges[:-1].astype(int) + edges[1:].astype(int)) // 2

    def seen(spans):
        places, starts, ends = np.array(spans).T[:, :, None]
        return np.where((starts <= middles) & (middles < ends), places, -1).max(axis=0).tolist()

    pairs = [(a.bars, b.bars) for a, b in zip(thin.lanes, full.lanes, strict=True)]
    pairs.append((thin.lanes[0].spans["changeover"], full.lanes[0].spans["changeover"]))
    for few, every in pairs:
        assert len(few) <= thin.slices + 1 < len(every) == 900
        assert seen(few) == seen(every)
