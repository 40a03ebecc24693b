"""``runs.csv`` as a journal: only appended to, by one process, and the sole record of progress."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from io import FileIO
from pathlib import Path
from time import perf_counter

from flowshop.errors import InputError
from flowshop.io._atomic import write_atomically
from flowshop.study._manifest import claim
from flowshop.study._plan import Plan
from flowshop.study._rows import FAILED, HEADER, HEADER_WITH_AIMS, RUNS, blank_row, decode

Entry = tuple[int, bool, bytes]
"""A run's number, whether it failed, and its line."""

_SYNC_SECONDS = 2.0


class Journal:
    """Appends rows to ``runs.csv``. ``number in journal`` says whether a run has its row."""

    def __init__(self, plan: Plan, path: Path, file: FileIO) -> None:
        self._path, self._file = path, file
        # A bit for each run, since a study may have a billion.
        self._bits = bytearray(len(plan) // 8 + 1)
        self._synced = perf_counter()
        self.finished = self.failed = 0
        self._recover(plan)

    def __contains__(self, number: int) -> bool:
        return bool(self._bits[number // 8] >> number % 8 & 1)

    def add(self, entries: list[Entry]) -> None:
        lines = b"".join(line for _, _, line in entries)
        with _explaining_write_errors(self._path):
            while lines:
                lines = lines[self._file.write(lines) :]
            # Syncing is slow, and only guards against a power cut, so it is done now and then.
            if perf_counter() - self._synced > _SYNC_SECONDS:
                os.fsync(self._file.fileno())
                self._synced = perf_counter()
        for number, failed, _ in entries:
            self._mark_finished(number, failed)

    def _mark_finished(self, number: int, failed: bool) -> None:
        self._bits[number // 8] |= 1 << number % 8
        self.finished += 1
        self.failed += failed

    def _recover(self, plan: Plan) -> None:
        """Take in the rows that are there, and drop a last line that a crash cut short."""
        with self._path.open("rb") as lines:
            if lines.readline() != _header(plan):
                raise InputError(
                    f"{self._path}: its first line has changed, as when a spreadsheet saves it; "
                    "restore the file, or delete it to do every run again"
                )
            intact_bytes = lines.tell()
            for place, line in enumerate(lines, 2):
                if not line.endswith(b"\n"):
                    self._file.truncate(intact_bytes)
                    break
                if fault := self._load_row(plan, line):
                    raise InputError(
                        f"{self._path}, line {place}: {fault}; delete that line and run again"
                    )
                intact_bytes += len(line)

    def _load_row(self, plan: Plan, line: bytes) -> str | None:
        """Count a saved row as finished, or return what is wrong with it."""
        try:
            row = decode(line)
            expected = blank_row(plan.run(row.run), row.status)
        except (ValueError, IndexError):
            return "is not a row of this study"
        # The columns up to the objective are known before the run is solved.
        known = row._fields.index("objective") + 1
        if row[:known] != expected[:known]:
            return f"does not describe run {row.run} of this study"
        if row.run in self:
            return f"repeats run {row.run}"
        self._mark_finished(row.run, row.status == FAILED)
        return None


def _header(plan: Plan) -> bytes:
    return HEADER_WITH_AIMS if plan.names_aims else HEADER


@contextmanager
def open_journal(plan: Plan, out: Path) -> Iterator[Journal]:
    """Lock the folder, check that it belongs to this study, and open its journal."""
    path = out / RUNS
    with ExitStack() as stack:
        with _explaining_write_errors(out):
            out.mkdir(parents=True, exist_ok=True)
            stack.enter_context(_locked(out))
            claim(plan, out)
            if not path.exists():
                write_atomically(path, _header(plan))
            journal = Journal(plan, path, stack.enter_context(path.open("ab", buffering=0)))
        yield journal


@contextmanager
def _locked(out: Path) -> Iterator[None]:
    # SQLite's is the standard library's one portable file lock. It ends with its process, holds
    # between threads, and does not pass to forked workers, which may outlive a killed parent.
    with ExitStack() as stack:
        try:
            lock = stack.enter_context(closing(sqlite3.connect(out.absolute() / ".lock", 0.5)))
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            if "locked" not in str(error):
                raise OSError(f".lock: {error}") from None
            raise InputError(
                f"{out}: another study is running in this folder; "
                "wait for it, stop it, or choose another folder"
            ) from None
        yield


@contextmanager
def _explaining_write_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({error.strerror or error}); "
            "mend that and run again, or choose another folder"
        ) from None
