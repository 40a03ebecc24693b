"""Present results to people and to programs."""

from flowshop.report._load import read_result
from flowshop.report._write import write

__all__ = ["read_result", "write"]
