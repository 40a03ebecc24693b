"""Deliver a plan to files and to standard output, so that no failure costs more than itself."""

import os
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Literal, NamedTuple

import flowshop as fs
from flowshop._model.clock import Clock
from flowshop.cli._console import show, tell
from flowshop.cli._input import STANDARD_INPUT, give_account
from flowshop.io._json import to_json
from flowshop.io._notes import Note
from flowshop.report._text import to_text
from flowshop.report._write import check_writable

_STANDARD_OUTPUT = "standard output"


class _File(NamedTuple):
    path: Path
    chart: Literal["gantt", "convergence"]


class Outputs:
    """Where one run's plan goes.

    Attributes
    ----------
    failures
        For each output that has failed so far, the message that says why.
    """

    def __init__(self, plans: Sequence[Path], convergence: Sequence[Path], as_json: bool) -> None:
        self._files = [_File(path, "gantt") for path in plans]
        self._files += [_File(path, "convergence") for path in convergence]
        self._as_json = as_json
        self.failures: dict[_File | str, str] = {}

    def check_paths(self, inputs: Sequence[str]) -> None:
        """Refuse a file that cannot be written, or that would replace an input or an output."""
        sources = [Path(name) for name in inputs if name != STANDARD_INPUT]
        folders = {os.path.realpath(name) for name in sources if os.path.isdir(name)}
        charts: dict[str, str] = {}
        for path, chart in self._files:
            check_writable(path, chart=chart, inputs=sources)
            if STANDARD_INPUT in inputs and _feeds_standard_input(path):
                raise fs.InputError(f"{path}: is the input file; choose another name")
            target = os.path.realpath(path)
            if target.lower().endswith(".csv") and os.path.dirname(target) in folders:
                raise fs.InputError(
                    f"{path}: would be one of the plant's tables; choose another folder"
                )
            if charts.setdefault(target, chart) != chart:
                raise fs.InputError(f"{path}: is named by both -o and --convergence; rename one")

    def check_fits(self, shop: fs.Instance) -> None:
        """Refuse a shop whose plan one of the files cannot hold."""
        for file in self._files:
            check_writable(file.path, instance=shop)

    def begin(self, account: list[Note]) -> None:
        """Say what was understood. Refuse to go on only if no output is left for the plan."""
        with self._attempt(_STANDARD_OUTPUT):
            give_account(account, self._as_json)
        if self.failures and not self._files:
            raise fs.InputError(self.failures[_STANDARD_OUTPUT])

    def deliver(self, result: fs.Result, clock: Clock) -> None:
        """Write every file that can be written, print the plan, and name each failure."""
        try:
            # Files come first, so that they do not wait for a pager.
            for file in self._files:
                with self._attempt(file):
                    fs.write(
                        result, file.path, start=clock.start, unit=clock.unit, chart=file.chart
                    )
        finally:
            self._print(result, clock)
            for message in self.failures.values():
                tell(f"Error: {message}")
        written = [file.path for file in self._files if file not in self.failures]
        if self.failures and not any(path.suffix.lower() == ".json" for path in written):
            _rescue(result, clock)

    def _print(self, result: fs.Result, clock: Clock) -> None:
        text = ""
        with self._attempt(_STANDARD_OUTPUT):
            as_json = self._as_json
            text = to_json(result, clock, measures=True) if as_json else to_text(result, clock)
            show(text)
        if _STANDARD_OUTPUT in self.failures:
            tell(*text.splitlines())

    @contextmanager
    def _attempt(self, output: _File | str) -> Iterator[None]:
        """Record any failure of this output, and go on. Only Ctrl-C gets through."""
        try:
            yield
        except KeyboardInterrupt:
            raise
        except fs.InputError as error:
            self.failures.setdefault(output, str(error))
        except BaseException as error:  # A panic in a library written in Rust is no Exception.
            name = output if isinstance(output, str) else output.path
            cause = f"{type(error).__name__}: {error}".removesuffix(": ")
            self.failures.setdefault(output, f"{name}: cannot be written ({cause})")


def _feeds_standard_input(path: Path) -> bool:
    with suppress(OSError, AttributeError):
        return os.path.samestat(path.stat(), os.fstat(sys.stdin.fileno()))
    return False


def _rescue(result: fs.Result, clock: Clock) -> None:
    """Keep the result as JSON, from which every other form can be made without a second search."""
    try:
        document = to_json(result, clock)
    except fs.InputError:  # The plan ends beyond the calendar.
        document = to_json(result, Clock())
    # The temporary folder may be on the disk that is full.
    for folder in (None, os.curdir):
        with suppress(OSError):
            path = _new_file(folder, f"{document}\n")
            tell(f"The whole plan is kept in {path}")
            tell("In Python, flowshop.write(flowshop.read_result(that file), name) converts it.")
            return
    tell("No file could keep the whole plan, so here it is as JSON:")
    tell(*document.splitlines())


def _new_file(folder: str | None, text: str) -> str:
    """Write a file under a name that no other has, and return the name."""
    descriptor, path = tempfile.mkstemp(".json", "flowshop-plan-", folder)
    try:
        with open(descriptor, "w", encoding="ascii") as file:
            file.write(text)
    except OSError:
        os.unlink(path)
        raise
    return path
