"""Public sets of one stage, alone or as the bottleneck between two light stages."""

import csv
import gzip
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

import flowshop as fs

LIGHT = 1
"""A job's time at a light stage."""


@dataclass(frozen=True)
class OneStage:
    """A public instance: its one stage, its jobs' terms, and its best known value."""

    name: str
    best_known: int
    times: list[int]
    machines: list[fs.Machine]
    terms: dict[str, Any]
    delayed: list[fs.Machine] | None = None
    """The machines with a first changeover that is `LIGHT` longer, if they have one."""

    def alone(self) -> fs.Instance:
        stage = fs.Stage("bottleneck", machines=self.machines)
        return fs.Instance([[time] for time in self.times], stages=[stage], **self.terms)

    def between_light_stages(self, idle_wait: bool = False) -> fs.Instance:
        """Add a stage on each side, with as many machines, where every job takes `LIGHT`.

        Due times move by the two stages' time, and a first changeover also fills the wait for the
        first job. So the best tardiness stays the same, and the best makespan grows by that time.
        ``idle_wait`` adds a longest wait that no good plan comes near.
        """
        count, terms = len(self.machines), dict(self.terms)
        wait = 10 * sum(self.times) if idle_wait else None
        if "due" in terms:
            terms["due"] = [due + 2 * LIGHT for due in terms["due"]]
        stages = [
            fs.Stage("before", machines=count, max_wait=wait),
            fs.Stage("bottleneck", machines=self.delayed or self.machines, max_wait=wait),
            fs.Stage("after", machines=count),
        ]
        return fs.Instance([[LIGHT, time, LIGHT] for time in self.times], stages=stages, **terms)


def _best_known(folder: Path) -> dict[str, int]:
    with (folder / "best_known.csv").open(encoding="utf-8") as table:
        return {row["instance"]: int(row["value"]) for row in csv.DictReader(table)}


def _changeovers(matrix: np.ndarray) -> dict[tuple[str, str], int]:
    """Key a matrix by family. Job j is family Fj, and a last row is for the family "start"."""
    names = [f"F{job}" for job in range(matrix.shape[1])] + ["start"]
    return {(names[old], names[new]): int(time) for (old, new), time in np.ndenumerate(matrix)}


def _families(jobs: int) -> list[str]:
    return [f"F{job}" for job in range(jobs)]


def unlike(folder: Path) -> list[OneStage]:
    """Vallada and Ruiz's unlike machines with changeovers, from 50 jobs up."""
    cases = []
    for name, value in _best_known(folder).items():
        words = gzip.decompress((folder / f"{name}.txt.gz").read_bytes()).decode().split()
        numbers = np.array([word for word in words if word.isdigit()], int)
        jobs, count = numbers[:2].tolist()
        times = numbers[4 : 4 + 2 * jobs * count].reshape(jobs, count, 2)[:, :, 1]
        matrices = numbers[4 + 2 * jobs * count :].reshape(count, jobs, jobs)
        machines = [
            fs.Machine(f"M{k}", times=times[:, k].tolist(), changeovers=_changeovers(matrices[k]))
            for k in range(count)
        ]
        if jobs >= 50:
            terms = {"families": _families(jobs)}
            cases.append(OneStage(name, value, times.min(axis=1).tolist(), machines, terms))
    return cases


def setups(folder: Path) -> list[OneStage]:
    """Cicirello's weighted tardiness with changeovers on one machine."""
    cases = []
    for name, value in _best_known(folder).items():
        text = gzip.decompress((folder / f"{name}.instance.gz").read_bytes()).decode()
        words = text.partition("Process Times:")[2].split()
        numbers = np.array([word for word in words if word.lstrip("-").isdigit()], int)
        jobs = words.index("Weights:")
        times, weights, due = numbers[: 3 * jobs].reshape(3, jobs).tolist()
        old, new, time = numbers[3 * jobs :].reshape(-1, 3).T
        matrix = np.zeros((jobs + 1, jobs), int)
        matrix[old, new] = time
        machine = fs.Machine("M", changeovers=_changeovers(matrix), set_up_for="start")
        matrix[-1] += LIGHT
        delayed = fs.Machine("M", changeovers=_changeovers(matrix), set_up_for="start")
        terms = {
            "families": _families(jobs),
            "weights": weights,
            "due": due,
            "objective": "tardiness",
        }
        cases.append(OneStage(name, value, times, [machine], terms, [delayed]))
    return cases


def tardiness(folder: Path) -> list[OneStage]:
    """OR-Library's weighted tardiness on one machine, with 100 jobs."""
    best, cases = _best_known(folder), []
    rows = np.array((folder / "wt100.txt").read_text("utf-8").split(), int).reshape(-1, 3, 100)
    for number, (times, weights, due) in enumerate(rows.tolist(), 1):
        name, terms = f"wt100_{number}", {"weights": weights, "due": due, "objective": "tardiness"}
        if name in best:
            cases.append(OneStage(name, best[name], times, [fs.Machine("M")], terms))
    return cases
