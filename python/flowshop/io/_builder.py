"""The reader's last pass: named tables become an `Instance`."""

import numpy as np

from flowshop._model.instance import Instance
from flowshop.errors import InputError
from flowshop.io._named_tables import Tables
from flowshop.io._names import option
from flowshop.io._options import Options


def build(tables: Tables, name: str | None, options: Options) -> Instance:
    routings, stages = tables.routings, tables.routings.stage.names
    dedicated = _dedicated(tables)
    if options.dedicated_stage and options.typed_stage(stages) not in dedicated:
        raise InputError(
            f"has no column of types for {option('dedicated_stage')}; "
            f"name one with {option('type_column')}"
        )
    times = np.full((tables.orders.count, len(stages)), np.nan)
    times[routings.order, routings.stage.codes] = routings.time
    blank = np.isnan(times)
    times[blank] = 0
    whole = times.astype(np.int64)
    return Instance(
        np.ma.masked_array(whole if (whole == times).all() else times, blank),
        dedicated=dedicated,
        machines=options.machine_counts(stages),
        jobs=tables.orders.order,
        stages=stages,
        zero_skips=options.zero_skips is not False,
        name=name,
    )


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
