"""Small random shops with every aim and rule, and a plain reference that times them.

A shop here is a dict of `Instance`'s arguments, in which each stage is a dict of `Stage`'s.
`build` makes the `Instance`. The reference reads only the dict, and counts in fractions.
"""

import random
import warnings
from fractions import Fraction
from itertools import pairwise, permutations
from typing import NamedTuple

import flowshop as fs

AIMS = ("makespan", "flow-time", "tardiness", "max-tardiness", "late-jobs", "changeover")
RULES = ("release", "changeovers", "setups", "setup_needs_job", "min_wait", "max_wait", "buffer")


def random_shop(seed, *, jobs=None, stages=None, rules=RULES, objective=None, decimals=None):
    """Make up a shop that has some of `rules`. Unless it is told, it picks the rest too.

    Every such shop can be built. With both max_wait and setup_needs_job, some of its sequences,
    or all, may break a rule.
    """
    rng = random.Random(seed)
    jobs = rng.randint(1, 6) if jobs is None else jobs
    stages = rng.randint(1, 4) if stages is None else stages
    decimals = rng.random() < 0.25 if decimals is None else decimals
    rules = [rule for rule in rules if rng.random() < 0.6]

    def number(low, high):
        return rng.randint(4 * low, 4 * high) / 4 if decimals else rng.randint(low, high)

    def each(low, high):
        return [number(low, high) for _ in range(jobs)]

    def some(low, high):
        return number(low, high) if rng.random() < 0.5 else each(low, high)

    skips, shortest = rng.choice([0, 0, 0.25]), rng.choice([1, 1, 1, 0])
    shop = {
        "times": [
            [None if rng.random() < skips else number(shortest, 9) for _ in range(stages)]
            for _ in range(jobs)
        ],
        "zero_skips": False,
        "due": [None if job and rng.random() < 0.2 else number(-3, 4 * (jobs + stages))
                for job in range(jobs)],
        "objective": objective or rng.sample(AIMS, rng.choice([1, 1, 2, 3])),
        "stages": [],
    }  # fmt: skip
    if rng.random() < 0.3:
        shop["dedicated"] = {rng.randrange(stages): rng.choices("xy", k=jobs)}
    if rng.random() < 0.6:
        shop["weights"] = each(0, 4)
    if "release" in rules:
        shop["release"] = each(-2, 3 * jobs)
    if rng.random() < 0.7:
        shop["families"] = rng.choices("abc", k=jobs)
    names = sorted(set(_families(shop)))
    makers = {
        "changeovers": lambda: rng.choice(
            [
                number(0, 6),
                {(a, b): number(0, 8) for a in names for b in names if rng.random() < 0.7},
                [each(0, 8) for _ in range(jobs)],
            ]
        ),
        "setups": lambda: some(0, 3),
        "setup_needs_job": lambda: True,
        "min_wait": lambda: some(0, 3),
        "max_wait": lambda: rng.choice([0, some(0, 6), [rng.choice([None, 2])] * jobs]),
        "buffer": lambda: rng.choice([0, 0, 1, 2]),
    }
    for stage in range(stages):
        given = {rule: makers[rule]() for rule in makers if rule in rules and rng.random() < 0.7}
        shop["stages"].append({"name": f"S{stage + 1}", **given})
    _leave_time_to_wait(shop)
    return shop


def with_sums_and_limits(shop, seed, measures):
    """Give a shop weighted sums, limits or both. The limits lie near some plan's `measures`."""
    rng = random.Random(f"sums {seed}")

    def tier(count):
        weights = (0.01, 0.2, 0.125, 1, 1, 3, 50)
        return {aim: rng.choice(weights) for aim in rng.sample(AIMS, count)}

    changes = {}
    if rng.random() < 0.75:
        forms = [tier(rng.randint(1, 4)), [tier(2), rng.choice(AIMS)], [rng.choice(AIMS), tier(3)]]
        changes["objective"] = rng.choices(forms, [3, 1, 1])[0]
    if not changes or rng.random() < 0.5:
        shares = {aim: rng.choice([0.8, 0.95, 1, 1, 1.1]) for aim in tier(rng.randint(1, 2))}
        changes["at_most"] = {a: round(float(measures[a]) * x, 4) for a, x in shares.items()}
    return shop | changes


def _leave_time_to_wait(shop):
    """Raise each max_wait that no sequence could keep."""
    for job in range(len(shop["times"])):
        for here, onward in pairwise(_route(shop, job)):
            stage, following = shop["stages"][here], shop["stages"][onward]
            needed = _of(stage.get("min_wait"), job, 0)
            if following.get("setup_needs_job"):
                needed += _of(following.get("setups"), job, 0)
            if needed > _of(stage.get("max_wait"), job, needed):
                limits = stage["max_wait"]
                limits = limits if isinstance(limits, list) else [limits] * len(shop["times"])
                stage["max_wait"] = [*limits[:job], plain(needed), *limits[job + 1 :]]


