"""The argument PLAN and the options that say how to read it, for ``check`` and ``replan``."""

from typing import Any, NamedTuple

import click

from flowshop._model.clock import Clock
from flowshop._model.instance import Instance
from flowshop.cli._arguments import INPUT_FILE, with_options
from flowshop.cli._input import STANDARD_INPUT, source
from flowshop.errors import InputError
from flowshop.io._plans import Plan, read_plan
from flowshop.io._plans.edits import FORMS, Edited

plan_options = with_options(
    click.argument("plan_file", metavar="PLAN", type=INPUT_FILE),
    click.option("--plan-sheet", metavar="NAME", help="The sheet of PLAN to read."),
    click.option(
        "--plan-times",
        type=click.Choice(FORMS, case_sensitive=False),
        help="Which columns of PLAN count, where it has both.  [default: those that were edited]",
    ),
    click.option("--work-lists", is_flag=True, help="Read the machines' work lists in PLAN."),
)


class PlanInput(NamedTuple):
    """The values of the `plan_options`."""

    plan_file: str
    plan_sheet: str | None
    plan_times: str | None
    work_lists: bool

    @classmethod
    def taken_from(cls, options: dict[str, Any], file: str) -> "PlanInput":
        """Remove these options from a command's."""
        given = cls(*map(options.pop, cls._fields))
        if file == given.plan_file == STANDARD_INPUT:
            raise InputError("FILE and PLAN are both standard input; give a file's name for one")
        return given

    def read(self, shop: Instance, clock: Clock, reading: dict[str, Any]) -> Plan:
        return read_plan(
            source(self.plan_file),
            shop,
            sheet=self.plan_sheet,
            clock=clock,
            decimal=reading["decimal"],
            encoding=reading["encoding"],
            edited=Edited(self.plan_times, self.work_lists),
        )
