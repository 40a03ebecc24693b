"""Seeded GA and IGA runs, and the values of sequences, stay what the second release gave."""

import json
from pathlib import Path

import pytest

from tests.support.frozen_runs import CASES, record_of

LINES = Path(__file__).with_name("frozen_runs.jsonl").read_text("utf-8").splitlines()
RECORDS = {(record["kind"], record["seed"]): record for record in map(json.loads, LINES)}


@pytest.mark.parametrize(("kind", "seed"), CASES)
def test_a_seeded_run_gives_what_it_gave_before(kind, seed):
    assert record_of(kind, seed) == RECORDS[kind, seed]
