"""The study of Ouled Bedhief and Dridi (2020): its experiments, figures and findings."""

from flowshop.study._paper._experiments import EXPERIMENTS, plan

__all__ = ["EXPERIMENTS", "plan"]
