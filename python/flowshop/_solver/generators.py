"""Random instances of the paper's five classes, and Taillard's."""

import numpy as np

from flowshop import _core
from flowshop._common import checks
from flowshop._common.checks import Ints
from flowshop._model.instance import Instance

_MAX_JOBS = 10_000_000
_LAST_STAGE_RANGE = {1: (1, 20), 2: (1, 60), 3: (20, 40)}
_LAST_STAGE_EXCESS = {4: 5, 5: 10}
_MAX_TAILLARD_TIMES = 10_000_000
_MULTIPLIER, _MODULUS = 16_807, 2**31 - 1


def generate(problem_class: int, jobs: int, seed: int = 0) -> Instance:
    """Draw a three-stage shop as Ouled Bedhief and Dridi (2020) do.

    The first two stages take 1 to 20. Each job then goes to machine D1 or D2 with equal chance.
    The same arguments give the same shop on every platform and in every release.

    Parameters
    ----------
    problem_class
        Sets the last stage's time. 1: from 1 to 20. 2: from 1 to 60. 3: from 20 to 40.
        4: the second stage's plus 5. 5: the second stage's plus 10.
    jobs
        The number of jobs.
    seed
        From 0 to 2**64 - 1.

    Examples
    --------
    >>> generate(problem_class=5, jobs=200, seed=1)
    Instance('class5-n200-seed1', jobs=200, stages=3, machines=4)
    """
    from hashlib import sha256  # It loads OpenSSL, which `import flowshop` should not pay for.

    problem_class = checks.integer("problem_class", problem_class, 1, 5)
    jobs = checks.integer("jobs", jobs, 0, _MAX_JOBS)
    seed = checks.integer("seed", seed, 0, checks.MAX_SEED)

    def draw(column: str, low: int, high: int) -> Ints:
        # Hashing all the arguments keeps the cells of a study from sharing their draws.
        digest = sha256(f"{problem_class}/{jobs}/{seed}/{column}".encode()).digest()
        return _core.uniform_integers(int.from_bytes(digest[:8], "little"), low, high, jobs)

    first, second = draw("first", 1, 20), draw("second", 1, 20)
    if problem_class in _LAST_STAGE_RANGE:
        last = draw("last", *_LAST_STAGE_RANGE[problem_class])
    else:
        last = second + _LAST_STAGE_EXCESS[problem_class]
    return Instance(
        np.column_stack([first, second, last]),
        dedicated={2: np.array(["D1", "D2"], dtype=object)[draw("type", 0, 1)]},
        name=f"class{problem_class}-n{jobs}-seed{seed}",
    )


def generate_taillard(jobs: int, stages: int, seed: int = 1) -> Instance:
    """Draw a permutation flow shop with times from 1 to 99, as Taillard (1993) does.

    The seed in the header of one of his instances gives that instance.

    Parameters
    ----------
    jobs, stages
        The size of the shop. Each stage has one machine.
    seed
        From 1 to 2**31 - 2.

    Examples
    --------
    >>> ta001 = generate_taillard(jobs=20, stages=5, seed=873654221)
    >>> ta001.times[0].tolist()
    [54, 79, 16, 66, 58]
    """
    stages = checks.integer("stages", stages, 1, 10_000)
    jobs = checks.integer("jobs", jobs, 0, _MAX_TAILLARD_TIMES // stages)
    seed = checks.integer("seed", seed, 1, _MODULUS - 1)

    # State k is seed * multiplier**k, so one multiplication doubles the stream.
    states = np.array([seed * _MULTIPLIER % _MODULUS], np.int64)
    while len(states) < jobs * stages:
        leap = pow(_MULTIPLIER, len(states), _MODULUS)
        states = np.concatenate([states, states * leap % _MODULUS])
    times = 1 + states[: jobs * stages] * 99 // _MODULUS
    name = f"taillard-{jobs}x{stages}-seed{seed}"
    return Instance(times.reshape(stages, jobs).T, zero_skips=False, name=name)
