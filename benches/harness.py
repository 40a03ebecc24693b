"""What every suite shares: its options, timing, and tables of targets."""

import math
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

_SAMPLE_SECONDS = 0.05


class NoData(Exception):
    """A measure needs the public instances, and no folder was given."""


@dataclass(frozen=True)
class Options:
    """The command line's choices. A quick run shrinks the work and measures nothing of worth."""

    data: Path | None
    quick: bool
    seed: int = 1
    """Picks the instances of the rows that draw fresh ones."""
    processes: int = 1
    """How many instances the suites that solve many of them take side by side."""
    sample: int | None = None
    """The most instances of each size that `aims`, `plants` and `engine` take from a set."""
    peer_sample: int | None = None
    """The same for their rows on PyJobShop, where that differs. In `plants`, the runs in a row."""
    largest: int | None = None
    """The most operations, jobs x stages, of an instance that they take."""
    tuning: bool = False
    """Whether they take the third of each set that is kept for tuning, in place of the rest."""
    baseline: Path | None = None
    """A Python that has an earlier release, with which `engine` compares this one."""

    def data_file(self, name: str) -> Path:
        """Return a file of the data folder, or end the run saying what is missing."""
        if self.data is None:
            raise NoData(name)
        if not (self.data / name).exists():
            raise SystemExit(f"This suite reads DIR/{name}; give that folder as --data DIR.")
        return self.data / name


@dataclass(frozen=True)
class Row:
    """One target and how it fared. ``met`` is ``None`` for a figure with no target."""

    work: str
    target: str
    measured: str
    met: bool | None


@dataclass(frozen=True)
class Table:
    """Figures with no target, in columns of their own."""

    caption: str
    header: list[str]
    lines: list[list[str]]


Measure = Callable[[Options], list[Row] | Table]
"""A suite is a module whose ``ROWS`` maps names to such functions."""


def seconds(work: Callable[[], object], calls: int = 1) -> float:
    """Return the mean wall time of a call."""
    start = time.perf_counter()
    for _ in range(calls):
        work()
    return (time.perf_counter() - start) / calls


def best_seconds(options: Options, *works: Callable[[], object], rounds: int = 9) -> list[float]:
    """Return each work's best time a call.

    The works take turns, so a slow spell of the machine falls on all of them. A first call warms
    each up and sets how many calls make a sample long enough for the clock.
    """
    calls = [math.ceil(_SAMPLE_SECONDS / max(seconds(work), 1e-6)) for work in works]
    samples = [
        [seconds(work, count) for work, count in zip(works, calls, strict=True)]
        for _ in range(1 if options.quick else rounds)
    ]
    return [min(times) for times in zip(*samples, strict=True)]


def peak_bytes() -> int:
    """Return the most memory that this process has held."""
    # On Linux, getrusage would count the peak of the parent process too.
    if sys.platform == "linux":
        return 1024 * int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else 1024 * peak


def agree(ours: object, theirs: object, work: str) -> None:
    """Refuse to compare the speed of two things that give different answers."""
    if ours != theirs:
        raise SystemExit(f"{work}: the two sides give different results.")


def duration(value: float) -> str:
    """Write seconds in the unit that suits them."""
    for unit, size in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)):
        if value >= size:
            return f"{value / size:.1f} {unit}"
    return f"{value * 1e9:.0f} ns"


def speedup(work: str, target: float, ours: float, theirs: float, note: str = "") -> Row:
    """Compare two times with the least ratio wanted."""
    ratio = theirs / ours
    detail = f"{duration(ours)} against {duration(theirs)}" + (f"; {note}" if note else "")
    return Row(
        work, f"{target:,g}x", f"{ratio:,.{2 if ratio < 10 else 0}f}x ({detail})", ratio >= target
    )


def table_line(cells: Iterable[str]) -> str:
    """Write one line of a Markdown table."""
    return "| " + " | ".join(cells) + " |"


def _print_header(titles: Sequence[str]) -> None:
    print(table_line(titles))
    print(table_line(["---"] * len(titles)))


def print_table(measures: Sequence[Measure], options: Options) -> None:
    """Print each measure's rows as soon as they are known."""
    under_header = False
    for measure in measures:
        try:
            found = measure(options)
        except NoData as needed:
            found = [Row(f"Reads DIR/{needed}", "", "skipped: give --data DIR, or DATA=DIR", None)]
        if isinstance(found, Table):
            print("\n" * under_header + found.caption, end="\n\n")
            _print_header(found.header)
            print(*map(table_line, found.lines), sep="\n", end="\n\n", flush=True)
            under_header = False
            continue
        if not under_header:
            _print_header(["Work", "Target", "Measured", "Result"])
            under_header = True
        for row in found:
            result = "" if row.met is None or options.quick else "met" if row.met else "missed"
            print(table_line([row.work, row.target, row.measured, result]), flush=True)
