"""``flowshop solve``."""

from pathlib import Path
from typing import Literal

import click

import flowshop as fs
from flowshop._methods import DEFAULT, METHODS
from flowshop.io._atomic import check_writable, write_atomically
from flowshop.report._json import to_json
from flowshop.report._text import to_text


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--instance", metavar="NAME|NUMBER", help="Which one, in a file of several.")
@click.option(
    "--rows",
    type=click.Choice(["jobs", "machines"], case_sensitive=False),
    help="What the rows of a square benchmark table are.",
)
@click.option(
    "--method", default=DEFAULT, show_default=True, metavar="NAME", help=f"{', '.join(METHODS)}."
)
@click.option(
    "--time-limit",
    type=float,
    metavar="S",
    help="Stop after this many seconds.  [default: 10 for a method with no end of its own]",
)
@click.option("--seed", default=0, show_default=True, metavar="N", help="Fixes random choices.")
@click.option("--threads", default=1, show_default=True, metavar="N", help="The most to use.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object in place of text.")
@click.option(
    "-o",
    "--output",
    "outputs",
    multiple=True,
    type=click.Path(path_type=Path),
    metavar="OUT",
    help="Also write the plan to a .json file. Repeatable.",
)
def solve(
    file: Path,
    instance: str | None,
    rows: Literal["jobs", "machines"] | None,
    method: str,
    time_limit: float | None,
    seed: int,
    threads: int,
    as_json: bool,
    outputs: tuple[Path, ...],
) -> None:
    """Find the best order for the jobs in FILE, a CSV table or a benchmark file.

    \b
    Examples:
      flowshop solve orders.csv
      flowshop solve orders.csv --method ga --time-limit 5 --json
      flowshop solve tai20_5.txt --instance 3
    """
    shop = fs.read(file, instance=instance, rows=rows)
    for output in outputs:
        _check_output(output, file)
    try:
        result = fs.solve(shop, method, time_limit=time_limit, seed=seed, threads=threads)
    except fs.Interrupted as interruption:
        _deliver(interruption.result, as_json, outputs)
        raise
    _deliver(result, as_json, outputs)


def _check_output(output: Path, source: Path) -> None:
    check_writable(output)
    if output.exists() and output.samefile(source):
        raise fs.InputError(f"{output}: is the input file; choose another name")
    if output.suffix.lower() != ".json":
        raise fs.InputError(f"{output}: this kind of file cannot be written; end it in .json")


def _deliver(result: fs.Result, as_json: bool, outputs: tuple[Path, ...]) -> None:
    # Files come first, as a closed pipe ends the command; a failed write still prints the plan.
    try:
        for output in outputs:
            write_atomically(output, f"{to_json(result)}\n".encode())
    finally:
        click.echo(to_json(result) if as_json else to_text(result))
