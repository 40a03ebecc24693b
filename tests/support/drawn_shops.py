"""Made-up shops as plain data, and a form in which one can be compared with an `Instance`."""

from dataclasses import dataclass, field

ID_STYLES = {
    "lettered": lambda k: f"J{k + 1}",
    "counted": lambda k: str(k + 1),
    "from zero": str,
    "padded": lambda k: f"{7 * k + 3:04}",
    "order numbers": lambda k: str(450_210 + 37 * k * k + k),
    "coded": lambda k: f"PO-27-{13 * k + 101}",
    "worded": lambda k: f"{('Lemon', 'Pine', 'Rose')[k % 3]} {k + 1}L",
    "punctuated": lambda k: f'Pipe {k + 1}", bent; {"AB"[k % 2]}',
}


@dataclass
class DrawnShop:
    jobs: list
    stages: list
    work: dict
    """By job and stage, the time on each machine that can run it. A lone machine is called ""."""
    setups: dict = field(default_factory=dict)
    """By job and stage."""
    terms: dict = field(default_factory=dict)
    """Under "release", "due", "weights" or "quantity", a value by job."""
    unit: str | None = None

    def visits(self, job):
        return [stage for stage in self.stages if (job, stage) in self.work]


def draw_shop(rng, features, stages, ids):
    """With "quantity", the times in `work` are for one piece."""

    def time():
        return rng.randint(20, 380) / 4 if "decimals" in features else rng.randint(5, 95)

    jobs = [ID_STYLES[ids](k) for k in range(rng.randint(4, 9))]
    shop = DrawnShop(jobs, stages, {(job, stage): {"": time()} for job in jobs for stage in stages})
    if "dedicated" in features:
        labels = ["local", "export"] * 2 + rng.choices(["local", "export"], k=len(jobs) - 4)
        for job, label in zip(jobs, labels, strict=True):
            shop.work[job, stages[-1]] = {label: time()}
    if "alternatives" in features:
        stage = rng.choice(stages[:-1])
        for k, job in enumerate(jobs):
            able = ["old", "new"] if k < 2 else rng.sample(["old", "new"], rng.randint(1, 2))
            shop.work[job, stage] = {machine: time() for machine in able}
    if "skips" in features:
        # The first two jobs visit every stage and machine, and so show the whole line.
        for job in rng.sample(jobs[2:], 2):
            del shop.work[job, rng.choice(stages)]
    if "setups" in features:
        shop.setups = {place: rng.randint(1, 15) for place in shop.work}
    ranges = {"release": (1, 120), "due": (100, 900), "weights": (1, 9), "quantity": (2, 60)}
    for term, (least, most) in ranges.items():
        if term in features:
            values = rng.sample(range(least, most + 1), len(jobs))
            shop.terms[term] = dict(zip(jobs, values, strict=True))
    if "unit" in features:
        shop.unit = rng.choice(["seconds", "minutes", "hours"])
    return shop


def meaning_of_drawn(shop):
    """A stage is its machines, and a machine is the time and setup of each job that it can run.

    So the order of the jobs and the names of the machines, which a layout may change, do not count.
    """
    line = {stage: {} for stage in shop.stages}
    for (job, stage), times in shop.work.items():
        pieces = shop.terms.get("quantity", {}).get(job, 1)
        for machine, time in times.items():
            entry = (job, pieces * time, shop.setups.get((job, stage), 0))
            line[stage].setdefault(machine, []).append(entry)
    return {
        "jobs": sorted(shop.jobs),
        "line": [sorted(map(sorted, machines.values())) for machines in line.values()],
        "unit": shop.unit,
    } | {term: shop.terms.get(term) for term in ("release", "due", "weights")}


def meaning_of_instance(shop):
    terms = {term: getattr(shop, term) for term in ("release", "due", "weights")}
    return {
        "jobs": sorted(shop.jobs),
        "line": [sorted(map(sorted, _machines(shop, k))) for k in range(shop.num_stages)],
        "unit": shop.unit,
    } | {
        term: None if values is None else dict(zip(shop.jobs, values, strict=True))
        for term, values in terms.items()
    }


def _machines(shop, index):
    stage, times = shop.line[index], shop.times[:, index].tolist()

    def entries(own_times, own_setups=None):
        setups = stage.setups if own_setups is None else own_setups
        if not hasattr(setups, "__len__"):
            setups = [setups or 0] * shop.num_jobs
        rows = zip(shop.jobs, own_times, setups, times, strict=True)
        return [(job, time, setup) for job, time, setup, visit in rows if time and visit]

    if isinstance(stage.machines, tuple):
        return [entries(machine.times or times, machine.setups) for machine in stage.machines]
    labels = shop.dedicated.get(index, [""] * shop.num_jobs)
    machines = [
        entries([time * (own == label) for time, own in zip(times, labels, strict=True)])
        for label in set(labels)
    ]
    return [machine for machine in machines if machine] * shop.machines[index]
