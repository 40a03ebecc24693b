"""Write a result or an instance in the form that a file's extension asks for."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path

from flowshop._common.checks import choice, shown
from flowshop._common.documents import located
from flowshop._common.extras import require
from flowshop._model.clock import Clock
from flowshop._model.instance import Instance
from flowshop._model.shop_clock import clock_of
from flowshop._solver.result import Result
from flowshop.errors import InputError
from flowshop.io import _atomic
from flowshop.io._json import to_json

_DATA = (".csv", ".xlsx", ".json")
_PICTURES = (".png", ".svg", ".pdf")
_ALL = (*_DATA, ".html", *_PICTURES)


def write(
    subject: Result | Instance,
    path: str | os.PathLike[str],
    *,
    start: date | str | None = None,
    unit: str | None = None,
    chart: str = "gantt",
) -> None:
    """Write a plan or a shop to a file. If that fails, an older file of the name stays whole.

    Parameters
    ----------
    subject
        A `Result`, or a shop: an `Instance`.
    path
        Its extension picks the form: ``.csv``, ``.xlsx`` or ``.json``, and for a result also
        ``.html``, or with the extra ``plot`` ``.png``, ``.svg`` or ``.pdf``. A file of this name
        is replaced. Only JSON holds a whole result, for `read_result`, and later releases read
        it. A workbook holds any shop, as a plant's tables; CSV holds only a plain one.
    start
        When the plan begins: a ``datetime``, or text such as "2027-03-01 06:00". Times then
        appear as clock times too. The default is the shop's start, which it must not contradict.
    unit
        What the times count: "seconds", "minutes", "hours" or "days". The default is the shop's
        unit or, if it has none and there is a ``start``, minutes.
    chart
        What a picture shows: "gantt" for the plan, or "convergence" for the best value and the
        bound during the search. Pictures ignore matplotlib's settings and back end, and leave
        them as they were.

    Raises
    ------
    InputError
        If the path cannot be written, or the form cannot hold the subject.

    Examples
    --------
    >>> import flowshop as fs, pathlib, tempfile
    >>> result = fs.solve(fs.Instance([[30], [45]]), "johnson")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "plan.csv")
    ...     write(result, path, start="2027-03-01 06:00")
    ...     path.read_text().splitlines()[0]
    'job,stage,machine,start,end,start_clock,end_clock'
    """
    if not isinstance(subject, Result | Instance):
        raise InputError(
            f"cannot write {shown(subject)}; give a result or an instance, then a path"
        )
    target = as_path(path)
    clock = clock_of(subject if isinstance(subject, Instance) else subject.instance, start, unit)
    chart = choice("chart", chart, ("gantt", "convergence"))
    suffix = target.suffix.lower()
    if isinstance(subject, Instance) and suffix not in _DATA:
        raise InputError(
            f"{target}: a shop cannot be written as this kind of file; "
            f"end it in {_either(_DATA)}, or solve it and write the result"
        )
    check_writable(target, chart=chart)
    with _errors_about(target):
        content = _content(subject, target, clock, chart)
    _atomic.write_atomically(target, content)


def check_writable(
    path: str | os.PathLike[str],
    *,
    chart: str = "gantt",
    inputs: Iterable[str | os.PathLike[str]] = (),
    instance: Instance | None = None,
) -> None:
    """Refuse, before solving, a path to which the plan for `instance` could not be written."""
    target = as_path(path)
    suffix = target.suffix.lower()
    if any(_same_file(target, source) for source in inputs):
        raise InputError(f"{target}: is the input, which is never overwritten; choose another name")
    if chart != "gantt" and suffix not in _PICTURES:
        raise InputError(f"{target}: a {chart} chart is a picture; end it in {_either(_PICTURES)}")
    if suffix not in _ALL:
        raise InputError(
            f"{target}: this kind of file cannot be written; end it in {_either(_ALL)}"
        )
    if suffix in _PICTURES:
        require("plot", f"{target}: a picture, unlike an .html page,")
    _atomic.check_writable(target)
    if suffix == ".xlsx" and instance is not None:
        from flowshop.report._plan_files import check_fits_excel

        with _errors_about(target):
            check_fits_excel(instance)


def as_path(path: object) -> Path:
    """Check an argument that names a file."""
    name = os.fspath(path) if isinstance(path, os.PathLike) else path
    if not isinstance(name, str):
        raise InputError(f"path is {shown(path)}; give a file's name")
    if "\0" in name:
        raise InputError(f"{shown(name)}: a file's name cannot hold a null character; rename it")
    return Path(name)


@contextmanager
def _errors_about(target: Path) -> Iterator[None]:
    """Name the file in any error about its content."""
    with located(str(target)):
        try:
            yield
        except UnicodeEncodeError:
            raise InputError("a name is not valid Unicode; rename it, or write .json") from None


def _same_file(path: Path, other: str | os.PathLike[str]) -> bool:
    # Comparing files, not names, sees through links and a disk that ignores letter case.
    try:
        return path.samefile(other)
    except (OSError, ValueError):
        return False


def _content(subject: Result | Instance, target: Path, clock: Clock, chart: str) -> bytes:
    suffix = target.suffix.lower()
    # Each form's library is imported only when it is wanted.
    if suffix == ".json":
        return f"{to_json(subject, clock)}\n".encode()
    if isinstance(subject, Instance):
        from flowshop.report._shop_files import instance_csv, instance_xlsx

        return instance_csv(subject) if suffix == ".csv" else instance_xlsx(subject, target.stem)
    if suffix in _DATA:
        from flowshop.report._plan_files import plan_csv, plan_xlsx

        return plan_csv(subject, clock) if suffix == ".csv" else plan_xlsx(subject, clock)
    if suffix == ".html":
        from flowshop.report._page import page

        return page(subject, clock=clock).encode()
    from flowshop.report._figures import picture

    return picture(subject, suffix[1:], clock=clock, chart=chart)


def _either(suffixes: tuple[str, ...]) -> str:
    return f"{', '.join(suffixes[:-1])} or {suffixes[-1]}"
