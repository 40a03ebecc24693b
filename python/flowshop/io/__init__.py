"""Read shops from files."""

from flowshop.io._csv import read

__all__ = ["read"]
