"""No failure of one output costs the plan or another output."""

import errno
import io
import sys
import tempfile
from pathlib import Path

import pytest

import flowshop as fs
from flowshop.cli import main
from tests.support.commands import PLAIN, run

FULL = OSError(errno.ENOSPC, "No space left on device")


class Panic(BaseException):
    pass


class Failing(io.StringIO):
    """A stream that raises `error` once it holds `room` characters."""

    def __init__(self, error, room=0, terminal=False):
        super().__init__()
        self.error, self.room, self.terminal = error, room, terminal

    def write(self, text):
        if self.tell() >= self.room:
            raise self.error
        return super().write(text)

    def isatty(self):
        return self.terminal


@pytest.fixture(autouse=True)
def temporary(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("shop.csv").write_text(PLAIN)
    Path("temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temporary"))
    return tmp_path / "temporary"


def raising(error):
    def fail(*_, **__):
        raise error

    return fail


def solve(monkeypatch, *options, **streams):
    """Return the exit status, and what went to standard error unless that is given."""
    errors = io.StringIO()
    with monkeypatch.context() as patch, pytest.raises(SystemExit) as end:
        for name, stream in {"stdout": io.StringIO(), "stderr": errors, **streams}.items():
            patch.setattr(sys, name, stream)
        main(["solve", "shop.csv", *options])
    return end.value.code, errors.getvalue()


@pytest.mark.parametrize("error", [RuntimeError("odd"), MemoryError(), Panic("odd"), FULL])
def test_any_error_is_named_and_the_rest_is_written(error, monkeypatch, temporary):
    monkeypatch.setattr("flowshop.report._plan_files.plan_csv", raising(error))
    done = run("solve", "shop.csv", "-o", "a.csv", "-o", "b.json", "-o", "c.csv")
    assert (done.exit_code, fs.read_result("b.json").makespan) == (2, 45)
    assert "Makespan:    45" in done.stdout
    for name, line in zip("ac", done.stderr.splitlines(), strict=True):
        assert line.startswith(f"Error: {name}.csv: cannot be written ({type(error).__name__}")
    assert not list(temporary.iterdir())


def test_the_plan_is_kept_when_its_only_file_fails(monkeypatch, temporary):
    monkeypatch.setattr("os.fsync", raising(FULL))

    def errors():
        done = run("solve", "shop.csv", "-o", "a.json")
        assert done.exit_code == 2
        assert "a.json: cannot be written (No space" in done.stderr
        return done.stderr

    said = errors()
    (kept,) = temporary.iterdir()
    assert f"kept in {kept}\n" in said
    assert run("check", "shop.csv", kept).exit_code == 0

    monkeypatch.setattr(tempfile, "tempdir", "missing")
    said = errors()
    (kept,) = Path.cwd().glob("flowshop-plan-*.json")
    assert f"kept in {kept}\n" in said
    assert fs.read_result(kept).makespan == 45

    monkeypatch.setattr(tempfile, "mkstemp", raising(FULL))
    kept.write_text(errors().partition("as JSON:")[2])
    assert fs.read_result(kept).makespan == 45


def test_a_summary_that_fails_costs_no_plan(monkeypatch, temporary):
    monkeypatch.setattr("flowshop.cli._outputs.to_text", raising(KeyError("odd")))
    done = run("solve", "shop.csv")
    assert done.exit_code == 2
    assert "standard output: cannot be written (KeyError" in done.stderr
    assert fs.read_result(*temporary.iterdir()).makespan == 45


def closed():
    stream = io.StringIO()
    stream.close()
    return stream


@pytest.mark.parametrize(
    "stdout",
    [
        Failing(FULL),
        Failing(FULL, room=1),
        Failing(OSError(errno.EINVAL, "Invalid")),
        closed(),
    ],
)
def test_standard_output_is_one_output_among_others(stdout, monkeypatch):
    monkeypatch.setattr("flowshop._common.shell.ON_WINDOWS", False)
    status, errors = solve(monkeypatch, "-o", "a.json", stdout=stdout)
    assert (status, fs.read_result("a.json").makespan) == (2, 45)
    assert "Makespan:    45" in errors
    assert errors.count("Error: standard output") == 1


def test_a_program_started_without_standard_output_misses_none(monkeypatch):
    assert solve(monkeypatch, "-o", "a.json", stdout=None) == (0, "")
    assert fs.read_result("a.json").makespan == 45


def test_no_search_is_made_for_nobody(monkeypatch):
    monkeypatch.delattr(fs, "solve")
    assert solve(monkeypatch, stdout=Failing(FULL))[0] == 2


def test_a_closed_pipe_on_windows_is_no_failure(monkeypatch):
    monkeypatch.setattr("flowshop._common.shell.ON_WINDOWS", True)
    pipe = Failing(OSError(errno.EINVAL, "Invalid argument"))
    assert solve(monkeypatch, "-o", "a.json", stdout=pipe) == (0, "")
    assert fs.read_result("a.json").makespan == 45


@pytest.mark.parametrize("room", [0, 1])
def test_a_terminal_that_has_gone_costs_no_plan(room, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    terminal = Failing(OSError(errno.EIO, "Input/output error"), room, terminal=True)
    assert solve(monkeypatch, "-o", "a.json", stderr=terminal)[0] == 0
    assert fs.read_result("a.json").makespan == 45


def test_a_name_that_no_workbook_holds_is_refused_before_the_search(monkeypatch):
    monkeypatch.delattr(fs, "solve")
    fs.write(fs.Instance([[1]], jobs=["\ud800"]), "shop.json")
    done = run("solve", "shop.json", "-o", "a.xlsx")
    assert done.exit_code == 2
    assert "a.xlsx: a name is not valid Unicode" in done.stderr
