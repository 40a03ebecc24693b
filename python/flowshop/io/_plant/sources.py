"""Sheets from a folder of CSV files, or from a dict of data frames."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from flowshop._common.checks import shown
from flowshop._common.documents import located
from flowshop.errors import InputError
from flowshop.io import _limits, _sources
from flowshop.io._layouts.titles import is_title
from flowshop.io._plant.columns import SETTINGS
from flowshop.io._plant.titles import sheet_named
from flowshop.io._sources import Sheet
from flowshop.io._values import Cell, is_date

_TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
_MIDNIGHT = " 00:00:00"


def is_folder(source: object) -> bool:
    return isinstance(source, str | os.PathLike) and os.path.isdir(source)


def sheets_in_folder(folder: Path, encoding: str | None) -> list[Sheet]:
    """A sheet for each file. One that is no table of a plant stays unread, and so empty."""
    try:
        paths = sorted(p for p in folder.iterdir() if p.is_file() and p.name[0] not in ".~")
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror}); check the path") from None
    sheets = []
    for path in paths:
        sheet = Sheet(path.name, [])
        if sheet_named(path.stem) and path.suffix.lower() in _TEXT_SUFFIXES:
            with located(f"file {shown(path.name)}"):
                if content := _limits.read_bytes(path):
                    sheet = _sources.load(
                        content, encoding=encoding, is_title=is_title, by_spaces=False
                    )[0]
        sheets.append(replace(sheet, name=path.name))
    return sheets


def holds_frames(tables: object) -> bool:
    """Whether this is a dict of tables, not one of columns."""
    return isinstance(tables, Mapping) and any(
        hasattr(table, "columns") or (isinstance(table, Mapping) and sheet_named(str(name)))
        for name, table in tables.items()
    )


def sheets_of_frames(frames: Mapping[Any, Any]) -> list[Sheet]:
    sheets = []
    for name, frame in frames.items():
        found = sheet_named(str(name))
        with located(f"table {shown(name)}"):
            if found and found[0] is SETTINGS and _is_flat(frame):
                values = [", ".join(v) if isinstance(v, list) else v for v in frame.values()]
                frame = {"setting": list(frame), "value": values}
            sheets.append(Sheet(str(name), _rows(frame) if found else []))
    return sheets


def _is_flat(frame: object) -> bool:
    """Whether settings are given as ``{"unit": "hours"}``."""
    return isinstance(frame, Mapping) and "value" not in (str(key).lower() for key in frame)


def _rows(frame: Any) -> list[list[Cell]]:
    parts = frame.values() if isinstance(frame, Mapping) else [frame]
    if all(hasattr(part, "__len__") and not len(part) for part in parts):
        return []
    loaded = _sources.load_frame(frame)
    columns = [("", loaded.labels)] if loaded.labels else []
    convert = _as_days if hasattr(frame, "iloc") else list
    cells = ([title, *convert(cells)] for title, cells in columns + loaded.columns)
    return list(map(list, zip(*cells, strict=True)))


def _as_days(cells: list[Cell]) -> Iterable[Cell]:
    """pandas has no plain dates, so a column of midnights holds days, as it would in a sheet."""
    if all(str(cell).endswith(_MIDNIGHT) for cell in cells if is_date(cell)):
        return (cell.removesuffix(_MIDNIGHT) if isinstance(cell, str) else cell for cell in cells)
    return cells
