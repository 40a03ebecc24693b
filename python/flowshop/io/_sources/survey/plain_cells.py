"""Survey a sheet's plain numbers and texts in bulk, as following each through a parser is slow."""

import re
from collections.abc import Callable, Collection, Sequence

from flowshop.io._sources.survey.common import Survey

# A comment may hide what looks like a cell, and a cell without an address follows the one before.
_NEEDS_A_PARSER = re.compile(rb'<!|<c(?! r="|\w)|:c\b')
_PLAIN = (
    rb'<c r="([A-Z]{1,3})([1-9][0-9]{0,6})"(?: s="(?!%b)[0-9]+")?'
    rb'(?: t="s"><v>([0-9]{1,9})|(?: t="n")?><v>[0-9][0-9.]*)</v></c>'
)
_MOST_STYLES = 200


def without_plain_cells(
    xml: bytes,
    survey: Survey,
    lengths: Sequence[int],
    timed_styles: Collection[str],
    column_of: Callable[[str], int],
) -> bytes:
    """Add the cells that need no correction to `survey`, and return the rest of the sheet."""
    if "0" in timed_styles or len(timed_styles) > _MOST_STYLES or _NEEDS_A_PARSER.search(xml):
        return xml
    timed = "|".join(f'{style}"' for style in timed_styles) or '"'
    parts = re.split(_PLAIN % timed.encode(), xml)
    columns, rows, texts = parts[1::4], parts[2::4], parts[3::4]
    if rows:
        farthest = max(set(columns), key=lambda name: (len(name), name)), max(set(rows), key=int)
        for cell in (columns.index(farthest[0]), rows.index(farthest[1])):
            survey.reach(int(rows[cell]) - 1, column_of(columns[cell].decode()))
        survey.count_text(sum(map(lengths.__getitem__, map(int, filter(None, texts)))))
    return b"".join(parts[::4])
