"""What it costs to call flowshop from another program, and how soon Ctrl-C is heard."""

import runpy
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import fmean
from types import SimpleNamespace
from typing import Any

import numpy as np

import flowshop as fs
from harness import Measure, Options, Row, agree, best_seconds, duration, seconds
from tests.support.baseline import operators
from tests.support.baseline.evaluation import Evaluate, three_stage
from tests.support.core_shops import plain_jobs
from tests.support.interrupts import PHASES, subject
from workloads import class_five, random_sequences

EXAMPLES = Path(__file__).parents[2] / "examples"
EVALUATIONS, LATENCY = 30, 0.2


def _permutation_line(times: list[list[int]]) -> Evaluate:
    """Return the textbook recurrence, far quicker in Python than the baseline for any line."""

    def makespan(sequence: Any) -> int:
        free = [0] * len(times[0])
        for job in sequence:
            end = 0
            for stage, time in enumerate(times[job]):
                ready = free[stage]
                end = free[stage] = (ready if ready > end else end) + time
        return free[-1]

    return makespan


def _plain_python(makespan: Evaluate) -> SimpleNamespace:
    """Stand in for the package in an example, which is otherwise left as it is."""

    def makespans(_: fs.Instance, rows: Any) -> Any:
        return np.array([makespan(row.tolist()) for row in rows])

    def crossover(name: str, first: Any, second: Any, cuts: list[int]) -> Any:
        return operators.crossover(name, first.tolist(), second.tolist(), cuts)

    return SimpleNamespace(makespans=makespans, operators=SimpleNamespace(crossover=crossover))


def _using(package: object, search: Callable[..., object], *arguments: object) -> object:
    search.__globals__["fs"] = package
    return search(*arguments)


def examples(options: Options) -> list[Row]:
    """Run each example against its twin, which makes the same moves in plain Python."""
    paper, long = class_five(), fs.generate_taillard(100, 20)
    shops = {
        "three stages, 200 jobs": (paper, three_stage(plain_jobs(paper))),
        "20 stages, 100 jobs": (long, _permutation_line(long.times.tolist())),
    }
    rows = []
    for library in ("pymoo", "DEAP"):
        search = runpy.run_path(str(EXAMPLES / f"with_{library.lower()}.py"))["search"]
        for name, (shop, makespan) in shops.items():
            work = f"{library} example, {name}"
            runs = [
                partial(_using, package, search, shop, 2 if options.quick else 30)
                for package in (fs, _plain_python(makespan))
            ]
            agree(runs[0](), runs[1](), work)
            ours, theirs = best_seconds(options, *runs, rounds=3)
            measured = f"{theirs / ours:.2f}x ({duration(ours)} against {duration(theirs)})"
            rows.append(Row(work, "", measured, None))
    return rows


def small_solves(options: Options) -> list[Row]:
    """Time the default solve on ten jobs of each class, in plain evaluations of 200 jobs."""
    makespan, sequence = three_stage(plain_jobs(class_five())), random_sequences(1, 200)[0].tolist()
    seeds = range(options.seed, options.seed + (2 if options.quick else 100))
    shops = [fs.generate(kind, 10, seed) for kind in range(1, 6) for seed in seeds]
    works = [partial(makespan, sequence), *(partial(fs.solve, shop) for shop in shops)]
    samples = [[seconds(work, 5) for work in works] for _ in range(7)]
    _, *times = map(min, zip(*samples, strict=True))
    (unit,) = best_seconds(options, works[0])
    return [
        Row(
            f"`solve` on ten jobs, {name} of {len(shops)} shops",
            f"at most {EVALUATIONS} evaluations",
            f"{time / unit:.1f} ({duration(time)}; one takes {duration(unit)})",
            time <= EVALUATIONS * unit,
        )
        for name, time in (("mean", fmean(times)), ("worst", max(times)))
    ]


def ctrl_c(options: Options) -> list[Row]:
    """Time from SIGINT to the exception: the worst over methods and kinds of line."""
    waits = defaultdict(list)
    with subject() as interrupt:
        for phase in list(PHASES)[:: 20 if options.quick else 1]:
            waits[phase.split("/")[0]].append((interrupt(phase)["seconds"], phase))
    rows = []
    for group, found in waits.items():
        wait, phase = max(found)
        work, measured = f"Ctrl-C in {group}, worst of {len(found)}", f"{duration(wait)} ({phase})"
        rows.append(Row(work, f"at most {LATENCY * 1000:.0f} ms", measured, wait <= LATENCY))
    return rows


ROWS: dict[str, Measure] = {"examples": examples, "small-solves": small_solves, "ctrl-c": ctrl_c}
