"""Seeded damage to every kind of file that we read. Only InputError may come of it.

For a longer hunt: python -m tests.io.test_fuzz KIND FIRST_SEED COUNT
"""

import copy
import io
import json
import random
import re
import struct
import sys
import tempfile
import warnings
import zipfile
from functools import cache
from pathlib import Path

import pytest
import xlsxwriter
from click.testing import CliRunner

import flowshop as fs
from flowshop.cli import main
from flowshop.io import _limits
from flowshop.study._journal import open_journal
from flowshop.study._report._tally import tally
from flowshop.study._rows import read_rows
from flowshop.study._runner import complete
from flowshop.study._spec import read_spec
from tests.support.benchmark_samples import SAMPLES
from tests.support.lifelike_tables import FOOT, SHEETS, minutes, read, text, wide
from tests.support.workbooks import ERROR, edited, ods, xls, xlsx

NUMBERS = ["0", "-1", "1", "2", "7", "1.5", "1e99", "1e-9", "nan", "inf", "", "9" * 400]
NUMBERS += [str(n) for n in (65536, 2**31 - 1, 2**32 - 1, 2**32, 2**63, 2**64, 10**14)]
WORDS = [*NUMBERS, " ", "-", "#", "# x", "#N/A", "Total", "Max", "job", "stage", "time", "type"]
WORDS += ["machine", "step", "M1", "J1", "1:30", "1,234", "5 h", "²", "٣", "\u200b", "a:", '"']
WORDS += ["2027-03-01 06:00", "0001-01-01T00:00+23:00", "999999999:59", "start", "position"]
PIECES = [*(bytes([c]) for c in b',;\t\n\r"-.:# 0{[<\0\xff\xe9'), *map(str.encode, WORDS)]
VALUES = [None, True, 0, -1, 2, 0.5, 1e308, 2**63, 10**400, "", "x", "\ud800", [], {}, [[]], [None]]
OPTIONS = [{"rows": "machines"}, {"job_column": 2}, {"decimal": ","}, {"type_column": 2}]
OPTIONS += [{"stage_columns": [2, 3]}, {"machines": [2, 1, 2]}, {"zero_skips": False}, *[{}] * 9]
SPEC = """name = "Trial"
seeds = [1, 2]
curves = true
[[instances]]
class = [4, 5]
jobs = 5
count = 1
[[instances]]
jobs = 4
stages = 3
first_seed = 7
[[methods]]
method = "ga"
label = "GA"
generations = 3
population_size = 4
crossover = "lox"
[[methods]]
method = "neh"
time_limit = 0.5
"""


def damaged_bytes(content, rng):
    data = bytearray(content)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(data) + 1)
        piece = rng.choice([b"", rng.choice(PIECES), data[rng.randrange(at + 1) : at]])
        data[at : at + rng.choice([0, 1, 1, 3, 20])] = piece
    return bytes(data)


def replaced(content, pattern, choices, rng):
    """Put one of the choices, or another match, in place of a match."""
    found = list(re.finditer(pattern, content))
    if not found:
        return content
    start, end = rng.choice(found).span()
    piece = rng.choice(choices).encode() if rng.random() < 0.7 else rng.choice(found)[0]
    return content[:start] + piece + content[end:]


def damaged_text(content, rng):
    for _ in range(rng.randint(1, 2)):
        content = rng.choice(
            [
                damaged_bytes(content, rng),
                replaced(content, rb"[\d.]+", NUMBERS, rng),
                replaced(content, rb"[^,\s]+", WORDS, rng),
                replaced(content, rb".*\n", [""], rng),
            ]
        )
    return content


def damaged_rows(rows, rng):
    rows = [list(row) for row in rows]
    for _ in range(rng.randint(1, 4)):
        r, c, word = rng.randrange(len(rows)), rng.randrange(6), rng.choice(WORDS)
        match rng.randrange(7):
            case 0:
                rows = rows[r:] if rng.random() < 0.5 else rows[: r + 1]
            case 1:
                rows.insert(r, list(rng.choice([[], [word], *rows])))
            case 2:
                rows = [row[:c] + row[c + 1 :] for row in rows]
            case 3:
                rows[r:] = [[*row[:c], word, *row[c + 1 :]] for row in rows[r:]]
            case _:
                rows[r][c : c + 1] = [word]
    return rows


def damaged_json(content, rng):
    document = json.loads(content)
    for _ in range(rng.randint(1, 2)):
        node = document
        while node:
            key = rng.choice(list(node) if isinstance(node, dict) else range(len(node)))
            if isinstance(node[key], dict | list) and node[key] and rng.random() < 0.8:
                node = node[key]
                continue
            if rng.random() < 0.2:
                del node[key]
            else:
                node[key] = copy.deepcopy(rng.choice([*VALUES, [node[key]]]))
            break
    return json.dumps(document).encode()


