"""Present results to people and to programs."""

from flowshop._verify.verdict import Fault, Verdict
from flowshop.report._check import check
from flowshop.report._load import read_result
from flowshop.report._write import write

__all__ = ["Fault", "Verdict", "check", "read_result", "write"]
