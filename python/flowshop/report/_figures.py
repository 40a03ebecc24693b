"""A result as a picture: a Gantt chart or a convergence plot. This needs matplotlib.

Figures are made without pyplot, so no back end is loaded.
"""

import io
import textwrap
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullLocator

from flowshop._common.wording import counted, printable
from flowshop._model.clock import Clock, number
from flowshop._solver.history import Improvement
from flowshop._solver.result import Result, value_in
from flowshop.report import _summary
from flowshop.report._aims import aims, headline_aims
from flowshop.report._gantt import Gantt
from flowshop.report._gantt_axes import DUE_ROW, draw_gantt, row_count
from flowshop.report._gantt_key import draw_key, key_height, key_of
from flowshop.report._gantt_time import ROUND
from flowshop.report._lettering import Lettering
from flowshop.report._palette import COLOURS, MUTED, RULE
from flowshop.report._style import own_style

# Lengths are in inches, type sizes in points.
_WIDTH = 12.0
_MARGIN = 0.35
_HEADER = 1.25
_CHECK_ROW = 0.19
_CHECK_WIDTH = 150  # Characters.
_MOST_CHECK_ROWS = 12
_CHECK_COLOUR = "#92400e"
_TALLEST_PLOT = 40.0


@own_style()
def picture(result: Result, format: str, *, clock: Clock, chart: str = "gantt") -> bytes:
    """Draw the chart "gantt" or "convergence" as "png", "svg" or "pdf"."""
    figure = {"gantt": gantt_figure, "convergence": convergence_figure}[chart](result, clock)
    data = io.BytesIO()
    figure.savefig(data, format=format, dpi=150)
    return data.getvalue()


def gantt_figure(result: Result, clock: Clock) -> Figure:
    """A row for each machine and a bar for each operation, between a heading and a key."""
    gantt = Gantt(result)
    rows, key, checks = row_count(gantt), key_of(gantt, clock), _check_rows(result)
    row = min(max(5 / rows, 0.24), 0.55, _TALLEST_PLOT / rows)
    top = _HEADER + len(checks) * _CHECK_ROW
    key_top = top + rows * row + 0.95

    figure = Figure((_WIDTH, key_top + key_height(key)))
    names = [lane.name for lane in gantt.lanes] + [DUE_ROW] * bool(gantt.due)
    shown = gantt.names if gantt.batch == 1 or not gantt.numbered else []
    labels = [entry.label for section in key for entry in section.entries]
    text = Lettering(figure, [gantt.title, *checks, *shown, *names, *labels])
    _heading(text, gantt.title, result, clock, checks)

    name_room = min(max(text.width(name, 9, bold=True) for name in names), 2.6) + 0.02
    left = _MARGIN + name_room + 0.1
    axes = _axes(figure, left, top, _WIDTH - left - 1.6, rows * row)
    draw_gantt(axes, gantt, clock, text, name_room)
    draw_key(figure, text, key, _MARGIN, key_top)
    return figure


def _check_rows(result: Result) -> list[str]:
    """Faults and doubts, broken into rows, and no more of them than leave room for the chart."""
    lines = _summary.alerts(result)
    rows = [row for line in lines for row in textwrap.wrap(line, _CHECK_WIDTH)]
    if len(rows) > _MOST_CHECK_ROWS:
        rows[_MOST_CHECK_ROWS - 1 :] = ["There is more to check; the .html page lists it all."]
    return rows


