"""pymoo's genetic algorithm, with flowshop's evaluation and crossover. Needs `pymoo`."""

from typing import Any

import numpy as np
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.crossover import Crossover
from pymoo.core.problem import Problem
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling
from pymoo.optimize import minimize

import flowshop as fs


class Sequencing(Problem):
    def __init__(self, shop: fs.Instance) -> None:
        super().__init__(n_var=shop.num_jobs, n_obj=1, xl=0, xu=shop.num_jobs - 1, vtype=int)
        self.shop = shop

    def _evaluate(self, sequences: Any, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        # A whole generation in one call fills the vector lanes.
        out["F"] = fs.makespans(self.shop, sequences)


class LinearOrder(Crossover):
    def __init__(self) -> None:
        super().__init__(n_parents=2, n_offsprings=2, prob=0.9)

    def _do(self, problem: Problem, parents: Any, *, random_state: Any, **kwargs: Any) -> Any:
        # Cuts from pymoo's generator let its seed fix the whole run.
        cuts = np.sort(random_state.integers(0, problem.n_var + 1, (parents.shape[1], 2)))
        children = np.empty_like(parents)
        for pair, at in enumerate(cuts.tolist()):
            children[:, pair] = fs.operators.crossover("lox", *parents[:, pair], cuts=at)
        return children


def search(shop: fs.Instance, generations: int = 50, seed: int = 1) -> tuple[list[int], float]:
    """Return the best sequence and its makespan."""
    algorithm = GA(
        pop_size=100,
        sampling=PermutationRandomSampling(),
        crossover=LinearOrder(),
        # This operator tests its probability twice, so the root gives a chance of 0.1.
        mutation=InversionMutation(prob=0.1**0.5),
        # Comparing all pairs of sequences would take far longer than timing them.
        eliminate_duplicates=False,
    )
    best = minimize(Sequencing(shop), algorithm, ("n_gen", generations), seed=seed).opt[0]
    return best.X.tolist(), float(best.F[0])


if __name__ == "__main__":
    shop = fs.generate_taillard(jobs=50, stages=10)
    print(f"makespan {search(shop)[1]:g}, lower bound {fs.lower_bound(shop)}")
