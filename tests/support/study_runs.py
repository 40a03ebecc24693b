"""Read what a study ran."""

import csv


def table(out):
    """The rows in order, read without our reader, less what the clock decides."""
    with (out / "runs.csv").open(encoding="utf-8", newline="") as file:
        rows = [row | {"runtime": ""} for row in csv.DictReader(file)]
    return sorted(rows, key=lambda row: int(row["run"]))
