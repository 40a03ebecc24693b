"""How much the tests try. ``make thorough`` gives every case, and the slowest tests too."""

import pytest
from hypothesis import settings


def tries(quick, thorough):
    """Return the first in an ordinary run, and the second in a thorough one."""
    return quick if settings().derandomize else thorough


def thorough_only(test):
    """Leave a test out of an ordinary run."""
    return pytest.mark.skipif(tries(True, False), reason="slow; run make thorough")(test)
