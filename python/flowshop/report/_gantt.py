"""What a Gantt chart shows, whether it is drawn as a picture or on a page."""

from typing import NamedTuple

from flowshop._common.wording import printable
from flowshop._model.clock import Clock
from flowshop._model.instance import tables_of
from flowshop._solver.result import Result
from flowshop.report import _summary
from flowshop.report._palette import COLOURS

# With more jobs than this, a colour for each would blur into stripes.
_SINGLY_COLOURED = 60
_SHORT_NAME = 5


class Bar(NamedTuple):
    """One operation. ``place`` is its job's place in the plan's order, from 0."""

    place: int
    start: float
    end: float


class Lane(NamedTuple):
    """One machine's row, with its bars by start time."""

    name: str
    load: _summary.Load
    bars: list[Bar]
    bottleneck: bool
    opens_stage: bool


class Gantt:
    """A result's operations, machine by machine.

    Attributes
    ----------
    names
        The jobs' names in the plan's order.
    numbered
        Whether bars carry a job's place. Short names stand alone, since a place beside a name
        such as "17" would be taken for another job.
    batch
        How many jobs in a row share a colour.
    """

    def __init__(self, result: Result) -> None:
        shop, order = result.instance, result.sequence.tolist()
        self.title = printable(shop.name or "Production plan")
        self.names = [printable(shop.jobs[job]) for job in order]
        self.numbered = any(len(name) > _SHORT_NAME for name in self.names)
        self.batch = _batch(len(order))

        places = {job: place for place, job in enumerate(order)}
        bars: dict[str, list[Bar]] = {name: [] for name in shop.machine_names}
        for job, _, machine, start, end in result.schedule:
            bars[machine].append(Bar(places[job], start, end))
        stations = tables_of(shop).stations
        stages = [station.stage for station in stations for _ in range(station.machines)]
        busiest = _summary.busiest(result).machine if result.makespan else None
        self.lanes = [
            Lane(
                printable(load.machine),
                load,
                bars[load.machine],
                bottleneck=load.machine == busiest,
                opens_stage=row > 0 and stages[row] != stages[row - 1],
            )
            for row, load in enumerate(_summary.loads(result))
        ]

    def colour(self, place: int) -> int:
        """The index in ``COLOURS`` of the job at this place."""
        return place // self.batch % len(COLOURS)

    def batches(self) -> list[tuple[int, str]]:
        """The first place and the label of each run of one colour; none if each job has its own."""
        count = len(self.names)
        firsts = range(0, count, self.batch) if self.batch > 1 else ()
        spans = ((first + 1, min(first + self.batch, count)) for first in firsts)
        return [(low - 1, f"{low} to {high}" if low < high else str(low)) for low, high in spans]


def axis_title(clock: Clock) -> str:
    """What the time axis counts."""
    if clock.start is not None:
        return f"Start: {clock.label(0)}"
    return "Time" if clock.unit is None else f"Time in {clock.unit}"


def _batch(jobs: int) -> int:
    """The least round number of jobs to a colour that needs no colour twice."""
    if jobs <= _SINGLY_COLOURED:
        return 1
    sizes = (step * int(10**power) for power in range(12) for step in (10, 20, 25, 50))
    return next(size for size in sizes if size * len(COLOURS) >= jobs)
