"""Benchmark layouts: frozen samples with made-up times, and the public files where present."""

import csv
import json

import pytest
from click.testing import CliRunner

import flowshop as fs
from flowshop._model.instance import tables_of
from flowshop.cli import main
from tests.support.benchmark_samples import (
    BY_JOB,
    NAMED,
    RECORD,
    SAMPLES,
    TIMES,
)
from tests.support.public_data import DATA, needs_data


@pytest.fixture
def file(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "shop.txt").write_bytes(text.encode(encoding))
        return tmp_path / "shop.txt"

    return write


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


@pytest.mark.parametrize("layout", SAMPLES)
@pytest.mark.parametrize(
    ("encoding", "end"), [("utf-8", "\n"), ("utf-8-sig", "\t\r\n\r\n"), ("utf-16", "\r")]
)
def test_each_layout_gives_the_same_times(file, layout, encoding, end):
    shop = fs.read(file(SAMPLES[layout].replace("\n", end), encoding))
    assert (shop.times.tolist(), shop.zero_skips) == (TIMES, False)
    assert shop.machines == ((2, 1, 3) if "hybrid" in layout else (1, 1, 1))
    assert shop.dedicated == ({2: (0, 1, 1, 0)} if layout == "json" else {})


@pytest.mark.parametrize("layout", SAMPLES)
def test_no_cut_before_the_last_number_goes_unseen(file, layout):
    text = SAMPLES[layout]
    for end in range(1, len(text) - 2):
        with pytest.raises(fs.InputError, match=r"line \d+|header"):
            fs.read(file(text[:end]))


@pytest.mark.parametrize("layout", sorted(set(SAMPLES) - {"json"}))
@pytest.mark.parametrize("extra", ["a row", "two rows", "a number"])
def test_an_over_long_file_names_the_line(file, layout, extra):
    lines = SAMPLES[layout].splitlines()
    if extra == "a number":
        text, number = "\n".join(lines) + " 7", len(lines)
    else:
        text, number = "\n".join(lines + lines[-1:] * (1 + (extra != "a row"))), len(lines) + 1
    with pytest.raises(fs.InputError, match=f"line {number} "):
        fs.read(file(text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2 2\n0 5 1 6\n1 7 0 8\n", "line 3 names machine 1"),
        ("4 2\n0 5 1 6\n0 7 1 8\n", "line 3, after 2 of 4 rows"),
        ("3 1\n5 -6 7\n", "line 2: '-6'"),
        ("3 2\n0 1\n1 2 3\n4 5 6\n", "line 2 gives a stage 0"),
        ("0 2\n", "line 1"),
        ("This file contains a set of 2 FSP instances\n" + NAMED.format("a"), "promises 2"),
        (RECORD + RECORD.replace("54,", ""), "line 2: p2 has 4 entries"),
        (RECORD.replace("p2", "p1"), "given twice"),
        (RECORD.replace("54", "null"), "line 1: a time is null"),
    ],
)
def test_damage_is_named(file, text, message):
    with pytest.raises(fs.InputError, match=message):
        fs.read(file(text))


def test_a_row_of_ones_settles_a_short_first_job(file):
    body = BY_JOB.replace("54 79 16", "1 2 3").replace(" 0 ", " 40 ")
    with pytest.raises(fs.InputError, match="a 1 for each stage"):
        fs.read(file(f"4 3\n{body}"))
    assert fs.read(file(f"4 3\n1 1 1\n{body}")).times[0].tolist() == [1, 2, 3]


@pytest.mark.parametrize("counts", ["", "2 1\n"])
def test_a_square_table_needs_rows(file, counts):
    path = file(f"2 2\n{counts}15 26\n37 48\n")
    with pytest.raises(fs.InputError, match=r'jobs or machines.*rows="jobs".*--rows'):
        fs.read(path)
    assert fs.read(path, rows="jobs").times.tolist() == [[15, 26], [37, 48]]
    assert fs.read(path, rows="machines").times.tolist() == [[15, 37], [26, 48]]
    assert run("solve", path).exit_code == 2
    assert run("solve", path, "--rows", "machines", "--method", "neh").exit_code == 0


@pytest.mark.parametrize("layout", SAMPLES)
def test_rows_cannot_contradict_the_shape(file, layout):
    wrong = "jobs" if layout in ("machines", "taillard", "hybrid stages") else "machines"
    with pytest.raises(fs.InputError, match="leave out rows"):
        fs.read(file(SAMPLES[layout]), rows=wrong)


