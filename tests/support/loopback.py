"""A Dask scheduler and two worker processes that listen on 127.0.0.1 only."""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

_PATIENCE = 60
# Even without a dashboard each serves a health page, by default on a well-known port.
_LOCAL = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@contextmanager
def cluster() -> Iterator[tuple[str, list[subprocess.Popen[bytes]]]]:
    """Yield the address and the processes, the scheduler first. Leaving stops them."""
    from distributed import Client

    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:

        def start(role: str, *arguments: str) -> subprocess.Popen[bytes]:
            command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *arguments, *_LOCAL]
            process = stack.enter_context(
                subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL)
            )
            stack.callback(process.kill)
            return process

        record = Path(folder, "scheduler.json")
        scheduler = start("scheduler", "--port", "0", "--scheduler-file", str(record))
        options = ["--nthreads", "1", "--no-nanny", "--local-directory", folder]
        workers = [start("worker", "--scheduler-file", str(record), *options) for _ in range(2)]
        address, deadline = None, time.monotonic() + _PATIENCE
        while address is None:
            if scheduler.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError("the Dask scheduler did not start")
            time.sleep(0.05)
            with suppress(FileNotFoundError, ValueError):
                address = json.loads(record.read_text())["address"]
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=_PATIENCE)
        yield address, [scheduler, *workers]
