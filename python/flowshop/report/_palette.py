"""The colours of every chart."""

from typing import NamedTuple

INK = "#1b2430"
MUTED = "#566170"
RULE = "#dde2e8"
LANE = "#f1f3f6"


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
