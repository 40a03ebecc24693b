"""A genetic algorithm in DEAP, with flowshop's evaluation and crossover. Needs `deap`."""

import random
from typing import Any

import numpy as np
from deap import algorithms, base, creator, tools

import flowshop as fs

creator.create("Makespan", base.Fitness, weights=(-1.0,))
creator.create("Order", np.ndarray, fitness=creator.Makespan)


def mate(first: Any, second: Any) -> tuple[Any, Any]:
    # Cuts from DEAP's generator let its seed fix the whole run.
    cuts = sorted(random.sample(range(len(first) + 1), 2))
    first[:], second[:] = fs.operators.crossover("lox", first, second, cuts=cuts)
    return first, second


def swap(order: Any) -> tuple[Any]:
    i, j = random.sample(range(len(order)), 2)
    order[i], order[j] = order[j], order[i]
    return (order,)


def evaluate(shop: fs.Instance, population: list[Any]) -> None:
    # A whole generation in one call fills the vector lanes.
    changed = [order for order in population if not order.fitness.valid]
    for order, makespan in zip(changed, fs.makespans(shop, changed).tolist(), strict=True):
        order.fitness.values = (makespan,)


def search(shop: fs.Instance, generations: int = 50, seed: int = 1) -> tuple[list[int], float]:
    """Return the best sequence and its makespan."""
    random.seed(seed)
    toolbox = base.Toolbox()
    toolbox.register("mate", mate)
    toolbox.register("mutate", swap)
    jobs = range(shop.num_jobs)
    population = [creator.Order(random.sample(jobs, len(jobs))) for _ in range(100)]
    evaluate(shop, population)
    for _ in range(generations):
        parents = tools.selTournament(population, len(population) - 1, tournsize=2)
        children = algorithms.varAnd(parents, toolbox, cxpb=0.9, mutpb=0.1)
        evaluate(shop, children)
        population = tools.selBest(population, 1) + children
    (best,) = tools.selBest(population, 1)
    return best.tolist(), best.fitness.values[0]


if __name__ == "__main__":
    shop = fs.generate_taillard(jobs=50, stages=10)
    print(f"makespan {search(shop)[1]:g}, lower bound {fs.lower_bound(shop)}")
