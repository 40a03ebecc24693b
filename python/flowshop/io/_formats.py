"""Tell our own JSON, a benchmark file and tables apart, and hand each to its reader."""

import re
from pathlib import PurePath

from flowshop._model.instance import Instance
from flowshop._model.record import replaced
from flowshop._model.shop_clock import clock_of
from flowshop.errors import InputError
from flowshop.io import _benchmarks, _limits, _sources, _tables
from flowshop.io._json import instance_from_document
from flowshop.io._names import option
from flowshop.io._notes import Note
from flowshop.io._options import Options
from flowshop.io._sources.packed import unpacked

_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
_JSON_START = re.compile(rb"(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\0]*[{\[]")

Shops = tuple[list[Instance], list[Note]]


def shops_in(content: bytes, place: str, options: Options) -> Shops:
    """Whatever is not our own JSON or a benchmark layout is a table."""
    content, path = unpacked(content, PurePath(place))
    suffix = path.suffix.lower()
    found: Shops | None = None
    if _is_document(content, suffix):
        found = [instance_from_document(_limits.parse_json(content, ""))], []
    elif not (suffix in _TABLE_SUFFIXES or options.for_tables() or _sources.is_workbook(content)):
        found = _benchmarks.parse(content, path.stem, options.rows)
    if found is None:
        shop, notes = _tables.read_sheets(content, path.stem, options)
        return [shop], notes
    if given := options.for_tables():
        raise InputError(f"is not a table; leave out {option(given[0])}")
    shops, notes = found
    for shop in shops:
        _limits.check_shop(shop.num_jobs, shop.num_stages)
    return [_adjusted(shop, options) for shop in shops], notes


def _is_document(content: bytes, suffix: str) -> bool:
    if suffix != ".json" and not _JSON_START.match(content):
        return False
    plain = content.replace(b"\0", b"")
    if b'"format_version"' in plain:
        return True
    return suffix == ".json" and not re.search(rb'"p1"\s*:', plain)


def _adjusted(shop: Instance, options: Options) -> Instance:
    """Apply the options that hold for any shop."""
    unit = clock_of(shop).unit
    if unit and options.unit not in (None, unit):
        raise InputError(f"counts in {unit}, not {options.unit}; leave out {option('unit')}")
    changes = options.for_shop()
    if options.machines is not None:
        changes["machines"] = options.machine_counts(shop.stages)
    if options.zero_skips not in (None, shop.zero_skips):
        changes["zero_skips"] = options.zero_skips
    return replaced(shop, **changes) if changes else shop
