"""Send items to an executor in batches that last long enough to be worth the sending."""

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
from flowshop._solver.parallel.executors import width_of

Item = TypeVar("Item")
Answer = TypeVar("Answer")

# Dask spends some milliseconds on a task, and a crash loses the batches that are under way.
_SECONDS = 0.2
_MOST_ITEMS = 2000
_MOST_LOSSES = 3
_RECOUNT_SECONDS = 2.0


class WorkerLost(Exception):
    """A worker died with a batch in hand, and its executor lives on."""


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


def _do(batch: _Batch[Item, Answer]) -> _Reply[Answer]:
    """Answer the first items, all of them unless they prove slower than those before."""
    if batch.version != __version__:
        raise BrokenExecutor(
            f"a worker has flowshop {__version__}; install {batch.version} on every worker"
        )
    began, answers = perf_counter(), []
    for answer in batch.work(batch.items):
        answers.append(answer)
        if perf_counter() - began > 2 * _SECONDS:
            break
    return _Reply(answers, perf_counter() - began)


@dataclass
class _Backlog(Generic[Item]):
    """The items that no worker holds, and how many of them make a batch."""

    fresh: Iterator[Item]
    count: int
    returned: deque[Item] = field(default_factory=deque)
    suspects: deque[tuple[Item, int]] = field(default_factory=deque)
    size: int = 1

    def take(self, width: int) -> tuple[list[Item], int]:
        """Return a batch's items, and how often a worker has died holding them."""
        if self.suspects:
            item, losses = self.suspects.popleft()
            return [item], losses
        # Batches shrink towards the end, so that the workers finish together.
        size = max(1, min(self.size, self.count // (2 * width)))
        items = [self.returned.popleft() for _ in range(min(size, len(self.returned)))]
        items += islice(self.fresh, size - len(items))
        self.count -= len(items)
        return items, 0

    def learn(self, items: list[Item], answered: int, seconds: float) -> None:
        self.returned.extendleft(reversed(items[answered:]))
        self.count += len(items) - answered
        fitting = int(_SECONDS * answered / max(seconds, 1e-9))
        self.size = max(1, min(fitting, 8 * self.size, _MOST_ITEMS))


class _Workers:
    """An executor and its width. A Dask cluster's changes, and may be nothing for a while."""

    def __init__(self, executor: Executor, width: int | None) -> None:
        self._executor, self._given = executor, width
        self._on_dask = dask.is_dask(executor)
        self._count, self._counted = width_of(executor), perf_counter()
        self._warned = False

    def width(self, unanswered: int) -> int:
        if self._on_dask and perf_counter() - self._counted > _RECOUNT_SECONDS:
            self._count, self._counted = width_of(self._executor), perf_counter()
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
            return dask.submit(self._executor, partial(_do, batch))
        return self._executor.submit(_do, batch)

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
    out: dict[Future[Any], _Batch[Item, Answer]] = {}
    try:
        while count:
            width = pool.width(count)
            while len(out) < 2 * width:
                taken, losses = backlog.take(width)
                if not taken:
                    break
                batch = _Batch(work, taken, losses, __version__)
                future = pool.submit(batch)
                out[future] = batch
                if future.done():
                    break
            if not out:
                return
            # The timeout lets Ctrl-C in on Windows, and a cluster's new workers be counted.
            finished = wait(out, timeout=0.5, return_when=FIRST_COMPLETED).done
            # Answers first, so that an error beside them costs none.
            for future in sorted(finished, key=lambda f: f.cancelled() or bool(f.exception())):
                answers = _settle(future, out.pop(future), pool, backlog, give_up)
                count -= len(answers)
                yield answers
    finally:
        for future in out:
            future.cancel()


def _settle(
    future: Future[Any],
    batch: _Batch[Item, Answer],
    pool: _Workers,
    backlog: _Backlog[Item],
    give_up: Callable[[Item], Answer] | None,
) -> list[Answer]:
    if future.cancelled():
        raise BrokenExecutor("the executor cancelled the work, as when its scheduler is lost")
    error = future.exception()
    # By name, as Dask may not be installed.
    if isinstance(error, WorkerLost) or type(error).__name__ == "KilledWorker":
        if batch.losses + 1 < _MOST_LOSSES:
            backlog.suspects.extend((item, batch.losses + 1) for item in batch.items)
            return []
        if give_up is not None:
            return [give_up(item) for item in batch.items]
    reply: _Reply[Answer] = pool.reply(future)
    backlog.learn(batch.items, len(reply.answers), reply.seconds)
    return reply.answers
