"""The programs in examples/ run, and their answers are true."""

import runpy
from pathlib import Path

import pytest

import flowshop as fs
from tests.support.baseline.evaluation import any_line

EXAMPLES = Path(__file__).parents[2] / "examples"


def run(name, capsys):
    names = runpy.run_path(str(EXAMPLES / name), run_name="__main__")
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
