"""Data frames, read through their public methods so that no frame library is imported."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from flowshop._common.checks import listed, shown
from flowshop.errors import InputError
from flowshop.io import _limits
from flowshop.io._values import Cell, plain

# What NumPy, pandas, Polars and Arrow call floats of fewer than 64 bits.
_NARROW = {np.float32: r"\bfloat(32)?\b", np.float16: r"\b(halffloat|float16)\b"}
_ARROW_INDEX = "__index_level_0__"


class Frame(NamedTuple):
    columns: list[tuple[str, list[Cell]]]
    """Each column's title and cells. The levels of a named index come first."""
    labels: list[Cell] | None
    """The rows' labels, if an index without a name holds more than whole numbers."""


def load_frame(frame: object) -> Frame:
    """Return the cells of a pandas, Polars or Arrow table, or of a dict of columns."""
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
            f"the table is {shown(frame)}; give a pandas or Polars DataFrame, an Arrow table, "
            "or a dict of columns"
        )
    _limits.check(frame.shape[0], _limits.MAX_ROWS, "rows")
    _limits.check(frame.shape[0] * frame.shape[1], _limits.MAX_CELLS, "cells")
    if not hasattr(frame, "iloc") and hasattr(frame, "column_names"):
        named = zip(frame.column_names, frame.columns, strict=True)
        columns = [(title, _values(title, values)) for title, values in named]
        if not columns or columns[-1][0] != _ARROW_INDEX:
            return columns, None
        labels = columns.pop()[1]
        return columns, None if all(isinstance(label, int) for label in labels) else labels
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
    kind = values.dtype if hasattr(values, "dtype") else getattr(values, "type", "")
    kind = getattr(getattr(kind, "categories", None), "dtype", kind)
    if hasattr(values, "to_pylist"):
        items = values.to_pylist()
    elif hasattr(values, "to_list"):
        items = values.to_list()
    else:
        items = listed(shown(title), _in_python_units(values))
    for narrow, names in _NARROW.items():
        if re.search(names, str(kind).lower()):
            return [narrow(item) if isinstance(item, float) else item for item in items]
    return list(items)


def _in_python_units(values: Any) -> Any:
    """NumPy hands over a date or duration finer than Python's own as a bare count."""
    kind: Any = values.dtype if isinstance(values, np.ndarray | np.generic) else np.dtype(object)
    if kind.kind in "mM":
        unit, _ = np.datetime_data(kind)
        if unit in ("ns", "ps", "fs", "as"):
            return values.astype(f"{kind.kind}8[us]")
        if kind.kind == "m" and unit in ("Y", "M"):
            return values.astype(str)  # Of no fixed length, so to be refused as text.
    return values


def _cell(value: object) -> Cell:
    if isinstance(value, np.datetime64 | np.timedelta64):
        value = _in_python_units(value).item()
    elif isinstance(value, np.float16 | np.float32):
        value = float(str(value))  # Widened as it is, 0.1 would become 0.10000000149.
    if isinstance(value, str):
        return value.strip()
    if type(value).__name__ in ("NAType", "NaTType") or (
        isinstance(value, float | np.floating) and np.isnan(value)
    ):
        return ""
    return plain(value)
