"""The spans that charts draw, against cases worked out on paper and a count hour by hour."""

import numpy as np
import pytest

import flowshop as fs
from flowshop._model.instance import tables_of
from flowshop.report._gantt import Gantt
from flowshop.report._spans import _into_buffer, job_dates, machine_spans
from tests.support import chart_plans as plans
from tests.support.random_plants import build, random_plant


def test_one_of_each():
    assert machine_spans(plans.ruled()) == [
        {
            "changeover": [(1, 2, 3)],
            "blocked": [(1, 5, 9)],
            "off_shift": [(-1, 12, 14)],
            "pause": [(2, 12, 14)],
        },
        {"off_shift": [(-1, 12, 14)], "downtime": [(-1, 4, 6)], "pause": [(0, 4, 6)]},
    ]
    assert job_dates(plans.ruled()) == [(0, 10, 0), (1, 7, 4), (0, None, 0)]


def test_a_plain_shop_has_none():
    assert machine_spans(plans.small()) == [{}, {}]
    assert job_dates(plans.small()) == [(0, None, 0)] * 3


def test_downtime_is_told_from_the_shifts_that_it_overlaps():
    """The oven works 0-1.5, 2-3 and 7-8.5; the spare's last stop outlasts the plan."""
    ovens = [
        fs.Machine("oven", downtime=[("2027-03-01 03:00", "2027-03-01 05:00")]),
        fs.Machine("spare", times=[None], downtime=[(8, 99)]),
    ]
    shop = fs.Instance(
        [[4]],
        stages=[fs.Stage("bake", machines=ovens, downtime=[(1.5, 2)])],
        unit="hours",
        start="2027-03-01 00:00",
        shifts=fs.Shifts({"Mon": ["00:00-04:00", "07:00-12:00"]}),
    )
    assert machine_spans(fs.solve(shop, "neh")) == [
        {
            "off_shift": [(-1, 5, 7)],
            "downtime": [(-1, 1.5, 2), (-1, 3, 5)],
            "pause": [(0, 1.5, 2), (0, 3, 7)],
        },
        {"off_shift": [(-1, 4, 7)], "downtime": [(-1, 1.5, 2), (-1, 8, 8.5)]},
    ]


@pytest.mark.parametrize(
    ("buffer", "blocked"),
    [
        (0, [(1, 2, 11), (2, 12, 21), (3, 22, 31)]),
        (1, [(2, 3, 11), (3, 12, 21)]),
        (2, [(3, 4, 11)]),
        (3, None),
    ],
)
def test_a_job_blocks_its_machine_until_a_place_is_free(buffer, blocked):
    """The second machine takes the four jobs at 1, 11, 21 and 31."""
    shop = fs.Instance([[1, 10]] * 4, stages=[fs.Stage("a", buffer=buffer), "b"])
    assert machine_spans(plans.in_order(shop))[0].get("blocked") == blocked


def test_the_place_goes_to_the_job_whose_machine_is_needed():
    """The first job ends sooner, but the second must leave by 5, and goes on at 10."""
    ends, latest, onward = np.array([[1, 2], [50, 5], [50, 10]])
    assert _into_buffer(1, ends, latest, onward).tolist() == [10, 2]


def test_lateness_is_exact_and_a_job_without_operations_has_none():
    shop = fs.Instance([[0.1], [0.2], [None], [0.3]], due=[-1, 0.3, -5, 0.5])
    assert [dates.late_by for dates in job_dates(plans.in_order(shop))] == [1.1, 0, 0, 0.1]


def test_a_replanned_operation_pauses_in_a_breakdown():
    shop = fs.Instance([[4], [4]], stages=[fs.Stage("a", setups=1)])
    broken = shop.replace(stages=[fs.Stage("a", setups=1, downtime=[(3, 5)])])
    assert machine_spans(fs.replan(broken, fs.solve(shop), now=3, time_limit=0.02)) == [
        {"changeover": [(0, 0, 1), (1, 7, 8)], "downtime": [(-1, 3, 5)], "pause": [(0, 3, 5)]}
    ]


def hours(spans):
    return [hour for _, start, end in spans for hour in range(start, end)]


def test_random_plants_hour_by_hour():
    seen = set()
    for seed in range(150):
        try:
            result = fs.solve(build(random_plant(seed)), "neh")
        except fs.InputError:
            continue
        gantt, tables = Gantt(result), tables_of(result.instance)
        waiting = {}
        for lane, machine in zip(gantt.lanes, tables.machine_rules, strict=True):
            seen |= set(lane.spans)
            of = {kind: hours(lane.spans.get(kind, ())) for kind in seen | {"pause", "blocked"}}
            stopped = of.get("off_shift", []) + of.get("downtime", [])
            taken = hours(lane.bars) + of.get("changeover", []) + of["blocked"]
            assert len(set(stopped)) == len(stopped) == lane.load.stopped
            assert len(set(taken)) == len(taken)
            assert set(of["pause"]) == set(stopped) & set(hours(lane.bars))
            assert len(set(of.get("changeover", [])) - set(stopped)) == lane.load.changeover
            if (room := tables.rules[machine.station].buffer) is None:
                assert not of["blocked"]
                continue
            leaves = {place: end for place, _, end in lane.spans.get("blocked", ())}
            stage = tables.stations[machine.station].stage
            for place, _, end in lane.bars:
                own = [op for op in result.schedule if op.job == result.sequence[place]]
                onward = min((op.start for op in own if op.stage > stage), default=end)
                stay = leaves.get(place, end), onward
                waiting.setdefault((machine.station, room), []).append((place in leaves, *stay))
        for (_, room), stays in waiting.items():
            taken = hours(stays)
            assert all(taken.count(hour) <= room for hour in taken)
            # A blocked job could not have left an hour sooner.
            assert all(taken.count(left - 1) == room for blocked, left, _ in stays if blocked)
    assert len(seen) == 5
