"""The ``flowshop`` command."""

import warnings
from typing import Any

import click

from flowshop._common.startup import INTERRUPTED, end_startup
from flowshop._common.version import __version__
from flowshop.cli._check import check
from flowshop.cli._console import BAD_INPUT, tell
from flowshop.cli._generate import generate
from flowshop.cli._replan import replan
from flowshop.cli._solve import solve
from flowshop.cli._study import study
from flowshop.cli._template import template
from flowshop.errors import InputError

__all__ = ["main"]


class _Commands(click.Group):
    """Gives every subcommand the same messages and exit statuses."""

    def main(self, *arguments: Any, **options: Any) -> Any:
        # The types in _arguments.py expand file names instead.
        return super().main(*arguments, **{"windows_expand_args": False, **options})

    def invoke(self, ctx: click.Context) -> Any:
        try:
            end_startup()
            with warnings.catch_warnings():
                warnings.showwarning = _show_warning
                return super().invoke(ctx)
        except InputError as error:
            first, *details = str(error).split("\n  ")
            tell(f"Error: {first}", *(f"  {detail}" for detail in details))
            ctx.exit(BAD_INPUT)
        except MemoryError:
            tell("Error: there is not enough memory for this shop; give fewer jobs or stages")
            ctx.exit(BAD_INPUT)
        except KeyboardInterrupt:
            tell("Interrupted.")
            ctx.exit(INTERRUPTED)


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    tell(f"Warning: {message}")


@click.group(
    cls=_Commands,
    commands=[solve, check, replan, template, generate, study],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, prog_name="flowshop")
def main() -> None:
    """Schedule a production line for the earliest end, the least tardiness or another aim.

    \b
    Examples:
      flowshop template orders.xlsx
      flowshop solve orders.xlsx -o plan.xlsx -o plan.html
      flowshop check orders.xlsx plan.xlsx
      flowshop replan orders.xlsx plan.xlsx --now 300 -o next.xlsx
      flowshop generate --jobs 50 | flowshop solve -

    \b
    Exit status:
      0 done, 1 a plan fails the check, 2 bad input or a failed output, 130 interrupted
    """
