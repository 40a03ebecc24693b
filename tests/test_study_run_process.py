"""``flowshop study`` as a real process: signals, lost workers, terminals and Dask."""

import os
import re
import signal
import socket
import time

import psutil
import pytest
from click.testing import CliRunner

import flowshop as fs
from flowshop import study
from flowshop.cli import main
from loopback import cluster
from test_cli_process import PATIENCE, command, finish, watch
from test_study_run import no_report, table  # noqa: F401

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs pseudo-terminals and signals")

RUNS = 1000
SPEC = """
seeds = 50
instances = [{class = 5, jobs = 80, count = 20}]
methods = [{method = "ga", generations = 60, stop_at_bound = false}]
"""
ENDLESS = """
time_limit = 600
instances = [{jobs = 50, stages = 20, count = 4}]
methods = ["neh", "iterated-greedy"]
"""


@pytest.fixture(scope="module")
def spec(tmp_path_factory):
    path = tmp_path_factory.mktemp("study") / "spec.toml"
    path.write_text(SPEC)
    return path


@pytest.fixture(scope="module")
def serial(spec):
    study.run(spec, spec.parent / "serial", workers=1)
    return table(spec.parent / "serial")


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def rows_in(out):
    path = out / "runs.csv"
    return path.read_bytes().count(b"\n") - 1 if path.exists() else 0


def ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def invoke(*arguments):
    return CliRunner().invoke(main, ["study", *map(str, arguments)])


@pytest.mark.parametrize(("sent", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_a_stopped_study_is_completed(spec, serial, tmp_path, sent, status):
    with command("study", "run", spec, "--out", tmp_path, "--workers", 2) as process:
        until(lambda: rows_in(tmp_path) > 20)
        process.send_signal(getattr(signal, sent))
        errors = process.communicate(timeout=PATIENCE)[1]
    assert process.returncode == status
    assert b"Traceback" not in errors
    assert (b"the same command completes" in errors) == (sent == "SIGINT")
    saved = rows_in(tmp_path)
    assert 20 < saved < RUNS
    with (tmp_path / "runs.csv").open("ab") as file:
        file.write(b"999,comparison,cla")
    assert f"1,000 ({saved} from before)" in invoke("run", spec, "--out", tmp_path).stdout
    assert table(tmp_path) == serial


@pytest.mark.parametrize("sent", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_busy_workers_end_with_their_parent_and_a_second_command_is_refused(tmp_path, sent):
    (tmp_path / "spec.toml").write_text(ENDLESS)
    arguments = "run", tmp_path / "spec.toml", "--out", tmp_path, "--workers", 2
    with command("study", *arguments) as process:
        until(lambda: rows_in(tmp_path) >= 2)
        second = invoke(*arguments)
        workers = psutil.Process(process.pid).children()
        process.send_signal(getattr(signal, sent))
        process.wait(PATIENCE)
        until(lambda: all(map(ended, workers)))
    assert len(workers) == 2
    assert second.exit_code == 2
    assert "another study is running" in second.stderr


def test_a_lost_worker_is_replaced(spec, serial, tmp_path):
    with command("study", "run", spec, "--out", tmp_path, "--workers", 2) as process:
        until(lambda: rows_in(tmp_path) > 20)
        psutil.Process(process.pid).children()[0].kill()
        assert rows_in(tmp_path) < RUNS
        out, errors = process.communicate(timeout=PATIENCE)
    assert (process.returncode, errors) == (0, b"")
    assert str(tmp_path / "report.html").encode() in out
    assert (tmp_path / "report.html").stat().st_size
    assert table(tmp_path) == serial


def test_a_terminal_shows_the_time_left(spec, tmp_path):
    bar = re.compile(rb"\d+/1,000 runs.*gone.*\d:\d\d:\d\d.* left")
    ours, theirs = os.openpty()
    with command("study", "run", spec, "--out", tmp_path, "--workers", 1, stderr=theirs):
        os.close(theirs)
        screen = watch(ours, bar.search)
    os.close(ours)
    assert bar.search(screen)


def test_bad_usage(spec, tmp_path, monkeypatch):
    monkeypatch.setattr("flowshop.study._cluster._CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        for arguments, message in [
            (["run", spec, "--scheduler", address], "no scheduler answers"),
            (["run", spec, "--scheduler", address, "--workers", 2], "leave out"),
            (["run", spec, "--scheduler", ""], "is empty"),
            (["run", spec, "--workers", 0], "workers is 0"),
            (["run", tmp_path / "none.toml"], "cannot be read"),
            (["paper", "--only", "nothing"], "nothing"),
        ]:
            result = invoke(*arguments, "--out", tmp_path / "out")
            assert (result.exit_code, message in result.stderr) == (2, True), result.stderr
    assert not (tmp_path / "out").exists()


def test_dask(spec, serial, tmp_path):
    from distributed import Client

    shops = [fs.generate(5, 20, seed) for seed in range(30)]
    with cluster() as (address, processes):
        sockets = [s for p in processes for s in psutil.Process(p.pid).net_connections()]
        assert {s.laddr.ip for s in sockets} == {"127.0.0.1"}
        with Client(address, set_as_default=False) as client:
            found = fs.solve_many(shops, "iga", client.get_executor())
            with pytest.raises(fs.InputError, match="get_executor"):
                fs.solve_many(shops, "iga", client)
        assert [r.sequence.tolist() for r in found] == [
            fs.solve(shop, "iga").sequence.tolist() for shop in shops
        ]

        arguments = "study", "run", spec, "--scheduler", address, "--out"
        out = tmp_path / "lost worker"
        with command(*arguments, out) as process:
            until(lambda: rows_in(out) > 20)
            process.send_signal(signal.SIGINT)
            errors = process.communicate(timeout=PATIENCE)[1]
        assert (process.returncode, b"Traceback" in errors) == (130, False), errors
        saved = rows_in(out)
        with command(*arguments, out) as process:
            until(lambda: rows_in(out) > saved)
            processes[1].kill()
            assert rows_in(out) < RUNS
            assert process.wait(PATIENCE) == 0
        assert table(out) == serial

        out = tmp_path / "lost scheduler"
        with command(*arguments, out) as process:
            until(lambda: rows_in(out) > 20)
            processes[0].kill()
            errors = process.communicate(timeout=PATIENCE)[1]
        assert (process.returncode, b"run the study again" in errors) == (2, True), errors
    assert finish("study", "run", spec, "--out", out)[0] == 0
    assert table(out) == serial
