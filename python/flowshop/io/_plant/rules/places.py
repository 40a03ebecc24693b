"""Where a row holds: everywhere, at a stage or at a machine."""

from functools import partial
from typing import NamedTuple

from flowshop._common.checks import shown
from flowshop.errors import InputError
from flowshop.io._names import key, listing
from flowshop.io._plant.names import Names, name_in, parts_of
from flowshop.io._plant.seam import Plant
from flowshop.io._plant.table import PlantTable
from flowshop.io._values import Cell

EITHER = "stage or machine"
TITLES = (EITHER, "stage", "machine")
_ALL_WORDS = frozenset(
    {"*", "all", "any", "all stages", "all machines", "plant", "alle", "tous", "todas", "tutte"}
)


class Place(NamedTuple):
    kind: str
    """Either "stage" or "machine", or blank for all."""
    name: str

    def __str__(self) -> str:
        return f"{self.kind} {shown(self.name)}" if self.kind else "all stages"


ALL = Place("", "")


class Places:
    """A plant's stages and machines."""

    def __init__(self, plant: Plant) -> None:
        self.plant = plant
        self.stages = [Place("stage", name) for name in plant.stages]
        self._both = Names(EITHER, "the plant", [*plant.stages, *plant.machines])

    def wider(self, place: Place) -> list[Place]:
        """The places that include this one, the narrowest first."""
        stage = self.plant.stage_of.get(place.name) if place.kind == "machine" else None
        return [ALL] * (place != ALL) if stage is None else [Place("stage", stage), ALL]

    def named(self, cell: Cell, kind: str = "stage") -> tuple[Place, ...]:
        """The places in a cell. `kind` settles a name that is both a stage's and a machine's."""
        name = name_in(cell)
        if self._both.get(name) is not None:
            return (self._place(name, kind),)
        if key(name) in _ALL_WORDS:
            return (ALL,)
        try:
            return tuple(self._place(name, kind) for name in self._both.find_all(cell))
        except InputError:
            unknown = (part for part in parts_of(name) if self._both.get(part) is None)
            raise InputError(self._lacks(next(unknown, name))) from None

    def beginning_with(self, text: str) -> list[str]:
        return [name for name in self._both if key(name).startswith(key(text))]

    def of_rows(
        self, table: PlantTable, usual: tuple[Place, ...] = (ALL,)
    ) -> list[tuple[Place, ...]]:
        """Each row's places. `usual` are those of the sheet, and of a row that names none."""
        found = [usual] * len(table)
        for title in filter(table.has, TITLES):
            cells = table.read(title, partial(self.named, kind=title), frozenset())
            for row, own in enumerate(cells):
                if not own or own == (ALL,):
                    continue
                for place in own:
                    if not {place, *self.wider(place)} & set(found[row]):
                        wider = " or ".join(map(str, found[row]))
                        table.mistake(
                            row, title, f"{place} is no part of {wider}; mend or clear it"
                        )
                found[row] = own
        return found

    def _place(self, name: str, kind: str) -> Place:
        homes = {"stage": self.plant.stages, "machine": self.plant.machines}
        found = [
            Place(k, own) for k, names in homes.items() if (own := names.get(name)) is not None
        ]
        return min(found, key=lambda place: (place.name != name, place.kind != kind))

    def _lacks(self, name: str) -> str:
        cause = f"there is no stage or machine {shown(name)}"
        stage = self.plant.stages.get(name.rstrip("0123456789").rstrip("# "))
        if stage is not None and stage not in self.plant.stage_of.values():
            return f"{cause}; to tell the machines of {shown(stage)} apart, name them in Machines"
        remedy = f"use one of {listing([*self._both])}, or leave it blank for all"
        return f"{cause}; {self._both.hint(name, remedy)}"
