"""Check executors, count workers, and run work without a pool."""

from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import Any, TypeVar

from flowshop._common import checks
from flowshop._solver.parallel import dask
from flowshop._solver.parallel.cores import cores
from flowshop.errors import InputError

T = TypeVar("T")

_MAX_WORKERS = 100_000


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


def count_workers(executor: Executor) -> int:
    """Guess how many tasks run at once. The interface has no public way to ask."""
    if dask.is_dask(executor):
        return dask.threads(executor)
    width = getattr(executor, "_max_workers", None)
    return width if isinstance(width, int) and width > 0 else cores()
