"""The optional libraries, by the extra that installs them."""

import os
import shutil
import sys
from contextlib import suppress
from importlib.util import find_spec
from typing import Literal

from flowshop._common.shell import quoted
from flowshop.errors import InputError

_LIBRARIES = {
    "plot": ["matplotlib>=3.9"],
    "study": ["matplotlib>=3.9", "scipy>=1.11"],
    "cluster": ["distributed>=2024.8", "matplotlib>=3.9", "scipy>=1.11"],
}


def require(extra: Literal["plot", "study", "cluster"], purpose: str) -> None:
    """Refuse `purpose`, before any work is spent on it, unless the extra is installed.

    Every extra draws, so this also loads matplotlib. Call it before importing a module that does.
    """
    for requirement in _LIBRARIES[extra]:
        require_library(requirement, purpose, _LIBRARIES[extra])
    try:
        _import_matplotlib()
    except Exception as error:
        raise InputError(
            f"{purpose} needs matplotlib, which fails to load ({type(error).__name__}: {error}); "
            "mend your matplotlibrc file, or install matplotlib again"
        ) from error


def require_library(requirement: str, purpose: str, wanted: list[str] | None = None) -> None:
    """Refuse `purpose` without this library. The remedy installs it, or all that are `wanted`."""
    library = requirement.partition(">")[0]
    if find_spec(library) is None:
        command = _install_command(wanted or [requirement])
        raise InputError(f"{purpose} needs {library}; install it with: {command}")


def _import_matplotlib() -> None:
    """Import matplotlib, even if MPLBACKEND names a back end that it would refuse.

    Files need no back end, but a notebook passes its own on to every command that it starts.
    """
    backend = None if "matplotlib" in sys.modules else os.environ.pop("MPLBACKEND", None)
    try:
        import matplotlib
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend
    if backend:
        # As the import would have done, for the user's own figures.
        with suppress(ValueError):
            matplotlib.rcParams["backend"] = backend


def _install_command(requirements: list[str]) -> str:
    # flowshop is not on PyPI, so its own name could fetch a stranger's package. And the pip on
    # the path may belong to another environment.
    python = quoted(sys.executable or "python")
    # Double quotes keep ">" from redirecting in every shell.
    wanted = " ".join(f'"{requirement}"' for requirement in requirements)
    if find_spec("pip") is None and shutil.which("uv"):
        return f"uv pip install --python {python} {wanted}"
    return f"{python} -m pip install {wanted}"
