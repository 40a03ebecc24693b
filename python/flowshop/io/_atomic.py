"""Write a file whole or not at all."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from flowshop.errors import InputError


def check_writable(path: Path) -> None:
    """Refuse a path that cannot be written, before any time is spent on its content."""
    # Only a trial tells: permissions say nothing of a read-only disk or a network share.
    with _draft(path):
        pass


def write_atomically(path: Path, content: bytes) -> None:
    """Replace ``path`` in one step, so that a failure leaves the old file as it was."""
    with _draft(path) as (draft, target):
        with draft.open("wb") as file:
            with suppress(FileNotFoundError):
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)


@contextmanager
def _draft(path: Path) -> Iterator[tuple[Path, Path]]:
    """Yield a new, empty file beside the one that `path` leads to, and that one."""
    try:
        target = _target(path)
        draft = target.with_name(f".flowshop-{os.urandom(6).hex()}.tmp")
        draft.touch(exist_ok=False)
        try:
            yield draft, target
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({error.strerror or error}); "
            "close it if another program has it open, or choose another place"
        ) from None


def _target(path: Path) -> Path:
    if "\0" in str(path):
        raise InputError(f"{str(path)!r}: a file's name cannot hold a null character; rename it")
    target = Path(os.path.realpath(path))
    if not os.path.isdir(target.parent) or not os.access(target.parent, os.W_OK):
        raise InputError(f"{path}: its folder is missing or read-only; choose another")
    with suppress(FileNotFoundError):
        if not stat.S_ISREG(target.stat().st_mode):
            raise InputError(f"{path}: is not an ordinary file; give a file's name")
        if not os.access(target, os.W_OK):
            raise InputError(f"{path}: is read-only; choose another name")
    return target
