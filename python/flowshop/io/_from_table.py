"""``Instance.from_table``. The package's front attaches it, as the model cannot import io."""

from collections.abc import Iterable, Mapping
from datetime import date

from flowshop._model.instance import Instance
from flowshop.io import _options
from flowshop.io._read import read_frame


def from_table(
    table: object,
    *,
    job_column: str | int | None = None,
    stage_columns: Iterable[str | int] | None = None,
    type_column: str | int | None = None,
    weight_column: str | int | None = None,
    dedicated_stage: str | int | None = None,
    machines: Iterable[int] | Mapping[str, int] | None = None,
    unit: str | None = None,
    decimal: str | None = None,
    zero_skips: bool | None = None,
    rows: str | None = None,
    name: str | None = None,
    objective: str | Iterable[str] | None = None,
    start: date | str | None = None,
    overtaking: bool | None = None,
) -> Instance:
    """Make a shop of a pandas or Polars DataFrame, an Arrow table, or a dict of columns.

    The table is read as `flowshop.read` reads a sheet, and the options that are not listed here
    mean what they do there.

    Parameters
    ----------
    table
        A row per job or per operation. A missing value skips the stage. A pandas index counts as
        a column if it has a name or holds text. A dict of tables, with keys such as `"Orders"`
        and `"Routings"`, is read as a plant.
    name
        The shop's name.

    Returns
    -------
    Instance
        The shop.

    Raises
    ------
    InputError
        If the table has a mistake, or could be read in more than one way. Messages count rows
        from 1.

    Warns
    -----
    UserWarning
        If a reading is doubtful.

    Examples
    --------
    >>> columns = {"job": ["A", "B"], "cut": [3, 1], "sew": [2, 4], "quantity": [50, 20]}
    >>> Instance.from_table(columns).stages
    ('cut', 'sew')
    """
    options = _options.Options.checked(
        job_column=job_column,
        stage_columns=stage_columns,
        type_column=type_column,
        weight_column=weight_column,
        dedicated_stage=dedicated_stage,
        machines=machines,
        unit=unit,
        decimal=decimal,
        zero_skips=zero_skips,
        rows=rows,
        objective=objective,
        start=start,
        overtaking=overtaking,
    )
    return read_frame(table, name, options)