def damaged_zip(content, rng):
    names = zipfile.ZipFile(io.BytesIO(content)).namelist()
    target = rng.choice([n for n in names if re.search(r"^xl/(?!theme)|content|manifest", n)])
    values = [f'"{v}"' for v in (*NUMBERS, "A1:XFD1048576", "C9:A1", "A0", "ZZZZZZZ1", *"sebd")]
    pattern, choices = rng.choice(
        [
            (rb'"[A-Z\d:]+"|"\w"', values),
            (rb'"[^"]*"', values),
            (rb"(?<=>)[^<]+", NUMBERS),
            (rb"<[^>]*>", ["", '<text:s text:c="2147483647"/>']),
            (rb' [\w:-]+="[^"]*"', ["", ' table:number-columns-repeated="99999"']),
        ]
    )
    return edited(content, lambda n, x: replaced(x, pattern, choices, rng) if n == target else x)


def damaged_binary(content, rng):
    data = bytearray(content)
    for _ in range(rng.randint(1, 3)):
        at = rng.choice([k for k in rng.sample(range(len(data)), 50) if data[k]] or [0])
        data[at : at + 2] = struct.pack("<H", rng.choice([0, 1, 255, 0x7FFF, 0xFFFF, at % 99]))
    return bytes(data)


@cache
def written():
    """A shop, and its plan in each format that we read back."""
    with tempfile.TemporaryDirectory() as name:
        files = {"shop.csv": text(wide())}
        shop = read(files["shop.csv"])
        for file, what in {
            "shop.json": shop,
            "plan.json": fs.solve(shop, fs.GA(generations=2, population_size=4)),
            "hybrid.json": fs.solve(read(files["shop.csv"], machines=[2, 1, 1]), fs.NEH()),
            "plan.csv": fs.solve(shop, fs.NEH()),
            "plan.xlsx": fs.solve(shop, fs.NEH()),
        }.items():
            fs.write(what, Path(name, file))
            files[file] = Path(name, file).read_bytes()
    return files


@cache
def books():
    rows = [*wide(cell=minutes), FOOT]
    sheets = {"Plan": rows, "Notes": [["Made up", ERROR]]}
    return [xlsx(sheets, merge=(2, 4)), ods(sheets, merge=(2, 4)), written()["plan.xlsx"]], xls(
        sheets, merge=(2, 4)
    )


@cache
def studied():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "spec.toml").write_text(SPEC)
        plan = read_spec(folder / "spec.toml")
        with open_journal(plan, folder) as journal:
            complete(plan, journal, None, 1, False)
        return plan, {file: (folder / file).read_bytes() for file in ("runs.csv", "study.json")}


def saved(path, content):
    path.write_bytes(content)
    return path


def tables(rng, folder):
    rows = rng.choice(list(SHEETS.values()))[0]
    if rng.random() < 0.2:
        content = damaged_text(text(rows, rng.choice(",;\t")), rng)
    else:
        content = text(damaged_rows(rows, rng), rng.choice(",;\t"))
    read(content, **rng.choice(OPTIONS))


def frames(rng, folder):
    columns = zip(*damaged_rows(wide(), rng), strict=False)
    frame = {title: cells for title, *cells in columns}
    for cells in frame.values():
        if cells and rng.random() < 0.1:
            cells[-1] = rng.choice(VALUES)
    fs.Instance.from_table(frame, **rng.choice(OPTIONS))


def workbooks(rng, folder):
    zipped, old = books()
    if rng.random() < 0.6:
        read(damaged_zip(rng.choice(zipped), rng))
    else:
        read(damaged_binary(rng.choice([*zipped, *[old] * 6]), rng))


def benchmarks(rng, folder):
    sample = rng.choice(list(SAMPLES.values()))
    content = damaged_text(sample if isinstance(sample, bytes) else sample.encode(), rng)
    fs.read_all(io.BytesIO(content), rows=rng.choice([None, None, "jobs", "machines"]))


def documents(rng, folder):
    name = rng.choice(["shop.json", "plan.json", "hybrid.json"])
    damage = rng.choice([damaged_json] * 4 + [damaged_text])
    path = saved(folder / name, damage(written()[name], rng))
    found = fs.read(path) if name == "shop.json" else fs.read_result(path)
    fs.write(found, folder / "again.json")


def plans(rng, folder):
    files = written()
    order = text([["position", "job"], *enumerate((row[0] for row in wide()[1:]), 1)])
    content, damage = rng.choice(
        [
            (files["plan.json"], damaged_json),
            (files["plan.csv"], damaged_text),
            (files["plan.xlsx"], damaged_zip),
            (order, damaged_text),
            (b"3, 1, 2, 6, 5, 4\n", damaged_text),
            (b"job,stage,start\nRose 2L,Filling,2027-03-01 06:00\n", damaged_text),
        ]
    )
    paths = saved(folder / "a.csv", files["shop.csv"]), saved(folder / "b", damage(content, rng))
    flags = rng.choice([[], [], ["--json"], ["--start", "2027-03-01 06:00"]])
    done = CliRunner().invoke(main, ["check", *map(str, paths), *flags], catch_exceptions=False)
    if done.exit_code == 2:
        raise fs.InputError(done.output)


