"""pymoo's GA on a sequencing problem.

The set-up is the one pymoo documents for permutations: random permutations, order crossover,
inversion mutation and elimination of duplicates, here with the paper's sizes and probabilities.
Each sequence is evaluated by the baseline's plain Python loop, a whole generation in one call,
which spares pymoo the overhead of an element-wise problem.
"""

from typing import Any

import numpy as np
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.problem import Problem
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling
from pymoo.optimize import minimize

from tests.support.baseline.evaluation import Evaluate


class _Sequencing(Problem):  # type: ignore[misc]
    def __init__(self, makespan: Evaluate, jobs: int) -> None:
        super().__init__(n_var=jobs, n_obj=1, xl=0, xu=jobs - 1, vtype=int)
        self._makespan = makespan

    def _evaluate(self, x: Any, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        out["F"] = np.array([self._makespan(row) for row in x.tolist()], dtype=float)


def solve(makespan: Evaluate, jobs: int, generations: int, seed: int) -> int:
    """Return the best makespan of a population of 100 with 50 offspring a generation."""
    algorithm = GA(
        pop_size=100,
        n_offsprings=50,
        sampling=PermutationRandomSampling(),
        crossover=OrderCrossover(prob=0.9),
        # This operator tests its probability twice, so the root gives a chance of 0.1.
        mutation=InversionMutation(prob=0.1**0.5),
        eliminate_duplicates=True,
    )
    # pymoo counts the first population as a generation.
    result = minimize(_Sequencing(makespan, jobs), algorithm, ("n_gen", generations + 1), seed=seed)
    return int(result.F[0])
