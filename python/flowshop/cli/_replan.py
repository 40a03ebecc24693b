"""``flowshop replan``."""

from datetime import date, datetime
from decimal import Decimal
from typing import Any

import click

from flowshop._common.checks import shown
from flowshop._common.wording import counted
from flowshop._model import dates
from flowshop._model.clock import UNITS, Clock
from flowshop._model.instance import Instance, tables_of
from flowshop._model.replanned import with_past
from flowshop.cli._arguments import INPUT_FILE
from flowshop.cli._input import read_shop, reading_options
from flowshop.cli._plan_input import PlanInput, plan_options
from flowshop.cli._search import Search, search_options
from flowshop.errors import InputError
from flowshop.io._account import keep_doubts
from flowshop.io._notes import Note
from flowshop.io._plans.history import past_from
from flowshop.io._values import read_time


@click.command(short_help="Plan again, keeping what an earlier plan has begun.")
@click.argument("file", type=INPUT_FILE)
@plan_options
@click.option(
    "--now",
    required=True,
    metavar="WHEN",
    help="Up to when PLAN was followed: '2027-03-02 10:00', or the time since its start.",
)
@click.option(
    "--freeze",
    default="0",
    metavar="DURATION",
    help="What is to begin within this time, such as 2h, keeps its machine and its turn.",
)
@search_options
@reading_options
def replan(file: str, now: str, freeze: str, **options: Any) -> None:
    """Plan today's FILE again, keeping what PLAN had begun by --now, and show what moved.

    Orders may be new, cancelled or changed, and machines may be down. Keep the start that PLAN
    was made with. PLAN is never overwritten, so give the output another name.

    \b
    Examples:
      flowshop replan plant.xlsx monday.xlsx --now "2027-03-02 10:00" -o tuesday.xlsx
      flowshop replan orders.csv plan.json --now 300 --freeze 60
    """
    earlier = PlanInput.taken_from(options, file)
    search = Search.taken_from(options, file, earlier.plan_file)
    shop, clock, account = read_shop(file, search.start, **options)
    if (shop.start, shop.unit) != (clock.start, clock.unit):
        # Here a start and a unit do more than label times: now and the plan count by them.
        shop = shop.replace(start=clock.start, unit=clock.unit)
    moment, frozen = _now(now, clock), _length("--freeze", freeze, clock)
    plan = earlier.read(shop, clock, options)
    held = with_past(shop, past_from(plan, shop, moment, frozen))
    account += [Note(""), *plan.account, _what_stays(held, clock)]
    keep_doubts(held, account)
    search.check_fits(held)
    search.run(held, clock, account)


def _now(given: str, clock: Clock) -> date | Decimal:
    moment = dates.as_date(given) if "-" in given else None
    if moment is not None and clock.start is None:
        raise InputError("--now is a date, but FILE has no start; add the plan's, with --start")
    if isinstance(moment, datetime):
        return moment
    # A day alone, or a time of day alone, leaves too much to guess.
    time = read_time(given)
    if moment or time is None or (time.is_clock and clock.start is not None):
        raise InputError(
            f"--now is {shown(given)}; give a date and time with the year first, such as "
            "'2027-03-02 10:00', or the time since the plan's start, such as 300"
        )
    return _length("--now", given, clock)


def _length(option: str, given: str, clock: Clock) -> Decimal:
    """Count a length of time in the shop's unit."""
    time = read_time(given)
    numbers = time.numbers(None if "," in given else ".") if time else ()
    if time is None or len(numbers) != 1:
        raise InputError(f"{option} is {shown(given)}; give a length of time, such as 90 or 2h")
    if time.unit is None:
        return Decimal(numbers[0])
    if clock.unit is None:
        raise InputError(f"{option} is {shown(given)}, but the times have no unit; add --unit")
    return Decimal(f"{float(numbers[0]) * time.unit / UNITS[clock.unit]:.6f}")


def _what_stays(shop: Instance, clock: Clock) -> Note:
    tables = tables_of(shop)
    assert tables.past is not None
    now, until = (tables.time(ticks) for ticks in (tables.past.now, tables.past.frozen_until))
    begun = counted(int(tables.past.begun.sum()), "operation")
    frozen = f" Turns are frozen until {clock.label(until)}." * (until > now)
    return Note(f"By {clock.label(now)}, {begun} had begun.{frozen}")
