"""Small random plants that mix every rule, as dicts like those of `ruled_shops`.

A stage's ``machines`` is a count or a list of dicts of `Machine`'s arguments. ``shifts`` is a dict
of daily ``hours``, each from and to, and the ``days`` on which they begin, from 0 for Monday.
"""

import json
import random
import warnings
from datetime import datetime, timedelta

import flowshop as fs
from flowshop._model.stops import MAX_DAYS
from tests.support.effort import tries
from tests.support.public_data import DATA
from tests.support.ruled_shops import AIMS, random_shop

_MONDAY = datetime(2027, 3, 1)
_DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_HOURS = ([(6, 22)], [(20, 8)], [(0, 10), (12, 23)], [(5, 14), (14, 20)])


def random_plant(seed, *, jobs=None):
    """Make up a plant in whole hours, with one aim. It may have no plan."""
    rng = random.Random(f"plant {seed}")
    jobs, aim = jobs or rng.randint(2, 5), rng.choice(AIMS)
    shop = random_shop(seed, jobs=jobs, stages=rng.randint(1, 3), objective=aim, decimals=False)
    shop |= {"overtaking": rng.random() < 0.5, "unit": "hours"}
    shop["start"] = _MONDAY + timedelta(hours=rng.randrange(7 * 24))
    families = sorted(set(shop.get("families") or [f"J{job + 1}" for job in range(jobs)]))

    def downtime():
        return [(at, at + rng.randint(1, 6)) for at in rng.sample(range(30), rng.randint(1, 3))]

    makers = {
        "times": lambda: [rng.choice([None, *range(1, 5)]) for _ in range(jobs)],
        "changeovers": lambda: {(a, b): rng.randint(0, 5) for a in families for b in families},
        "setups": lambda: rng.randint(0, 2),
        "set_up_for": lambda: rng.choice(families),
        "downtime": downtime,
        "shifts": lambda: {"hours": rng.choice(_HOURS), "days": rng.sample(range(7), 6)},
        "pauses": lambda: False,
    }
    used = [rule for rule in makers if rng.random() < 0.6]

    def some(*rules):
        return {rule: makers[rule]() for rule in rules if rule in used and rng.random() < 0.4}

    shop |= some("shifts")
    most = rng.choice([1, 2, 3])
    for index, stage in enumerate(shop["stages"]):
        stage |= some("downtime", "shifts", "pauses")
        stage["machines"] = count = rng.randint(1, most)
        if index in shop.get("dedicated", {}) or rng.random() < 0.3:
            continue
        own = [rule for rule in makers if rule != "pauses"]
        stage["machines"] = [{"name": f"m{index}{k}", **some(*own)} for k in range(count)]
        for job, row in enumerate(shop["times"]):
            if all(machine.get("times", row[index : index + 1] * jobs)[job] is None
                   for machine in stage["machines"]) and row[index] is not None:  # fmt: skip
                rng.choice(stage["machines"])["times"][job] = row[index]
        for machine in stage["machines"]:
            if not isinstance(machine.get("changeovers", stage.get("changeovers")), dict | int):
                machine.pop("set_up_for", None)
    return shop


def shorten_horizon(monkeypatch):
    """Lay shifts out for ten weeks, which holds these plants' plans. Ten years take most time."""
    monkeypatch.setattr("flowshop._model.stops.MAX_DAYS", tries(70, MAX_DAYS))


def proven_plants():
    """Yield each plant of the public data that has a proven optimum, and its record."""
    for line in (DATA / "plants" / "tiny.jsonl").read_text("utf-8").splitlines():
        record = json.loads(line)
        shop = {key: record[key] for key in ("objective", "release", "due", "weights", "families")}
        shop |= {"overtaking": True, "start": _MONDAY, "stages": []}
        rows = zip(*(stage.pop("times") for stage in record["stages"]), strict=True)
        shop["times"] = [[time or None for time in row] for row in rows]
        for index, stage in enumerate(record["stages"]):
            changeovers = {(old, new): time for old, new, time in stage["changeovers"]}
            shop["stages"].append(stage | {"name": f"s{index}", "changeovers": changeovers})
        yield shop, record


def build(shop):
    """Make the `Instance`, without the warning for a family that no table names."""

    def stage(given):
        if isinstance(machines := given.get("machines"), list):
            given = given | {"machines": [fs.Machine(**_with_shifts(own)) for own in machines]}
        return fs.Stage(**_with_shifts(given))

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "no table of changeovers")
        return fs.Instance(**_with_shifts(shop) | {"stages": list(map(stage, shop["stages"]))})


def _with_shifts(given):
    if "shifts" not in given:
        return given
    hours = [f"{since:02}:00-{until:02}:00" for since, until in given["shifts"]["hours"]]
    return given | {"shifts": fs.Shifts({_DAYS[day]: hours for day in given["shifts"]["days"]})}
