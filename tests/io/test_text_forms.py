"""Columns split by spaces, durations in words, and mixed languages. The data is made up."""

import pytest

import flowshop as fs
from flowshop.io import _sources
from flowshop.io._read import read_described
from flowshop.io._values import read_time
from tests.support.small_table import described, read


@pytest.mark.parametrize("suffix", [".csv", ".txt"])
@pytest.mark.parametrize(
    ("text", "jobs", "times"),
    [
        ("job cut sew\nA 3 12\nB 10 4\n", ("A", "B"), [[3, 12], [10, 4]]),
        ("cut sew\r\n3 12 \r\n\r\n10 4\r\n", None, [[3, 12], [10, 4]]),
        ("# made up, all\n 3 12  7\n10  4 15\n", None, [[3, 12, 7], [10, 4, 15]]),
        ("300 120\n100 400\n5 7", None, [[300, 120], [100, 400], [5, 7]]),
        ("A 3,5 12\nB 10 4,25\n", ("A", "B"), [[3.5, 12], [10, 4.25]]),
        ("   cut  sew\nA    3   12\nB   10    4\n", ("A", "B"), [[3, 12], [10, 4]]),
        ('job cut sew\n"Soap, red" 3 12\nB 10 -\n', ("Soap, red", "B"), [[3, 12], [10, 0]]),
        ("job  cut  sew\nPipe 2  3  12\nPipe 7  9  4\n", ("Pipe 2", "Pipe 7"), [[3, 12], [9, 4]]),
        ("job  cut sew\nA    3 1.5\nB    9 4\n", None, [[3, 1.5], [9, 4]]),
        ("job cut sew\nA 1 h 5 min\nB 0:30 2h\n", ("A", "B"), [[60, 5], [30, 120]]),
        ("job cut (h) sew (min)\nA 1 5\nB 2 7\n", ("A", "B"), [[60, 5], [120, 7]]),
    ],
)
def test_columns_split_by_spaces(tmp_path, suffix, text, jobs, times):
    (path := tmp_path / f"shop{suffix}").write_bytes(text.encode())
    shop, notes = read_described(path, unit="minutes")
    assert shop.times.tolist() == times
    assert jobs in (None, shop.jobs)
    assert not any(note.is_doubt for note in notes)


def test_a_first_row_that_could_be_sizes(tmp_path):
    (path := tmp_path / "shop.csv").write_text("3 2\n1 4\n2 2\n5 6\n")
    with pytest.warns(UserWarning, match="numbers of jobs and machines"):
        assert fs.solve(fs.read(path)).makespan == 16
    assert fs.read(path.rename(tmp_path / "shop.txt")).num_jobs == 3


@pytest.mark.parametrize("row", ["B 4", "Dish soap 4 5"])
def test_a_row_of_another_width_is_refused(row):
    with pytest.raises(fs.InputError, match="row 3 has"):
        read(f"job cut sew\nA 3 12\n{row}\nC 1 2\n")


@pytest.mark.parametrize(
    "text",
    [
        "Job 1\nJob 2\n",
        "job\nPipe 20 30\nPipe 25 30\n",
        "cut\n1 234\n2 500\n",
        "job,cut\nPipe 20 30,5\n",
        "1, 2, 3\n4, 5, 6",
    ],
)
def test_other_spaces_split_nothing(text):
    assert _sources.load(text.encode(), is_title=bool)[0].separator == ","


def test_days_and_hours():
    shop = read("job,saw,drill\nA,1d 2h,2h 30m\nB,45m,4h\n")
    assert shop.times.tolist() == [[1560, 150], [45, 240]]
    assert fs.solve(shop).makespan == 1755


@pytest.mark.parametrize(
    ("cell", "minutes"),
    [
        ("1d2h30m15s", 1590.25),
        ("1D 2H", 1560),
        ("1 day, 2 hours and 30 minutes", 1590),
        ("2 days 5 min", 2885),
        ("1d 02:30", 1590),
        ("1,5 d 2 h", 2280),
        ("1h 90m", 150),
        ("5m 30s", 5.5),
        ("1 Tag 2 Std.", 1560),
        ("1j 2h", 1560),
        ("1天2小时30分", 1590),
        ("1時間30分", 90),
    ],
)
def test_durations_in_several_units(cell, minutes):
    assert read(f"job;cut\nA;{cell}\nB;1h\n").times.tolist() == [[minutes], [60]]


@pytest.mark.parametrize(
    "cell", ["2h 1d", "1h 2h", "1w 2d", "1d 2", "3M", "2t", "1d 2h x", "-1d 2h"]
)
def test_what_is_no_duration(cell):
    assert read_time(cell) is None


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Crème brûlée", "Jabón", "Öl"]),
        ("cp1252", ["Piña", "Gruyère", "Müsli", "Açaí"]),
        ("cp1252", ["Smørrebrød", "Crème fraîche", "Jalapeño"]),
        ("cp1250", ["Čokoláda", "Mýdlo", "Řepa"]),
        ("cp1250", ["Kolač", "Voće", "Čaj"]),
        ("cp1250", ["Tejföl", "Fűszer", "Szőlő"]),
        ("cp1250", ["Mydło", "Żel", "Mąka"]),
    ],
)
def test_names_in_several_languages(encoding, names):
    text = "Produit;Mélange;Remplissage\n" + "".join(f"{name};3;4\n" for name in names)
    assert described(text.encode(encoding))[0].jobs == tuple(names)
