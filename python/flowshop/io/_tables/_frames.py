"""Data frames, read through their public methods so that no frame library is imported."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from flowshop._common.checks import listed, shown
from flowshop._model.instance import Instance
from flowshop.errors import InputError
from flowshop.io import _limits
from flowshop.io._tables import _choose, _header, _words
from flowshop.io._tables._describe import warn_of_doubts
from flowshop.io._tables._options import Options
from flowshop.io._tables._sheet import Cell, plain
from flowshop.io._tables._table import Column, Table


def shop(frame: object, name: str | None, options: Options) -> Instance:
    found = _columns(frame)
    if not found or not found[0][1]:
        raise InputError("the table is empty; give a column per stage and a row per job")
    height = len(found[0][1])
    columns = [
        Column(k, title.strip(), [_cell(v) for v in listed(shown(title), values, height, "row")])
        for k, (title, values) in enumerate(found)
    ]
    table = Table(columns, range(1, height + 1))
    empty = np.flatnonzero(~np.any([list(map(bool, c.cells)) for c in columns], axis=0))
    table.leave_out(dict.fromkeys(empty.tolist(), "which is empty"))
    made, notes = _choose.interpret(_header.oriented(table, options, 1), name, options)
    warn_of_doubts(notes, "the table", stacklevel=3)
    return made


def _columns(frame: Any) -> list[tuple[str, list[Any]]]:
    if isinstance(frame, Mapping):
        return [(str(title), _values(title, values)) for title, values in frame.items()]
    if not hasattr(frame, "shape") or not hasattr(frame, "columns"):
        raise InputError(
            f"the table is {shown(frame)}; give a pandas or Polars DataFrame, or a dict of columns"
        )
    _limits.check(frame.shape[0], _limits.MAX_ROWS, "rows")
    _limits.check(frame.shape[0] * frame.shape[1], _limits.MAX_CELLS, "cells")
    if not hasattr(frame, "iloc"):
        return [(str(title), _values(title, frame[title])) for title in frame.columns]
    columns = [(_title(title), _values(title, values)) for title, values in frame.items()]
    index = frame.index
    if any(name is not None for name in index.names):
        levels = [(name, index.get_level_values(k)) for k, name in enumerate(index.names)]
        return [(_title(name), _values(name, values)) for name, values in levels] + columns
    # An index of whole numbers with no name is only what sorting and filtering leave behind.
    named = any(_words.role(title) in _words.NAMING for title, _ in columns)
    return columns if named or index.dtype.kind in "iu" else [("", index.tolist()), *columns]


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
