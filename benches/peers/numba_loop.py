"""The three-stage recurrence compiled by Numba."""

from collections.abc import Callable

import numba
import numpy as np
from numpy.typing import NDArray


def _makespans(jobs: NDArray[np.int64], sequences: NDArray[np.int64]) -> NDArray[np.int64]:
    """Evaluate each row, unvalidated. Multiplying by the type avoids an unpredictable branch."""
    result = np.empty(len(sequences), dtype=np.int64)
    for row in range(len(sequences)):
        first = second = last0 = last1 = 0
        for at in range(sequences.shape[1]):
            # An unsigned index spares Numba its test for a negative one.
            job = np.uint64(sequences[row, at])
            kind = jobs[job, 3]
            first += jobs[job, 0]
            second = max(second, first) + jobs[job, 1]
            # Raising the idle machine to `second` is harmless: no later job reaches it sooner.
            c1 = jobs[job, 2] * kind
            last0 = max(last0, second) + (jobs[job, 2] - c1)
            last1 = max(last1, second) + c1
        result[row] = max(last0, last1)
    return result


makespans: Callable[..., NDArray[np.int64]] = numba.njit(_makespans)
