"""The public sets for other aims and for rules, each with a part for tuning."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

import flowshop as fs
import published
from harness import Options
from published import Published

_GOLDEN = (math.sqrt(5) - 1) / 2
_LARGE = 2_000
"""A sample takes fewer of the shops with more operations than this, in proportion."""

Record = dict[str, str]


def size_of(record: Record) -> tuple[int, int]:
    return int(record["jobs"]), int(record["machines"])


@dataclass(frozen=True)
class AimSet:
    """A table of best known values, and the way to each one's shop."""

    title: str
    table: str
    load: Callable[[Options, str], fs.Instance]
    least: float = 1
    most: float = math.inf
    """Only the instances with values from ``least`` to ``most`` belong to the set."""
    split: bool = True
    """Whether it has a part for tuning."""

    def records(self, options: Options) -> list[Record]:
        """Every third row of the table, from the first on, is for tuning. The rest is reported."""
        return [
            row
            for place, row in enumerate(published.records(options, self.table))
            if (not self.split or options.tuning == (place % 3 == 0))
            and self.least <= int(row["value"]) <= self.most
        ]

    def case(self, options: Options, record: Record, stands_for: float) -> Published:
        value = record["value"]
        lower = value if record["proven"] == "yes" else record.get("lower") or "0"
        known = record | {"lower": lower, "upper": value}
        return published.listed(known, self.load(options, record["instance"]), stands_for)


def sample(records: list[Record], most: int | None) -> list[tuple[Record, float]]:
    """Take at most ``most`` of each size, each with the number of instances that it stands for.

    A table lists a size's instances by class, such as SDST10 to SDST125. Steps of the golden ratio
    spread the picks over these, within a size and from one size to the next. A smaller sample is
    part of every larger one.
    """
    sizes = defaultdict(list)
    for record in records:
        sizes[size_of(record)].append(record)
    picks = []
    for place, (size, left) in enumerate(sorted(sizes.items())):
        count = total = len(left)
        if most is not None:
            count = min(total, most, max(1, most * _LARGE // math.prod(size)))
        for step in range(place, place + count):
            picks.append((left.pop(int(step * _GOLDEN % 1 * len(left))), total / count))
    return picks


def _taillard(objective: str = "makespan", **rules: int) -> Callable[[Options, str], fs.Instance]:
    def load(options: Options, name: str) -> fs.Instance:
        [shop] = [case.shop for case in published.taillard(options) if case.name == name]
        line = [*(fs.Stage(stage, **rules) for stage in shop.stages[:-1]), shop.stages[-1]]
        return shop.replace(stages=line, objective=objective)

    return load


def _overtaking(options: Options, name: str) -> fs.Instance:
    return _taillard()(options, name).replace(overtaking=True)


def _ruiz(options: Options, name: str) -> fs.Instance:
    return fs.read(options.data_file(f"changeovers/{name}.txt.gz"))


def _vallada(options: Options, name: str) -> fs.Instance:
    return fs.read(options.data_file(f"tardiness/{name}.txt.gz")).replace(objective="tardiness")


FLOW_TIME = AimSet(
    "Taillard, flow time", "taillard/best_known_flow_time.csv", _taillard("flow-time")
)
NO_WAIT = AimSet("Taillard, no-wait", "taillard/best_known_no_wait.csv", _taillard(max_wait=0))
BLOCKING = AimSet("Taillard, blocking", "taillard/best_known_blocking.csv", _taillard(buffer=0))
OVERTAKING = AimSet("Taillard, overtaking", "taillard/best_known_overtaking.csv", _overtaking)
CHANGEOVERS = AimSet("Ruiz's changeovers", "changeovers/best_known.csv", _ruiz)
TARDINESS = AimSet("Vallada's tardiness from 1,000 up", "tardiness/best_known.csv", _vallada, 1000)
NO_TARDINESS = AimSet(
    "Vallada's tardiness of 0", "tardiness/best_known.csv", _vallada, 0, 0, split=False
)
