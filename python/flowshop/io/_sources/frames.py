"""Data frames, read through their public methods so that no frame library is imported."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from flowshop._common.checks import listed, shown
from flowshop.errors import InputError
from flowshop.io import _limits
from flowshop.io._values import Cell, plain


class Frame(NamedTuple):
    columns: list[tuple[str, list[Cell]]]
    """Each column's title and cells. The levels of a named index come first."""
    labels: list[Cell] | None
    """The rows' labels, if an index without a name holds more than whole numbers."""


def load_frame(frame: object) -> Frame:
    """Return the cells of a pandas or Polars frame, or of a dict of columns."""
    found, labels = _columns(frame)
    if not found or not found[0][1]:
        raise InputError("the table is empty; give a column per stage and a row per job")
    height = len(found[0][1])
    columns = [
        (title.strip(), list(map(_cell, listed(shown(title), values, height, "row"))))
        for title, values in found
    ]
    return Frame(columns, labels and list(map(_cell, labels)))


def _columns(frame: Any) -> tuple[list[tuple[str, list[Any]]], list[Any] | None]:
    if isinstance(frame, Mapping):
        return [(str(title), _values(title, values)) for title, values in frame.items()], None
    if not hasattr(frame, "shape") or not hasattr(frame, "columns"):
        raise InputError(
            f"the table is {shown(frame)}; give a pandas or Polars DataFrame, or a dict of columns"
        )
    _limits.check(frame.shape[0], _limits.MAX_ROWS, "rows")
    _limits.check(frame.shape[0] * frame.shape[1], _limits.MAX_CELLS, "cells")
    if not hasattr(frame, "iloc"):
        return [(str(title), _values(title, frame[title])) for title in frame.columns], None
    columns = [(_title(title), _values(title, values)) for title, values in frame.items()]
    index = frame.index
    if any(name is not None for name in index.names):
        levels = [(name, index.get_level_values(k)) for k, name in enumerate(index.names)]
        return [(_title(name), _values(name, values)) for name, values in levels] + columns, None
    # An index of whole numbers with no name is only what sorting and filtering leave behind.
    return columns, None if index.dtype.kind in "iu" else index.tolist()


def _title(title: object) -> str:
    if isinstance(title, tuple):
        return " ".join(map(_title, title))
    return "" if title is None or str(title).startswith("Unnamed: ") else str(title)


def _values(title: object, values: Any) -> list[Any]:
    kind = str(getattr(values, "dtype", "")).lower()
    if kind.startswith("timedelta") and isinstance(values, np.ndarray):
        values = values.astype("timedelta64[us]")
    items = values.to_list() if hasattr(values, "to_list") else listed(shown(title), values)
    if kind == "float32":  # Widened, 0.1 would become 0.10000000149.
        return [float(str(np.float32(v))) if isinstance(v, float) else v for v in items]
    return list(items)


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return value.strip()
    if type(value).__name__ in ("NAType", "NaTType") or (
        isinstance(value, float | np.floating) and np.isnan(value)
    ):
        return ""
    return plain(value)
