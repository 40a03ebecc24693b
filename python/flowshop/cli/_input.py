"""The argument FILE and the options that say how to read it, shared by the subcommands."""

import sys
from datetime import datetime, tzinfo
from pathlib import Path
from typing import Any, BinaryIO

import click

from flowshop._common.checks import shown
from flowshop._common.wording import paragraph
from flowshop._model import dates
from flowshop._model.aims import AIMS
from flowshop._model.clock import UNITS, Clock
from flowshop._model.instance import Instance
from flowshop._model.shop_clock import clock_of
from flowshop.cli._arguments import with_options
from flowshop.cli._console import show, tell
from flowshop.errors import InputError
from flowshop.io._account import keep_doubts
from flowshop.io._notes import Note
from flowshop.io._read import read_described

STANDARD_INPUT = "-"


def _names(_: object, __: object, given: tuple[str, ...]) -> list[str] | None:
    """Split one value at its commas. Names that hold commas are given by repeating the option."""
    names = given[0].split(",") if len(given) == 1 else given
    return [name.strip() for name in names] or None


def _joined(_: object, __: object, given: tuple[str, ...]) -> str | None:
    return "; ".join(given) if given else None


def _counts(_: object, __: object, given: str | None) -> list[int] | dict[str, int] | None:
    if given is None:
        return None
    try:
        if "=" not in given:
            return [int(count) for count in given.split(",")]
        pairs = [part.rsplit("=", 1) for part in given.split(",")]
        counts = {stage.strip(): int(count) for stage, count in pairs}
    except ValueError:
        raise InputError(
            f"--machines is {shown(given)}; give a whole number for each stage, such as 2,1,3, "
            "or name the stages that have several, such as filling=2"
        ) from None
    if len(counts) < len(pairs):
        raise InputError(f"--machines is {shown(given)}; name each stage once")
    return counts


aim_options = with_options(
    click.option(
        "--objective",
        multiple=True,
        callback=_joined,
        metavar="A,B",
        help=f"What to minimise, the most important first: {', '.join(AIMS)}, or a sum such as "
        "'tardiness + 0.2*flow-time'.  [default: the shop's, or makespan]",
    ),
    click.option(
        "--at-most",
        multiple=True,
        callback=_joined,
        metavar="AIM=N",
        help="A limit that every plan must keep, such as makespan=3100. Repeatable.",
    ),
)

reading_options = with_options(
    aim_options,
    click.option(
        "--overtaking/--no-overtaking",
        default=None,
        help="Whether each single machine may have its own job order.  "
        "[default: the file's, or no]",
    ),
    click.option(
        "--time-zone", metavar="ZONE", help="The zone of the start, such as Europe/Berlin."
    ),
    click.option("--sheet", metavar="NAME", help="The sheet that holds the jobs."),
    click.option("--job-column", metavar="NAME", help="The column of job names."),
    click.option(
        "--stage-columns",
        multiple=True,
        callback=_names,
        metavar="A,B,C",
        help="The columns of times, in line order.",
    ),
    click.option("--type-column", metavar="NAME", help="The column that picks a job's machine."),
    click.option(
        "--weight-column",
        metavar="NAME",
        help="The column that says how much each job counts, such as priority.",
    ),
    click.option(
        "--dedicated-stage",
        metavar="NAME",
        help="The stage at which the type picks the machine.  [default: the last]",
    ),
    click.option(
        "--machines",
        callback=_counts,
        metavar="2,1,3",
        help="Identical machines at each stage, or by name: filling=2.",
    ),
    click.option(
        "--unit",
        type=click.Choice(list(UNITS), case_sensitive=False),
        metavar="UNIT",
        help=f"What the times count: {', '.join(UNITS)}.  [default: minutes]",
    ),
    click.option(
        "--decimal", type=click.Choice([".", ","]), help="The decimal mark, where it is unclear."
    ),
    click.option("--encoding", metavar="NAME", help="A text file's encoding, such as cp1251."),
    click.option(
        "--zero-skips/--zero-visits",
        default=None,
        help="Whether a time of 0 skips the stage.  [default: in a table it does]",
    ),
    click.option("--instance", metavar="NAME|NUMBER", help="Which one, in a file of several."),
    click.option(
        "--rows",
        type=click.Choice(["jobs", "machines"], case_sensitive=False),
        help="What the rows of a square benchmark table are.",
    ),
)
"""Adds an option for each keyword of `read_shop`."""


def source(name: str) -> Path | BinaryIO:
    """The file that an argument names."""
    if name != STANDARD_INPUT:
        return Path(name)
    if sys.stdin is None:
        raise InputError("standard input is closed; give a file's name in place of -")
    return sys.stdin.buffer


def read_shop(
    name: str, start: str | None, *, time_zone: str | None, **reading: Any
) -> tuple[Instance, Clock, list[Note]]:
    """Return the shop, the clock of its plans, and notes that say what was understood.

    The start and the zone take the place of a shop's own, and a table's dates count from them.
    For any other shop they only label times.
    """
    given = None if start is None else dates.as_start(start)
    zone = None if time_zone is None else dates.time_zone(time_zone)
    dates_from = given and _in_zone(zone, given)
    shop, notes = read_described(source(name), dates_from=dates_from, dates_zone=zone, **reading)
    begins = given or shop.start
    if begins is None:
        if zone is not None:
            raise InputError("--time-zone is the zone of the start, and there is none; add --start")
    else:
        own_zone = shop.start.tzinfo if shop.start and not begins.tzinfo else None
        begins = _in_zone(zone or own_zone, begins)
    if shop.start is not None and (given or zone):
        shop = shop.replace(start=begins)
        keep_doubts(shop, notes)
    return shop, clock_of(shop, shop.start or begins, reading["unit"]), notes


def _in_zone(zone: tzinfo | None, moment: datetime) -> datetime:
    if zone is None:
        return moment
    return moment.astimezone(zone) if moment.tzinfo else moment.replace(tzinfo=zone)


def give_account(notes: list[Note], as_json: bool) -> None:
    """Say what was understood. Doubts go to standard error, to be seen when output is piped."""
    try:
        if not as_json:
            show(paragraph([*(note.text for note in notes if not note.is_doubt), ""]))
    finally:
        for note in notes:
            if as_json or note.is_doubt:
                tell(str(note))
