"""What a Gantt chart shows, whether it is drawn as a picture or on a page."""

import re
from typing import NamedTuple

from flowshop._common.wording import printable
from flowshop._model.clock import Clock
from flowshop._model.instance import tables_of
from flowshop._solver.result import Result
from flowshop.report import _machine_loads
from flowshop.report._palette import COLOURS, FAMILY_COLOURS, LOOKS
from flowshop.report._spans import Span, job_dates, machine_bars, machine_spans

# With more jobs than this, a colour for each would blur into stripes.
_SINGLY_COLOURED = 60
_SHORT_NAME = 5
_LISTED_FAMILIES = 36
# A plan with more bars is thinned to so many slices a row; the most are about a picture's pixels.
_MOST_BARS = 30_000
_FEWEST_SLICES, _MOST_SLICES = 300, 1500


class Lane(NamedTuple):
    """One machine's row, with a bar for each operation by start time, and the rules' spans."""

    name: str
    load: _machine_loads.Load
    bars: list[Span]
    spans: dict[str, list[Span]]
    bottleneck: bool
    opens_stage: bool


class Gantt:
    """A result's operations, machine by machine.

    A huge plan keeps only the bars and spans that a picture could show, unless `every_bar` is set.

    Attributes
    ----------
    names
        The jobs' names in the plan's order.
    numbered
        Whether bars carry a job's place. Short names stand alone, since a place beside a name
        such as "17" would be taken for another job.
    batch
        How many jobs in a row share a colour, unless families give the colours. Above 1, the
        chart is crowded.
    families, family_of
        The families' names, sorted, and each job's index among them. Both are empty unless there
        are several families.
    palette
        The colours that `colour` chooses from.
    dates, due, late
        Each job's release and due time; the places of the jobs that have a due time, the earliest
        first; and those of the late jobs, the latest first.
    looks
        How to draw each kind of span that the plan has.
    now
        The moment from which a replan may change things, or None.
    slices
        Into how many slices of time a huge plan was thinned, or None.
    """

    def __init__(self, result: Result, *, every_bar: bool = False) -> None:
        shop, order = result.instance, result.sequence.tolist()
        self.title = printable(shop.name or "Production plan")
        self.names = [printable(shop.jobs[job]) for job in order]
        self.numbered = any(len(name) > _SHORT_NAME for name in self.names)
        self.batch = _batch(len(order))
        self.families, self.family_of = _families(shop.families or (), order)
        self.palette = FAMILY_COLOURS if self.families else COLOURS
        self.dates = job_dates(result)
        due = {place: due for place, (_, due, _) in enumerate(self.dates) if due is not None}
        self.due = sorted(due, key=due.__getitem__)
        late = (place for place in due if self.dates[place].late_by)
        self.late = sorted(late, key=lambda place: -self.dates[place].late_by)
        self.makespan = result.makespan

        past = tables_of(shop).past
        self.now = tables_of(shop).time(past.now) if past else None
        thinned = not every_bar and len(result.schedule) > _MOST_BARS
        room = _MOST_BARS // len(shop.machine_names)
        self.slices = min(max(room, _FEWEST_SLICES), _MOST_SLICES) if thinned else None
        bars = machine_bars(result, self.slices)
        stations = tables_of(shop).stations
        stages = [station.stage for station in stations for _ in range(station.machines)]
        busiest = _machine_loads.busiest(result).machine if result.makespan else None
        spans = machine_spans(result, self.slices)
        self.lanes = [
            Lane(
                printable(load.machine),
                load,
                bars[row],
                spans[row],
                bottleneck=load.machine == busiest,
                opens_stage=row > 0 and stages[row] != stages[row - 1],
            )
            for row, load in enumerate(_machine_loads.loads(result))
        ]
        self.looks = {k: look for k, look in LOOKS.items() if any(k in each for each in spans)}

    def colour(self, place: int) -> int:
        """The index in `palette` of the job at this place."""
        group = self.family_of[place] if self.families else place // self.batch
        return group % len(self.palette)

    def colour_key(self) -> tuple[str, list[tuple[int, str]]]:
        """A title, and each colour's index and meaning; none if each job has its own colour."""
        if not self.families:
            runs = [(self.colour(place), label) for place, label in self._batches()]
            return "Place in the job order", runs
        count, colours = len(self.families), len(self.palette)
        title = "Family" if count <= colours else f"{count:,} families share {colours} colours"
        if count > _LISTED_FAMILIES:
            title += f"; the first {_LISTED_FAMILIES} by name"
        listed = self.families[:_LISTED_FAMILIES]
        return title, [(index % colours, name) for index, name in enumerate(listed)]

    def _batches(self) -> list[tuple[int, str]]:
        """The first place and the label of each run of one colour."""
        count = len(self.names)
        firsts = range(0, count, self.batch) if self.batch > 1 else ()
        spans = ((first + 1, min(first + self.batch, count)) for first in firsts)
        return [(low - 1, f"{low} to {high}" if low < high else str(low)) for low, high in spans]


def axis_title(clock: Clock) -> str:
    """What the time axis counts."""
    if clock.start is not None:
        return f"Start: {clock.label(0)}"
    return "Time" if clock.unit is None else f"Time in {clock.unit}"


def _families(given: tuple[str, ...], order: list[int]) -> tuple[list[str], list[int]]:
    """Sorted by name, with F2 before F10, families keep their colours from plan to plan."""

    def padded(name: str) -> tuple[str, str]:
        return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name.casefold()), name

    index = {name: k for k, name in enumerate(sorted(set(given), key=padded))}
    if len(index) < 2:
        return [], []
    return [printable(name) for name in index], [index[given[job]] for job in order]


def _batch(jobs: int) -> int:
    """The least round number of jobs to a colour that needs no colour twice."""
    if jobs <= _SINGLY_COLOURED:
        return 1
    sizes = (step * int(10**power) for power in range(12) for step in (10, 20, 25, 50))
    return next(size for size in sizes if size * len(COLOURS) >= jobs)
