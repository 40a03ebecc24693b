"""``flowshop solve``."""

import math
from typing import Any

import click
import numpy as np

import flowshop as fs
from flowshop.cli._arguments import INPUT_FILE
from flowshop.cli._input import read_shop, reading_options
from flowshop.cli._search import Search, search_options


@click.command(short_help="Find the best order for the jobs in a file.")
@click.argument("file", type=INPUT_FILE)
@search_options
@reading_options
def solve(file: str, **options: Any) -> None:
    """Find the best order for the jobs in FILE.

    FILE is a CSV, TSV, XLSX, XLS, ODS, JSON or benchmark file, a folder of CSV tables, or - for
    standard input. Ctrl-C ends the search early, and still prints and writes the best plan.

    \b
    Examples:
      flowshop solve orders.xlsx -o plan.xlsx -o plan.html
      flowshop solve orders.csv --start "2027-03-01 06:00" -o gantt.png
      flowshop solve orders.xlsx --sheet May --stage-columns cut,sew,pack
      flowshop solve orders.csv --machines 2,1,3 --time-limit 60
      flowshop solve shop.json --objective tardiness,makespan
      flowshop solve shop.json --objective changeover --at-most makespan=3100
      flowshop solve tai20_5.txt --instance 3 --method ga --set crossover=lox
    """
    search = Search.taken_from(options, file)
    shop, clock, account = read_shop(file, search.start, **options)
    search.check_fits(shop)
    if clock.start is not None:
        # A unit that runs the plan off the calendar is better found before the search.
        as_listed = fs.makespan(shop, np.arange(shop.num_jobs))
        clock.moment(as_listed if math.isfinite(as_listed) else 0)
    search.run(shop, clock, account)
