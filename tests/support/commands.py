"""Run the ``flowshop`` command, in this process or in another."""

import os
import select
import signal
import subprocess
import sys
from contextlib import contextmanager
from subprocess import PIPE

from click.testing import CliRunner

from flowshop.cli import main

PLAIN = "job,mould,fill,label,type\nA,12,7,15,local\nB,4,18,23,export\n"
PATIENCE = 60


def run(*arguments, stdin=None):
    """Run the command in this process."""
    return CliRunner().invoke(main, list(map(str, arguments)), stdin, catch_exceptions=False)


@contextmanager
def command(*arguments, env=None, program=("-m", "flowshop"), **streams):
    """Start the command as a process of its own. Leaving kills it."""
    inherited = {k: v for k, v in os.environ.items() if not k.startswith("TTY_")}
    with subprocess.Popen(
        [sys.executable, *program, *map(str, arguments)],
        env=inherited | {"TERM": "xterm", "COLUMNS": "80"} | (env or {}),
        # A test run in the background would pass on its deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **{"stdin": subprocess.DEVNULL, "stdout": PIPE, "stderr": PIPE} | streams,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def finish(*arguments, **options):
    """Run such a process to its end, and return its status, output and errors."""
    with command(*arguments, **options) as process:
        out, err = process.communicate(timeout=PATIENCE)
    return process.returncode, out, err


def watch(terminal, until=lambda screen: False):
    """Read from a file descriptor until it closes or ``until`` holds for all that came."""
    screen = b""
    while not until(screen):
        assert select.select([terminal], [], [], PATIENCE)[0], screen
        try:
            more = os.read(terminal, 4096)
        except OSError:  # Linux's way to say that the other end has closed.
            break
        if not more:
            break
        screen += more
    return screen
