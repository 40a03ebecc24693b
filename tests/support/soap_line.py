"""A small line with changeovers, downtime and due times, and a breakdown on it."""

import flowshop as fs


def line(**changes):
    """Made up. In the best plan, mixing runs A 0-60 and C 60-90, is cleaned, and runs B 120-240."""
    cleaning = {("lemon", "bleach"): 30, ("bleach", "lemon"): 135}
    stages = [fs.Stage("mix", changeovers=cleaning), fs.Stage("fill", downtime=[(70, 100)])]
    shop = fs.Instance(
        [[60, 20], [120, 10], [30, 5]],
        jobs=["A", "B", "=C"],
        stages=stages,
        families=["lemon", "bleach", "lemon"],
        release=[0, 0, 60],
        due=[600, 115, 110],
        start="2027-03-01 06:00",
    )
    return shop.replace(**changes)


def replanned(result):
    broken = [line().line[0], fs.Stage("fill", downtime=[(70, 100), (230, 300)])]
    return fs.replan(line(stages=broken), result, "neh", now=200)
