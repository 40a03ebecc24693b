"""Read shops from files."""

from flowshop.io._read import read, read_all

__all__ = ["read", "read_all"]
