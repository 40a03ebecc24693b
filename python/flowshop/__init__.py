"""Schedule production lines for the least makespan, lateness or changeover time.

Examples
--------
>>> import flowshop as fs
>>> shop = fs.Instance([[3, 2, 4], [1, 4, 2]], dedicated={2: ["local", "export"]})
>>> fs.solve(shop).makespan
11
"""

from flowshop._common import startup as _startup  # noqa: F401

# isort: split
from flowshop import operators
from flowshop._common.version import __version__ as __version__
from flowshop._model.instance import Instance
from flowshop._model.machine import Machine
from flowshop._model.shifts import Shifts
from flowshop._model.stage import Stage
from flowshop._replan import replan
from flowshop._solver.bounds import lower_bound
from flowshop._solver.evaluate import best_insertion, evaluate, makespan, makespans, two_opt
from flowshop._solver.generators import generate, generate_taillard
from flowshop._solver.history import History, Improvement
from flowshop._solver.many import solve_many
from flowshop._solver.methods import (
    GA,
    IGA,
    NEH,
    AntColony,
    Auto,
    BranchAndBound,
    IteratedGreedy,
    Johnson,
    MergeDP,
    Method,
    TabuSearch,
)
from flowshop._solver.result import Progress, Result
from flowshop._solver.schedule import Changeover, Operation, Schedule
from flowshop._solver.solve import solve
from flowshop._verify.verdict import Fault, Verdict
from flowshop.errors import InputError, Interrupted, NoPlan
from flowshop.io import read, read_all
from flowshop.report import check, read_result, write

__all__ = [
    "GA",
    "IGA",
    "NEH",
    "AntColony",
    "Auto",
    "BranchAndBound",
    "Changeover",
    "Fault",
    "History",
    "Improvement",
    "InputError",
    "Instance",
    "Interrupted",
    "IteratedGreedy",
    "Johnson",
    "Machine",
    "MergeDP",
    "Method",
    "NoPlan",
    "Operation",
    "Progress",
    "Result",
    "Schedule",
    "Shifts",
    "Stage",
    "TabuSearch",
    "Verdict",
    "best_insertion",
    "check",
    "evaluate",
    "generate",
    "generate_taillard",
    "lower_bound",
    "makespan",
    "makespans",
    "operators",
    "read",
    "read_all",
    "read_result",
    "replan",
    "solve",
    "solve_many",
    "two_opt",
    "write",
]
