"""The ``flowshop`` command."""

import io
import sys
import warnings
from typing import Any

import click

from flowshop import __version__
from flowshop.cli._generate import generate
from flowshop.cli._solve import solve
from flowshop.errors import InputError
from flowshop.report._text import printable

__all__ = ["main"]

_BAD_INPUT = 2
_INTERRUPTED = 130


class _Commands(click.Group):
    """Gives every subcommand the same messages and exit statuses."""

    def invoke(self, ctx: click.Context) -> Any:
        if isinstance(sys.stdout, io.TextIOWrapper):
            # A name that the terminal's encoding lacks must not cost the user the plan.
            sys.stdout.reconfigure(errors="backslashreplace")
        try:
            with warnings.catch_warnings():
                warnings.showwarning = _show_warning
                return super().invoke(ctx)
        except InputError as error:
            click.echo(f"Error: {printable(str(error))}", err=True)
            ctx.exit(_BAD_INPUT)
        except KeyboardInterrupt:
            click.echo("Interrupted.", err=True)
            ctx.exit(_INTERRUPTED)


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    click.echo(f"Warning: {printable(str(message))}", err=True)


@click.group(
    cls=_Commands,
    commands=[solve, generate],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, prog_name="flowshop")
def main() -> None:
    """Schedule a production line so that its last job ends as early as possible."""