def build(shop):
    """Make the `Instance`, without the warning for a family that no table names."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "no table of changeovers")
        return fs.Instance(**shop | {"stages": [fs.Stage(**stage) for stage in shop["stages"]]})


class Timing(NamedTuple):
    """A timed sequence. The dicts but `measures` go by (job, stage)."""

    starts: dict
    ends: dict
    preparations: dict
    measures: dict


def timing(shop, sequence):
    """Time some or all jobs in one order, as early as the rules allow. None if nothing can.

    Every rule says that some start is no earlier than something. So all starts begin at 0, and
    rise until no rule asks for more.
    """
    stages, release = shop["stages"], shop.get("release")
    before, following, queue, queues, lengths, preparations = {}, {}, {}, {}, {}, {}
    for job in sequence:
        route = [(job, stage) for stage in _route(shop, job)]
        following.update(pairwise(route))
        before.update(pairwise(reversed(route)))
        for visit in route:
            stage = visit[1]
            labels = shop.get("dedicated", {}).get(stage)
            earlier = queues.setdefault((stage, labels and labels[job]), [])
            queue[visit], lengths[visit] = list(earlier), exact(shop["times"][job][stage])
            preparations[visit] = _of(stages[stage].get("setups"), job, 0)
            if earlier:
                preparations[visit] += _changeover(shop, stage, earlier[-1][0], job)
            earlier.append(visit)

    def rule(name, visit, default):
        return _of(stages[visit[1]].get(name), visit[0], default)

    def lead(visit):
        return preparations[visit] if stages[visit[1]].get("setup_needs_job") else 0

    for visit, onward in following.items():
        needed = rule("min_wait", visit, 0) + lead(onward)
        if needed > rule("max_wait", visit, needed):
            return None

    starts = dict.fromkeys(lengths, 0)

    def end(visit):
        return starts[visit] + lengths[visit]

    def leaves(visit):
        places = stages[visit[1]].get("buffer")
        if places is None or visit not in following:
            return end(visit)
        taken_until = [starts[following[other]] for other in queue[visit] if other in following]
        moments = [end(visit), *(moment for moment in taken_until if moment > end(visit))]
        with_room = [t for t in moments if sum(until > t for until in taken_until) < places]
        return max(end(visit), min([starts[following[visit]], *with_room]))

    def earliest(visit):
        yield preparations[visit] + (leaves(queue[visit][-1]) if queue[visit] else 0)
        if visit in before:
            yield end(before[visit]) + rule("min_wait", before[visit], 0) + lead(visit)
        else:
            yield _of(release, visit[0], 0) + lead(visit)
        if visit in following and (longest := rule("max_wait", visit, None)) is not None:
            yield starts[following[visit]] - longest - lengths[visit]

    settled = False
    while not settled:
        settled = True
        for visit, start in starts.items():
            if (least := max(earliest(visit))) > start:
                starts[visit], settled = least, False
    ends = {visit: end(visit) for visit in starts}
    return Timing(starts, ends, preparations, _measures(shop, ends, sum(preparations.values())))


def values(shop, sequence):
    """Return the exact value of each of the shop's aims, in order. None if a rule is broken."""
    timed, limits = timing(shop, sequence), shop.get("at_most", {})
    if not timed or any(timed.measures[aim] > exact(most) for aim, most in limits.items()):
        return None
    return tuple(sum(w * timed.measures[aim] for aim, w in tier.items()) for tier in tiers(shop))


def tiers(shop):
    """Return the objective as a dict of exact weights for each tier."""
    given = shop.get("objective", "makespan")
    listed = [given] if isinstance(given, str | dict) else given
    sums = [{tier: 1} if isinstance(tier, str) else tier for tier in listed]
    return [{aim: exact(weight) for aim, weight in tier.items()} for tier in sums]


def best_values(shop):
    """Return the least `values` of all sequences. None if each breaks a rule."""
    found = (values(shop, order) for order in permutations(range(len(shop["times"]))))
    return min(filter(None, found), default=None)


def exact(number):
    """Return the decimal that a number is written as."""
    return number if isinstance(number, int) else Fraction(str(number))


def plain(number):
    """Return an exact number as the library reports it."""
    return int(number) if number == int(number) else float(number)


def _measures(shop, ends, changeover):
    job_ends = {job: end for (job, _), end in sorted(ends.items())}
    flow, tardiness, late = [], [0], []
    for job, end in job_ends.items():
        weight, due = _of(shop.get("weights"), job, 1), _of(shop.get("due"), job, end)
        flow.append(weight * (end - max(_of(shop.get("release"), job, 0), 0)))
        tardiness.append(weight * max(end - due, 0))
        late.append(weight * (end > due))
    makespan = max(job_ends.values(), default=0)
    found = (makespan, sum(flow), sum(tardiness), max(tardiness), sum(late), changeover)
    return dict(zip(AIMS, found, strict=True))


def _of(given, job, default):
    number = given[job] if isinstance(given, list) else given
    return default if number is None else exact(number)


def _route(shop, job):
    skips = (None, 0) if shop.get("zero_skips", True) else (None,)
    return [stage for stage, time in enumerate(shop["times"][job]) if time not in skips]


def _families(shop):
    numbered = [f"J{job + 1}" for job in range(len(shop["times"]))]
    return shop.get("families") or shop.get("jobs") or numbered


def _changeover(shop, stage, previous, job):
    given, families = shop["stages"][stage].get("changeovers"), _families(shop)
    if isinstance(given, dict):
        return exact(given.get((families[previous], families[job]), 0))
    if isinstance(given, list):
        return exact(given[previous][job])
    return exact(given or 0) * (families[previous] != families[job])
