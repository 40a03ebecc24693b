"""Count the cores that this process may use. A container sees more than its quota."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

from flowshop._common import checks
from flowshop.errors import InputError

_ROOT = Path("/")


def cores() -> int:
    """Count the cores on which this process may run, or the whole ones in its least quota."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(1, min([count or 1, *_quotas()]))


def checked_threads(place: str, threads: object) -> int:
    """Check a number of threads, where "all" is one for each core."""
    if isinstance(threads, str) and threads.lower() == "all":
        return min(cores(), checks.MAX_THREADS)
    try:
        return checks.integer(place, threads, 1, checks.MAX_THREADS)
    except InputError as error:
        raise InputError(f'{error}, or "all"') from None


def _quotas() -> Iterator[int]:
    """Yield the whole cores of each Linux control group that limits this process."""
    for mount, group, files in _groups():
        # A group's quota holds for all the groups within it.
        for folder in (group, *group.parents):
            words = [word for name in files for word in _read(mount / folder / name).split()]
            # No quota is "max" in version 2, and -1 in version 1.
            with suppress(ValueError):
                quota, period = map(int, words)
                if quota > 0 and period > 0:
                    yield quota // period


def _groups() -> Iterator[tuple[Path, PurePosixPath, list[str]]]:
    """Yield where a tree of groups is mounted, this process's group in it, and its quota files."""
    entries = (line.split(":", 2) for line in _read(_ROOT / "proc/self/cgroup").splitlines())
    # By controller. Version 2 has one tree for all, and names none.
    groups = {name: entry[2] for entry in entries if entry[2:] for name in entry[1].split(",")}
    for line in _read(_ROOT / "proc/self/mountinfo").splitlines():
        match line.split():
            case [_, _, _, top, mount, *_, "-", "cgroup2", _, _]:
                controller, files = "", ["cpu.max"]
            case [_, _, _, top, mount, *_, "-", "cgroup", _, flags] if "cpu" in flags.split(","):
                controller, files = "cpu", ["cpu.cfs_quota_us", "cpu.cfs_period_us"]
            case _:
                continue
        # A container may have only its own part of the tree mounted.
        top = _unescaped(top)
        group = PurePosixPath(groups.get(controller, top))
        if group.is_relative_to(top) and ".." not in group.relative_to(top).parts:
            yield _ROOT / _unescaped(mount).lstrip("/"), group.relative_to(top), files


def _unescaped(path: str) -> str:
    """The table of mounts writes a space or a backslash as three octal digits."""
    return path.replace("\\040", " ").replace("\\134", "\\")


def _read(path: Path) -> str:
    try:
        return os.fsdecode(path.read_bytes())
    except OSError:
        return ""
