"""One tick for all the times of a shop."""

from collections.abc import Mapping

from flowshop import _core
from flowshop._common.checks import Ints
from flowshop._model.times import MAX_EXACT_FLOAT, TOO_LARGE, Times
from flowshop.errors import InputError


class TimeBase:
    """The coarsest tick in which each of some named groups of times is whole.

    It refuses groups whose total is too large for the core to add up exactly.

    Attributes
    ----------
    scale
        Ticks per unit: a power of ten.

    Examples
    --------
    >>> import numpy as np
    >>> whole, hundredths = Times(np.array([4, 7]), 1), Times(np.array([25]), 100)
    >>> base = TimeBase({"times": whole, "setups": hundredths})
    >>> base.scale, base.ticks("times").tolist()
    (100, [400, 700])
    """

    def __init__(self, groups: Mapping[str, Times]) -> None:
        self._groups = groups
        self.scale = scale = max([times.scale for times in groups.values()])
        # Decimal results are reported as floats, which hold fewer digits than the core does.
        most = _core.MAX_TOTAL_TIME if scale == 1 else min(_core.MAX_TOTAL_TIME, MAX_EXACT_FLOAT)
        at_most = 0
        for times in groups.values():
            at_most += times.rough_total() * (scale // times.scale)
        if at_most > most:
            self._check_total(most)

    def ticks(self, name: str) -> Ints:
        """Return a group in the common tick, with ``SKIP`` where it has no time. Read-only."""
        return self._groups[name].rescaled(self.scale)

    def _check_total(self, most: int) -> None:
        totals = {
            name: times.total() * (self.scale // times.scale)
            for name, times in self._groups.items()
        }
        if sum(totals.values()) > most:
            largest = max(totals, key=totals.__getitem__)
            others = "" if totals[largest] > most else " and the shop's other times"
            raise InputError(
                f"{largest}{others} add up to more than {most // self.scale:,}: {TOO_LARGE}"
            )
