"""Is another filler worth it? Solve the line with each number of fillers. The data is made up."""

from itertools import pairwise

import flowshop as fs

# Minutes of mixing, filling and labelling, with a row for each order.
ORDERS = [
    [25, 95, 20],
    [15, 60, 25],
    [30, 110, 15],
    [20, 45, 30],
    [10, 80, 20],
    [35, 120, 25],
    [20, 70, 10],
    [25, 55, 35],
]


def gain(before: fs.Result, after: fs.Result) -> tuple[float, float]:
    """Return the least and the most by which one more machine can lower the optimum.

    Each optimum lies between its bound and its plan's value. So the difference between two plans
    may only show that one search did better than the other.
    """
    return max(0, before.lower_bound - after.value), before.value - after.lower_bound


def verdict(before: fs.Result, after: fs.Result) -> str:
    least, most = gain(before, after)
    if least == most:
        return f"saves {least} minutes, proven"
    return f"saves {before.value - after.value} minutes as found; proven only {least} to {most}"


def plans(line: fs.Instance, counts: range, time_limit: float = 2) -> dict[int, fs.Result]:
    """Return a plan for each number of fillers."""
    # Parallel fillers let orders overtake. One filler must too, or its bound covers fewer plans.
    shops = {count: line.replace(machines=[1, count, 1], overtaking=True) for count in counts}
    return {count: fs.solve(shop, time_limit=time_limit) for count, shop in shops.items()}


if __name__ == "__main__":
    found = plans(fs.Instance(ORDERS, stages=["mixing", "filling", "labelling"]), range(1, 6))
    for before, after in pairwise(found):
        print(f"filler {after} {verdict(found[before], found[after])}")
