"""``flowshop study`` as a real process: signals, lost workers, terminals and Dask."""

import os
import re
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import BrokenExecutor
from contextlib import ExitStack, contextmanager

import psutil
import pytest
from click.testing import CliRunner

import flowshop as fs
from flowshop import study
from flowshop.cli import main
from tests.support.commands import PATIENCE, command, watch
from tests.support.effort import thorough_only, tries
from tests.support.loopback import cluster
from tests.support.study_runs import table

pytestmark = [
    pytest.mark.skipif(os.name != "posix", reason="needs pseudo-terminals and signals"),
    pytest.mark.usefixtures("no_report"),
]

RUNS = 1000
SPEC = """
seeds = 50
instances = [{class = 5, jobs = 20, count = 20}]
methods = [{method = "ga", generations = 6, stop_at_bound = false}]
"""
ENDLESS = """
time_limit = 600
instances = [{jobs = 50, stages = 20, count = 4}]
methods = ["neh", "iterated-greedy"]
"""
# The command, but it draws no report, and so need not load matplotlib.
UNREPORTED = """
import os, signal, sys, types
from flowshop._common import extras
from flowshop.cli import main

extras._import_matplotlib = lambda: None
sys.modules["flowshop.study._report"] = types.SimpleNamespace(write_report=lambda *_: None)
"""
# It halts once in mid-study, so that no test has to race it.
HALT = """
from flowshop.study._journal import Journal

def add(journal, entries, add=Journal.add, added=[]):
    add(journal, entries)
    added += entries
    if len(added) > 20:
        Journal.add = add
        os.kill(os.getpid(), signal.SIGSTOP)

Journal.add = add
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


def started(*arguments, patch="", **streams):
    return command("study", *arguments, program=("-c", f"{UNREPORTED}{patch}main()"), **streams)


@contextmanager
def halted(*arguments, **streams):
    """Yield a study's process with some runs done, some out and some still to send."""
    with started(*arguments, patch=HALT, **streams) as process:
        until(lambda: psutil.Process(process.pid).status() == psutil.STATUS_STOPPED)
        yield process


def resumed(process):
    """Let a halted study run to its end, and return its status and its standard error."""
    process.send_signal(signal.SIGCONT)
    errors = process.communicate(timeout=PATIENCE)[1]
    assert b"Traceback" not in errors
    return process.returncode, errors.decode()


def invoke(*arguments):
    return CliRunner().invoke(main, ["study", *map(str, arguments)])


@pytest.mark.parametrize(("sent", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_a_stopped_study_is_completed(spec, serial, tmp_path, sent, status):
    with halted("run", spec, "--out", tmp_path, "--workers", 2) as process:
        process.send_signal(getattr(signal, sent))
        errors = resumed(process)[1]
    assert process.returncode == status
    assert ("the same command completes" in errors) == (sent == "SIGINT")
    saved = rows_in(tmp_path)
    assert 20 < saved < RUNS
    with (tmp_path / "runs.csv").open("ab") as file:
        file.write(b"999,comparison,cla")
    again = invoke("run", spec, "--out", tmp_path, "--workers", 1)
    assert f"1,000 ({saved} from before)" in again.stdout
    assert table(tmp_path) == serial


@pytest.mark.parametrize("sent", tries(["SIGKILL"], ["SIGINT", "SIGTERM", "SIGKILL"]))
def test_busy_workers_end_with_their_parent_and_a_second_command_is_refused(tmp_path, sent):
    (tmp_path / "spec.toml").write_text(ENDLESS)
    arguments = "run", tmp_path / "spec.toml", "--out", tmp_path, "--workers", 2
    with started(*arguments) as process:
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
    with halted("run", spec, "--out", tmp_path, "--workers", 2) as process:
        for worker in psutil.Process(process.pid).children():
            worker.kill()
        assert resumed(process) == (0, "")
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


def test_dask_within_this_process():
    from distributed import Client

    shops = [fs.generate(5, 20, seed) for seed in range(6)]
    local = {
        "processes": False,
        "protocol": "tcp://",
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
    }
    with Client(**local, n_workers=1, set_as_default=False) as client:
        found = fs.solve_many(shops, "iga", client.get_executor())
    assert [r.sequence.tolist() for r in found] == [
        fs.solve(shop, "iga").sequence.tolist() for shop in shops
    ]


@thorough_only
def test_dask(spec, serial, tmp_path, monkeypatch):
    from distributed import Client

    # By default each of Dask's processes samples its own state a hundred times a second.
    monkeypatch.setenv("DASK_DISTRIBUTED__WORKER__PROFILE__ENABLED", "False")
    monkeypatch.setenv("DASK_DISTRIBUTED__ADMIN__TICK__INTERVAL", "1s")
    shops = [fs.generate(5, 20, seed) for seed in range(30)]
    with cluster() as (address, (scheduler, *workers)):
        listening = (psutil.Process(p.pid).net_connections() for p in (scheduler, *workers))
        assert {s.laddr.ip for sockets in listening for s in sockets} == {"127.0.0.1"}
        with Client(address, set_as_default=False) as client:
            # The scheduler lacks flowshop throughout, and the workers at first.
            client.run_on_scheduler(lambda: sys.modules.update(flowshop=None))
            client.run(lambda: sys.modules.update(flowshop=None))
            with pytest.raises(BrokenExecutor, match="install flowshop"):
                fs.solve_many(shops, "iga", client.get_executor())
            assert len(client.run(lambda: sys.modules.pop("flowshop"))) == 2, "both live on"

            executor = client.get_executor()
            found = fs.solve_many(shops, "iga", executor)
            with pytest.raises(fs.InputError, match="get_executor"):
                fs.solve_many(shops, "iga", client)
        with pytest.raises(BrokenExecutor, match="client is closed"):
            fs.solve_many(shops, "iga", executor)
        assert [r.sequence.tolist() for r in found] == [
            fs.solve(shop, "iga").sequence.tolist() for shop in shops
        ]

        arguments = "run", spec, "--scheduler", address, "--out"
        out = tmp_path / "lost workers"
        with halted(*arguments, out) as process:
            process.send_signal(signal.SIGINT)
            assert resumed(process)[0] == 130
        with halted(*arguments, out) as process, ExitStack() as stack:
            for worker in workers:
                worker.kill()
            process.send_signal(signal.SIGCONT)
            said = watch(process.stderr.fileno(), lambda text: text.endswith(b"\n"))
            assert b"Warning: the Dask cluster has no workers; waiting for one" in said
            late = stack.enter_context(subprocess.Popen(workers[0].args, stderr=subprocess.DEVNULL))
            stack.callback(late.kill)
            assert resumed(process) == (0, "")
            assert table(out) == serial

            out = tmp_path / "lost scheduler"
            with halted(*arguments, out) as process:
                scheduler.kill()
                status, errors = resumed(process)
            assert (status, "run the study again" in errors) == (2, True), errors
    assert invoke("run", spec, "--out", out, "--workers", 1).exit_code == 0
    assert table(out) == serial