def test_one_of_several_is_chosen_by_name_or_number(file):
    path = file(NAMED.format("a") + NAMED.format("Bee").replace("54", "55"))
    assert [shop.name for shop in fs.read_all(path)] == ["a", "Bee"]
    for choice in (2, "2", "Bee", "bee"):
        assert fs.read(path, instance=choice).times[0, 0] == 55
    for choice in (None, 0, 3, -1, True, 1.0, "c"):
        with pytest.raises(fs.InputError, match=r"--instance\): 1 'a', 2 'Bee'"):
            fs.read(path, instance=choice)
    plan = json.loads(run("solve", path, "--instance", 2, "--method", "neh", "--json").stdout)
    assert 55 in [step["end"] - step["start"] for step in plan["schedule"]]


def test_taillards_generator_gives_ta001(tmp_path):
    first = [54, 83, 15, 71, 77, 36, 53, 38, 27, 87, 76, 91, 14, 29, 12, 77, 32, 87, 68, 94]
    shop = fs.generate_taillard(20, 5, 873654221)
    assert shop.times[:, 0].tolist() == first
    path = tmp_path / "ta001.csv"
    run("generate", "--taillard", "--jobs", 20, "--stages", 5, "--seed", 873654221, "-o", path)
    assert tables_of(fs.read(path)).same_problem(tables_of(shop))


@pytest.mark.parametrize("options", ["--taillard --seed 0", "--taillard --class 1", "--stages 5"])
def test_generate_refuses_options_that_do_not_fit(options):
    assert run("generate", *options.split()).exit_code == 2


@needs_data
def test_taillards_generator_gives_all_120():
    count = 0
    for path in DATA.glob("taillard/tai*.txt"):
        lines = path.read_text().splitlines()
        headers = [lines[k + 1].split() for k, line in enumerate(lines) if "seed" in line]
        for header, shop in zip(headers, fs.read_all(path), strict=True):
            assert tables_of(shop).same_problem(
                tables_of(fs.generate_taillard(*map(int, header[:3])))
            ), shop
            count += 1
    assert count == 120


@needs_data
@pytest.mark.parametrize("layout", ["job_rows", "machine_rows", "pairs"])
def test_ta001_in_other_layouts(layout):
    shop = fs.read(DATA / f"taillard/layouts/ta001_{layout}.txt")
    assert tables_of(shop).same_problem(tables_of(fs.generate_taillard(20, 5, 873654221)))


@needs_data
@pytest.mark.parametrize(
    "folder", ["vrf", "orlib", "hybrid/carlier_neron", "hybrid/fernandez_viagas", "hybrid/naderi"]
)
def test_public_files_match_their_tables(folder):
    shops = {
        shop.name.removesuffix("_Gap"): shop
        for path in (DATA / folder).glob("*.txt")
        for shop in fs.read_all(path, rows="machines" if "j10c10" in path.name else None)
    }
    [table] = (DATA / folder).glob("*.csv")
    records = list(csv.DictReader(table.read_text().splitlines()))
    assert {record["instance"] for record in records} == set(shops)
    for record in records:
        shop = shops[record["instance"]]
        stages = record.get("machines") or record["stages"]
        assert shop.times.shape == (int(record["jobs"]), int(stages))
        if upper := record.get("upper") or record.get("cp_sat_900s"):
            assert fs.lower_bound(shop) <= int(upper)
        if "machines_per_stage" in record:
            assert "/".join(map(str, shop.machines)) == record["machines_per_stage"]


@needs_data
def test_public_json_lines():
    path = DATA / "three_stage/instances.jsonl"
    records = map(json.loads, path.read_text().splitlines())
    for record, shop in zip(records, fs.read_all(path), strict=True):
        assert shop.times.T.tolist() == [record["p1"], record["p2"], record["p3"]]
        assert (shop.name, list(shop.dedicated[2])) == (record["name"], record["type"])
        assert tables_of(shop).core.three_stage


@needs_data
def test_every_public_file_notices_a_lost_or_doubled_row(file):
    paths = [*DATA.glob("hybrid/*/*.txt"), *DATA.glob("taillard/layouts/*.txt")]
    assert paths
    for path in paths:
        lines = path.read_text().strip().splitlines()
        for damaged in (lines[:-1], lines + lines[-1:]):
            with pytest.raises(fs.InputError, match=r"line \d+"):
                fs.read(
                    file("\n".join(damaged)), rows="machines" if "j10c10" in path.name else None
                )