def specifications(rng, folder):
    values = [*NUMBERS, "true", "[]", "[[1]]", "{}", '""', '"x"', "2027-03-01", "{a = 1}"]
    content = replaced(SPEC.encode(), rb"(?<== ).*", values, rng)
    content = rng.choice([content, content, damaged_text(SPEC.encode(), rng)])
    plan = read_spec(saved(folder / "spec.toml", content))
    plan.run(len(plan) - 1)


def journals(rng, folder):
    plan, files = studied()
    for name, content in files.items():
        saved(folder / name, content)
    if rng.random() < 0.2:
        saved(folder / "study.json", damaged_json(files["study.json"], rng))
    else:
        saved(folder / "runs.csv", damaged_text(files["runs.csv"], rng))
    with open_journal(plan, folder):
        tally(plan, read_rows(folder))


KINDS = [tables, frames, workbooks, benchmarks, documents, plans, specifications, journals]


def is_refused(kind, seed, folder):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", UserWarning)
        try:
            kind(random.Random(seed), folder)
        except fs.InputError:
            return True
    return False


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.__name__)
def test_damage_raises_only_input_errors(kind, tmp_path, capfd):
    refused = [is_refused(kind, seed, tmp_path) for seed in range(80)]
    assert any(refused) and not all(refused)
    assert "panicked" not in capfd.readouterr().err


def rewritten(content, pattern, new):
    return edited(content, lambda _, part: re.sub(pattern, new, part, count=1))


@pytest.mark.parametrize(
    ("stored", "message"), [(b"-1e99", "cell B2.*below zero"), (b"nan", "row 2.*#NUM!")]
)
def test_a_stored_time_that_calamine_mishandles(stored, message, capfd):
    with pytest.raises(fs.InputError, match=message):
        read(rewritten(xlsx({"Plan": wide(cell=minutes)}), rb"(?<=<v>)0.008\d+", stored))
    assert not capfd.readouterr().err


def test_repeated_text_counts_as_unpacked(monkeypatch):
    monkeypatch.setattr(_limits, "MAX_UNPACKED_BYTES", 200_000)
    repeated = b'<table:table-cell table:number-columns-repeated="300" '
    shared = io.BytesIO()
    with xlsxwriter.Workbook(shared) as book:
        book.add_worksheet().write_row(0, 0, ["x" * 1000] * 300)
    spread = rewritten(ods({"Plan": [["x" * 1000]]}), b"<table:table-cell ", repeated)
    for content in (shared.getvalue(), spread):
        with pytest.raises(fs.InputError, match="when unpacked"):
            read(content)


def test_an_xls_file_whose_sectors_form_a_loop():
    def entry(name, kind, child, start, size):
        title = f"{name}\0".encode("utf-16-le")
        return struct.pack(
            "<64sHBB3i36x2i4x", title, len(title), kind, 1, -1, -1, child, start, size
        )

    def table(*links, size=128):
        return struct.pack(f"<{size}i", *links, *[-1] * (size - len(links)))

    header = bytes.fromhex("d0cf11e0a1b11ae1") + struct.pack(
        "<16x5H10x8i", 62, 3, 0xFFFE, 9, 6, 1, 1, 0, 4096, 2, 1, -2, 0
    )
    folder = entry("Root Entry", 5, 1, 3, 512) + entry("Workbook", 2, -1, 0, 128)
    sectors = [table(-3, -2, -2, -2), folder.ljust(512, b"\0"), table(1, 0), bytes(512)]
    with pytest.raises(fs.InputError, match="loop"):
        read(header + table(0, size=109) + b"".join(sectors))


@pytest.mark.parametrize("makespan", [b"nan", b"inf", b"-5", b"9" * 400], ids=lambda m: m[:3])
def test_a_run_with_no_true_makespan(makespan, tmp_path):
    plan, files = studied()
    saved(tmp_path / "study.json", files["study.json"])
    saved(tmp_path / "runs.csv", re.sub(rb"(?<=,ok,)\d+", makespan, files["runs.csv"], count=1))
    with pytest.raises(fs.InputError, match="line 2"), open_journal(plan, tmp_path):
        pass


if __name__ == "__main__":
    first, count = map(int, sys.argv[2:])
    with tempfile.TemporaryDirectory() as scratch:
        for number in range(first, first + count):
            print(number, end="\r", flush=True)
            is_refused(globals()[sys.argv[1]], number, Path(scratch))
