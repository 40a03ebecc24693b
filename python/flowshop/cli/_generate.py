"""``flowshop generate``."""

from pathlib import Path

import click

import flowshop as fs
from flowshop.io._atomic import write_atomically
from flowshop.io._csv import plain_table


@click.command()
@click.option(
    "--class",
    "--problem-class",
    "problem_class",
    default=1,
    show_default=True,
    metavar="1..5",
    help="The last stage takes 1: 1-20, 2: 1-60, 3: 20-40, 4: the second's + 5, 5: its + 10.",
)
@click.option("--jobs", default=40, show_default=True, metavar="N", help="The number of jobs.")
@click.option("--seed", default=0, show_default=True, metavar="N", help="Fixes the instance.")
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    metavar="OUT",
    help="Write to this .csv file in place of standard output.",
)
def generate(problem_class: int, jobs: int, seed: int, output: Path | None) -> None:
    """Write a random three-stage shop as a CSV table.

    \b
    Example:
      flowshop generate --class 5 --jobs 200 --seed 1 -o shop.csv
    """
    if output is not None and output.suffix.lower() != ".csv":
        raise fs.InputError(f"{output}: this kind of file cannot be written; end it in .csv")
    table = plain_table(fs.generate(problem_class, jobs, seed))
    if output is None:
        click.echo(table, nl=False)
    else:
        write_atomically(output, table.encode())
