"""The colours of every chart."""

from typing import NamedTuple

INK = "#1b2430"
MUTED = "#566170"
RULE = "#dde2e8"
LANE = "#f1f3f6"
LATE = "#d00020"


class Colour(NamedTuple):
    """A bar's fill, the text on it, and a second fill that parts two bars of one colour."""

    fill: str
    ink: str
    twin: str


# Okabe and Ito's colours for colour-blind readers, in an order that keeps neighbours far apart.
COLOURS = (
    Colour("#0072b2", "#ffffff", "#005c91"),
    Colour("#e69f00", "#000000", "#eeb844"),
    Colour("#009e73", "#000000", "#38b592"),
    Colour("#f0e442", "#000000", "#dbce2e"),
    Colour("#56b4e9", "#000000", "#82c8ef"),
    Colour("#d55e00", "#000000", "#e07f33"),
)

# A family has one fill, since a second would pass for another family. Grey and red are for rules.
FAMILY_COLOURS = tuple(
    Colour(fill, ink, twin=fill)
    for fill, ink in [
        *(colour[:2] for colour in COLOURS),
        ("#cc79a7", "#000000"),
        ("#5b3fa8", "#ffffff"),
        ("#a6dba0", "#000000"),
        ("#8c510a", "#ffffff"),
        ("#c9b8f0", "#000000"),
        ("#8f9a27", "#000000"),
    ]
)


class Look(NamedTuple):
    """How a kind of span is drawn. ``height`` is a share of the row's; ``hatch`` is a colour."""

    label: str
    height: float
    fill: str
    hatch: str | None = None


# In the order of painting: a stop covers the changeover or the blocking that it interrupts.
# A pause takes its job's colour, and has this fill in the key only.
LOOKS = {
    "changeover": Look("Changeover or setup", 0.44, "#39424e"),
    "blocked": Look("Blocked by a finished job", 0.44, "#fde9c8", "#92400e"),
    "off_shift": Look("Outside shifts", 1, "#d3d9e0"),
    "downtime": Look("Downtime", 1, "#b4bcc7", "#566170"),
    "pause": Look("Operation pauses", 0.09, COLOURS[0].fill),
}
