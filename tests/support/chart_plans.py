"""Plans for the tests of pictures and pages."""

import numpy as np

import flowshop as fs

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
