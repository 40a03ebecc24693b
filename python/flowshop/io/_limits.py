"""Limits on input, far above real use, and the readers that hold files to them."""

import json
import os
from pathlib import Path
from typing import IO, Any, NoReturn

import numpy as np

from flowshop._common.checks import shown
from flowshop.errors import InputError

MAX_FILE_BYTES = 200_000_000
MAX_UNPACKED_BYTES = 500_000_000
MAX_ROWS = 1_048_576
MAX_CELLS = 20_000_000
MAX_JOBS = 1_000_000
MAX_STAGES = 1_000
MAX_JSON_DEPTH = 32

Source = str | os.PathLike[str] | IO[bytes]

_CHUNK = 1 << 20
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))


def check(count: int, most: int, what: str, remedy: str = "split it into smaller parts") -> None:
    if count > most:
        raise InputError(f"has more than the limit of {most:,} {what}; {remedy}")


def check_shop(jobs: int, stages: int) -> None:
    check(jobs, MAX_JOBS, "jobs")
    check(stages, MAX_STAGES, "stages", "give a row per job and a column per stage")
    check(jobs * stages, MAX_CELLS, "times")


def place_of(source: object) -> str:
    """What a message calls a path or an open file."""
    if isinstance(source, str | os.PathLike):
        return str(Path(os.fsdecode(source)))
    if not hasattr(source, "read"):
        raise InputError(f"source is {shown(source)}; give a file's name or an open binary file")
    name = getattr(source, "name", None)
    if name == "<stdin>":
        return "standard input"
    return name if isinstance(name, str) else "input"


def read_bytes(source: Source) -> bytes:
    """Read a whole file, but stop at the limit: a pipe may have no end."""
    try:
        if not isinstance(source, str | os.PathLike):
            return _drain(source)
        with open(source, "rb") as file:
            check(os.fstat(file.fileno()).st_size, MAX_FILE_BYTES, "bytes")
            return _drain(file)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot be read ({cause}); check the path") from None


def _drain(file: IO[bytes]) -> bytes:
    chunks, size = [], 0
    while chunk := file.read(_CHUNK):
        if not isinstance(chunk, bytes):
            raise InputError('is open as text; open it with mode "rb"')
        size += len(chunk)
        check(size, MAX_FILE_BYTES, "bytes")
        chunks.append(chunk)
    return b"".join(chunks)


def parse_json(data: bytes, place: str) -> Any:
    """Parse JSON of limited depth, with no repeated key and no NaN. Errors start with ``place``."""
    try:
        text = data.decode(json.detect_encoding(data))
        _check_depth(text.encode())
        return json.loads(text, object_pairs_hook=_without_repeats, parse_constant=_no_constant)
    except InputError as error:
        cause = str(error)
    except json.JSONDecodeError as error:
        at = f"line {error.lineno}, column" if "\n" in error.doc else "column"
        cause = f"is not complete JSON ({at} {error.colno}: {error.msg}); mend or restore it"
    except UnicodeError:
        cause = "is not UTF-8 text; save it as that"
    except ValueError:
        cause = "holds a number with too many digits; mend it"
    raise InputError(f"{place}: {cause}" if place else cause)


def _check_depth(data: bytes) -> None:
    marks = data.replace(b"\\\\", b"").replace(b'\\"', b"").translate(None, _NOT_STRUCTURE)
    quotes = depth = 0
    for start in range(0, len(marks), _CHUNK):
        chunk = np.frombuffer(marks[start : start + _CHUNK], np.uint8)
        seen = quotes + np.cumsum(chunk == ord('"'))
        steps = np.isin(chunk, list(b"[{")).astype(np.int64) - np.isin(chunk, list(b"]}"))
        depths = depth + np.cumsum(steps * (seen % 2 == 0))
        check(int(depths.max()), MAX_JSON_DEPTH, "levels of nesting", "give a shop or a plan")
        quotes, depth = int(seen[-1]), int(depths[-1])


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record: dict[str, Any] = {}
    for key, value in pairs:
        if key in record:
            raise InputError(f"{shown(key)} is given twice; remove one")
        record[key] = value
    return record


def _no_constant(word: str) -> NoReturn:
    raise InputError(f"holds {word}, which is not a number; give a finite one")
