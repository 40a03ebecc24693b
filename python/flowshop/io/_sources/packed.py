"""Unpack a gzipped file."""

import gzip
import io
import zlib
from pathlib import PurePath

from flowshop.errors import InputError
from flowshop.io import _limits

_GZIP = b"\x1f\x8b"


def unpacked(content: bytes, path: PurePath) -> tuple[bytes, PurePath]:
    """Return a file's bytes and its name as they were before gzip, if that packed them."""
    # A browser may unpack a download and keep its name, so the name proves nothing.
    if path.suffix.lower() == ".gz":
        path = PurePath(path.stem)
    if not content.startswith(_GZIP):
        return content, path
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(content)) as file:
            content = file.read(_limits.MAX_FILE_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"is a damaged gzip file ({error}); fetch or pack it again") from None
    _limits.check(len(content), _limits.MAX_FILE_BYTES, "bytes once unpacked")
    if content.startswith(_GZIP):
        raise InputError("is gzipped twice; unpack it once")
    return content, path
