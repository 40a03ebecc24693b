"""Draw a Gantt chart on given matplotlib axes. Nothing here knows the rest of the picture."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.transforms import Bbox, TransformedBbox

from flowshop._model.clock import Clock
from flowshop.report._gantt import Gantt, Lane, axis_title
from flowshop.report._gantt_time import mark_time
from flowshop.report._lettering import Lettering
from flowshop.report._palette import INK, LANE, LATE, MUTED, RULE, Look
from flowshop.report._spans import Span

DUE_ROW = "Due"
NOW_STYLE: dict[str, Any] = {"color": INK, "linewidth": 1.5, "linestyle": "-"}
_BAR_TEXT = 7.5
# From and to, as shares of a row's height from its top.
_BAR = (0.14, 0.86)
_UNDERLINE = (0.885, 0.945)
# Above this many boxes, a vector file holds them as an image.
_MOST_SHAPES = 20_000

_Box = list[tuple[float, float]]
_Boxer = Callable[[int, float, float, tuple[float, float]], _Box]
# Writes at a share of the plan's length and a height in rows: the words, their size and colour.
_Labeller = Callable[[float, float, str, float, str], None]


def row_count(gantt: Gantt) -> int:
    """A row for each machine, and one for the due times if there are any."""
    return len(gantt.lanes) + bool(gantt.due)


def draw_gantt(axes: Axes, gantt: Gantt, clock: Clock, text: Lettering, name_room: float) -> None:
    """Draw a picture's chart, with the machines' names to its left and their loads to its right."""
    draw_rows(axes, gantt, clock, text)
    draw_names(axes, gantt, text, name_room, INK)
    axes.xaxis.label.set(color=MUTED, fontsize=9)
    for y, lane in _named_rows(axes, gantt):
        bold = lane.bottleneck
        note = f"{lane.load.share:.1%} {'(bottleneck)' if bold else 'busy'}"
        text.write(1, y, note, 8, colour=INK if bold else MUTED, shift=0.08, on=axes, bold=bold)


def draw_names(axes: Axes, gantt: Gantt, text: Lettering, room: float, ink: str) -> None:
    """Name the rows to the left of the axes, in at most `room` inches."""
    beside: dict[str, Any] = {"on": axes, "align": "right", "shift": -0.1, "colour": ink}
    for y, lane in _named_rows(axes, gantt):
        text.write(0, y, lane.name, 9, room=room, bold=lane.bottleneck, **beside)
    if gantt.due:
        text.write(0, 1 - 0.5 / row_count(gantt), DUE_ROW, 9, **beside)


def draw_rows(axes: Axes, gantt: Gantt, clock: Clock, text: Lettering) -> None:
    """Draw the rows and the time axis. Labels are fitted to the axes' present size."""
    axes.set(ylim=(row_count(gantt), 0), yticks=[], xlabel=axis_title(clock))
    axes.grid(axis="x", color=RULE, linewidth=0.6)
    origin, scale = mark_time(axes, gantt.makespan or 1, clock)
    # The plan fills the axes, unless they are shared with a longer one.
    low, high = axes.get_xlim()
    width = _inches(axes)[0] * (gantt.makespan or 1) * scale / (high - low)

    def x_of(share: float) -> float:
        return origin + share * (gantt.makespan or 1) * scale

    def label(share: float, y: float, words: str, size: float, colour: str) -> None:
        text.write(0, 0, words, size, colour=colour, align="center", on=axes)
        # Tied to the plan's times, it stays with its bar if the view changes.
        written = axes.texts[-1]
        written.set(position=(x_of(share), y), transform=axes.transData, clip_on=True)
        written.set(clip_box=axes.bbox, in_layout=False)

    def box(row: int, start: float, end: float, height: tuple[float, float]) -> _Box:
        left, right = origin + start * scale, origin + end * scale
        top, bottom = row + height[0], row + height[1]
        return [(left, top), (right, top), (right, bottom), (left, bottom)]

    _tracks(axes, gantt, box)
    _rules(axes, gantt, box)
    _bars(axes, gantt, box)
    if len(_named_rows(axes, gantt)) == len(gantt.lanes):
        _bar_labels(gantt, text, width, label)
    if gantt.due:
        _due_times(axes, gantt, text, width, x_of, label)
    if gantt.now is not None and gantt.now <= gantt.makespan:
        axes.axvline(origin + gantt.now * scale, zorder=2.5, **NOW_STYLE)


