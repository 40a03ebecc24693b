"""A result as a picture: a Gantt chart or a convergence plot. This needs matplotlib.

Figures are made directly, so neither pyplot's state nor the caller's settings change.
"""

import io
import math
import textwrap
from datetime import datetime, timezone
from typing import Any

from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullLocator

from flowshop._common.wording import counted
from flowshop._model.clock import UNITS, Clock, number
from flowshop._model.instance import doubts_of
from flowshop._solver.result import Improvement, Result
from flowshop.report import _summary
from flowshop.report._aims import aims, headline_aims
from flowshop.report._gantt import Gantt, axis_title
from flowshop.report._lettering import Lettering
from flowshop.report._palette import COLOURS, INK, LANE, MUTED, RULE

# Lengths are in inches, type sizes in points.
_WIDTH = 12.0
_MARGIN = 0.35
_HEADER = 1.25
_CHECK_ROW = 0.19
_CHECK_WIDTH = 150  # Characters.
_MOST_CHECK_ROWS = 12
_CHECK_COLOUR = "#92400e"
_TALLEST_PLOT = 40.0
_KEY_ROW = 0.21
_KEY_COLUMNS = 4
_BAR_TEXT = 7.5
_ROUND = (1, 2, 5, 10)


def picture(result: Result, format: str, *, clock: Clock, chart: str = "gantt") -> bytes:
    """Draw the chart "gantt" or "convergence" as "png", "svg" or "pdf"."""
    figure = {"gantt": gantt_figure, "convergence": convergence_figure}[chart](result, clock)
    data = io.BytesIO()
    figure.savefig(data, format=format, dpi=150, facecolor="white")
    return data.getvalue()


def gantt_figure(result: Result, clock: Clock) -> Figure:
    """A row for each machine and a bar for each operation, above a key to the jobs."""
    gantt = Gantt(result)
    rows = len(gantt.lanes)
    row = min(max(5 / rows, 0.24), 0.55, _TALLEST_PLOT / rows)
    key = gantt.batches()
    if not key and gantt.numbered:
        key = [(place, f"{place + 1}. {name}") for place, name in enumerate(gantt.names)]
    columns = len(COLOURS) if gantt.batch > 1 else _KEY_COLUMNS
    checks = _check_rows(result)
    top = _HEADER + len(checks) * _CHECK_ROW
    key_top = top + rows * row + 0.95
    height = key_top + (math.ceil(len(key) / columns) + 1) * _KEY_ROW * bool(key)

    figure = Figure((_WIDTH, height))
    shown = gantt.names if gantt.batch == 1 or not gantt.numbered else []
    text = Lettering(figure, [gantt.title, *checks, *shown, *(lane.name for lane in gantt.lanes)])
    _heading(text, gantt.title, result, clock, checks)

    left = _MARGIN + min(max(text.width(lane.name, 9, bold=True) for lane in gantt.lanes), 2.6)
    left += 0.12
    width = _WIDTH - left - 1.6
    axes = _axes(figure, left, top, width, rows * row)
    axes.set(ylim=(rows, 0), yticks=[])
    span = result.makespan or 1
    origin, scale = _time_axis(axes, span, clock)
    _bars(axes, gantt, origin, scale)

    every = math.ceil(0.15 / row)
    for index, lane in enumerate(gantt.lanes):
        y = top + (index + 0.5) * row
        if index % every == 0:
            room, bold = left - _MARGIN - 0.1, lane.bottleneck
            text.write(left - 0.1, y, lane.name, 9, bold=bold, align="right", room=room)
            note = f"{lane.load.share:.1%} {'(bottleneck)' if bold else 'busy'}"
            text.write(left + width + 0.08, y, note, 8, colour=INK if bold else MUTED, bold=bold)
        for place, start, end in lane.bars if every == 1 else ():
            if label := _bar_label(text, gantt, place, (end - start) / span * width):
                x, ink = left + (start + end) / 2 / span * width, COLOURS[gantt.colour(place)].ink
                text.write(x, y, label, _BAR_TEXT, colour=ink, align="center")
    _key(figure, text, gantt, key, key_top, columns)
    return figure


def _check_rows(result: Result) -> list[str]:
    """The reader's doubts, broken into rows, and no more of them than leave room for the chart."""
    lines = _summary.check_lines(doubts_of(result.instance))
    rows = [row for line in lines for row in textwrap.wrap(line, _CHECK_WIDTH)]
    if len(rows) > _MOST_CHECK_ROWS:
        rows[_MOST_CHECK_ROWS - 1 :] = ["There is more to check; the .html page lists it all."]
    return rows


def _heading(text: Lettering, title: str, result: Result, clock: Clock, checks: list[str]) -> None:
    jobs, room = counted(result.instance.num_jobs, "job"), _WIDTH - 2 * _MARGIN
    facts = jobs
    for aim in sorted(headline_aims(result.instance), key=lambda aim: aim.name == "makespan"):
        facts += f", {aim.noun} {aim.amount(result.measures[aim.name], clock)}"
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


