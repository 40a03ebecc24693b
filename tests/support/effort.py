"""How many random cases a test tries. ``make thorough`` gives the full number."""

from hypothesis import settings


def tries(quick, thorough):
    """Return the first in an ordinary run, and the second in a thorough one."""
    return quick if settings().derandomize else thorough
