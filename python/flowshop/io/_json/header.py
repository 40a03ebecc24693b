"""The two keys that open every document: its kind and its format's version."""

from flowshop._common.checks import shown
from flowshop.errors import InputError

FORMAT_VERSION = 3
"""The newest version that this release reads. A document has the first that can hold it."""
INSTANCE = "flowshop-instance"
RESULT = "flowshop-result"


def kind_of(document: object) -> str:
    """Check the version, and say whether this is an `INSTANCE` or a `RESULT`."""
    if not isinstance(document, dict) or "format_version" not in document:
        raise InputError("has no format_version; give a JSON file that flowshop wrote")
    version = document["format_version"]
    if type(version) is not int or version < 1:
        raise InputError(f"format_version is {shown(version)}; give 1 to {FORMAT_VERSION}")
    if version > FORMAT_VERSION:
        raise InputError(
            f"was written by a newer flowshop (format_version {shown(version)}, and this one "
            f"reads up to {FORMAT_VERSION}); upgrade flowshop from where you got it"
        )
    kind = document.get("format")
    if kind not in (INSTANCE, RESULT):
        raise InputError(f'format is {shown(kind)}; give "{INSTANCE}" or "{RESULT}"')
    return str(kind)


def value_key(version: int) -> str:
    """Return the key of the first aim's value. Version 1 knows no aim but the makespan."""
    return "makespan" if version == 1 else "value"
