"""Settings for the whole suite."""

import os
import sys


def pytest_configure(config):
    # Many tests start a Python, which without bytecode spends most of its time compiling NumPy.
    # Where none may be written beside the sources, it goes to pytest's cache.
    if sys.dont_write_bytecode and hasattr(config, "cache"):
        os.environ["PYTHONPYCACHEPREFIX"] = str(config.cache.mkdir("bytecode"))
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
