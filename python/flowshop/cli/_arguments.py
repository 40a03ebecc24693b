"""Building blocks for the subcommands' arguments: file names, and groups of options.

The shells of Windows leave wildcards and ``~`` to the program. Click would expand them in every
argument, so that ``-o plan[1].xlsx`` could replace plan1.xlsx. The command turns that off, and the
types here expand only what is safe.
"""

import glob
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from flowshop._common import shell
from flowshop.errors import InputError

Command = Callable[..., None]


class _FileName(click.Path):
    """A file's name. Whoever opens the file reports what is wrong with it."""

    def __init__(self, expand: Callable[[str], str], **options: Any) -> None:
        super().__init__(readable=False, **options)
        self._expand = expand

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        name = self._expand(os.fspath(value)) if shell.ON_WINDOWS else value
        return super().convert(name, param, ctx)


def _expand_home(name: str) -> str:
    """Expand ``~`` as a folder of its own, but not in a name such as ~plan.xlsx."""
    return os.path.expanduser(name) if name[:2] in ("~", "~/", "~\\") else name


def _expand_input(name: str) -> str:
    """Return the file of just this name, or else the one file that it matches as a pattern."""
    if os.path.lexists(name):
        return name
    pattern = os.path.expandvars(_expand_home(name))
    # Brackets are no wildcards on Windows.
    matches = sorted(glob.glob(pattern.replace("[", "[[]"), recursive=True))
    if len(matches) > 1:
        raise InputError(f"{name}: matches {len(matches):,} files, such as {matches[0]}; name one")
    return matches[0] if matches else pattern


INPUT_FILE = _FileName(_expand_input, allow_dash=True)
OUTPUT_FILE = _FileName(_expand_home, path_type=Path)


def with_options(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    """Make one decorator of several."""

    def add(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return add
