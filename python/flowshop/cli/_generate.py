"""``flowshop generate``."""

from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

import flowshop as fs
from flowshop._common.checks import integer
from flowshop._model.record import version
from flowshop.cli._arguments import OUTPUT_FILE
from flowshop.cli._console import show
from flowshop.cli._input import aim_options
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
    "--tardiness-factor", type=float, metavar="0..1", help="Draw due times; higher is tighter."
)
@click.option(
    "--due-range", type=float, metavar="0..2", help="How widely they spread.  [default: 0.6]"
)
@click.option(
    "--changeover-share",
    type=float,
    metavar="X",
    help="Draw changeovers whose mean is this share of a processing time.",
)
@click.option(
    "--families", type=int, metavar="N", help="Change over between N families, not between jobs."
)
@aim_options
@click.option(
    "-o",
    "--output",
    type=OUTPUT_FILE,
    metavar="OUT",
    help="Write to this .csv, .json or .xlsx file in place of standard output.",
)
def generate(
    problem_class: int,
    taillard: bool,
    jobs: int,
    stages: int,
    seed: int | None,
    objective: str | None,
    output: Path | None,
    **rules: Any,
) -> None:
    """Write a random shop: three stages, or with --taillard any number.

    A shop with due times, changeovers or another aim needs a .json or .xlsx file.

    \b
    Examples:
      flowshop generate --class 5 --jobs 200 --seed 1 -o shop.csv
      flowshop generate --taillard --jobs 20 --stages 5 --seed 873654221
      flowshop generate --tardiness-factor 0.4 --objective tardiness -o shop.json
    """
    as_table = output is None or output.suffix.lower() == ".csv"
    if output is not None and output.suffix.lower() not in (".csv", ".json", ".xlsx"):
        raise fs.InputError(
            f"{output}: this kind of file cannot be written; end it in .csv, .json or .xlsx"
        )
    rules["objective"] = "makespan" if objective is None else objective
    if taillard:
        _refuse_if_given(
            "problem_class", "--class is for three-stage shops; leave out it or --taillard"
        )
        shop = fs.generate_taillard(jobs, stages, 1 if seed is None else seed, **rules)
    else:
        _refuse_if_given(
            "stages", "the five classes have three stages; add --taillard to use --stages"
        )
        shop = fs.generate(integer("--class", problem_class, 1, 5), jobs, seed or 0, **rules)
    if as_table and version(shop) > 1:
        raise fs.InputError(
            f"{output or 'standard output'}: a CSV table cannot hold this shop's rules or aims; "
            "give -o with a name that ends in .json or .xlsx"
        )
    if output is None:
        show(plain_table(shop).removesuffix("\n"))
    elif as_table:
        write_atomically(output, plain_table(shop).encode())
    else:
        fs.write(shop, output)


def _refuse_if_given(option: str, message: str) -> None:
    if click.get_current_context().get_parameter_source(option) is not ParameterSource.DEFAULT:
        raise fs.InputError(message)
