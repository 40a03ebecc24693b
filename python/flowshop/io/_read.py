"""The functions that read a shop, and the choice of one among a file's shops."""

from collections.abc import Iterable, Mapping
from datetime import date
from pathlib import Path
from typing import Any, Literal

from flowshop._common import checks
from flowshop._common.checks import shown
from flowshop._common.documents import located
from flowshop._model.aims import Limits, Objective
from flowshop._model.instance import Instance
from flowshop.errors import InputError
from flowshop.io import _formats, _limits, _tables
from flowshop.io._account import describe, keep_doubts, warn_of_doubts
from flowshop.io._limits import Source
from flowshop.io._notes import Note
from flowshop.io._options import Options
from flowshop.io._plant import sources as plant_sources

_MOST_LISTED = 40


def read(
    source: Source | Mapping[str, Any],
    *,
    sheet: str | int | None = None,
    job_column: str | int | None = None,
    stage_columns: Iterable[str | int] | None = None,
    type_column: str | int | None = None,
    weight_column: str | int | None = None,
    dedicated_stage: str | int | None = None,
    machines: Iterable[int] | Mapping[str, int] | None = None,
    unit: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    zero_skips: bool | None = None,
    rows: Literal["jobs", "machines"] | None = None,
    instance: str | int | None = None,
    objective: Objective | None = None,
    at_most: Limits | None = None,
    start: date | str | None = None,
    overtaking: bool | None = None,
) -> Instance:
    """Read a shop from a table, a plant's tables, flowshop's own JSON or a benchmark file.

    A table (CSV, TSV, XLSX, XLS or ODS) has a row per job and a column per stage, or a row per
    operation. Columns of release and due times, weights, families, setups, quantities and rates
    are used. A plant has several tables, such as Orders and Routings. Most files need no option.

    Parameters
    ----------
    source
        A path, or a file open for reading bytes; either may be gzipped. A plant is a workbook, a
        folder of CSV files, or a dict of data frames by the tables' names.
    sheet
        The sheet that holds the jobs, by name or by number from 1.
    job_column, type_column
        The columns of the jobs' names and of each job's dedicated machine, by title, by letter
        or by number from 1.
    weight_column
        The column of the jobs' weights, where more is more important. One titled `weight` needs
        no option.
    stage_columns
        The columns of times, in line order. No other column is then a stage.
    dedicated_stage
        The stage at which the type picks the machine, by name or by number from 1. The default is
        the last.
    machines
        The number of identical machines: a list with one for each stage, or a dict by stage name.
    unit
        `"seconds"`, `"minutes"`, `"hours"` or `"days"`: the unit of plain numbers, to which
        durations such as 1:30 are converted. The default is the file's, or else minutes.
    decimal
        The decimal mark, `"."` or `","`. Only numbers such as 1,234 need it.
    encoding
        The encoding of a text file, where the guess is wrong.
    zero_skips
        Whether a zero skips the stage. By default it does in a table, and not in a benchmark file.
    rows
        What each row of times stands for, `"jobs"` or `"machines"`, if the file does not show it.
    instance
        In a file of several instances, the name of one, or its number from 1.
    objective
        What to minimise, as for `Instance`, in place of the file's. With neither, the makespan.
    at_most
        Limits on aims, as for `Instance`, in place of all the file's.
    start
        The date and time of time 0, in place of the file's. A table's dates need a start.
    overtaking
        Whether single machines may each have their own order, in place of the file's setting.

    Returns
    -------
    Instance
        The shop. Unless the file names it, it has the file's name.

    Raises
    ------
    InputError
        If the file cannot be read, is damaged, or could be read in more than one way. The message
        names the place and the remedy.

    Warns
    -----
    UserWarning
        If a reading is doubtful, as with a stage whose title is unlike the others'.

    Examples
    --------
    >>> read("examples/detergent.csv").stages
    ('moulding', 'filling', 'labelling')
    """
    options = Options.checked(
        sheet=sheet,
        job_column=job_column,
        stage_columns=stage_columns,
        type_column=type_column,
        weight_column=weight_column,
        dedicated_stage=dedicated_stage,
        machines=machines,
        unit=unit,
        decimal=decimal,
        encoding=encoding,
        zero_skips=zero_skips,
        rows=rows,
        objective=objective,
        at_most=at_most,
        start=start,
        overtaking=overtaking,
    )
    if isinstance(source, Mapping):
        return read_frame(source, None, options)
    shop, notes = _read_one(source, options, instance)
    warn_of_doubts(notes, _limits.place_of(source), stacklevel=2)
    return shop


def read_described(
    source: Source, *, instance: str | int | None = None, **options: object
) -> tuple[Instance, list[Note]]:
    """Like `read`, but also return notes that say what was understood and what was left out."""
    shop, notes = _read_one(source, Options.checked(**options), instance)
    return shop, describe(shop) + notes


def read_all(source: Source, *, rows: Literal["jobs", "machines"] | None = None) -> list[Instance]:
    """Read every shop in a file, such as a set of benchmark instances.

    Parameters
    ----------
    source
        A path, or a file open for reading bytes, as for `read`.
    rows
        What each row of times stands for, `"jobs"` or `"machines"`, if the file does not show it.

    Returns
    -------
    list of Instance
        The shops in the file's order. A table or a plant holds one.

    Raises
    ------
    InputError
        If the file cannot be read, is damaged, or could be read in more than one way.

    Examples
    --------
    >>> [shop.name for shop in read_all("examples/detergent.csv")]
    ['detergent']
    """
    shops, notes = _read_file(source, Options.checked(rows=rows))
    warn_of_doubts(notes, _limits.place_of(source), stacklevel=2)
    return shops


def read_frame(frame: object, name: str | None, options: Options) -> Instance:
    """The work of `Instance.from_table`."""
    shop, notes = _tables.read_frames(frame, name, options)
    keep_doubts(shop, notes)
    warn_of_doubts(notes, "the table", stacklevel=3)
    return shop


def _read_one(source: Source, options: Options, wanted: object) -> tuple[Instance, list[Note]]:
    shops, notes = _read_file(source, options)
    with located(_limits.place_of(source)):
        return _pick(shops, wanted), notes


def _read_file(source: Source, options: Options) -> _formats.Shops:
    place = _limits.place_of(source)
    with located(place):
        if plant_sources.is_folder(source):
            shop, notes = _tables.read_folder(Path(place), options)
            shops = [shop]
        else:
            shops, notes = _formats.shops_in(_limits.read_bytes(source), place, options)
    for shop in shops:
        keep_doubts(shop, notes)
    return shops, notes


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
        return checks.integer("instance", wanted, 1, len(shops))
    except InputError:
        raise InputError(f"has no instance {shown(wanted)}; {_choices(shops)}") from None


def _choices(shops: list[Instance]) -> str:
    names = [f"{number} {shown(shop.name)}" for number, shop in enumerate(shops, 1)]
    if len(names) > _MOST_LISTED:
        names[_MOST_LISTED - 1 : -1] = ["..."]
    return f"choose one by number or name with instance= (--instance): {', '.join(names)}"
