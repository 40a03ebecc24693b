"""What every suite shares: its options, timing, and tables of targets."""

import math
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

_SAMPLE_SECONDS = 0.05


@dataclass(frozen=True)
class Options:
    """The command line's choices. A quick run shrinks the work and measures nothing of worth."""

    data: Path | None
    quick: bool
    seed: int = 1
    """Picks the instances of the rows that draw fresh ones."""

    def data_file(self, name: str) -> Path:
        """Return a file of the data folder, or end the run saying what is missing."""
        if self.data is None or not (self.data / name).exists():
            raise SystemExit(f"This suite reads DIR/{name}; give that folder as --data DIR.")
        return self.data / name


@dataclass(frozen=True)
class Row:
    """One target and how it fared. ``met`` is ``None`` for a figure with no target."""

    work: str
    target: str
    measured: str
    met: bool | None


Measure = Callable[[Options], list[Row]]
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


def print_table(measures: Sequence[Measure], options: Options) -> None:
    """Print each row as soon as it is measured."""
    print(table_line(["Work", "Target", "Measured", "Result"]))
    print(table_line(["---"] * 4), flush=True)
    for measure in measures:
        for row in measure(options):
            result = "" if row.met is None or options.quick else "met" if row.met else "missed"
            print(table_line([row.work, row.target, row.measured, result]), flush=True)
