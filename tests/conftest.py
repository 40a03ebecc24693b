"""Settings for the whole suite."""

import gc
import os
import sys

from hypothesis import HealthCheck, settings

# The same examples on every run, and no limit that a busy machine could break.
settings.register_profile(
    "quick",
    max_examples=100,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
# For fresh examples, and every seeded random case: pytest --hypothesis-profile thorough
settings.register_profile(
    "thorough", settings.get_profile("quick"), max_examples=3000, derandomize=False
)
settings.load_profile("quick")


def pytest_configure(config):
    # Many tests start a Python, which without bytecode spends most of its time compiling NumPy.
    # Where none may be written beside the sources, it goes to pytest's cache.
    if sys.dont_write_bytecode and hasattr(config, "cache"):
        os.environ["PYTHONPYCACHEPREFIX"] = str(config.cache.mkdir("bytecode"))
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


def pytest_collection_finish():
    # The libraries that the tests import hold many objects, which no later collection need visit.
    gc.freeze()
