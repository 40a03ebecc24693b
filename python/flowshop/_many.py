"""Solve many shops side by side."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing
from functools import partial
from typing import TYPE_CHECKING

from flowshop import _checks
from flowshop._instance import Instance, checked
from flowshop._methods import Method, resolve
from flowshop._result import Result
from flowshop._solve import _seconds, solve
from flowshop.errors import InputError

if TYPE_CHECKING:
    from concurrent.futures import Executor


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

    Parameters
    ----------
    instances
        The shops. The results come in their order.
    method, time_limit, seed
        As for `solve`, and the same for every shop. Each has the whole time limit.
    executor
        Any ``concurrent.futures`` executor, such as Dask's ``client.get_executor()``. It is left
        open. The default is threads, since a solve releases the GIL.
    workers
        How many shops to solve at once; by default, one a core. With an executor, how many tasks
        it runs at once, where it is neither the standard library's nor Dask's.

    Raises
    ------
    InputError
        If an argument is wrong. Nothing has been solved then.

    Examples
    --------
    >>> shops = [Instance([[3, 2], [1, 4]]), Instance([[5, 1], [2, 2]])]
    >>> [result.makespan for result in solve_many(shops, "johnson")]
    [7, 8]
    """
    # These load logging and more, which `import flowshop` should not pay for.
    from concurrent.futures import ThreadPoolExecutor
    from threading import Event

    from flowshop._parallel._batches import in_batches
    from flowshop._parallel._executors import checked_workers, cores

    shops = _checks.listed("instances", instances)
    method = resolve(method)
    for index, shop in enumerate(shops):
        try:
            method._check_fits(checked(shop))
        except InputError as error:
            raise InputError(f"instances[{index}]: {error}") from None
    workers = checked_workers(executor, workers)
    one = partial(
        solve,
        method=method,
        time_limit=None if time_limit is None else _seconds(time_limit),
        seed=_checks.integer("seed", seed, 0, _checks.MAX_SEED),
    )

    results: dict[int, Result] = {}
    with ExitStack() as stack:
        if executor is None:
            workers = min(workers or cores(), len(shops))
            if workers <= 1:
                return [one(shop) for shop in shops]
            executor = stack.enter_context(ThreadPoolExecutor(workers, "flowshop"))
            # Only the main thread hears Ctrl-C, so it has to tell the others.
            leaving = Event()
            stack.callback(leaving.set)
            one = partial(one, on_progress=lambda _: leaving.is_set())
        batches = in_batches(partial(_each, one), enumerate(shops), len(shops), executor, workers)
        for answers in stack.enter_context(closing(batches)):
            results.update(answers)
    return [results[index] for index in range(len(shops))]


def _each(
    one: Callable[[Instance], Result], shops: list[tuple[int, Instance]]
) -> Iterator[tuple[int, Result]]:
    return ((index, one(shop)) for index, shop in shops)
