"""Write a report from made-up makespans, and read it back."""

import csv

from flowshop.study._report import write_report
from flowshop.study._rows import FAILED, HEADER, HEADER_WITH_AIMS, OK, RUNS, blank_row, encode


def report_of(plan, out, outcome, order=list):
    """`outcome(run)` gives a makespan, or a row's fields. The bound is 100 unless it says not."""
    rows = []
    for run in plan.runs():
        fields = outcome(run)
        if not isinstance(fields, dict):
            fields = {"makespan": fields}
        if "error" in fields:
            fields = {"status": FAILED, **fields}
        else:
            usual = {"lower_bound": 100, "root_bound": 100, "bound_scope": "any_order"}
            fields = {"status": OK, "runtime": 0.5, **usual, **fields}
            fields["optimal"] = fields.get("value", fields["makespan"]) == fields["lower_bound"]
        rows.append(blank_row(run, OK)._replace(**fields))
    out.mkdir(exist_ok=True)
    header = HEADER_WITH_AIMS if plan.names_aims else HEADER
    (out / RUNS).write_bytes(header + b"".join(map(encode, order(rows))))
    return write_report(plan, out).read_text("utf-8")


def table(out, name):
    with (out / "tables" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
