"""Long proofs by the default method, on one thread and on two, one run at a time."""

import math

import flowshop as fs
import published
from harness import Measure, Options, Row, agree, duration
from references import QUICK_SECONDS, proven, report
from runs import Outcome

_SECONDS = 60


def _solve(shop: fs.Instance, threads: int, options: Options) -> Outcome:
    seconds = QUICK_SECONDS if options.quick else _SECONDS
    return Outcome.of(fs.solve(shop, time_limit=seconds, seed=options.seed, threads=threads))


def two_threads(options: Options) -> list[Row]:
    """Compare on the random shops that one thread proves, and needs over a second for."""
    rows, one, two = [], 0.0, 0.0
    for seed in range(1, 1 + (1 if options.quick else options.sample or 6)):
        shop = fs.generate_taillard(19, 20, seed=seed)
        alone = _solve(shop, 1, options)
        if not alone.optimal or alone.seconds < 1:
            continue
        shared = _solve(shop, 2, options)
        agree(alone.value, shared.value, "the optimum on one thread and on two")
        one, two = one + alone.seconds, two + (shared.seconds if shared.optimal else math.inf)
        measured = f"{duration(alone.seconds)} and {duration(shared.seconds)}"
        rows.append(Row(f"19 x 20, seed {seed}, one thread and two", "", measured, None))
    work, target = "**Proofs of over a second, two threads against one**", "1.7 times as fast"
    if not rows:
        return [Row(work, target, "no such proof", None)]
    return [*rows, Row(work, target, f"{one / two:.2f} times", one / two >= 1.7)]


def taillard_square(options: Options) -> list[Row]:
    cases = [case for case in published.taillard(options) if case.size == (20, 20)]
    cases = cases[: 1 if options.quick else options.sample]
    solved = [(case, _solve(case.shop, 2, options)) for case in cases]
    wanted = math.ceil(6 * len(cases) / 10)
    work = f"Taillard, 20 x 20, two threads, {_SECONDS} s"
    return report(work, solved, f"{wanted} proven", proven(solved) >= wanted)[1:]


ROWS: dict[str, Measure] = {
    measure.__name__.replace("_", "-"): measure for measure in (two_threads, taillard_square)
}
