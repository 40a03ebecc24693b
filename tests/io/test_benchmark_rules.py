"""Benchmark layouts with changeovers or due times, and gzipped files. The samples are made up."""

import csv
import gzip
import io
import itertools

import numpy as np
import pytest

import flowshop as fs
from flowshop.io import _limits
from flowshop.io._read import read_described
from tests.support.benchmark_samples import BY_JOB, BY_STAGE, SAMPLES, TIMES
from tests.support.public_data import DATA, needs_data

DUE_TIMES = f"4\n3\n150 0 420 300\n{BY_JOB}"
CHANGEOVERS = "3\n2\n54 79\n83 0\n15 11\n0 1 2\n3 0 4\n5 6 0\n0 7 8\n9 0 10\n11 12 0\n"


def read(text, **options):
    return fs.read(io.BytesIO(text.encode()), **options)


def written(*tables):
    return "".join("\t".join(map(str, row)) + "\t\n" for table in tables for row in table)


def ends(times, squares, order):
    """Time an order by the definition of the published sets."""
    free, found = [0] * len(squares), []
    for before, job in zip([None, *order], order, strict=False):
        end = 0
        for k, square in enumerate(squares):
            ready = free[k] + (0 if before is None else square[before][job])
            end = free[k] = max(end, ready) + times[job][k]
        found.append(end)
    return found


@pytest.mark.parametrize(("jobs", "stages"), list(itertools.product([2, 3, 4, 6], [1, 2, 3, 6])))
def test_every_shape_is_told_from_the_other_layouts(jobs, stages):
    rng = np.random.default_rng([jobs, stages])
    times, due = rng.integers(20, 99, (jobs, stages)), rng.integers(200, 900, jobs).tolist()
    squares = rng.integers(1, 50, (stages, jobs, jobs)) * (1 - np.eye(jobs, dtype=int))
    head, counts = [[jobs], [stages]], [[2] * stages]

    shop = read(written(head, times, *squares))
    assert (shop.times.tolist(), shop.due) == (times.tolist(), None)
    for order in (rng.permutation(jobs).tolist() for _ in range(4)):
        assert fs.makespan(shop, order) == ends(times, squares, order)[-1]

    shop = read(written(head, [due], times))
    assert (shop.times.tolist(), list(shop.due)) == (times.tolist(), due)

    for body, rows in ((times, "jobs"), (times.T, "machines")):
        for extra in ([], counts):
            machines = extra[0] if extra else None
            expected = fs.Instance(times, machines=machines, zero_skips=False, name="input")
            assert read(written(head, extra, body), rows=rows) == expected


def test_due_times_leave_the_aim_and_draw_a_note():
    shop, notes = read_described(io.BytesIO(DUE_TIMES.encode()))
    assert shop == fs.Instance(TIMES, due=[150, 0, 420, 300], zero_skips=False, name="input")
    assert any("--objective tardiness" in note.text for note in notes)
    _, notes = read_described(io.BytesIO(SAMPLES["jobs"].encode()))
    assert not any("tardiness" in note.text for note in notes)


@pytest.mark.parametrize("text", [DUE_TIMES, CHANGEOVERS])
def test_a_lost_or_doubled_row_is_named(text):
    lines = text.splitlines(keepends=True)
    # Without its due times, a file is a sound one of another layout.
    for k in range(2 + (text is DUE_TIMES), len(lines)):
        for damaged in (lines[:k] + lines[k + 1 :], lines[: k + 1] + lines[k:]):
            with pytest.raises(fs.InputError, match=r"line \d+"):
                read("".join(damaged))
    with pytest.raises(fs.InputError, match="leave out rows"):
        read(text, rows="machines")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CHANGEOVERS.replace("9 0 10", "9 10"), "machine 2: line 10 has 2 numbers"),
        (CHANGEOVERS.replace("3 0 4", "-3 0 4"), "machine 1: line 7: '-3'"),
        (CHANGEOVERS.replace("3 0 4", "0 3 4"), "line 7 gives 3 from job 2 to itself"),
        (CHANGEOVERS.partition("0 7 8")[0], "machine 2: the times end at line 8"),
        (f"3 4\n2 1 3\n{BY_STAGE}", "line 2 .* looks like machines per stage"),
        ("2 2\n60 70\n15 26\n37 48\n", "line 4 is one row too many.*due times"),
    ],
)
def test_damage_is_named(text, message):
    with pytest.raises(fs.InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("name", "text"),
    [("a.txt", DUE_TIMES), ("a.txt", CHANGEOVERS), ("a.csv", "job cut sew\nA 1 2\nB 3 4\n")],
)
def test_gzip_changes_nothing(tmp_path, name, text):
    plain = text.replace(" ", "," if name == "a.csv" else " ").encode()
    (tmp_path / name).write_bytes(plain)
    expected, packed = fs.read(tmp_path / name), gzip.compress(plain)
    for ending, content in ((".gz", packed), (".GZ", plain), ("", packed)):
        (tmp_path / (name + ending)).write_bytes(content)
        shop = fs.read(tmp_path / (name + ending))
        assert (shop, shop.name) == (expected, "a")


def test_bad_gzip_is_refused(monkeypatch):
    packed = gzip.compress(DUE_TIMES.encode())
    flipped = [packed[:k] + bytes([packed[k] ^ 1]) + packed[k + 1 :] for k in (2, 12, 30, -5)]
    for content in [*flipped, *(packed[:end] for end in range(2, len(packed)))]:
        with pytest.raises(fs.InputError, match="damaged gzip"):
            fs.read(io.BytesIO(content))
    with pytest.raises(fs.InputError, match="gzipped twice"):
        fs.read(io.BytesIO(gzip.compress(packed)))
    monkeypatch.setattr(_limits, "MAX_FILE_BYTES", 1000)
    with pytest.raises(fs.InputError, match="1,000 bytes once unpacked"):
        fs.read(io.BytesIO(gzip.compress(b" " * 1001)))


def public(folder, most_jobs):
    for record in csv.DictReader((DATA / folder / "best_known.csv").read_text().splitlines()):
        if int(record["jobs"]) <= most_jobs:
            path = DATA / folder / f"{record['instance']}.txt.gz"
            shop, size = fs.read(path), (int(record["jobs"]), int(record["machines"]))
            assert (shop.name, shop.times.shape) == (record["instance"], size)
            yield shop, np.array(gzip.decompress(path.read_bytes()).split()[2:], int)


@needs_data
def test_public_due_times():
    found = list(public("tardiness", 50))
    assert len(found) == 27
    for shop, numbers in found:
        assert [*shop.due, *shop.times.flat] == numbers.tolist()


@needs_data
def test_public_changeovers():
    found = list(public("changeovers", 20))
    assert len(found) == 24
    for shop, numbers in found:
        times, squares = np.split(numbers, [shop.times.size])
        order = np.random.default_rng(1).permutation(20).tolist()
        expected = ends(times.reshape(20, -1), squares.reshape(-1, 20, 20), order)[-1]
        assert fs.makespan(shop, order) == expected
