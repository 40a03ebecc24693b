"""The IGA's distance from the best known makespans of the paper's five classes."""

from collections import defaultdict
from statistics import fmean

import flowshop as fs
from harness import Measure, Options, Row, duration
from workloads import read_three_stage

CELL_TARGET, OVERALL_TARGET = 0.5, 0.075


def _row(work: str, deviations: list[float], target: float) -> Row:
    mean = fmean(deviations)
    return Row(work, f"at most {target}%", f"{mean:.3f}%", mean <= target)


def deviation(options: Options) -> list[Row]:
    """Run the default IGA once on each instance, on one thread, with its place as the seed."""
    instances = read_three_stage(options.data_file("three_stage/instances.jsonl"))
    cells: dict[tuple[int, int], list[float]] = defaultdict(list)
    runtime = 0.0
    for seed, known in enumerate(instances[::50] if options.quick else instances):
        result = fs.solve(known.shop, fs.IGA(), seed=seed)
        known.verify(result)
        excess = 100 * (result.makespan - known.upper) / known.upper
        cells[known.problem_class, known.jobs].append(excess)
        runtime += result.runtime
    everything = [value for cell in cells.values() for value in cell]
    return [
        *(
            _row(f"Class {problem_class}, {jobs} jobs", cell, CELL_TARGET)
            for (problem_class, jobs), cell in sorted(cells.items())
        ),
        _row(f"All {len(everything)} instances", everything, OVERALL_TARGET),
        Row("Total time", "", duration(runtime), None),
    ]


ROWS: dict[str, Measure] = {"deviation": deviation}
