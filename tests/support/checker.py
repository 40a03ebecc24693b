"""Judge a result by its public schedule and the user's own description of the line."""

import re
from collections import defaultdict
from itertools import pairwise

MACHINE = re.compile(r"M(?P<stage>\d+)(?: \((?P<label>\w+)\))?(?: #(?P<unit>\d+))?")


def check_schedule(line, operations, makespan):
    """Assert that the operations are feasible and end at ``makespan``. Return them by machine."""
    spans, queues = {}, defaultdict(dict)
    for job, stage, machine, start, end in operations:
        assert (job, stage) not in spans, "an operation appears twice"
        spans[job, stage] = queues[machine][job] = (line.ticks(start), line.ticks(end))
        name, count = MACHINE.fullmatch(machine), line.machines[stage]
        units = [None] if count == 1 else [str(unit + 1) for unit in range(count)]
        assert int(name["stage"]) == stage + 1, "wrong machine"
        assert name["label"] == line.label(job, stage), "wrong machine"
        assert name["unit"] in units, "wrong machine"

    visits = {
        (job, stage): time
        for job, row in enumerate(line.times)
        for stage, time in enumerate(row)
        if time is not None
    }
    assert spans.keys() == visits.keys(), "wrong visits"
    ready = defaultdict(int)
    for (job, stage), time in visits.items():
        start, end = spans[job, stage]
        assert end - start == time, "wrong duration"
        assert start >= ready[job], "a job starts before it has arrived"
        ready[job] = end
    for queue in queues.values():
        assert _in_turn(sorted(queue.values())), "operations overlap"
    assert line.ticks(makespan) == max(ready.values(), default=0), "wrong makespan"
    return queues


def check(line, result):
    queues = check_schedule(line, result.schedule, result.makespan)
    sequence = result.sequence.tolist()
    assert sorted(sequence) == list(range(len(line.times)))
    if not line.parallel:
        for queue in queues.values():
            assert _in_turn(queue[job] for job in sequence if job in queue), "a job overtakes"
    assert result.lower_bound <= result.makespan
    assert result.optimal == (result.lower_bound == result.makespan)


def _in_turn(spans):
    return all(end <= start for (_, end), (start, _) in pairwise(spans))
