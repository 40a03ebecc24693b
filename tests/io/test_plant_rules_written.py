"""Changeovers, shifts and downtime that are written to a workbook read back equal."""

import random
import warnings
from datetime import date, datetime, timedelta, timezone

import pytest

import flowshop as fs

# Names that look alike, look like titles or numbers, or are the words for any and for all.
NAMES = ["any", "all", "*", "to", "time", "7", "1.50", "lemon", "lemons", "a, b", "x", " y", "-"]
UNORDERED = ["lemmon", "wax", "lem-on"]


def random_shop(seed):
    rng = random.Random(seed)
    jobs = rng.sample(NAMES, rng.randint(1, 4))
    families = rng.choice([None, [rng.choice(NAMES) for _ in jobs]])
    known = [*dict.fromkeys(families or jobs)]
    zone = rng.choice(["", " Europe/Berlin"])

    def time():
        return rng.choice([0, 0, 3, 45, 1.5, 1.234, 0.000001])

    def changeovers():
        names = known + UNORDERED
        pairs = {(a, b): time() for a in names for b in names if rng.random() < 0.3}
        return rng.choice([time(), pairs, pairs, {}, [[time() for _ in jobs] for _ in jobs]])

    def shifts():
        hours = ["6:00-14:00", "22:00-06:00", "00:00-24:00", "14:30 - 24:00", "24:00-02:00"]
        days = rng.sample(["Mon-Fri", "sa", "Fri-Mon", "Tu, Thurs", "Mon-Sun"], rng.randint(1, 2))
        week = {day: rng.sample(hours, rng.randint(1, 2)) for day in days}
        return fs.Shifts(week, holidays=rng.sample(["2027-03-26", "2027-04-01"], rng.randint(0, 2)))

    def downtime():
        at = datetime(2027, 3, 2) + timedelta(hours=rng.choice([0, 6.5]))
        stops = [date(2027, 3, 26), (-5, 7.25), (46_447, 46_500), (at, datetime(2027, 3, 4))]
        stops += [(date(2027, 3, 8), date(2027, 3, 9)), (30, at), (at, date(2027, 3, 5))]
        stops += [(at.replace(tzinfo=timezone.utc), at + timedelta(1, 1, 1))] * bool(zone)
        return rng.sample(stops, rng.randint(1, 5))

    def rules():
        return {
            rule.__name__: rule() for rule in (changeovers, shifts, downtime) if rng.random() < 0.5
        }

    names = rng.sample(NAMES, 6)
    stages = []
    for name in rng.sample(NAMES, rng.randint(1, 3)):
        machines = [fs.Machine(names.pop(), **rules()) for _ in range(rng.randint(0, 2))]
        stages.append(fs.Stage(name, machines=machines or rng.randint(1, 2), **rules()))
    return fs.Instance(
        [[1] * len(stages)] * len(jobs),
        jobs=jobs,
        stages=stages,
        families=families,
        start=f"2027-03-01 06:00{zone}",
        unit="minutes",
        shifts=rng.choice([None, shifts()]),
    )


@pytest.mark.parametrize("seed", range(10, 30))
def test_random_rules_read_back_equal(seed, tmp_path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Many of these tables leave a family out.
        shop = random_shop(seed)
        fs.write(shop, tmp_path / "plant.xlsx")
        assert fs.read(tmp_path / "plant.xlsx") == shop


def test_a_family_that_would_be_read_as_any_is_refused(tmp_path):
    stage = fs.Stage("mix", changeovers={("a", "b"): 1, ("any", "b"): 5})
    shop = fs.Instance([[1], [2]], stages=[stage], families=["a", "b"])
    with pytest.raises(fs.InputError, match="the family 'any', which no job has"):
        fs.write(shop, tmp_path / "plant.xlsx")
