"""What the command prints, whatever is at the other end of its streams."""

import os
import sys
from contextlib import suppress
from typing import TextIO

from flowshop._common.wording import printable
from flowshop.errors import InputError

FAULTY_PLAN = 1
BAD_INPUT = 2
INTERRUPTED = 130


def show(text: str) -> None:
    """Print a result. A reader that has left, as ``head`` does, changes nothing else."""
    try:
        _print(text, sys.stdout)
    except BrokenPipeError:
        pass
    except OSError as error:
        raise InputError(
            f"standard output cannot be written ({error.strerror}); send it elsewhere"
        ) from None


def tell(line: str) -> None:
    """Print a warning, an error or a remark."""
    with suppress(OSError):
        _print(printable(line), sys.stderr)


def _print(text: str, stream: TextIO | None) -> None:
    if stream is None:
        return
    # A name that the terminal's encoding lacks must not cost the user the plan.
    encoding = stream.encoding or "utf-8"
    try:
        print(text.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)
    except OSError:
        # Python flushes again as it exits, and would report the same failure.
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        raise
