"""Write a file whole or not at all."""

import os
from pathlib import Path

from flowshop.errors import InputError


def check_writable(path: Path) -> None:
    """Refuse a path that cannot be written, before any time is spent on its content."""
    target = Path(os.path.realpath(path))
    if os.path.exists(target) and not os.path.isfile(target):
        raise InputError(f"{path}: is not an ordinary file; give a file's name")
    if not os.path.isdir(target.parent) or not os.access(target.parent, os.W_OK):
        raise InputError(f"{path}: its folder is missing or read-only; choose another")


def write_atomically(path: Path, content: bytes) -> None:
    """Replace ``path`` in one step, so that a failure leaves the old file as it was."""
    check_writable(path)
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".flowshop-{os.urandom(6).hex()}.tmp")
    try:
        draft.write_bytes(content)
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}); choose another") from None
    finally:
        draft.unlink(missing_ok=True)
