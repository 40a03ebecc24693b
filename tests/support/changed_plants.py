"""What happens to the plants of `random_plants` while a plan is followed."""

import copy
import random

PER_JOB = ("jobs", "times", "families", "release", "due", "weights")


def with_names(shop):
    """Name the jobs and their families, and give changeovers by family, so jobs can come and go."""
    shop = copy.deepcopy(shop)
    shop["jobs"] = [f"J{job + 1}" for job in range(len(shop["times"]))]
    families = shop.setdefault("families", list(shop["jobs"]))
    for stage in shop["stages"]:
        if isinstance(table := stage.get("changeovers"), list):
            rows = zip(families, table, strict=True)
            stage["changeovers"] = {
                (old, new): time
                for old, row in rows
                for new, time in zip(families, row, strict=True)
            }
    return shop


def select(shop, jobs):
    """Return the shop with these jobs, by index. One may come twice."""
    shop = copy.deepcopy(shop)
    lists = [shop[key] for key in PER_JOB if key in shop] + [*shop.get("dedicated", {}).values()]
    for owner in [*shop["stages"], *machines_of(shop)]:
        lists += [owner.get(key) for key in ("times", "setups", "min_wait", "max_wait")]
    for values in {id(each): each for each in lists if isinstance(each, list)}.values():
        values[:] = [copy.copy(values[job]) for job in jobs]
    return shop


def machines_of(shop):
    """Return the dicts of the named machines."""
    lines = (stage["machines"] for stage in shop["stages"])
    return [machine for line in lines if isinstance(line, list) for machine in line]


def changed(shop, now, seed):
    """Cancel, add, shuffle and change some jobs, and break some machines around `now`."""
    rng = random.Random(f"change {seed}")
    kept = [job for job in range(len(shop["jobs"])) if not job or rng.random() < 0.8]
    added = rng.choices(range(len(shop["jobs"])), k=rng.randint(0, 2))
    shop = select(shop, kept + added)
    shop["jobs"][len(kept) :] = [f"new {seed}.{k}" for k in range(len(added))]
    shop["due"][0] = now + rng.randint(0, 9)
    for job, row in enumerate(shop["times"]):
        if rng.random() < 0.3:
            row[:] = [time if time is None else rng.randint(1, 9) for time in row]
        if rng.random() < 0.1:
            shop["families"][job] = rng.choice(shop["families"])
    for owner in [*shop["stages"], *machines_of(shop)]:
        if rng.random() < 0.25:
            since = max(0, now + rng.randint(-3, 3))
            owner["downtime"] = [*owner.get("downtime", []), (since, since + rng.randint(1, 8))]
    return select(shop, rng.sample(range(len(shop["jobs"])), len(shop["jobs"])))
