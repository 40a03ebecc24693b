"""From a sequence to its makespan."""

from collections.abc import Callable, Sequence

Evaluate = Callable[[Sequence[int]], int]
Table = Sequence[Sequence[int]]

SKIP = -1
"""The time of a job at a station that it does not visit."""


def three_stage(jobs: Table) -> Evaluate:
    """Return the makespan function of jobs given as (a, b, c, type), with type 0 or 1."""

    def makespan(sequence: Sequence[int]) -> int:
        # Comparisons and four plain variables are much faster in CPython than max() and a list.
        first = second = last0 = last1 = 0
        for job in sequence:
            a, b, c, kind = jobs[job]
            first += a
            second = (second if second > first else first) + b
            if kind:
                last1 = (last1 if last1 > second else second) + c
            else:
                last0 = (last0 if last0 > second else second) + c
        return max(last0, last1)

    return makespan


def any_line(times: Table, machines: Sequence[int]) -> Evaluate:
    """Return the makespan function of a table of jobs x stations.

    Where all stations are single, each takes its jobs in the order of the sequence. Otherwise
    each takes them in order of arrival, ties by place in the sequence, on the machine free first.
    """
    overtaking = max(machines) > 1

    def makespan(sequence: Sequence[int]) -> int:
        arrival = dict.fromkeys(sequence, 0)
        for station, count in enumerate(machines):
            free = [0] * count
            queue = sorted(sequence, key=arrival.__getitem__) if overtaking else sequence
            for job in queue:
                time = times[job][station]
                if time != SKIP:
                    machine = free.index(min(free))
                    arrival[job] = free[machine] = max(free[machine], arrival[job]) + time
        return max(arrival.values(), default=0)

    return makespan
