"""A shop as a document. Its keys, after the header, are the fields of `Instance`."""

from typing import Any

from flowshop._common.checks import shown
from flowshop._common.documents import located, required
from flowshop._model import record
from flowshop._model.instance import Instance, add_doubts
from flowshop._model.replanned import Replanned
from flowshop.errors import InputError
from flowshop.io._json.header import INSTANCE, kind_of


def instance_document(shop: Instance) -> dict[str, Any]:
    """Describe a shop in JSON's types."""
    return {"format": INSTANCE, "format_version": record.version(shop), **record.to_json(shop)}


def instance_from_document(document: object) -> Instance:
    """Make the instance that an instance or result document describes."""
    if kind_of(document) == INSTANCE:
        return _instance(document)
    inner = required(document, "instance", dict)
    with located("instance"):
        if kind_of(inner) != INSTANCE:
            raise InputError(f'format is not "{INSTANCE}"; write the file again')
        shop = _instance(inner)
    add_doubts(shop, _checks(document))
    return shop


def _checks(document: Any) -> list[str]:
    checks = document.get("checks") or []
    if not isinstance(checks, list) or not all(isinstance(check, str) for check in checks):
        raise InputError(f"checks is {shown(checks)}; give a list of strings, or leave it out")
    return checks


def _instance(document: Any) -> Instance:
    kind = Instance if document.get("past") is None else Replanned
    header = ("format", "format_version")
    return record.from_json(kind, {k: v for k, v in document.items() if k not in header})
