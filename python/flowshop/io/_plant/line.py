"""The sheets Stages and Machines, and the line that the tables build up."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

from flowshop._common.checks import shown
from flowshop._model.fields import MAX_MACHINES
from flowshop._model.machine import Machine
from flowshop._model.stage import Stage
from flowshop.errors import InputError
from flowshop.io._names import key
from flowshop.io._plant.names import Names
from flowshop.io._plant.seam import Rules
from flowshop.io._plant.table import PlantTable
from flowshop.io._values import Cell

_MOST_PLACES = 1_000_000_000

Arguments = defaultdict[str, dict[str, Any]]


@dataclass
class Line:
    """The stages and machines so far. Each table adds what it knows."""

    stages: Names
    stage_of: dict[str, str] = field(default_factory=dict)
    """Each named machine's stage."""
    of_stage: Arguments = field(default_factory=lambda: defaultdict(dict))
    """The arguments of each `Stage`."""
    of_machine: Arguments = field(default_factory=lambda: defaultdict(dict))
    dedicated: dict[str, Sequence[Hashable]] = field(default_factory=dict)
    json_labels: set[str] = field(default_factory=set)
    """The dedicated stages whose labels are not all text."""

    def machines_at(self, stage: str) -> list[str]:
        return [machine for machine, its in self.stage_of.items() if its == stage]

    def records(self, rules: Rules) -> list[Stage | str]:
        records: list[Stage | str] = []
        for stage in self.stages:
            arguments = self.of_stage[stage] | rules.stages.get(stage, {})
            if named := self.machines_at(stage):
                arguments["machines"] = [
                    Machine(name, **self.of_machine[name] | rules.machines.get(name, {}))
                    for name in named
                ]
            records.append(Stage(stage, **arguments) if arguments else stage)
        return records


def distinct_names(table: PlantTable, title: str) -> list[str | None]:
    """A column in which no name may come twice. A repeat is a mistake, and None."""
    names, first = table.names(title), dict[str, int]()
    for row, name in enumerate(names):
        if name is not None and first.setdefault(name, row) != row:
            message = f"{shown(name)} is also in {table.row_name(first[name])}"
            table.mistake(row, title, f"{message}; give each {title} one row and its own name")
            names[row] = None
    return names


def read_stages(table: PlantTable, is_written: bool) -> Line:
    names = distinct_names(table, "stage")
    line = Line(Names("stage", "Stages", names))
    columns: dict[str, Sequence[Any]] = {
        "machines": table.counts("machines", 1, MAX_MACHINES),
        "min_wait": table.times("min wait"),
        "max_wait": table.times("max wait", is_limit=True),
        "buffer": table.counts("buffer", 0, _MOST_PLACES),
        "pauses": table.flags("pauses"),
        "setup_needs_job": table.flags("setup needs job"),
        "setups": table.times("setup"),
    }
    in_json = table.read("label format", _is_json)
    for row, name in enumerate(names):
        own = {field: cells[row] for field, cells in columns.items() if cells[row] is not None}
        # A shop may hold waits that contradict each other where they apply to no job.
        applies = not is_written and row < len(names) - 1
        if applies and own.get("min_wait", 0) > own.get("max_wait", float("inf")):
            table.mistake(row, "max wait", "is less than the min wait; raise it, or lower that")
        if name is not None:
            line.of_stage[name] = own
            line.json_labels |= {name} if in_json[row] else set()
    return line


def _is_json(cell: Cell) -> bool:
    if key(str(cell)) not in ("text", "json"):
        raise InputError(f"{shown(cell)} is no format of labels; give text or JSON")
    return key(str(cell)) == "json"


def read_machines(table: PlantTable, line: Line) -> Names:
    """Add the machines to the line. Return their names, with those whose stage is a mistake."""
    names = distinct_names(table, "machine")
    stages = table.known("stage", line.stages) if line.stages else table.names("stage")
    columns: dict[str, Sequence[Any]] = {
        "set_up_for": table.names("set up for"),
        "setups": table.times("setup"),
        "times": table.times("time for all"),
    }
    for row, (name, stage) in enumerate(zip(names, stages, strict=True)):
        if name is not None and stage is not None:
            line.stage_of[name] = stage
            line.of_machine[name] |= {f: c[row] for f, c in columns.items() if c[row] is not None}
    return Names("machine", "Machines", names)


def check_counts(table: PlantTable, line: Line) -> None:
    """A stage's number of machines must be that of its named ones."""
    for row, cell in enumerate(table.columns["stage"].cells):
        if row not in table.bad_rows:
            stage = line.stages.find(cell)
            count, named = line.of_stage[stage].get("machines"), len(line.machines_at(stage))
            if named and count not in (None, named):
                message = f"is {count}, but the other tables name {named} at {shown(stage)}"
                table.mistake(row, "machines", f"{message}; list all in Machines, or clear this")
