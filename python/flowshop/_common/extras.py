"""The optional libraries, by the extra that installs them."""

import os
import shlex
import shutil
import sys
from importlib.util import find_spec
from typing import Literal

from flowshop.errors import InputError

_LIBRARIES = {
    "plot": ["matplotlib>=3.9"],
    "study": ["matplotlib>=3.9", "scipy>=1.11"],
    "cluster": ["distributed>=2024.8", "matplotlib>=3.9", "scipy>=1.11"],
}


def require(extra: Literal["plot", "study", "cluster"], purpose: str) -> None:
    """Refuse `purpose`, before any work is spent on it, unless the extra is installed."""
    for requirement in _LIBRARIES[extra]:
        library = requirement.partition(">")[0]
        if find_spec(library) is None:
            command = _install_command(_LIBRARIES[extra])
            raise InputError(f"{purpose} needs {library}; install it with: {command}")


def _install_command(requirements: list[str]) -> str:
    # flowshop is not on PyPI, so its own name could fetch a stranger's package. And the pip on
    # the path may belong to another environment.
    python = sys.executable or "python"
    if os.name != "nt":
        python = shlex.quote(python)
    elif " " in python:
        python = f'"{python}"'
    # Double quotes keep ">" from redirecting in every shell.
    wanted = " ".join(f'"{requirement}"' for requirement in requirements)
    if find_spec("pip") is None and shutil.which("uv"):
        return f"uv pip install --python {python} {wanted}"
    return f"{python} -m pip install {wanted}"
