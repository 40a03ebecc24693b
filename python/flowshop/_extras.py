"""The optional libraries, by the extra that installs them."""

from importlib.util import find_spec
from typing import Literal

from flowshop.errors import InputError

_LIBRARIES = {"plot": ["matplotlib"], "study": ["scipy", "matplotlib"], "cluster": ["distributed"]}


def require(extra: Literal["plot", "study", "cluster"], purpose: str) -> None:
    """Refuse `purpose`, before any work is spent on it, unless the extra is installed."""
    for library in _LIBRARIES[extra]:
        if find_spec(library) is None:
            raise InputError(
                f"{purpose} needs {library}; install it with: pip install 'flowshop[{extra}]'"
            )