def _time_axis(axes: Axes, span: float, clock: Clock) -> tuple[float, float]:
    """Mark the time axis. A time t is then drawn at ``origin + t * scale``."""
    origin, scale = 0.0, 1.0
    if clock.start is None:
        axes.xaxis.set_major_locator(MaxNLocator(10, steps=_ROUND))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda time, _: number(time)))
    else:
        untyped: Any = dates
        origin, scale = untyped.date2num(clock.start), UNITS[clock.unit or "minutes"] / 86400
        zone = clock.start.tzinfo or timezone.utc
        days = untyped.AutoDateLocator(zone, minticks=4, maxticks=13).tick_values(
            *untyped.num2date([origin, origin + max(span * scale, 5 / 86400)], zone)
        )
        days = [day for day in days if origin - 1e-9 <= day <= origin + span * scale + 1e-9]
        axes.set_xticks(days, _clock_labels(untyped.num2date(days, zone)))
    axes.set_xlim(origin, origin + span * scale)
    axes.set_xlabel(axis_title(clock), color=MUTED, fontsize=9)
    axes.grid(axis="x", color=RULE, linewidth=0.6)
    return origin, scale


def _clock_labels(moments: list[datetime]) -> list[str]:
    """Times of day, with the date where a day begins; or dates alone, if all are at midnight."""
    if not any(moment.hour or moment.minute or moment.second for moment in moments):
        return [f"{moment:%d %b\n%Y}" for moment in moments]
    form = "%H:%M:%S" if any(moment.second for moment in moments) else "%H:%M"
    return [
        moment.strftime(form if k and moment.day == moments[k - 1].day else f"{form}\n%a %d %b")
        for k, moment in enumerate(moments)
    ]


def _bars(axes: Axes, gantt: Gantt, origin: float, scale: float) -> None:
    def box(row: int, left: float, right: float) -> list[tuple[float, float]]:
        return [(left, row + 0.14), (right, row + 0.14), (right, row + 0.86), (left, row + 0.86)]

    low, high = axes.get_xlim()
    boxes, fills, outlines = [], [], []
    for row, lane in enumerate(gantt.lanes):
        if lane.opens_stage:
            axes.axhline(row, color=RULE, linewidth=0.6)
        for index, (place, start, end) in enumerate(lane.bars):
            boxes.append(box(row, origin + start * scale, origin + end * scale))
            colour = COLOURS[gantt.colour(place)]
            fills.append(colour.twin if gantt.batch > 1 and index % 2 else colour.fill)
            # White outlines would hide a thin bar, and in a crowded chart look like idle time.
            wide = (end - start) * scale > (high - low) / 300
            outlines.append(0.6 if gantt.batch == 1 and wide else 0)
    tracks = [box(row, low, high) for row in range(len(gantt.lanes))]
    axes.add_collection(PolyCollection(tracks, facecolors=LANE, linewidths=0, zorder=0))
    bars = PolyCollection(
        boxes,
        facecolors=fills,
        edgecolors="white",
        linewidths=outlines or 0,
        antialiaseds=gantt.batch == 1,
        zorder=2,
        rasterized=len(boxes) > 20_000,
    )
    axes.add_collection(bars)


def _bar_label(text: Lettering, gantt: Gantt, place: int, room: float) -> str | None:
    """The fullest label that fits a bar. A crowded chart has none, as a few would be clutter."""
    if room < 0.08 or (gantt.batch > 1 and room < 0.3):
        return None
    name = gantt.names[place]
    labels = [name]
    if gantt.numbered:
        labels = [f"{place + 1}. {name}"] * (gantt.batch == 1) + [str(place + 1)]
    return next((label for label in labels if text.width(label, _BAR_TEXT) + 0.02 < room), None)


def _key(
    figure: Figure,
    text: Lettering,
    gantt: Gantt,
    key: list[tuple[int, str]],
    top: float,
    columns: int,
) -> None:
    if not key:
        return
    title = "Job order" if gantt.batch == 1 else "Place in the job order"
    text.write(_MARGIN, top - 0.1, title, 9, bold=True)
    rows, step = math.ceil(len(key) / columns), (_WIDTH - 2 * _MARGIN) / columns
    across, down = figure.get_size_inches()
    for index, (place, label) in enumerate(key):
        x, y = _MARGIN + index // rows * step, top + (index % rows + 0.7) * _KEY_ROW
        corner, fill = (x / across, 1 - (y + 0.06) / down), COLOURS[gantt.colour(place)].fill
        figure.add_artist(Rectangle(corner, 0.12 / across, 0.12 / down, color=fill, linewidth=0))
        text.write(x + 0.19, y, label, 8.5, room=step - 0.3)


def convergence_figure(result: Result, clock: Clock) -> Figure:
    """The best value and bound over the solve's time, and by generation if there are any."""
    checks = _check_rows(result)
    top = _HEADER + len(checks) * _CHECK_ROW + 0.3
    figure = Figure((_WIDTH, top + 4.05))
    title = "Convergence" if not result.instance.name else f"{Gantt(result).title}: convergence"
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
        plots[1].xaxis.set_major_locator(MaxNLocator(steps=_ROUND, integer=True))
        plots[1].set_xlabel("Generation", color=MUTED, fontsize=9)
    unit = f" in {clock.unit}" if clock.unit and aim.is_time else ""
    for axes in plots:
        axes.set_ylabel(aim.title + unit, color=MUTED, size=9)
        whole = isinstance(result.value, int)
        axes.yaxis.set_major_locator(MaxNLocator(8, steps=_ROUND, integer=whole, min_n_ticks=1))
        axes.yaxis.set_major_formatter(FuncFormatter(lambda time, _: number(time)))
        axes.grid(color=RULE, linewidth=0.6)
    return figure
