"""The programs in examples/ run, and their answers are true."""

import json
import runpy
from itertools import permutations
from pathlib import Path

import pytest

import flowshop as fs
from tests.support.baseline.evaluation import any_line
from tests.support.optima import optimum_of_any_order

EXAMPLES = Path(__file__).parents[2] / "examples"


def execute(name):
    return runpy.run_path(str(EXAMPLES / name), run_name="__main__")


def run(name, capsys):
    names = execute(name)
    assert capsys.readouterr().out.count("makespan ") > 0
    return names["search"]


@pytest.mark.parametrize("library", ["pymoo", "deap"])
def test_another_librarys_genetic_algorithm(library, capsys):
    pytest.importorskip(library)
    search = run(f"with_{library}.py", capsys)
    shop = fs.generate_taillard(20, 5)
    sequence, makespan = search(shop, generations=15)
    assert sorted(sequence) == list(range(20))
    assert makespan == any_line(shop.times.tolist(), [1] * 5)(sequence)
    assert makespan < search(shop, generations=1)[1]
    assert search(shop, generations=15) == (sequence, makespan)


def test_the_outer_search(capsys):
    search = run("outer_search.py", capsys)
    times = fs.generate_taillard(16, 4).times
    lines = search(times, steps=100)
    assert sorted(job for jobs, _ in lines for job in jobs) == list(range(16))
    for jobs, makespan in lines:
        assert makespan == any_line(times.tolist(), [1] * 4)(jobs)
    assert max(end for _, end in lines) < max(end for _, end in search(times, steps=0))


def test_a_what_if_claims_no_more_than_is_proven(capsys):
    example = execute("what_if.py")
    assert "filler 3 saves 70 minutes, proven" in capsys.readouterr().out
    unproven = 0
    for first in range(5):
        line = fs.Instance(example["ORDERS"][first : first + 4])
        two, three = (optimum_of_any_order(line.replace(machines=[1, k, 1])) for k in (2, 3))
        solved = example["plans"](line, range(2, 4)).values()
        assert example["verdict"](*solved) == f"saves {two - three} minutes, proven"

        hasty = example["plans"](line, range(2, 4), time_limit=0).values()
        least, most = example["gain"](*hasty)
        assert least <= two - three <= most
        if not all(result.optimal for result in hasty):
            assert "as found" in example["verdict"](*hasty)
            unproven += 1
    assert unproven


def test_the_trade_off_is_the_front_of_all_sequences(capsys):
    pytest.importorskip("pymoo")
    example = execute("trade_off.py")

    def checked(shop, sequence):
        measures = fs.check(shop, list(sequence)).measures
        return measures["tardiness"], measures["changeover"]

    _, *lines = capsys.readouterr().out.splitlines()
    assert len(lines) > 1
    for line in lines:
        tardiness, changeover, sequence = line.split(maxsplit=2)
        assert checked(example["shop"], json.loads(sequence)) == (int(tardiness), int(changeover))

    shop = fs.generate_taillard(5, 3, tardiness_factor=0.2, changeover_share=0.5)
    points = {checked(shop, sequence) for sequence in permutations(range(5))}
    best = [p for p in points if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in points)]
    assert len(best) > 1 and list(example["front"](shop, generations=3)) == sorted(best)
