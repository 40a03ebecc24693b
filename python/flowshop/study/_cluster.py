"""An executor on a running Dask cluster."""

import warnings
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from importlib import import_module

from flowshop._checks import shown
from flowshop._extras import require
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
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(
            f"--scheduler {shown(address)}: no scheduler answers ({error}); "
            "give the address that `dask scheduler` prints"
        ) from None
    try:
        if not client.nthreads():
            warnings.warn("the scheduler has no workers yet; waiting for one", stacklevel=1)
        yield client.get_executor(pure=False)
    finally:
        client.close()
