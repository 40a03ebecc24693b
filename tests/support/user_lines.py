"""Seeded random lines of every kind, described as a user would describe them."""

from dataclasses import dataclass

import flowshop as fs

FEATURES = {
    "permutation": [],
    "dedicated": ["dedicated"],
    "parallel": ["parallel"],
    "dedicated-parallel": ["dedicated", "parallel"],
    "skips": ["skips"],
    "parallel-skips": ["parallel", "skips"],
    "zeros": ["zeros"],
    "parallel-zeros": ["parallel", "zeros"],
    "decimals": ["decimals"],
    "single-mixture": ["dedicated", "skips", "zeros", "decimals"],
    "mixture": ["dedicated", "parallel", "skips", "zeros", "decimals"],
}
KINDS = ["three-stage", *FEATURES]


@dataclass
class UserLine:
    """Times are whole numbers of ``1 / scale``. None is a skip, and 0 a visit of no length."""

    times: list
    machines: list
    dedicated: dict
    scale: int = 1

    @property
    def parallel(self):
        return max(self.machines) > 1

    def instance(self):
        times = [[None if t is None else t / self.scale for t in row] for row in self.times]
        zero_skips = not any(0 in row for row in self.times)
        if zero_skips:  # Both ways of writing a skip.
            times[::2] = [[time or 0 for time in row] for row in times[::2]]
        return fs.Instance(
            times, machines=self.machines, dedicated=self.dedicated, zero_skips=zero_skips
        )

    def ticks(self, time):
        ticks = round(time * self.scale)
        assert ticks / self.scale == time, f"{time} is not exact"
        return ticks

    def label(self, job, stage):
        return self.dedicated[stage][job] if stage in self.dedicated else None

    def stations(self):
        """Yield, in line order, each station's number of machines and its visitors' times."""
        for stage, count in enumerate(self.machines):
            visitors = {}
            for job, row in enumerate(self.times):
                if row[stage] is not None:
                    visitors.setdefault(self.label(job, stage), {})[job] = row[stage]
            yield from ((count, times) for times in visitors.values())


def user_line(kind, jobs, rng, most_stages=7):
    if kind == "three-stage":
        types = rng.choice(["a", "b"], jobs).tolist()
        return UserLine((rng.integers(1, 21, (jobs, 3)) * [1, 1, 2]).tolist(), [1] * 3, {2: types})
    features, stages = FEATURES[kind], int(rng.integers(2, most_stages + 1))
    scale = int(rng.choice([10, 1000, 10**6])) if "decimals" in features else 1
    times = rng.integers(1, rng.choice([4, 20, 100]) * scale, (jobs, stages)).astype(object)
    machines, dedicated, special = [1] * stages, {}, int(rng.integers(stages))
    if "parallel" in features:
        machines = rng.integers(1, 4, stages).tolist()
        machines[special] = max(machines[special], 2)
    if "dedicated" in features:
        for stage in sorted({special, int(rng.integers(stages))}):
            labels = list("abcd")[: rng.integers(2, 5)]
            dedicated[stage] = rng.choice(labels, jobs).tolist()
            times[:, stage] *= len(labels)
    times *= machines  # With balanced loads the root bound seldom settles the line.
    for feature, value in (("zeros", 0), ("skips", None)):
        if feature in features:
            times[rng.random(times.shape) < 0.2] = value
    return UserLine(times.tolist(), machines, dedicated, scale)