def _heading(text: Lettering, title: str, result: Result, clock: Clock, checks: list[str]) -> None:
    jobs, room = counted(result.instance.num_jobs, "job"), _WIDTH - 2 * _MARGIN
    facts = jobs
    for aim in sorted(headline_aims(result.instance), key=lambda aim: aim.name == "makespan"):
        facts += f", {aim.noun} {aim.amount(value_in(result, aim.name), clock)}"
    if clock.start is not None:
        facts += f", ending {clock.label(result.makespan)}"
    text.write(_MARGIN, 0.38, title, 14, bold=True, room=room)
    text.write(_MARGIN, 0.68, f"{facts}.", 10, room=room)
    text.write(_MARGIN, 0.91, _summary.verdict(result, clock), 9, colour=MUTED, room=room)
    for index, row in enumerate(checks, 1):
        text.write(_MARGIN, 0.93 + index * _CHECK_ROW, row, 9, colour=_CHECK_COLOUR, room=room)


def _axes(figure: Figure, left: float, top: float, width: float, height: float) -> Axes:
    across, down = figure.get_size_inches()
    axes = figure.add_axes(
        (left / across, 1 - (top + height) / down, width / across, height / down)
    )
    axes.set_facecolor("white")
    axes.spines[["top", "right", "left"]].set_visible(False)
    axes.spines["bottom"].set_color(MUTED)
    axes.tick_params(colors=MUTED, labelsize=8.5)
    axes.set_axisbelow(True)
    return axes


def convergence_figure(result: Result, clock: Clock) -> Figure:
    """The best value and bound over the solve's time, and by generation if there are any."""
    checks = _check_rows(result)
    top = _HEADER + len(checks) * _CHECK_ROW + 0.3
    figure = Figure((_WIDTH, top + 4.05))
    name = result.instance.name
    title = f"{printable(name)}: convergence" if name else "Convergence"
    _heading(Lettering(figure, [title, *checks]), title, result, clock, checks)
    generations = result.history.generations
    panels = 2 if len(generations) > 1 else 1
    step = (_WIDTH - _MARGIN) / panels
    plots = [_axes(figure, 1.15 + k * step, top, step - 1.2, 3.3) for k in range(panels)]
    aim = aims(result.instance)[0]
    plan: dict[str, Any] = {"color": COLOURS[0].fill, "label": f"Best {aim.noun}", "zorder": 3}
    bound: dict[str, Any] = {"color": COLOURS[-1].fill, "label": "Lower bound", "linestyle": "--"}

    points = list(result.history)
    end = max([result.runtime, *(point.elapsed for point in points)])
    points.append(Improvement(end, result.value, result.lower_bound))
    seconds, best, low = zip(*points, strict=True)
    timed = plots[0]
    timed.step(seconds, best, where="post", marker="o", markersize=3.5, **plan)
    timed.step(seconds, low, where="post", **bound)
    timed.fill_between(seconds, low, best, step="post", color=plan["color"], alpha=0.08, lw=0)
    # Most gains come in the first moments of a long run.
    logarithmic = 0 < 100 * seconds[0] < end
    if logarithmic:
        timed.set_xscale("log")
        timed.xaxis.set_minor_locator(NullLocator())
    else:
        timed.set_xlim(left=0)
    timed.xaxis.set_major_formatter(FuncFormatter(lambda time, _: number(time)))
    timed.set_xlabel(f"Seconds of solving{' (log scale)' * logarithmic}", color=MUTED, fontsize=9)
    timed.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, frameon=False, fontsize=9)

    if panels == 2:
        plots[1].step(range(len(generations)), generations, where="post", **plan)
        plots[1].axhline(result.lower_bound, **bound)
        plots[1].xaxis.set_major_locator(MaxNLocator(steps=ROUND, integer=True))
        plots[1].set_xlabel("Generation", color=MUTED, fontsize=9)
    unit = f" in {clock.unit}" if clock.unit and aim.is_time else ""
    for axes in plots:
        axes.set_ylabel(aim.title + unit, color=MUTED, size=9)
        whole = isinstance(result.value, int)
        axes.yaxis.set_major_locator(MaxNLocator(8, steps=ROUND, integer=whole, min_n_ticks=1))
        axes.yaxis.set_major_formatter(FuncFormatter(lambda time, _: number(time)))
        axes.grid(color=RULE, linewidth=0.6)
    return figure
