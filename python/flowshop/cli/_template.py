"""``flowshop template``."""

import os
from pathlib import Path

import click

from flowshop._common.shell import quoted
from flowshop._common.wording import paragraph
from flowshop.cli._arguments import OUTPUT_FILE
from flowshop.cli._console import show
from flowshop.errors import InputError
from flowshop.io._atomic import write_atomically


@click.command(short_help="Write a plant's workbook to start from.")
@click.argument("file", type=OUTPUT_FILE)
@click.option("--force", is_flag=True, help="Replace FILE if it exists.")
def template(file: Path, force: bool) -> None:
    """Write a small made-up plant to FILE, with a note on each column. It solves as it is.

    \b
    Example:
      flowshop template plant.xlsx
    """
    from flowshop.report._template import template as workbook

    if file.suffix.lower() != ".xlsx":
        raise InputError(f"{file}: the template is a workbook; end its name in .xlsx")
    if os.path.lexists(file) and not force:
        raise InputError(f"{file}: exists already; choose another name, or replace it with --force")
    write_atomically(file, workbook())
    lines = [
        f"Wrote {file}, a made-up plant. Put your own rows in place of its rows.",
        "The note on each title says what the column holds. Then run:",
        f"  flowshop solve {quoted(str(file))} -o plan.xlsx -o plan.html",
    ]
    show(paragraph(lines))
