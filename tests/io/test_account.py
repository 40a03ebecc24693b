"""What the command says that it has understood."""

import flowshop as fs
from flowshop.io._account import describe


def test_each_rule_has_a_line_that_says_where_it_holds():
    fillers = [
        fs.Machine("old", set_up_for="a", downtime=[(60, 90)], times=[4, None]),
        fs.Machine("new", shifts=fs.Shifts({"Mon": "06:00-14:00", "Tue": "06:00-14:00"})),
    ]
    shop = fs.Instance(
        [[1, 2, 3], [4, 5, 6]],
        stages=[
            fs.Stage("mix", changeovers={("a", "b"): 45, ("b", "a"): 10}, max_wait=[0, 60]),
            fs.Stage("fill", machines=fillers, changeovers=5, min_wait=1.5, buffer=1),
            fs.Stage("pack", changeovers=5, setup_needs_job=True),
        ],
        families=["a", "b"],
        due=[None, 50],
        objective=["late-jobs", "changeover"],
        start="2027-03-01 06:00 Europe/Rome",
        shifts=fs.Shifts({"Mon-Fri": ["06:00-14:00", "15:00-22:00"]}, holidays=["2027-03-26"]),
    )
    assert [note.text for note in describe(shop)] == [
        "Read 2 jobs, 3 stages and 4 machines",
        "Stages: 'mix', 'fill' (machines 'old', 'new'), 'pack'",
        "With: due times for 1 job, 2 families",
        "Start: Mon 2027-03-01 06:00 Europe/Rome",
        "Changeovers: 10 to 45 minutes at 'mix'; 5 minutes at 'fill', 'pack'",
        "Set up for: 'a' at 'old'",
        "Setups wait for the job: at 'pack'",
        "Shortest wait: 1.5 minutes after 'fill'",
        "Longest wait: 0 to 60 minutes after 'mix'",
        "Buffer: 1 place after 'fill'",
        "Shifts: Mon-Tue 06:00-14:00 at 'new'; "
        "Mon-Fri 06:00-14:00 + 15:00-22:00 (not on 2027-03-26) elsewhere",
        "Downtime: 2027-03-01 07:00+01:00 to 2027-03-01 07:30+01:00 at 'old'",
        "Not every machine runs every job: at 'fill'",
        "Aim: the fewest late jobs (late-jobs), "
        "then the least time for changeovers and setups (changeover)",
    ]


def test_forty_unlike_machines_take_a_few_short_lines():
    machines = [
        fs.Machine(f"m{k}", changeovers=k + 1, downtime=[(k, k + 1)], setups=2) for k in range(40)
    ]
    stages = [fs.Stage(f"s{k}", machines=machines[10 * k : 10 * k + 10]) for k in range(4)]
    lines = [note.text for note in describe(fs.Instance([[1] * 4] * 2, stages=stages))]
    assert len(lines) == 6
    assert max(map(len, lines)) < 200
    assert lines[2].endswith("3 at 'm2'; others at 'm3', 'm4', 'm5' and 7 more")
    assert lines[3] == "Setups: 2 at every stage"
