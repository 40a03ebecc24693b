"""Solve many shops side by side."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from contextvars import Context
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, Any, cast

from flowshop._common import checks
from flowshop._model.instance import Instance, checked
from flowshop._solver.methods import Method, resolve
from flowshop._solver.parallel.cores import cores
from flowshop._solver.result import Result
from flowshop._solver.solve import RELAY, solve
from flowshop.errors import InputError, Interrupted, NoPlan

if TYPE_CHECKING:
    from concurrent.futures import Executor

_Answer = Result | NoPlan


def solve_many(
    instances: Iterable[Instance],
    method: Method | str | None = None,
    executor: Executor | None = None,
    *,
    workers: int | None = None,
    time_limit: float | None = None,
    seed: int = 0,
) -> list[Result]:
    """Solve each shop as `solve` does, on all local cores or on an executor.

    For work that must survive a crash, run a [study](studies.md).

    Parameters
    ----------
    instances
        The shops. The results come in their order.
    method, time_limit, seed
        As for `solve`, and the same for every shop. Each has the whole time limit.
    executor
        Any ``concurrent.futures`` executor, such as Dask's ``client.get_executor()``. It gets the
        shops in batches, and is left open. The default is threads, since a solve releases the GIL.
    workers
        How many shops to solve at once; by default, one a core. With an executor, how many tasks
        it runs at once, where it is neither the standard library's nor Dask's.

    Raises
    ------
    InputError
        If an argument is wrong. Nothing has been solved then.
    NoPlan
        For the first shop without a plan, once all are solved. Its ``results`` has the others'.
    Interrupted
        On Ctrl-C, once there is a plan. Its ``results`` has each shop's best so far, or ``None``.
    concurrent.futures.BrokenExecutor
        If the executor fails, as when its scheduler is lost, or if its workers lack this release.

    Warns
    -----
    UserWarning
        If a Dask cluster has no workers. It is waited for, since it may be scaling up.

    Examples
    --------
    >>> shops = [Instance([[3, 2], [1, 4]]), Instance([[5, 1], [2, 2]])]
    >>> [result.makespan for result in solve_many(shops, "johnson")]
    [7, 8]
    """
    # These load logging and more, which `import flowshop` should not pay for.
    from concurrent.futures import ThreadPoolExecutor

    from flowshop._solver.parallel.batches import in_batches
    from flowshop._solver.parallel.executors import checked_workers, count_workers

    shops = checks.listed("instances", instances)
    method = resolve(method)
    for index, shop in enumerate(shops):
        try:
            method._check_fits(checked(shop))
        except InputError as error:
            raise InputError(f"instances[{index}]: {error}") from None
    workers = checked_workers(executor, workers)
    solve_one = partial(
        _solve_or_explain,
        method=method,
        time_limit=None if time_limit is None else checks.seconds("time_limit", time_limit),
        seed=checks.integer("seed", seed, 0, checks.MAX_SEED),
    )

    results: list[_Answer | None] = [None] * len(shops)
    try:
        if executor is None:
            threads = min(workers or cores(), len(shops), checks.MAX_THREADS)
            if threads <= 1:
                _solve_in_turn(solve_one, enumerate(shops), results)
            else:
                with ThreadPoolExecutor(threads, "flowshop") as pool:
                    _solve_on_threads(solve_one, shops, results, pool, threads)
        elif type(executor) is ThreadPoolExecutor:
            _solve_on_threads(
                solve_one, shops, results, executor, workers or count_workers(executor)
            )
        else:
            work = partial(_solve_batch, solve_one)
            with closing(in_batches(work, enumerate(shops), len(shops), executor, workers)) as done:
                for index, result in chain.from_iterable(done):
                    results[index] = result
    except KeyboardInterrupt:
        plans = [result for result in results if isinstance(result, Result)]
        if not plans:
            raise
        raise Interrupted(plans[-1], _plans_among(results)) from None
    for index, answer in enumerate(results):
        if isinstance(answer, NoPlan):
            raise NoPlan(f"instances[{index}]: {answer}", answer.result, _plans_among(results))
    return cast(list[Result], results)


def _solve_or_explain(shop: Instance, **options: Any) -> _Answer:
    """Return a NoPlan in place of raising it, so that one shop does not cost the others' plans."""
    try:
        return solve(shop, **options)
    except NoPlan as error:
        return error


def _plans_among(answers: list[_Answer | None]) -> list[Result | None]:
    return [answer if isinstance(answer, Result) else None for answer in answers]


def _solve_in_turn(
    solve_one: Callable[[Instance], _Answer],
    shops: Iterable[tuple[int, Instance]],
    results: list[_Answer | None],
) -> None:
    """Fill in the results on the calling thread. Ctrl-C keeps the current shop's best plan."""
    for index, shop in shops:
        try:
            results[index] = solve_one(shop)
        except Interrupted as interrupted:
            results[index] = interrupted.result
            raise


def _solve_on_threads(
    solve_one: Callable[[Instance], _Answer],
    shops: list[Instance],
    results: list[_Answer | None],
    pool: Executor,
    threads: int,
) -> None:
    """Fill in the results. However it ends, no solve is left running."""
    from concurrent.futures import FIRST_EXCEPTION, wait
    from threading import Event

    waiting, stopping = deque(enumerate(shops)), Event()

    # Only the main thread hears Ctrl-C. Each solve polls this to hear of it too.
    def relay() -> None:
        if stopping.is_set():
            raise KeyboardInterrupt

    def work() -> None:
        RELAY.set(relay)
        while not stopping.is_set():
            try:
                index, shop = waiting.popleft()
            except IndexError:
                return
            try:
                results[index] = solve_one(shop)
            except Interrupted as interrupted:
                results[index] = interrupted.result

    tasks = []
    try:
        for _ in range(min(threads, len(shops))):
            tasks.append(pool.submit(Context().run, work))
        running = set(tasks)
        while running:
            # The timeout lets Ctrl-C in on Windows.
            ended, running = wait(running, 0.05, FIRST_EXCEPTION)
            for task in ended:
                task.result()
    finally:
        stopping.set()
        wait([task for task in tasks if not task.cancel()])


def _solve_batch(
    solve_one: Callable[[Instance], _Answer], shops: list[tuple[int, Instance]]
) -> Iterator[tuple[int, _Answer]]:
    return ((index, solve_one(shop)) for index, shop in shops)
