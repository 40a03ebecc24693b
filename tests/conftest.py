"""Settings for the whole suite."""

import gc
import os
import sys

import pytest


def pytest_configure(config):
    _keep_bytecode(config)
    _register_profiles()
    # No test multiplies large matrices, and idle BLAS threads spin in every Python that starts.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # At Python's usual threshold, importing the large libraries sets off sweep after sweep.
    gc.set_threshold(50_000)


@pytest.hookimpl(trylast=True)
def pytest_collection_finish():
    # Modules and tests last until the end, so later sweeps need not visit them.
    gc.collect()
    gc.freeze()


def _keep_bytecode(config):
    """Where no bytecode may be written beside the sources, keep it in pytest's cache.

    Without it each Python, this one included, spends most of its time compiling libraries.
    """
    if sys.dont_write_bytecode and hasattr(config, "cache"):
        sys.pycache_prefix = os.environ["PYTHONPYCACHEPREFIX"] = str(config.cache.mkdir("bytecode"))
        sys.dont_write_bytecode = False
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


def _register_profiles():
    # Not at the top: pytest rewrites all of Hypothesis as it loads, and that bytecode is kept too.
    from hypothesis import HealthCheck, settings

    # The same examples on every run, and no limit that a busy machine could break.
    quick = settings(
        max_examples=100,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=[HealthCheck.too_slow],
    )
    settings.register_profile("quick", quick)
    # For fresh examples, and every seeded random case: pytest --hypothesis-profile thorough
    settings.register_profile("thorough", quick, max_examples=3000, derandomize=False)
    settings.load_profile("quick")
