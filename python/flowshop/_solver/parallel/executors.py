"""Check executors, count workers and cores, and run work without a pool."""

import os
from collections.abc import Callable
from concurrent.futures import Executor, Future
from pathlib import Path
from typing import Any, TypeVar

from flowshop._common import checks
from flowshop._solver.parallel import dask
from flowshop.errors import InputError

T = TypeVar("T")

_MAX_WORKERS = 100_000
_QUOTA = Path("/sys/fs/cgroup/cpu.max")


class Inline(Executor):
    """An executor that does the work at once in the calling thread, where Ctrl-C reaches it."""

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        future: Future[T] = Future()
        future.set_result(fn(*args, **kwargs))
        return future


def checked_workers(executor: object, workers: object) -> int | None:
    """Check the arguments ``executor`` and ``workers``, and return the latter."""
    if hasattr(executor, "get_executor"):
        raise InputError("executor is a Dask client; give client.get_executor()")
    if executor is not None and (isinstance(executor, type) or not hasattr(executor, "submit")):
        raise InputError(
            f"executor is {checks.shown(executor)}; give a concurrent.futures executor, "
            "or a number of cores as workers="
        )
    return None if workers is None else checks.integer("workers", workers, 1, _MAX_WORKERS)


def cores() -> int:
    """Count the cores that this process may use. A container sees more than its quota."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    try:
        quota, period = map(int, _QUOTA.read_text().split())
    except (OSError, ValueError):  # No quota is written "max".
        return count or 1
    return max(1, min(count or 1, quota // period))


def count_workers(executor: Executor) -> int:
    """Guess how many tasks run at once. The interface has no public way to ask."""
    if dask.is_dask(executor):
        return dask.threads(executor)
    width = getattr(executor, "_max_workers", None)
    return width if isinstance(width, int) and width > 0 else cores()
