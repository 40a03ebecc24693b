"""An executor on a running Dask cluster."""

import logging
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import ExitStack, contextmanager
from importlib import import_module

from flowshop._common.checks import shown
from flowshop._common.extras import require
from flowshop.errors import InputError

_CONNECT_SECONDS = 10


@contextmanager
def connected(address: str) -> Iterator[Executor]:
    """Join the scheduler at ``address``. Leaving withdraws our tasks; the cluster lives on."""
    # Given no address, Dask would start a cluster of its own.
    if not address.strip():
        raise InputError("--scheduler is empty; give an address such as tcp://HOST:8786")
    require("cluster", "--scheduler")
    distributed = import_module("distributed")
    with ExitStack() as stack:
        # Dask logs a traceback for a lost scheduler, which the command reports in one line.
        stack.callback(logging.disable, logging.root.manager.disable)
        logging.disable(logging.ERROR)
        try:
            client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise InputError(
                f"--scheduler {shown(address)}: no scheduler answers ({error}); "
                "give the address that `dask scheduler` prints"
            ) from None
        stack.callback(client.close)
        yield client.get_executor()
