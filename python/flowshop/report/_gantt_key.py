"""The key below a Gantt chart in a picture: the rules' marks, the colours and the late jobs."""

import math
from typing import Any, NamedTuple

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from flowshop._model.clock import Clock
from flowshop.report._durations import spoken
from flowshop.report._gantt import Gantt
from flowshop.report._gantt_axes import due_style, span_style
from flowshop.report._lettering import Lettering
from flowshop.report._palette import LATE, Look

# Lengths are in inches.
_ROW = 0.21
_SWATCH = 0.12
_MOST_LATE = 12


class Entry(NamedTuple):
    """A label beside a swatch, or beside a due mark if `sign` says whether its job is late.

    A long label is shortened. The `note` that follows it never is.
    """

    sign: Look | bool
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


def key_of(gantt: Gantt, clock: Clock) -> list[Section]:
    """The sections that this chart needs, from the top."""

    def swatch(colour: int, label: str) -> Entry:
        return Entry(Look(label, 1, gantt.palette[colour].fill), label)

    def job(place: int, note: str = "") -> Entry:
        number = f"{place + 1}. " * gantt.numbered
        return swatch(gantt.colour(place), number + gantt.names[place])._replace(note=note)

    marks = [Entry(look, look.label) for look in gantt.looks.values()]
    marks += [Entry(False, "Due time, met")] * (len(gantt.due) > len(gantt.late))
    if gantt.late:
        marks += [Entry(True, "Due time, missed"), Entry(Look("", 0.25, LATE), "Late job")]
    title, colours = gantt.colour_key()
    listed = len(gantt.names) if gantt.numbered and gantt.batch == 1 else 0
    late = [
        job(place, f", by {spoken(gantt.dates[place].late_by, clock)}")
        for place in gantt.late[:_MOST_LATE]
    ]
    late_title = f"Late: {len(gantt.late):,} of {len(gantt.names):,}"
    if len(gantt.late) > len(late):
        late_title += f"; the {len(late)} latest"
    sections = [
        Section("Marks", marks, 4),
        Section(title, [swatch(*colour) for colour in colours], 6),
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
                figure.add_artist(Line2D([middle], [1 - y / down], **due_style(sign)))
            room = step - 0.3 - (text.width(note, 8.5) if note else 0)
            text.write(x + 0.19, y, text.shortened(label, 8.5, room) + note, 8.5)
        top += section.height + _ROW / 2
