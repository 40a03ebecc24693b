"""Set users' text in a matplotlib figure: literally, in a font that has it, and where it fits."""

import warnings
from collections.abc import Iterable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, fontManager
from matplotlib.ft2font import FT2Font
from matplotlib.textpath import TextToPath
from matplotlib.transforms import ScaledTranslation

from flowshop.report._palette import INK

_FAMILY = "DejaVu Sans"  # It ships with matplotlib.
_LONGEST = 300  # No line holds more characters.
_UNASSIGNED = 0xD0000  # Unicode has no character here, so no real font has one.


class Lettering:
    """Writes on `figure`. `texts` are the names that it will be given."""

    def __init__(self, figure: Figure, texts: Iterable[str]) -> None:
        self._figure = figure
        self._families, missing = _fonts_for(set("".join(texts)))
        self._stand_ins = dict.fromkeys(map(ord, missing), "\N{REPLACEMENT CHARACTER}")
        self._ruler = TextToPath()
        if missing:
            warnings.warn(
                f"no installed font has {''.join(sorted(missing)[:10])!r}, so the picture cannot "
                "show every name; install a font for that script, or write an .html page",
                stacklevel=2,
            )

    def width(self, text: str, size: float, *, bold: bool = False) -> float:
        """The width of `text` in inches."""
        text = text[:_LONGEST].translate(self._stand_ins)
        font = self._font(text, size, bold)
        return self._ruler.get_text_width_height_descent(text, font, ismath=False)[0] / 72

    def shortened(self, text: str, size: float, room: float, *, bold: bool = False) -> str:
        """`text`, less its middle if it is wider than `room`. Names often differ at their ends."""
        short, keep = text, min(len(text), _LONGEST)
        while keep > 1 and (width := self.width(short, size, bold=bold)) > room:
            keep = max(1, min(keep - 1, int(keep * room / width)))
            short = (
                f"{text[: keep - keep // 2]}\N{HORIZONTAL ELLIPSIS}{text[len(text) - keep // 2 :]}"
            )
        return short

    def write(
        self,
        x: float,
        y: float,
        text: str,
        size: float,
        *,
        colour: str = INK,
        bold: bool = False,
        align: str = "left",
        room: float | None = None,
        on: Axes | None = None,
        shift: float = 0,
    ) -> None:
        """Write one line, centred on the height `y` and shortened to `room`.

        `x` and `y` are inches from the figure's top left, or shares of the axes `on` from theirs.
        There, `shift` moves the line to the right by so many inches.
        """
        if room is not None:
            text = self.shortened(text, size, room, bold=bold)
        width, height = (1, 1) if on else self._figure.get_size_inches()
        # Without these, "$a_b$" would be set as a formula.
        literal: dict[str, Any] = {"parse_math": False, "usetex": False}
        if on:
            moved = ScaledTranslation(shift, 0, self._figure.dpi_scale_trans)
            literal["transform"] = on.transAxes + moved
        (on or self._figure).text(
            x / width,
            1 - y / height,
            text.translate(self._stand_ins),
            fontproperties=self._font(text, size, bold),
            color=colour,
            ha=align,
            va="center_baseline",
            **literal,
        )

    def _font(self, text: str, size: float, bold: bool) -> FontProperties:
        families = [_FAMILY] if text.isascii() else self._families
        # Fonts for other scripts seldom come in bold.
        weight = "bold" if bold and len(families) == 1 else "normal"
        return FontProperties(family=families, size=size, weight=weight)


def _fonts_for(characters: set[str]) -> tuple[list[str], set[str]]:
    """Installed font families that between them have `characters`, and those that none has."""
    upright = {f.name for f in fontManager.ttflist if f.style == "normal" and f.weight == 400}
    families, missing = [_FAMILY], characters
    for family in (_FAMILY, *sorted(upright)):
        if not missing:
            break
        try:
            font = FT2Font(findfont(FontProperties(family=[family], weight="normal")))
        except (OSError, RuntimeError):
            continue
        # A last-resort font, as macOS and matplotlib have, claims every character and draws boxes.
        if font.get_char_index(_UNASSIGNED):
            continue
        found = {char for char in missing if font.get_char_index(ord(char))}
        missing = missing - found
        if found and family not in families:
            families.append(family)
    return families, missing
