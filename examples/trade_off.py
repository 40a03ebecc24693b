"""Lateness against changeover time, by pymoo's NSGA-II. Needs `pymoo`. The data is made up."""

from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling
from pymoo.optimize import minimize

import flowshop as fs

AIMS = ("tardiness", "changeover")


class TradeOff(Problem):
    def __init__(self, shop: fs.Instance) -> None:
        super().__init__(n_var=shop.num_jobs, n_obj=2, xl=0, xu=shop.num_jobs - 1, vtype=int)
        # `evaluate` gives a shop's first aim, so each aim gets a shop of its own.
        self.shops = [shop.replace(objective=aim) for aim in AIMS]

    def _evaluate(self, sequences: Any, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        # A whole generation in one call fills the vector lanes.
        out["F"] = np.column_stack([fs.evaluate(shop, sequences) for shop in self.shops])


def front(
    shop: fs.Instance, generations: int = 40, seed: int = 1
) -> dict[tuple[float, float], list[int]]:
    """Return a sequence for each pair of values that no other sequence found beats in both aims.

    The search proves nothing: a longer one may find a better front.
    """
    algorithm = NSGA2(
        pop_size=50,
        sampling=PermutationRandomSampling(),
        crossover=OrderCrossover(),
        mutation=InversionMutation(prob=0.7),
    )
    best = minimize(TradeOff(shop), algorithm, ("n_gen", generations), seed=seed).opt
    return dict(sorted((tuple(one.F.tolist()), one.X.tolist()) for one in best))


if __name__ == "__main__":
    shop = fs.generate_taillard(12, 4, tardiness_factor=0.2, changeover_share=0.5, families=4)
    print("tardiness  changeover  sequence")
    for (tardiness, changeover), sequence in front(shop).items():
        print(f"{tardiness:9.0f}  {changeover:10.0f}  {sequence}")
