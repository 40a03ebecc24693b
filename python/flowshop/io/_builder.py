"""The reader's last pass: named tables become an `Instance`."""

import numpy as np

from flowshop._model.instance import Instance
from flowshop._model.machine import Machine
from flowshop._model.stage import Stage
from flowshop.errors import InputError
from flowshop.io._named_tables import Floats, Routings, Tables
from flowshop.io._names import option
from flowshop.io._options import Options


def build(tables: Tables, name: str | None, options: Options) -> Instance:
    orders, routings, stages = tables.orders, tables.routings, tables.routings.stage.names
    typed = routings.dedicated | routings.alternatives
    if options.dedicated_stage and stages[options.typed_stage(stages)] not in typed:
        raise InputError(
            f"has no column of types for {option('dedicated_stage')}; "
            f"name one with {option('type_column')}"
        )
    times = np.full((orders.count, len(stages)), np.nan)
    if routings.alternatives:
        np.fmin.at(times, (routings.order, routings.stage.codes), routings.time)
    else:
        times[routings.order, routings.stage.codes] = routings.time
    blank = np.isnan(times)
    times[blank] = 0
    whole = times.astype(np.int64)
    line = [_stage(routings, stage, orders.count) for stage in range(len(stages))]
    counts = options.machine_counts(stages)
    return Instance(
        np.ma.masked_array(whole if (whole == times).all() else times, blank),
        dedicated=_dedicated(tables),
        machines=counts and list(map(_count, line, counts)),
        jobs=orders.order,
        stages=line,
        zero_skips=options.zero_skips is not False,
        name=name,
        families=orders.family,
        release=orders.release,
        due=orders.due,
        weights=orders.weight,
        **{"unit": tables.unit, "start": tables.start, **options.for_shop()},
    )


def _count(stage: Stage | str, given: int) -> int:
    """The options give 1 for a stage that they do not name, even one with listed machines."""
    listed = stage.machines if isinstance(stage, Stage) else None
    return len(listed) if isinstance(listed, tuple) and given == 1 else given


def _stage(routings: Routings, stage: int, jobs: int) -> Stage | str:
    """A record if the stage has machines to choose from or setups, and otherwise its name."""
    name = routings.stage.names[stage]
    if name not in routings.alternatives and routings.setup is None:
        return name
    rows = routings.only((routings.stage.codes == stage) & ~np.isnan(routings.time))
    if name not in routings.alternatives:
        return Stage(name, setups=_setups(rows, jobs))
    rows = rows.only(rows.machine.astype(bool))
    machines = []
    # No two machines of a shop share a name, though each stage may number its own from 1.
    taken = {*routings.machine[routings.stage.codes != stage].tolist(), *routings.stage.names}
    is_shared = not taken.isdisjoint(rows.machine.tolist())
    for machine in dict.fromkeys(rows.machine.tolist()):
        own = rows.only(rows.machine == machine)
        times = np.full(jobs, None)
        times[own.order] = own.time
        label = f"{name} {machine}" if is_shared else machine
        machines.append(Machine(label, times=times.tolist(), setups=_setups(own, jobs)))
    return Stage(name, machines=machines) if machines else name


def _setups(rows: Routings, jobs: int) -> Floats | None:
    if rows.setup is None:
        return None
    setups = np.zeros(jobs)
    setups[rows.order] = np.nan_to_num(rows.setup)
    return setups if setups.any() else None


def _dedicated(tables: Tables) -> dict[int, list[str | None]]:
    """For each dedicated stage, each job's machine."""
    routings = tables.routings
    dedicated = {}
    for stage in sorted(map(routings.stage.names.index, routings.dedicated)):
        rows = np.flatnonzero(routings.stage.codes == stage)
        labels = np.full(tables.orders.count, None)
        labels[routings.order[rows]] = routings.machine[rows]
        dedicated[stage] = labels.tolist()
    return dedicated
