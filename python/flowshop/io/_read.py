"""Pick a file's reader, and one of its instances."""

import os
from pathlib import Path
from typing import Literal

from flowshop import _checks
from flowshop._checks import shown
from flowshop._instance import Instance
from flowshop.errors import InputError
from flowshop.io import _benchmarks, _csv

_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
_MOST_LISTED = 40


def read(
    path: str | os.PathLike[str],
    *,
    instance: str | int | None = None,
    rows: Literal["jobs", "machines"] | None = None,
) -> Instance:
    """Read a shop from a CSV table or a benchmark file.

    A table has a header and a row per job. Its first column, ``job``, names the jobs, and an
    optional column ``type`` picks each job's machine at the last stage. A blank or a zero means
    that the job does not visit. A benchmark file is recognised by its shape, and a zero in it is
    a visit of no length.

    Parameters
    ----------
    path
        The file.
    instance
        In a file of several instances, the name of one, or its number from 1.
    rows
        What each row of times stands for. Only a square benchmark table needs it.

    Raises
    ------
    InputError
        If the file cannot be read, is damaged, or could be read in more than one way.

    Examples
    --------
    >>> read("examples/detergent.csv").stages
    ('moulding', 'filling', 'labelling')
    """
    shops = read_all(path, rows=rows)
    try:
        return _pick(shops, instance)
    except InputError as error:
        raise InputError(f"{Path(path)}: {error}") from None


def read_all(
    path: str | os.PathLike[str], *, rows: Literal["jobs", "machines"] | None = None
) -> list[Instance]:
    """Read every shop in a file, in order. The arguments are those of `read`.

    Examples
    --------
    >>> [shop.name for shop in read_all("examples/detergent.csv")]
    ['detergent']
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path is {shown(path)}; give a file's name")
    meaning = None if rows is None else _checks.choice("rows", rows, ("jobs", "machines"))
    file = Path(path)
    try:
        return _dispatch(file, meaning)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None


def _dispatch(file: Path, rows: str | None) -> list[Instance]:
    """Whatever is not a benchmark layout is a table."""
    try:
        content = file.read_bytes()
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise InputError(f"cannot be read ({cause}); check the path") from None
    if file.suffix.lower() not in _TABLE_SUFFIXES:
        shops = _benchmarks.parse(content, file.stem, rows)
        if shops is not None:
            return shops
    return [_csv.parse(content, file.stem, rows)]


def _pick(shops: list[Instance], wanted: object) -> Instance:
    if wanted is None:
        if len(shops) == 1:
            return shops[0]
        raise InputError(f"holds {len(shops)} instances; {_choices(shops)}")
    if not isinstance(wanted, str):
        return shops[_number(wanted, shops) - 1]
    named = [shop for shop in shops if shop.name == wanted] or [
        shop for shop in shops if str(shop.name).casefold() == wanted.casefold()
    ]
    if len(named) > 1:
        raise InputError(f"has {len(named)} instances named {shown(wanted)}; give a number")
    if named:
        return named[0]
    is_number = wanted.isdecimal() and len(wanted) < 19
    return shops[_number(int(wanted) if is_number else wanted, shops) - 1]


def _number(wanted: object, shops: list[Instance]) -> int:
    try:
        return _checks.integer("instance", wanted, 1, len(shops))
    except InputError:
        raise InputError(f"has no instance {shown(wanted)}; {_choices(shops)}") from None


def _choices(shops: list[Instance]) -> str:
    names = [f"{number} {shown(shop.name)}" for number, shop in enumerate(shops, 1)]
    if len(names) > _MOST_LISTED:
        names[_MOST_LISTED - 1 : -1] = ["..."]
    return f"choose one by number or name with instance= (--instance): {', '.join(names)}"
