"""The generated plants, as shops: machines that differ, stop and change over."""

import json
from pathlib import Path
from typing import Any

import flowshop as fs

Record = dict[str, Any]


def records(data: Path, name: str) -> list[Record]:
    """Return the records of the set "tiny" or "large", from the folder of public data."""
    lines = (data / "plants" / f"{name}.jsonl").read_text("utf-8").splitlines()
    return [json.loads(line) for line in lines]


def shop_of(
    record: Record, *, objective: str | None = None, overtaking: bool = True
) -> fs.Instance:
    """Return a record's shop. The aim is by default the record's own, or the makespan."""
    stages = record["stages"]
    return fs.Instance(
        list(zip(*(stage["times"] for stage in stages), strict=True)),
        stages=[_stage(f"s{k}", stage, record["families"]) for k, stage in enumerate(stages)],
        families=record["families"],
        release=record["release"],
        due=record["due"],
        weights=record["weights"],
        objective=objective or record.get("objective", "makespan"),
        overtaking=overtaking,
    )


def _stage(name: str, stage: Record, families: list[str]) -> fs.Stage:
    machines = [fs.Machine(**machine) for machine in stage["machines"]]
    # A family that the table left out would draw a warning.
    last_run = [machine.set_up_for for machine in machines if machine.set_up_for]
    changeovers = {(family, family): 0 for family in families + last_run}
    changeovers |= {(old, new): time for old, new, time in stage["changeovers"]}
    rules = {
        key: stage[key] for key in ("min_wait", "max_wait", "buffer", "pauses") if key in stage
    }
    return fs.Stage(name, machines=machines, changeovers=changeovers, **rules)
