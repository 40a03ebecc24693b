"""``flowshop generate``."""

from pathlib import Path

import click
from click.core import ParameterSource

import flowshop as fs
from flowshop._common.checks import integer
from flowshop.cli._arguments import OUTPUT_FILE
from flowshop.cli._console import show
from flowshop.io._atomic import write_atomically
from flowshop.io._csv import plain_table


@click.command(short_help="Write a random shop.")
@click.option(
    "--class",
    "problem_class",
    default=1,
    show_default=True,
    metavar="1..5",
    help="The last stage takes 1: 1-20, 2: 1-60, 3: 20-40, 4: the second's + 5, 5: its + 10.",
)
@click.option("--taillard", is_flag=True, help="Draw a permutation flow shop as Taillard does.")
@click.option("--jobs", default=40, show_default=True, metavar="N", help="The number of jobs.")
@click.option("--stages", default=5, show_default=True, metavar="N", help="With --taillard only.")
@click.option(
    "--seed", type=int, metavar="N", help="Fixes the instance.  [default: 0; 1 with --taillard]"
)
@click.option(
    "-o",
    "--output",
    type=OUTPUT_FILE,
    metavar="OUT",
    help="Write to this .csv file in place of standard output.",
)
def generate(
    problem_class: int,
    taillard: bool,
    jobs: int,
    stages: int,
    seed: int | None,
    output: Path | None,
) -> None:
    """Write a random shop as a CSV table: three stages, or with --taillard any number.

    \b
    Examples:
      flowshop generate --class 5 --jobs 200 --seed 1 -o shop.csv
      flowshop generate --taillard --jobs 20 --stages 5 --seed 873654221
    """
    if output is not None and output.suffix.lower() != ".csv":
        raise fs.InputError(f"{output}: this kind of file cannot be written; end it in .csv")
    if taillard:
        _refuse_if_given(
            "problem_class", "--class is for three-stage shops; leave out it or --taillard"
        )
        shop = fs.generate_taillard(jobs, stages, 1 if seed is None else seed)
    else:
        _refuse_if_given(
            "stages", "the five classes have three stages; add --taillard to use --stages"
        )
        shop = fs.generate(integer("--class", problem_class, 1, 5), jobs, seed or 0)
    table = plain_table(shop)
    if output is None:
        show(table.removesuffix("\n"))
    else:
        write_atomically(output, table.encode())


def _refuse_if_given(option: str, message: str) -> None:
    if click.get_current_context().get_parameter_source(option) is not ParameterSource.DEFAULT:
        raise fs.InputError(message)
