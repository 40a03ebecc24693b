"""Send items to an executor in batches, sized so that sending costs little beside the work."""

import warnings
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from time import perf_counter
from typing import Any, Generic, TypeVar

from flowshop._common.version import __version__
from flowshop._solver.parallel import dask
from flowshop._solver.parallel.executors import count_workers

Item = TypeVar("Item")
Answer = TypeVar("Answer")

# Long beside the milliseconds that Dask spends on a task, and short enough to lose in a crash.
_BATCH_SECONDS = 0.2
_MAX_ITEMS = 2000
_MAX_LOSSES = 3
_RECOUNT_SECONDS = 2.0


class WorkerLost(Exception):
    """A worker died during a task. Its executor still works."""


@dataclass
class _Reply(Generic[Answer]):
    answers: list[Answer]
    seconds: float


@dataclass
class _Batch(Generic[Item, Answer]):
    work: Callable[[list[Item]], Iterator[Answer]]
    items: list[Item]
    losses: int
    version: str


def _run_batch(batch: _Batch[Item, Answer]) -> _Reply[Answer]:
    """Answer a batch's items, on a worker. Stop early if they take much longer than planned."""
    if batch.version != __version__:
        raise BrokenExecutor(
            f"a worker has flowshop {__version__}; install {batch.version} on every worker"
        )
    began, answers = perf_counter(), []
    for answer in batch.work(batch.items):
        answers.append(answer)
        if perf_counter() - began > 2 * _BATCH_SECONDS:
            break
    return _Reply(answers, perf_counter() - began)


@dataclass
class _Backlog(Generic[Item]):
    """The items still to send, and the current batch size.

    ``fresh`` items were never sent, and ``returned`` ones were left over from a batch that stopped
    early; ``count`` counts both. ``retries`` go out one at a time, since their worker died.
    """

    fresh: Iterator[Item]
    count: int
    returned: deque[Item] = field(default_factory=deque)
    retries: deque[tuple[Item, int]] = field(default_factory=deque)
    size: int = 1

    def take(self, capacity: int) -> tuple[list[Item], int]:
        """Return a batch's items, and how often a worker has died holding them."""
        if self.retries:
            item, losses = self.retries.popleft()
            return [item], losses
        # Batches shrink towards the end, so that the workers finish together.
        size = max(1, min(self.size, self.count // (2 * capacity)))
        items = [self.returned.popleft() for _ in range(min(size, len(self.returned)))]
        items += islice(self.fresh, size - len(items))
        self.count -= len(items)
        return items, 0

    def record(self, items: list[Item], answered: int, seconds: float) -> None:
        """Take back a batch's unanswered items, and fit the batch size to its speed."""
        self.returned.extendleft(reversed(items[answered:]))
        self.count += len(items) - answered
        fitting = int(_BATCH_SECONDS * answered / max(seconds, 1e-9))
        self.size = max(1, min(fitting, 8 * self.size, _MAX_ITEMS))


class _Workers:
    """An executor, with Dask's differences hidden."""

    def __init__(self, executor: Executor, capacity: int | None) -> None:
        self._executor, self._given = executor, capacity
        self._on_dask = dask.is_dask(executor)
        self._count, self._counted = count_workers(executor), perf_counter()
        self._warned = False

    def capacity(self, unanswered: int) -> int:
        """Return how many batches run at once. A Dask cluster is recounted, as it may resize."""
        if self._on_dask and perf_counter() - self._counted > _RECOUNT_SECONDS:
            self._count, self._counted = count_workers(self._executor), perf_counter()
            # No error, as nothing tells a dead cluster from one that is scaling up.
            if not self._count and not self._warned:
                warnings.warn(
                    f"the Dask cluster has no workers; waiting for one, with {unanswered:,} "
                    "still to solve (start a worker, or stop with Ctrl-C)",
                    stacklevel=4,
                )
            self._warned = not self._count
        return self._given or self._count or 1

    def submit(self, batch: _Batch[Item, Answer]) -> Future[Any]:
        if self._on_dask:
            return dask.submit(self._executor, partial(_run_batch, batch))
        return self._executor.submit(_run_batch, batch)

    def reply(self, future: Future[Any]) -> Any:
        return dask.result(future) if self._on_dask else future.result()


def in_batches(
    work: Callable[[list[Item]], Iterator[Answer]],
    items: Iterable[Item],
    count: int,
    executor: Executor,
    workers: int | None,
    give_up: Callable[[Item], Answer] | None = None,
) -> Generator[list[Answer], None, None]:
    """Yield one answer for each of ``count`` items, in lists, as they finish.

    ``work`` must pickle, and lazily yield an answer an item. At most two batches a worker are out
    at once, and ``items`` is read no further ahead. The items of a lost worker go out again one by
    one; ``give_up`` answers for one that keeps killing its worker. Closing the generator cancels
    what has not begun.
    """
    backlog, pool = _Backlog(iter(items), count), _Workers(executor, workers)
    running: dict[Future[Any], _Batch[Item, Answer]] = {}
    try:
        while count:
            capacity = pool.capacity(count)
            while len(running) < 2 * capacity:
                taken, losses = backlog.take(capacity)
                if not taken:
                    break
                batch = _Batch(work, taken, losses, __version__)
                future = pool.submit(batch)
                running[future] = batch
                if future.done():
                    break
            if not running:
                return
            # The timeout lets Ctrl-C in on Windows, and a cluster's new workers be counted.
            finished = wait(running, timeout=0.5, return_when=FIRST_COMPLETED).done
            # Successful batches first, so that their answers are out before an error is raised.
            for future in sorted(finished, key=lambda f: f.cancelled() or bool(f.exception())):
                answers = _collect(future, running.pop(future), pool, backlog, give_up)
                count -= len(answers)
                yield answers
    finally:
        for future in running:
            future.cancel()


def _collect(
    future: Future[Any],
    batch: _Batch[Item, Answer],
    pool: _Workers,
    backlog: _Backlog[Item],
    give_up: Callable[[Item], Answer] | None,
) -> list[Answer]:
    """Return a finished batch's answers, or queue its items again if its worker died."""
    if future.cancelled():
        raise BrokenExecutor("the executor cancelled the work, as when its scheduler is lost")
    error = future.exception()
    # By name, as Dask may not be installed.
    if isinstance(error, WorkerLost) or type(error).__name__ == "KilledWorker":
        if batch.losses + 1 < _MAX_LOSSES:
            backlog.retries.extend((item, batch.losses + 1) for item in batch.items)
            return []
        if give_up is not None:
            return [give_up(item) for item in batch.items]
    reply: _Reply[Answer] = pool.reply(future)
    backlog.record(batch.items, len(reply.answers), reply.seconds)
    return reply.answers
