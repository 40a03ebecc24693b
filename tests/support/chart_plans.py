"""Plans for the tests of pictures and pages."""

from dataclasses import replace

import numpy as np

import flowshop as fs
from flowshop._model.instance import tables_of

AWKWARD = [
    "=1+1",
    "<b>x</b>",
    "[red]",
    "$a_b$",
    "</script><!--",
    '"><img src=x onerror=alert(1)>',
    "{{ 7*7 }} &amp; --",
    r"$\frac$ 50%",
    "Crème Ωμέγα Щи",
]


def small():
    """Johnson's order is Apple, Lemon, Melon, which ends at 100; the given order ends at 160.

    mixing:  Apple 0-10,  Lemon 10-40, Melon 40-90
    filling: Apple 10-50, Lemon 50-90, Melon 90-100
    """
    shop = fs.Instance(
        [[50, 10], [30, 40], [10, 40]],
        jobs=["Melon soap", "Lemon soap", "Apple soap"],
        stages=["mixing", "filling"],
    )
    return fs.solve(shop, "johnson")


def drawn(count, machines=(1, 1, 1), **options):
    times = np.random.default_rng(count).integers(1, 100, (count, len(machines)))
    return fs.solve(fs.Instance(times * np.array(machines), machines=machines, **options), "neh")


def awkward():
    times = [[5, 5]] * len(AWKWARD)
    shop = fs.Instance(times, jobs=AWKWARD, stages=["<i>m</i>", "$x^2$"], name="</title><u>$t$")
    return fs.solve(shop, "johnson")


def odd_ones():
    """Plans with nothing to draw, bars of no length, idle machines and extreme times."""
    shops = [
        fs.Instance([[0, 0], [0, 0]]),
        fs.Instance([[0, 3], [2, 0], [0, 0]], zero_skips=False),
        fs.Instance([[4, None], [None, None]], machines=[3, 1]),
        fs.Instance([[0.000001, 0.000002]]),
        fs.Instance([[10**8, 1]], jobs=["long " * 2000], stages=["a\nb\x00", "wide " * 200]),
    ]
    return [fs.solve(shop, "neh") for shop in shops]


def ruled(jobs=("Apple", "Berry", "Cocoa"), families=("sweet", "sour", "sour"), stages="MF"):
    """One of each mark, in hours from Monday 00:00. Both machines are off shift from 12 to 14.

    M: Apple 0-2, changeover 2-3, Berry 3-5, blocked 5-9, Cocoa 9-16 (pause 12-14)
    F: Apple 2-9 (downtime 4-6), Berry 9-11, Cocoa 16-20

    Apple is due at 10. Berry is released at 1 and due at 7, so it is 4 late. Cocoa has no due time.
    """
    shop = fs.Instance(
        [[2, 5], [2, 2], [5, 4]],
        jobs=jobs,
        families=families,
        stages=[
            fs.Stage(stages[0], changeovers=1, buffer=0),
            fs.Stage(stages[1], downtime=[(4, 6), (30, 31)]),
        ],
        release=[0, 1, 0],
        due=[10, 7, None],
        unit="hours",
        start="2027-03-01 00:00",
        shifts=fs.Shifts({"Mon-Fri": ["00:00-12:00", "14:00-22:00"]}),
    )
    return in_order(shop)


def in_order(shop):
    """The plan that takes the jobs as they are given."""
    solved = fs.solve(shop, "neh")
    order = np.arange(shop.num_jobs)
    ticks = solved._ticks._replace(timetable=None, turns=None, value=None, lower_bound=0)
    ends = [operation.end for operation in replace(solved, sequence=order, _ticks=ticks).schedule]
    ticks = ticks._replace(makespan=round(max(ends) * tables_of(shop).scale))
    return replace(solved, sequence=order, _ticks=ticks)


def awkward_rules():
    return ruled(
        AWKWARD[3:6], ["<b>x</b>", "$f_1$</script>", "$f_1$</script>"], ["<i>m</i>", "$x^2$"]
    )


def many_families():
    """Eighty jobs of one unit each in forty families, with long names, and all long overdue."""
    names = [f"{'WIDE ' * 20}{job}" for job in range(80)]
    families = [f"F{job % 40}" for job in range(80)]
    return in_order(fs.Instance([[1]] * 80, jobs=names, families=families, due=[-123456789] * 80))
