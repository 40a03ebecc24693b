"""A study's figures, as SVG."""

import io
import warnings
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from flowshop._common.wording import printable
from flowshop.report._palette import COLOURS, INK, MUTED, RULE
from flowshop.report._style import own_style
from flowshop.study._statistics import Floats

DEVIATION = "Mean deviation from the bound (%)"
_LONGEST_LABEL = 36
# The palette's yellow is too faint for a line.
_FILLS = [colour.fill for place, colour in enumerate(COLOURS) if place != 3]
_DASHES = ("-", "--", ":", "-.")
_SETTINGS = {
    "axes.axisbelow": True,
    "axes.edgecolor": MUTED,
    "axes.labelcolor": MUTED,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 11,
    "figure.constrained_layout.use": True,
    "font.size": 9,
    "grid.color": RULE,
    "legend.frameon": False,
    # Text stays text, so the viewer finds a font for any script.
    "svg.fonttype": "none",
    "svg.hashsalt": "flowshop",
    "text.color": INK,
    "text.parse_math": False,
}


@own_style(_SETTINGS)
def grouped_bars(title: str, groups: Sequence[str], series: Mapping[str, Sequence[float]]) -> bytes:
    """A cluster of bars for each group, with a colour for each series."""
    figure, axes = _start(title, 4.4, 3.1)
    width = 0.8 / len(series)
    for place, (label, values) in enumerate(series.items()):
        middles = np.arange(len(groups)) - 0.4 + (place + 0.5) * width
        axes.bar(middles, values, width * 0.92, color=_FILLS[place], label=label)
    axes.set_xticks(range(len(groups)), groups)
    axes.set_ylim(bottom=0)
    axes.set_ylabel(DEVIATION)
    axes.grid(axis="y")
    figure.legend(loc="outside lower center", ncols=len(series))
    return _svg(figure)


@own_style(_SETTINGS)
def ranking(title: str, values: Mapping[str, float], axis: str) -> bytes:
    """A bar for each method, the first at the top."""
    figure, axes = _start(title, 6.4, 1.2 + 0.28 * len(values))
    bars = axes.barh(range(len(values)), list(values.values()), 0.7, color=_FILLS[0])
    axes.bar_label(bars, fmt="%.3f", padding=3)
    axes.set_yticks(range(len(values)), map(_short, values))
    axes.invert_yaxis()
    axes.set_xlim(0, max(values.values()) * 1.15 or 1)
    axes.set_xlabel(axis)
    axes.grid(axis="x")
    return _svg(figure)


@own_style(_SETTINGS)
def convergence(
    title: str,
    curves: Mapping[str, tuple[Floats, Floats]],
    axis: str,
    floor: tuple[str, float],
    aim: str,
) -> bytes:
    """The best value along `axis`, above a named level that none can pass."""
    figure, axes = _start(title, 6.9, 3.6)
    lines = []
    for place, (steps, values) in enumerate(curves.values()):
        lines += axes.step(
            steps,
            values,
            where="post",
            color=_FILLS[place % len(_FILLS)],
            # Curves often coincide, and a dashed one lets the other show.
            linestyle=_DASHES[place % len(_DASHES)],
            marker="o",
            markersize=4,
            markevery=[len(steps) - 1],
        )
    lines.append(axes.axhline(floor[1], color=MUTED, linewidth=0.8, zorder=1))
    axes.set_xlabel(axis)
    axes.set_ylabel(f"Best {aim}")
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.ticklabel_format(axis="y", useOffset=False)
    axes.grid(axis="y")
    figure.legend(lines, [*map(_short, curves), floor[0]], loc="outside right upper")
    return _svg(figure)


def _start(title: str, width: float, height: float) -> tuple[Figure, Axes]:
    figure = Figure((width, height))
    axes = figure.subplots()
    axes.set_title(_short(title))
    return figure, axes


def _short(text: str) -> str:
    """Cut out the middle of a long name, since names often differ at their ends."""
    text, half = printable(text), _LONGEST_LABEL // 2
    if len(text) <= _LONGEST_LABEL:
        return text
    return f"{text[:half]}\N{HORIZONTAL ELLIPSIS}{text[-half:]}"


def _svg(figure: Figure) -> bytes:
    data = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        figure.savefig(data, format="svg", metadata={"Date": None})
    return data.getvalue()
