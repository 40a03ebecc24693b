"""The public instance sets, each shop with its reference values."""

import csv
import json
from dataclasses import dataclass
from functools import cache

import flowshop as fs
from harness import Options


@dataclass(frozen=True)
class Published:
    """A shop, a published lower bound, and the value to compare with."""

    name: str
    shop: fs.Instance
    lower: int
    upper: int
    stands_for: float = 1
    """Its weight in a mean: in a sample, how many instances of its size it represents."""

    @property
    def size(self) -> tuple[int, int]:
        return self.shop.num_jobs, self.shop.num_stages


def records(options: Options, name: str) -> list[dict[str, str]]:
    with options.data_file(name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def listed(record: dict[str, str], shop: fs.Instance, stands_for: float = 1) -> Published:
    """Join a shop and its row in a table of reference values."""
    size = int(record["jobs"]), int(record.get("stages") or record["machines"])
    if size != (shop.num_jobs, shop.num_stages):
        raise SystemExit(f"{shop!r} is not the size listed for {record['instance']}.")
    upper = record.get("upper") or min(int(record[f"cp_{k}_900s"]) for k in ("sat", "optimizer"))
    return Published(record["instance"], shop, int(record["lower"]), int(upper), stands_for)


def _a_file_each(options: Options, table: str, rows: str, ending: str = ".txt") -> list[Published]:
    folder = table.rpartition("/")[0]
    return [
        listed(row, fs.read(options.data_file(f"{folder}/{row['instance']}{ending}"), rows=rows))
        for row in records(options, table)
    ]


@cache
def taillard(options: Options) -> list[Published]:
    """The table lists each file's ten instances in the file's order."""

    @cache
    def shops(jobs: str, machines: str):
        return iter(fs.read_all(options.data_file(f"taillard/tai{jobs}_{machines}.txt")))

    rows = records(options, "taillard/best_known.csv")
    return [listed(row, next(shops(row["jobs"], row["machines"]))) for row in rows]


def vrf(options: Options) -> list[Published]:
    return _a_file_each(options, "vrf/best_known.csv", "jobs", "_Gap.txt")


def carlier_neron(options: Options) -> list[Published]:
    return _a_file_each(options, "hybrid/carlier_neron/best_known.csv", "machines")


def fernandez_viagas(options: Options) -> list[Published]:
    return _a_file_each(options, "hybrid/fernandez_viagas/best_known.csv", "machines")


def naderi(options: Options) -> list[Published]:
    """``upper`` is the better of CP-SAT's and CP Optimizer's results in 900 s."""
    return _a_file_each(options, "hybrid/naderi/reference.csv", "jobs")


def steel(options: Options) -> list[fs.Instance]:
    """Hong and others' shops, with a time for each job and machine. They have no known values."""
    return [_steel_shop(options, name) for name in ("sm00", "me00", "pr00")]


def _steel_shop(options: Options, name: str) -> fs.Instance:
    due, layout = (
        json.loads(options.data_file(f"steel/{name}_{part}.json").read_bytes())
        for part in ("duedate", "mc_env")
    )
    rows = records(options, f"steel/{name}_pt.csv")
    time = {(row["ch_id"], row["mc_id"]): int(row["pt"]) for row in rows}
    stages = {stage: layout[stage] for stage in layout["stage_seq"]}
    line = [
        fs.Stage(
            stage, machines=[fs.Machine(m, times=[time.get((j, m)) for j in due]) for m in units]
        )
        for stage, units in stages.items()
    ]
    times = [
        [max(time.get((job, m), 0) for m in units) for units in stages.values()] for job in due
    ]
    return fs.Instance(times, name=name, jobs=list(due), stages=line, due=list(due.values()))
