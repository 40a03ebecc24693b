"""Random instances of the paper's five classes, and Taillard's."""

import numpy as np

from flowshop._common import checks
from flowshop._common.checks import Ints
from flowshop._model.aims import Limits, Objective
from flowshop._model.instance import Instance
from flowshop._solver.drawn_rules import DrawnRules, draw

_MAX_JOBS = 10_000_000
_LAST_STAGE_RANGE = {1: (1, 20), 2: (1, 60), 3: (20, 40)}
_LAST_STAGE_EXCESS = {4: 5, 5: 10}
_MULTIPLIER, _MODULUS = 16_807, 2**31 - 1

MAX_TAILLARD_TIMES = 10_000_000
MAX_TAILLARD_SEED = _MODULUS - 1


def generate(
    problem_class: int,
    jobs: int,
    seed: int = 0,
    *,
    tardiness_factor: float | None = None,
    due_range: float | None = None,
    changeover_share: float | None = None,
    families: int | None = None,
    objective: Objective = "makespan",
    at_most: Limits | None = None,
) -> Instance:
    """Draw a three-stage shop as Ouled Bedhief and Dridi (2020) do.

    The first two stages take 1 to 20. Each job then goes to machine D1 or D2 with equal chance.
    The same arguments give the same shop on every platform and in every release.
    The keyword arguments add rules, and leave the processing times as they are.

    Parameters
    ----------
    problem_class
        Sets the last stage's time. 1: from 1 to 20. 2: from 1 to 60. 3: from 20 to 40.
        4: the second stage's plus 5. 5: the second stage's plus 10.
    jobs
        The number of jobs.
    seed
        From 0 to 2**64 - 1.
    tardiness_factor
        Draws due times: from 0 for loose to 1 for tight ones. With this as T and `due_range` as R,
        they are whole numbers from P (1 - T - R/2), or 0 if that is more, to P (1 - T + R/2).
        P is Taillard's bound on the makespan, which leaves out changeovers.
    due_range
        How widely the due times spread, from 0 to 2. The default is 0.6.
    changeover_share
        Draws changeovers at every stage: their mean as a share of the stage's expected processing
        time, from 0 for none to 10. They are whole numbers from 1 to twice that mean, less 1.
        A shop may have 10,000,000 of them, counting each pair at each stage.
    families
        Puts each job in one of this many families, up to 100, named F1, F2, ... Jobs of one family
        need no changeover between them. By default each pair of jobs has its own.
    objective, at_most
        The shop's aims and the limits on them, as for `Instance`.

    Examples
    --------
    >>> generate(problem_class=5, jobs=200, seed=1)
    Instance('class5-n200-seed1', jobs=200, stages=3, machines=4)
    >>> generate(5, 20, tardiness_factor=0.4, changeover_share=0.5, families=4).name
    'class5-n20-seed0-T0.4-R0.6-S0.5-F4'
    """
    problem_class = checks.integer("problem_class", problem_class, 1, 5)
    jobs = checks.integer("jobs", jobs, 0, _MAX_JOBS)
    seed = checks.integer("seed", seed, 0, checks.MAX_SEED)
    rules = DrawnRules.checked(
        tardiness_factor, due_range, changeover_share, families, objective, at_most
    )

    def column(name: str, low: int, high: int) -> Ints:
        # With all the arguments in its name, no two shops of a study share a stream.
        return draw(f"{problem_class}/{jobs}/{seed}/{name}", low, high, jobs)

    first, second = column("first", 1, 20), column("second", 1, 20)
    mean = (1 + 20) / 2
    if problem_class in _LAST_STAGE_RANGE:
        low, high = _LAST_STAGE_RANGE[problem_class]
        last, last_mean = column("last", low, high), (low + high) / 2
    else:
        excess = _LAST_STAGE_EXCESS[problem_class]
        last, last_mean = second + excess, mean + excess
    shop = Instance(
        np.column_stack([first, second, last]),
        dedicated={2: np.array(["D1", "D2"], dtype=object)[column("type", 0, 1)]},
        name=f"class{problem_class}-n{jobs}-seed{seed}",
    )
    return rules.add_to(shop, [mean, mean, last_mean])


def generate_taillard(
    jobs: int,
    stages: int,
    seed: int = 1,
    *,
    tardiness_factor: float | None = None,
    due_range: float | None = None,
    changeover_share: float | None = None,
    families: int | None = None,
    objective: Objective = "makespan",
    at_most: Limits | None = None,
) -> Instance:
    """Draw a permutation flow shop with times from 1 to 99, as Taillard (1993) does.

    The seed in the header of one of his instances gives that instance.

    Parameters
    ----------
    jobs, stages
        The size of the shop. Each stage has one machine.
    seed
        From 1 to 2**31 - 2.
    tardiness_factor, due_range, changeover_share, families, objective, at_most
        As for `generate`. Shares of 0.1, 0.5, 1 and 1.25 give the ranges of Ruiz's sets SDST10 to
        SDST125, and due times have the ranges of Vallada, Ruiz and Minella (2008). The draws are
        not theirs.

    Examples
    --------
    >>> ta001 = generate_taillard(jobs=20, stages=5, seed=873654221)
    >>> ta001.times[0].tolist()
    [54, 79, 16, 66, 58]
    """
    stages = checks.integer("stages", stages, 1, 10_000)
    jobs = checks.integer("jobs", jobs, 0, MAX_TAILLARD_TIMES // stages)
    seed = checks.integer("seed", seed, 1, MAX_TAILLARD_SEED)
    rules = DrawnRules.checked(
        tardiness_factor, due_range, changeover_share, families, objective, at_most
    )

    # State k is seed * multiplier**k, so one multiplication doubles the stream.
    states = np.array([seed * _MULTIPLIER % _MODULUS], np.int64)
    while len(states) < jobs * stages:
        leap = pow(_MULTIPLIER, len(states), _MODULUS)
        states = np.concatenate([states, states * leap % _MODULUS])
    times = 1 + states[: jobs * stages] * 99 // _MODULUS
    name = f"taillard-{jobs}x{stages}-seed{seed}"
    shop = Instance(times.reshape(stages, jobs).T, zero_skips=False, name=name)
    return rules.add_to(shop, [(1 + 99) / 2] * stages)
