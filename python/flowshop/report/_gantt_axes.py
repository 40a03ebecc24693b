"""Draw a Gantt chart on given matplotlib axes. Nothing here knows the rest of the picture."""

import math
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime, timezone
from typing import Any

from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.ticker import FuncFormatter, MaxNLocator

from flowshop._model.clock import UNITS, Clock, number
from flowshop.report._gantt import Gantt, Lane, axis_title
from flowshop.report._lettering import Lettering
from flowshop.report._palette import INK, LANE, LATE, MUTED, RULE, Look
from flowshop.report._spans import Span

ROUND = (1, 2, 5, 10)
DUE_ROW = "Due"
_BAR_TEXT = 7.5
# From and to, as shares of a row's height from its top.
_BAR = (0.14, 0.86)
_UNDERLINE = (0.885, 0.945)
# Above this many boxes, a vector file holds them as an image.
_MOST_SHAPES = 20_000

_Box = list[tuple[float, float]]
_Boxer = Callable[[int, float, float, tuple[float, float]], _Box]


def row_count(gantt: Gantt) -> int:
    """A row for each machine, and one for the due times if there are any."""
    return len(gantt.lanes) + bool(gantt.due)


def draw_gantt(axes: Axes, gantt: Gantt, clock: Clock, text: Lettering, name_room: float) -> None:
    """Draw the rows, their labels and the time axis. Labels are fitted to the axes' present size.

    Machines' names stand to the left, in at most `name_room` inches, and their loads to the right.
    """
    axes.set(ylim=(row_count(gantt), 0), yticks=[])
    origin, scale = _time_axis(axes, gantt.makespan or 1, clock)

    def box(row: int, start: float, end: float, height: tuple[float, float]) -> _Box:
        left, right = origin + start * scale, origin + end * scale
        top, bottom = row + height[0], row + height[1]
        return [(left, top), (right, top), (right, bottom), (left, bottom)]

    _tracks(axes, gantt, box)
    _rules(axes, gantt, box)
    _bars(axes, gantt, box)
    _labels(axes, gantt, text, name_room)
    if gantt.due:
        _due_times(axes, gantt, text)


def span_style(look: Look) -> dict[str, Any]:
    """The arguments that give a patch or a collection this look."""
    hatch = {"hatch": "/////", "edgecolor": look.hatch} if look.hatch else {}
    return {"facecolor": look.fill, "linewidth": 0, **hatch}


def due_style(late: bool, marker: str = "^") -> dict[str, Any]:
    """The arguments that make a line's points due marks. Shape and fill tell as much as colour."""
    edge, face = (LATE, LATE) if late else (MUTED, "white")
    return {"marker": marker, "ms": 6, "mec": edge, "mfc": face, "mew": 0.8, "ls": "none"}


def _time_axis(axes: Axes, span: float, clock: Clock) -> tuple[float, float]:
    """Mark the time axis. A time t is then drawn at ``origin + t * scale``."""
    origin, scale = 0.0, 1.0
    if clock.start is None:
        axes.xaxis.set_major_locator(MaxNLocator(10, steps=ROUND))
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


def _paint(axes: Axes, gantt: Gantt, boxes: Sequence[_Box], **style: Any) -> None:
    # Smoothed edges would leave seams between the thin boxes of a crowded chart.
    smooth, many = gantt.batch == 1, len(boxes) > _MOST_SHAPES
    axes.add_collection(PolyCollection(boxes, antialiaseds=smooth, rasterized=many, **style))


def _tracks(axes: Axes, gantt: Gantt, box: _Boxer) -> None:
    for row, lane in enumerate(gantt.lanes):
        if lane.opens_stage:
            axes.axhline(row, color=RULE, linewidth=0.6)
    tracks = [box(row, 0, gantt.makespan or 1, _BAR) for row in range(len(gantt.lanes))]
    axes.add_collection(PolyCollection(tracks, facecolors=LANE, linewidths=0, zorder=0))


def _rules(axes: Axes, gantt: Gantt, box: _Boxer) -> None:
    rows = list(enumerate(gantt.lanes))
    for kind, look in gantt.looks.items():
        spans = [(row, span) for row, lane in rows for span in lane.spans.get(kind, ())]
        height, style = ((1 - look.height) / 2, (1 + look.height) / 2), span_style(look)
        if kind == "pause":
            style["facecolor"] = [gantt.palette[gantt.colour(s.place)].fill for _, s in spans]
        boxes = [box(row, span.start, span.end, height) for row, span in spans]
        _paint(axes, gantt, boxes, zorder=1, **style)
    if late := set(gantt.late):
        work = [(row, piece) for row, lane in rows for pieces in _work(lane) for piece in pieces]
        boxes = [box(row, *piece[1:], _UNDERLINE) for row, piece in work if piece.place in late]
        _paint(axes, gantt, boxes, facecolor=LATE, linewidth=0, zorder=2)


