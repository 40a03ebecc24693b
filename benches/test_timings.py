"""Timings for comparing two versions of the code: ``pytest benches --benchmark-autosave``."""

from random import Random

import pytest

import flowshop as fs
from flowshop import _core
from flowshop._model.instance import tables_of
from tests.support.baseline import evaluation, genetic, improve, operators
from tests.support.core_shops import plain_jobs
from workloads import class_five, random_sequences

JOBS = 200
SHOP = class_five(JOBS)
SEQUENCES = random_sequences(4096, JOBS)
LISTS = SEQUENCES.tolist()
EVALUATE = evaluation.three_stage(plain_jobs(SHOP))


@pytest.mark.benchmark(group="one makespan")
class TestMakespan:
    def test_flowshop(self, benchmark):
        assert benchmark(fs.makespan, SHOP, SEQUENCES[0]) == EVALUATE(LISTS[0])

    def test_python(self, benchmark):
        assert benchmark(EVALUATE, LISTS[0]) == fs.makespan(SHOP, SEQUENCES[0])


@pytest.mark.benchmark(group="4,096 makespans")
class TestMakespans:
    @pytest.mark.parametrize("lane_bits", [16, 32, 64])
    @pytest.mark.parametrize("kernel", _core.kernels())
    def test_flowshop(self, benchmark, kernel, lane_bits):
        shop = _core.Shop(tables_of(SHOP).ticks, tables_of(SHOP).machines, kernel, lane_bits)
        assert benchmark(shop.makespans, SEQUENCES)[-1] == EVALUATE(LISTS[-1])

    def test_python(self, benchmark):
        values = benchmark(lambda: [EVALUATE(sequence) for sequence in LISTS])
        assert values == fs.makespans(SHOP, SEQUENCES).tolist()


@pytest.mark.benchmark(group="one 2-opt pass")
class TestTwoOpt:
    def test_flowshop(self, benchmark):
        sequence, makespan = benchmark(fs.two_opt, SHOP, SEQUENCES[0])
        assert makespan == EVALUATE(sequence.tolist())

    def test_python(self, benchmark):
        _, makespan = benchmark.pedantic(improve.two_opt, (EVALUATE, LISTS[0]), rounds=3)
        assert makespan == fs.two_opt(SHOP, SEQUENCES[0])[1]


@pytest.mark.benchmark(group="one crossover")
@pytest.mark.parametrize("name", operators.CROSSOVERS)
class TestCrossover:
    def test_flowshop(self, benchmark, name):
        child, _ = benchmark(fs.operators.crossover, name, SEQUENCES[0], SEQUENCES[1], seed=1)
        assert sorted(child) == list(range(JOBS))

    def test_python(self, benchmark, name):
        cuts = operators.random_cuts(name, JOBS, Random(1))
        child, _ = benchmark(operators.crossover, name, LISTS[0], LISTS[1], cuts)
        assert sorted(child) == list(range(JOBS))


@pytest.mark.benchmark(group="whole runs")
class TestSearch:
    @pytest.mark.parametrize(("method", "threads"), [(fs.GA, 1), (fs.IGA, 1), (fs.IGA, 2)])
    def test_flowshop(self, benchmark, method, threads):
        result = benchmark(fs.solve, SHOP, method(stop_at_bound=False), threads=threads)
        assert result.makespan == EVALUATE(result.sequence.tolist())

    def test_python_ga(self, benchmark):
        run = benchmark.pedantic(genetic.ga, (EVALUATE, JOBS, genetic.Settings()), rounds=1)
        assert run.makespan == fs.makespan(SHOP, run.sequence)
