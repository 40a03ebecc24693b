"""Frozen answers of ``flowshop check --json``, and a frozen replan. The shops are made up."""

import json
from pathlib import Path

import pytest

import flowshop as fs
from tests.support.commands import run

SAMPLES = Path(__file__).parents[1] / "samples"


@pytest.mark.parametrize(
    ("answer", "shop", "plan"),
    [
        ("check-v1.json", "result-v1.json", "result-v1.json"),
        ("check-faults-v1.json", "instance-v1.json", "result-v1.json"),
        ("check-v2.json", "plant-v2.json", "plant-result-v2.json"),
        ("check-faults-v2.json", "instance-v2.json", "result-v1.json"),
        ("check-v3.json", "instance-v3.json", "result-v3.json"),
        ("check-faults-v3.json", "no-plan-v3.json", "no-plan-v3.json"),
    ],
)
def test_check_gives_every_frozen_field(answer, shop, plan):
    frozen = json.loads((SAMPLES / answer).read_text("utf-8"))
    given = json.loads(run("check", SAMPLES / shop, SAMPLES / plan, "--json").stdout)
    # The faults' wording is free to improve.
    assert len(given["faults"]) == len(frozen.pop("faults"))
    assert {key: given[key] for key in frozen} == frozen


def test_a_saved_replan_opens_with_its_past(tmp_path):
    result = fs.read_result(SAMPLES / "replan-v2.json")
    assert (result.value, result.makespan) == (4752, 7215)
    assert fs.check(result.instance, result).measures == result.measures
    # Its first job has begun, so no plan may move it.
    late = [step._replace(start=step.start + 1, end=step.end + 1) for step in result.schedule]
    assert "past" in {fault.rule for fault in fs.check(result.instance, late).faults}
    fs.write(result, again := tmp_path / "replan.json")
    frozen = json.loads((SAMPLES / "replan-v2.json").read_text("utf-8"))
    assert json.loads(again.read_text("utf-8"))["instance"] == frozen["instance"]
