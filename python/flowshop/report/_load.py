"""Load a result that was written as JSON."""

import os

from flowshop._common.documents import located
from flowshop._solver.result import Result, faults_of
from flowshop.errors import InputError, NoPlan
from flowshop.io._json import result_from_document
from flowshop.io._limits import parse_json, read_bytes
from flowshop.report._write import as_path


def read_result(path: str | os.PathLike[str]) -> Result:
    """Load a result, with its shop, method and history, from a ``.json`` file.

    The schedule is checked against the shop. The proof of the lower bound is not repeated, but
    a bound that this plan or a quickly built one beats is refused.

    Parameters
    ----------
    path
        A file from `write`, or the output of ``flowshop solve --json``.

    Raises
    ------
    InputError
        If the file cannot be read, comes from a newer format, or makes a false claim.
    NoPlan
        If the file holds the least bad plan of a `NoPlan`. That plan is then its ``result``.

    Examples
    --------
    >>> import flowshop as fs, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "plan.json")
    ...     fs.write(fs.solve(fs.Instance([[3, 2], [1, 4]])), path)
    ...     read_result(path)
    Result(makespan=7, lower_bound=7, optimal=True, stop_reason='optimal')
    """
    source = as_path(path)
    if source.suffix.lower() in (".csv", ".xlsx", ".html"):
        raise InputError(f"{source}: only JSON holds a whole result; write the plan as .json")
    with located(str(source)):
        data = read_bytes(source)
    result = result_from_document(parse_json(data, str(source)), str(source))
    if faults := faults_of(result):
        raise NoPlan(f"{source}: the plan breaks a rule: {faults[0]}; solve the shop again", result)
    return result
