"""Ctrl-C while the command is still loading.

Python imports the whole package before any code of the command runs, so the package imports this
module first. It does nothing in any other program.
"""

import os
import signal
import sys

INTERRUPTED = 130
"""The command's exit status after Ctrl-C."""


def _is_the_command() -> bool:
    program = sys.argv[0] if sys.argv else ""
    if program == "-m":  # Python is still looking for the module, which only `orig_argv` names.
        word = "".join(sys.orig_argv[-len(sys.argv) :][:1])
        program = word.partition("m")[2] if word.startswith("-") else word
    return os.path.basename(program) in ("flowshop", "flowshop.exe")


def _leave(*_: object) -> None:
    # An exception raised inside an import may be swallowed, or turned into an ImportError.
    try:
        os.write(2, b"Interrupted.\n")
    finally:
        os._exit(INTERRUPTED)


def end_startup() -> None:
    """Let Ctrl-C raise KeyboardInterrupt again."""
    if signal.getsignal(signal.SIGINT) is _leave:
        signal.signal(signal.SIGINT, signal.default_int_handler)


if _is_the_command() and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
    signal.signal(signal.SIGINT, _leave)
