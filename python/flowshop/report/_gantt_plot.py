"""A Gantt chart in a user's own matplotlib axes. Only those axes are changed."""

from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from flowshop._common.checks import shown
from flowshop._model.shop_clock import clock_of
from flowshop._solver.result import Result
from flowshop.errors import InputError
from flowshop.report._gantt import Gantt
from flowshop.report._gantt_axes import DUE_ROW, draw_names, draw_rows, row_count, span_style
from flowshop.report._gantt_key import Entry, Mark, colours_of, line_style, marks_of
from flowshop.report._lettering import Lettering
from flowshop.report._palette import Look

# Lengths are in inches, type sizes in points.
_NAME_ROOM = 1.6
_LEGEND_TEXT = 8
_LEGEND_ROW = 0.17


def plot(result: Result, axes: Axes | None) -> Axes:
    """The work of `Result.plot`."""
    if not isinstance(axes, Axes | None):
        raise InputError(f"ax is {shown(axes)}; give one matplotlib Axes, such as axes[0]")
    # The user may zoom in, so no bar is left out.
    gantt = Gantt(result, every_bar=True)
    entries = marks_of(gantt)
    colours = colours_of(gantt).entries
    # Where colours repeat, a legend would name several families for each.
    entries += colours if len(colours) <= len(gantt.palette) else []
    if axes is None:
        axes = _new_axes(max(0.4 * row_count(gantt), _LEGEND_ROW * len(entries)))
    names = [lane.name for lane in gantt.lanes] + [DUE_ROW] + [entry.label for entry in entries]
    on_bars = gantt.names if gantt.batch == 1 or not gantt.numbered else []
    text = Lettering(axes.figure, names + on_bars)  # type: ignore[arg-type]
    # The marks' colours are chosen for white. Around the axes, the user's style holds.
    axes.set(facecolor="white", axisbelow=True)
    draw_rows(axes, gantt, clock_of(result.instance), text)
    draw_names(axes, gantt, text, _NAME_ROOM, rcParams["text.color"])
    if entries:
        _legend(axes, text, entries)
    return axes


def _new_axes(height: float) -> Axes:
    # Only a figure of pyplot's is shown by a notebook or by `plt.show()`.
    from matplotlib import pyplot

    figure = pyplot.figure(figsize=(11, min(height + 1.2, 20)), layout="constrained")
    return figure.add_subplot()


def _handle(sign: Look | Mark) -> Artist:
    if not isinstance(sign, Look):
        return Line2D([], [], **line_style(sign))
    # As a full swatch, a thin mark would pass for the family of its colour.
    return Line2D([], [], color=sign.fill, lw=2) if sign.height < 0.3 else Patch(**span_style(sign))


def _legend(axes: Axes, text: Lettering, entries: list[Entry]) -> None:
    handles = [_handle(entry.sign) for entry in entries]
    rows = max(1, int(axes.bbox.height / axes.figure.dpi / _LEGEND_ROW))
    legend = axes.legend(
        handles,
        # The labels follow below. Here one that starts with "_" could be dropped.
        ["label"] * len(handles),
        loc="upper left",
        bbox_to_anchor=(1, 1),
        ncols=min(-(-len(handles) // rows), 2),
        fontsize=_LEGEND_TEXT,
        labelspacing=0.4,
        facecolor="white",
        framealpha=1,
        edgecolor="none",
        borderaxespad=0.2,
    )
    for label, entry in zip(legend.get_texts(), entries, strict=True):
        # A line of the chart's own lends its font, and its way of keeping text literal.
        text.write(0, 0, entry.label, _LEGEND_TEXT, room=_NAME_ROOM + 0.2, on=axes)
        model = axes.texts[-1]
        label.set(text=model.get_text(), font=model.get_fontproperties(), color=model.get_color())
        label.set(parse_math=False, usetex=False)
        model.remove()