def span_style(look: Look) -> dict[str, Any]:
    """The arguments that give a patch or a collection this look."""
    hatch = {"hatch": "/////", "edgecolor": look.hatch} if look.hatch else {}
    return {"facecolor": look.fill, "linewidth": 0, **hatch}


def due_style(late: bool, marker: str = "^") -> dict[str, Any]:
    """The arguments that make a line's points due marks. Shape and fill tell as much as colour."""
    edge, face = (LATE, LATE) if late else (MUTED, "white")
    return {"marker": marker, "ms": 6, "mec": edge, "mfc": face, "mew": 0.8, "ls": "none"}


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


def _around(axes: Axes) -> TransformedBbox:
    """A little more than the axes, so that a mark on their edge is not cut in half."""
    return TransformedBbox(Bbox.from_extents(-0.02, 0, 1.02, 1), axes.transAxes)


def _named_rows(axes: Axes, gantt: Gantt) -> list[tuple[float, Lane]]:
    """The rows that have room for text, each with its middle as a share of the height."""
    rows = row_count(gantt)
    every = math.ceil(0.15 * rows / _inches(axes)[1])
    return [((row + 0.5) / rows, lane) for row, lane in enumerate(gantt.lanes)][::every]


def _bar_labels(gantt: Gantt, text: Lettering, width: float, label: _Labeller) -> None:
    whole = gantt.makespan or 1
    for row, lane in enumerate(gantt.lanes):
        for pieces in _work(lane):
            place, start, end = max(pieces, key=lambda piece: piece.end - piece.start)
            if words := _bar_label(text, gantt, place, (end - start) / whole * width):
                ink = gantt.palette[gantt.colour(place)].ink
                label((start + end) / 2 / whole, row + 0.5, words, _BAR_TEXT, ink)


def _bar_label(text: Lettering, gantt: Gantt, place: int, room: float) -> str | None:
    """The fullest label that fits a bar. A crowded chart has none, as a few would be clutter."""
    if room < 0.08 or (gantt.batch > 1 and room < 0.3):
        return None
    name = gantt.names[place]
    labels = [name]
    if gantt.numbered:
        labels = [f"{place + 1}. {name}"] * (gantt.batch == 1) + [str(place + 1)]
    return next((label for label in labels if text.width(label, _BAR_TEXT) + 0.02 < room), None)


def _due_times(
    axes: Axes,
    gantt: Gantt,
    text: Lettering,
    width: float,
    x_of: Callable[[float], float],
    label: _Labeller,
) -> None:
    """Mark each due time in the last row. One outside the plan points outward from its edge."""
    rows = row_count(gantt)
    shares = np.array([gantt.dates[place].due for place in gantt.due]) / (gantt.makespan or 1)
    are_late = np.array([gantt.dates[place].late_by > 0 for place in gantt.due])
    markers, xs = np.select([shares < 0, shares > 1], ["<", ">"], "^"), shares.clip(0, 1)
    if gantt.slices:
        xs = (xs * gantt.slices).round() / gantt.slices
    # Late marks come last, and so lie on top. In a crowded chart they would hide all others, so
    # there they have a line of their own, and the triangles shrink.
    crowded = gantt.batch > 1
    for late, marker in product((False, True), "<>^"):
        if not (spots := np.unique(xs[(are_late == late) & (markers == marker)]).tolist()):
            continue
        y = rows - (0.3 if crowded and not late else 0.7)
        style = due_style(late, marker)
        style |= {"ms": 3.5, "mew": 0.4} if crowded else {}
        [line] = axes.plot([x_of(x) for x in spots], [y] * len(spots), zorder=3, **style)
        line.set(clip_box=_around(axes), in_layout=False)
    if crowded:
        return
    at: dict[float, list[int]] = {}
    for place, x in zip(gantt.due, xs.tolist(), strict=True):
        at.setdefault(x, []).append(place)
    edges = [-math.inf, *at, math.inf]
    for before, x, after in zip(edges, edges[1:], edges[2:], strict=False):
        words = _due_label(gantt, at[x])
        size = (text.width(words, 7) + 0.02) / width
        middle = min(max(x, size / 2), 1 - size / 2)
        # A label near two marks could be either's.
        if size < min(middle - before, after - middle):
            label(middle, rows - 0.27, words, 7, MUTED)


def _due_label(gantt: Gantt, places: list[int]) -> str:
    if len(places) > 1:
        return f"{len(places)} jobs"
    return str(places[0] + 1) if gantt.numbered else gantt.names[places[0]]
