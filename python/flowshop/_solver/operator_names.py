"""The names of the genetic operators that the core knows."""

CROSSOVERS = {"1x": 1, "2x": 2, "ox": 2, "lox": 2, "nox": 2, "pmx": 2, "cycle": 0}
"""Each crossover with the number of cuts that it takes."""
MUTATIONS = ("swap", "insertion", "inversion")
SELECTIONS = ("random", "roulette", "tournament")
