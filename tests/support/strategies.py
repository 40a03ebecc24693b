"""Hypothesis strategies for shops.

They draw a `UserLine`, so that a test has both the shop (``line.instance()``) and a description
that owes nothing to the library. A new rule is a field there and one more draw in `lines`, whose
simplest value leaves the rule out: a failing example then shrinks to the rules that matter.
"""

from hypothesis import strategies as st

from tests.support.user_lines import UserLine


def _exactly(count, elements):
    return st.lists(elements, min_size=count, max_size=count)


@st.composite
def lines(draw, most_jobs=8, most_stages=5):
    """Any mixture of parallel and dedicated machines, skips, visits of no length and decimals."""
    jobs, stages = draw(st.integers(1, most_jobs)), draw(st.integers(1, most_stages))
    scale = draw(st.sampled_from([1, 10, 10**6]))
    # Short times tie often, and long ones need the kernels' wider lanes.
    time = st.integers(1, draw(st.sampled_from([3, 20, 10**4, 10**9])))
    if rare := draw(st.sampled_from([(), (None,), (0,), (None, 0)])):
        time = st.tuples(time, st.integers(0, 7)).map(
            lambda drawn: rare[drawn[1] % len(rare)] if drawn[1] >= 6 else drawn[0]
        )
    times = draw(_exactly(jobs, _exactly(stages, time)))
    machines = draw(_exactly(stages, st.integers(1, 3))) if draw(st.booleans()) else [1] * stages
    dedicated = {
        stage: draw(_exactly(jobs, st.sampled_from("abc")))
        for stage in sorted(draw(st.sets(st.integers(0, stages - 1), max_size=2)))
    }
    return UserLine(times, machines, dedicated, scale)


def sequences(line):
    """Any order of a line's jobs."""
    return st.permutations(range(len(line.times)))
