"""A study's shops. Each source knows its shop's name, size and aims without making the shop."""

from dataclasses import dataclass

from flowshop._model.aim_text import limits_text
from flowshop._model.instance import Instance, limits_of
from flowshop._solver.drawn_rules import DrawnRules
from flowshop._solver.generators import generate, generate_taillard

MAKESPAN = ("makespan",)
_NO_RULES = DrawnRules()


@dataclass(frozen=True)
class Generated:
    """A shop of one of the paper's classes. It is drawn where it is solved."""

    problem_class: int
    jobs: int
    seed: int
    rules: DrawnRules = _NO_RULES
    stages = 3

    @property
    def name(self) -> str:
        return f"class{self.problem_class}-n{self.jobs}-seed{self.seed}{self.rules.suffix}"

    def load(self) -> Instance:
        return generate(self.problem_class, self.jobs, self.seed, **vars(self.rules))


@dataclass(frozen=True)
class Taillard:
    """A permutation flow shop from Taillard's generator. It is drawn where it is solved."""

    jobs: int
    stages: int
    seed: int
    rules: DrawnRules = _NO_RULES
    problem_class = None

    @property
    def name(self) -> str:
        return f"taillard-{self.jobs}x{self.stages}-seed{self.seed}{self.rules.suffix}"

    def load(self) -> Instance:
        return generate_taillard(self.jobs, self.stages, self.seed, **vars(self.rules))


@dataclass(frozen=True)
class Given:
    """A shop read from a file or made by the caller. It travels whole, so workers need no files."""

    name: str
    shop: Instance
    problem_class = None
    rules = _NO_RULES

    @property
    def jobs(self) -> int:
        return self.shop.num_jobs

    @property
    def stages(self) -> int:
        return self.shop.num_stages

    def load(self) -> Instance:
        return self.shop


Source = Generated | Taillard | Given


def aims_of(source: Source) -> tuple[str, ...]:
    """Return a shop's aims, the most important first."""
    return source.shop.objective if isinstance(source, Given) else source.rules.objective


def limits_in(source: Source) -> str:
    """Return a shop's limits as text, which is empty if it has none."""
    if isinstance(source, Given):
        return limits_text(limits_of(source.shop))
    return source.rules.at_most or ""