def _work(lane: Lane) -> Iterator[list[Span]]:
    """Yield each operation as the pieces between its pauses."""
    pauses: dict[int, list[float]] = {}
    for place, start, end in lane.spans.get("pause", ()):
        pauses.setdefault(place, []).extend((start, end))
    for place, start, end in lane.bars:
        edges = [start, *pauses.get(place, ()), end]
        yield [Span(place, *piece) for piece in zip(edges[::2], edges[1::2], strict=True)]


def _bars(axes: Axes, gantt: Gantt, box: _Boxer) -> None:
    boxes, fills, outlines = [], [], []
    for row, lane in enumerate(gantt.lanes):
        for index, pieces in enumerate(_work(lane)):
            for place, start, end in pieces:
                boxes.append(box(row, start, end, _BAR))
                colour = gantt.palette[gantt.colour(place)]
                fills.append(colour.twin if gantt.batch > 1 and index % 2 else colour.fill)
                # White outlines would hide a thin bar, and in a crowded chart look like idle time.
                wide = end - start > gantt.makespan / 300
                outlines.append(0.6 if gantt.batch == 1 and wide else 0)
    style = {"facecolors": fills, "edgecolors": "white", "linewidths": outlines or 0}
    _paint(axes, gantt, boxes, zorder=2, **style)


def _inches(axes: Axes) -> tuple[float, float]:
    return axes.bbox.width / axes.figure.dpi, axes.bbox.height / axes.figure.dpi


def _labels(axes: Axes, gantt: Gantt, text: Lettering, name_room: float) -> None:
    rows, whole, (width, height) = row_count(gantt), gantt.makespan or 1, _inches(axes)
    every = math.ceil(0.15 * rows / height)
    for row, lane in list(enumerate(gantt.lanes))[::every]:
        y, bold = (row + 0.5) / rows, lane.bottleneck
        beside: dict[str, Any] = {"on": axes, "bold": bold}
        text.write(0, y, lane.name, 9, align="right", room=name_room, shift=-0.1, **beside)
        note = f"{lane.load.share:.1%} {'(bottleneck)' if bold else 'busy'}"
        text.write(1, y, note, 8, colour=INK if bold else MUTED, shift=0.08, **beside)
        for pieces in _work(lane) if every == 1 else ():
            place, start, end = max(pieces, key=lambda piece: piece.end - piece.start)
            if label := _bar_label(text, gantt, place, (end - start) / whole * width):
                x, ink = (start + end) / 2 / whole, gantt.palette[gantt.colour(place)].ink
                text.write(x, y, label, _BAR_TEXT, colour=ink, align="center", on=axes)


def _bar_label(text: Lettering, gantt: Gantt, place: int, room: float) -> str | None:
    """The fullest label that fits a bar. A crowded chart has none, as a few would be clutter."""
    if room < 0.08 or (gantt.batch > 1 and room < 0.3):
        return None
    name = gantt.names[place]
    labels = [name]
    if gantt.numbered:
        labels = [f"{place + 1}. {name}"] * (gantt.batch == 1) + [str(place + 1)]
    return next((label for label in labels if text.width(label, _BAR_TEXT) + 0.02 < room), None)


def _due_times(axes: Axes, gantt: Gantt, text: Lettering) -> None:
    """Mark each due time in the last row. One outside the plan points outward from its edge."""
    rows, width = row_count(gantt), _inches(axes)[0]
    text.write(0, 1 - 0.5 / rows, DUE_ROW, 9, colour=MUTED, align="right", on=axes, shift=-0.1)
    shares = {place: (gantt.dates[place].due or 0) / (gantt.makespan or 1) for place in gantt.due}
    marks: dict[tuple[bool, str], list[float]] = {}
    at: dict[float, list[int]] = {}
    for place, share in shares.items():
        x, marker = (0, "<") if share < 0 else (1, ">") if share > 1 else (share, "^")
        marks.setdefault((gantt.dates[place].late_by > 0, marker), []).append(x)
        at.setdefault(x, []).append(place)
    # Late marks come last, and so lie on top. In a crowded chart they would hide all others, so
    # there they have a line of their own, and the triangles shrink.
    crowded = gantt.batch > 1
    for (late, marker), xs in sorted(marks.items()):
        xs, y = list(dict.fromkeys(xs)), 0.3 if crowded and not late else 0.7
        style = due_style(late, marker)
        style |= {"ms": 3.5, "mew": 0.4} if crowded else {}
        axes.plot(
            xs, [y / rows] * len(xs), zorder=3, transform=axes.transAxes, clip_on=False, **style
        )
    if crowded:
        return
    edges = [-math.inf, *at, math.inf]
    for before, x, after in zip(edges, edges[1:], edges[2:], strict=False):
        label = _due_label(gantt, at[x])
        # A label near two marks could be either's.
        if text.width(label, 7) + 0.02 < min(x - before, after - x) * width:
            text.write(x, 1 - 0.27 / rows, label, 7, colour=MUTED, align="center", on=axes)


def _due_label(gantt: Gantt, places: list[int]) -> str:
    if len(places) > 1:
        return f"{len(places)} jobs"
    return str(places[0] + 1) if gantt.numbered else gantt.names[places[0]]
