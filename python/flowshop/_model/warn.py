"""Warnings that point to the line on which a shop is made."""

import sys
import warnings

_MODEL = __name__.rpartition(".")[0] + "."


def warn(message: str) -> None:
    """Give a warning in the name of the first caller outside the model."""
    level, frame = 2, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(_MODEL):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, stacklevel=level)
