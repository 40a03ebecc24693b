"""The key below a Gantt chart in a picture: the rules' marks, the colours and the late jobs."""

import math
from typing import Any, Literal, NamedTuple

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from flowshop._model.clock import Clock
from flowshop.report._durations import spoken
from flowshop.report._gantt import Gantt
from flowshop.report._gantt_axes import NOW_STYLE, due_style, span_style
from flowshop.report._lettering import Lettering
from flowshop.report._palette import LATE, Look

# Lengths are in inches.
_ROW = 0.21
_SWATCH = 0.12
_MOST_LATE = 12

Mark = Literal["met", "missed", "now"]


class Entry(NamedTuple):
    """A label beside a swatch, or beside a mark.

    A long label is shortened. The `note` that follows it never is.
    """

    sign: Look | Mark
    label: str
    note: str = ""


class Section(NamedTuple):
    title: str
    entries: list[Entry]
    columns: int

    @property
    def rows(self) -> int:
        return math.ceil(len(self.entries) / self.columns)

    @property
    def height(self) -> float:
        return (self.rows + 1) * _ROW


def marks_of(gantt: Gantt) -> list[Entry]:
    """What the rules add to the bars."""
    marks = [Entry(look, look.label) for look in gantt.looks.values()]
    marks += [Entry("met", "Due time, met")] * (len(gantt.due) > len(gantt.late))
    if gantt.late:
        marks += [Entry("missed", "Due time, missed"), Entry(Look("", 0.25, LATE), "Late job")]
    if gantt.now is not None and gantt.now <= gantt.makespan:
        marks.append(Entry("now", "Replanned from here"))
    return marks


def colours_of(gantt: Gantt) -> Section:
    """What the bars' colours stand for. It is empty if each job has its own."""
    title, colours = gantt.colour_key()
    return Section(title, [_swatch(gantt, *colour) for colour in colours], 6)


def line_style(sign: Mark) -> dict[str, Any]:
    """The arguments that make a line of one point this mark."""
    if sign == "now":
        return {"marker": "|", "ms": 9, "mec": NOW_STYLE["color"], "mew": 1.5, "ls": "none"}
    return due_style(late=sign == "missed")


def _swatch(gantt: Gantt, colour: int, label: str) -> Entry:
    return Entry(Look(label, 1, gantt.palette[colour].fill), label)


def key_of(gantt: Gantt, clock: Clock) -> list[Section]:
    """The sections that this chart needs, from the top."""

    def job(place: int, note: str = "") -> Entry:
        label = f"{place + 1}. " * gantt.numbered + gantt.names[place]
        return _swatch(gantt, gantt.colour(place), label)._replace(note=note)

    listed = len(gantt.names) if gantt.numbered and gantt.batch == 1 else 0
    late = [
        job(place, f", by {spoken(gantt.dates[place].late_by, clock)}")
        for place in gantt.late[:_MOST_LATE]
    ]
    late_title = f"Late: {len(gantt.late):,} of {len(gantt.names):,}"
    if len(gantt.late) > len(late):
        late_title += f"; the {len(late)} latest"
    sections = [
        Section("Marks", marks_of(gantt), 4),
        colours_of(gantt),
        Section(late_title, late, 4),
        Section("Job order", [job(place) for place in range(listed)], 4),
    ]
    return [section for section in sections if section.entries]


def key_height(key: list[Section]) -> float:
    """The room that `draw_key` needs, with half a row between sections."""
    return sum(section.height for section in key) + max(len(key) - 1, 0) * _ROW / 2


def draw_key(figure: Figure, text: Lettering, key: list[Section], left: float, top: float) -> None:
    """Draw the sections across the figure, with a margin of `left` on each side."""
    across, down = figure.get_size_inches()
    for section in key:
        text.write(left, top - 0.1, section.title, 9, bold=True)
        step = (across - 2 * left) / section.columns
        for index, (sign, label, note) in enumerate(section.entries):
            column, row = divmod(index, section.rows)
            x, y = left + column * step, top + (row + 0.7) * _ROW
            if isinstance(sign, Look):
                height = _SWATCH * max(sign.height, 0.25)
                corner = x / across, 1 - (y + height / 2) / down
                style: dict[str, Any] = span_style(sign)
                figure.add_artist(Rectangle(corner, _SWATCH / across, height / down, **style))
            else:
                middle = (x + _SWATCH / 2) / across
                figure.add_artist(Line2D([middle], [1 - y / down], **line_style(sign)))
            room = step - 0.3 - (text.width(note, 8.5) if note else 0)
            text.write(x + 0.19, y, text.shortened(label, 8.5, room) + note, 8.5)
        top += section.height + _ROW / 2
