"""Our JSON documents, a shop's and a result's: writing them and loading them."""

from flowshop.io._json.instance import instance_from_document
from flowshop.io._json.load_result import result_from_document
from flowshop.io._json.write import to_json

__all__ = ["instance_from_document", "result_from_document", "to_json"]
