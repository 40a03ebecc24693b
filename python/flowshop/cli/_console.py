"""What the command prints, whatever is at the other end of its streams."""

import errno
import os
import sys
from contextlib import suppress
from typing import TextIO

from flowshop._common import shell
from flowshop._common.wording import printable
from flowshop.errors import InputError

FAULTY_PLAN = 1
BAD_INPUT = 2


def show(text: str) -> None:
    """Print a result. A reader that has left, as ``head`` does, changes nothing else."""
    try:
        _print(text, sys.stdout)
    except OSError as error:
        # On Windows, writing to a closed pipe gives EINVAL.
        if isinstance(error, BrokenPipeError) or (shell.ON_WINDOWS and error.errno == errno.EINVAL):
            return
        raise InputError(
            f"standard output cannot be written ({error.strerror or error}); send it elsewhere"
        ) from None


def tell(*lines: str) -> None:
    """Print a warning, an error or a remark on standard error."""
    with suppress(OSError):
        for line in lines:
            _print(printable(line), sys.stderr)


def abandon(stream: TextIO) -> None:
    """Send a failed stream nowhere. Python flushes it as it exits, and would fail again."""
    with suppress(OSError), open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def _print(text: str, stream: TextIO | None) -> None:
    if stream is None:
        return
    if stream.closed:
        raise OSError("it is closed")
    # A name that the terminal's encoding lacks must not cost the user the plan.
    encoding = stream.encoding or "utf-8"
    try:
        print(text.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)
    except OSError:
        abandon(stream)
        raise
