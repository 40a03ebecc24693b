"""What a Dask executor needs beyond ``concurrent.futures``. Dask itself is not imported."""

import os
import pickle
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, Future
from typing import Any

from flowshop._common.version import __version__


def is_dask(executor: Executor) -> bool:
    return hasattr(getattr(executor, "_client", None), "nthreads")


def threads(executor: Any) -> int:
    """Count the threads of the workers that the cluster has now."""
    client = executor._client
    if client.status != "running":
        raise BrokenExecutor(f"the Dask client is {client.status}, as when its scheduler is lost")
    try:
        return sum(client.nthreads().values())
    except OSError as error:
        raise BrokenExecutor(f"the Dask scheduler does not answer: {error}") from error


def submit(executor: Executor, call: Callable[[], object]) -> Future[bytes]:
    """Send a call, and get its answer, as bytes that Dask does not look into.

    Dask unpickles a task on the scheduler and in the worker's message loop, where a failure kills
    the worker or goes unreported. Here the unpickling is the task, so its errors come back.
    """
    return executor.submit(pickle.loads, pickle.dumps(_RunOnUnpickling(call)))


def result(future: Future[bytes]) -> Any:
    """Return the answer of a call that `submit` sent."""
    try:
        return pickle.loads(future.result())
    except ImportError as error:
        raise BrokenExecutor(
            f"a worker lacks flowshop or a library that it needs ({error}); "
            f"install flowshop {__version__} on every worker"
        ) from error


class _RunOnUnpickling:
    """Wraps a call so that unpickling runs it, and gives its answer as pickled bytes."""

    def __init__(self, call: Callable[[], object]) -> None:
        self._call = call

    def __reduce__(self) -> tuple[Any, ...]:
        # The random bytes stop Dask from reusing the answer of an equal task.
        return _answer, (self._call, os.urandom(16))


def _answer(call: Callable[[], object], _: bytes) -> bytes:
    return pickle.dumps(call())
