"""Send items to an executor in batches that last long enough to be worth the sending."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from dataclasses import dataclass, field
from itertools import islice
from time import perf_counter
from typing import Generic, TypeVar

from flowshop._parallel._executors import width_of
from flowshop._version import __version__

Item = TypeVar("Item")
Answer = TypeVar("Answer")

# Dask spends some milliseconds on a task, and a crash loses the batches that are under way.
_SECONDS = 0.2
_MOST_ITEMS = 2000
_MOST_LOSSES = 3
_RECOUNT_SECONDS = 5.0


class WorkerLost(Exception):
    """A worker died with a batch in hand, and its executor lives on."""


@dataclass
class _Reply(Generic[Answer]):
    answers: list[Answer]
    seconds: float


class _Batch(Generic[Item, Answer]):
    """Not a tuple or a dataclass, which Dask would search for tasks item by item."""

    def __init__(
        self, work: Callable[[list[Item]], Iterator[Answer]], items: list[Item], losses: int
    ) -> None:
        self.work, self.items, self.losses = work, items, losses
        self.version = __version__
        self.token = os.urandom(16).hex()

    def __dask_tokenize__(self) -> str:
        # By default Dask hashes a task's arguments, and answers an equal task from memory.
        return self.token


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
    backlog = _Backlog(iter(items), count)
    out: dict[Future[_Reply[Answer]], _Batch[Item, Answer]] = {}
    width, counted = workers or width_of(executor), perf_counter()
    try:
        while True:
            if workers is None and perf_counter() - counted > _RECOUNT_SECONDS:
                width, counted = width_of(executor), perf_counter()
            while len(out) < 2 * width:
                taken, losses = backlog.take(width)
                if not taken:
                    break
                batch = _Batch(work, taken, losses)
                future = executor.submit(_do, batch)
                out[future] = batch
                if future.done():
                    break
            if not out:
                return
            # The timeout lets Ctrl-C in on Windows, and a cluster's new workers be counted.
            finished = wait(out, timeout=0.5, return_when=FIRST_COMPLETED).done
            # Answers first, so that an error beside them costs none.
            for future in sorted(finished, key=lambda f: f.cancelled() or bool(f.exception())):
                yield _settle(future, out.pop(future), backlog, give_up)
    finally:
        for future in out:
            future.cancel()


def _settle(
    future: Future[_Reply[Answer]],
    batch: _Batch[Item, Answer],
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
    reply = future.result()
    backlog.learn(batch.items, len(reply.answers), reply.seconds)
    return reply.answers
