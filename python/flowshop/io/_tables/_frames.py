"""Read a shop from a data frame."""

import numpy as np

from flowshop._model.instance import Instance
from flowshop.io import _sources
from flowshop.io._layouts import titles as _words
from flowshop.io._options import Options
from flowshop.io._tables import _choose, _header
from flowshop.io._tables._describe import warn_of_doubts
from flowshop.io._tables._table import Column, Table


def shop(frame: object, name: str | None, options: Options) -> Instance:
    found, labels = _sources.load_frame(frame)
    if labels and not any(_words.role(title) in _words.NAMING for title, _ in found):
        found = [("", labels), *found]
    height = len(found[0][1])
    columns = [Column(k, title, cells) for k, (title, cells) in enumerate(found)]
    table = Table(columns, range(1, height + 1))
    empty = np.flatnonzero(~np.any([list(map(bool, c.cells)) for c in columns], axis=0))
    table.leave_out(dict.fromkeys(empty.tolist(), "which is empty"))
    made, notes = _choose.interpret(_header.oriented(table, options, 1), name, options)
    warn_of_doubts(notes, "the table", stacklevel=3)
    return made
