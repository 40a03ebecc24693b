"""The command as a real process: terminals, pipes, signals and encodings."""

import json
import os
import re
import signal
import subprocess
import sys

import pytest

import flowshop as fs
from tests.support.commands import PATIENCE, PLAIN, command, finish, run, watch

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs pseudo-terminals and signals")

PROGRESS = re.compile(rb"(\d+\.\d) s  best (\d+)  bound (\d+)")


@pytest.fixture
def hard(tmp_path):
    path = tmp_path / "hard.csv"
    run("generate", "--taillard", "--jobs", 50, "--stages", 20, "-o", path)
    return path


@pytest.fixture
def easy(tmp_path):
    path = tmp_path / "easy.csv"
    path.write_text(PLAIN.replace("A,", "\u6d17\xe9,"), "utf-8")
    return path


@pytest.mark.parametrize("encoding", ["utf-8", "ascii"])
def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_plan(hard, tmp_path, encoding):
    terminal, far_end = os.openpty()
    saved = tmp_path / "plan.json"
    arguments = ["solve", hard, "--time-limit", 600, "-o", saved]
    env = {"PYTHONIOENCODING": encoding}
    with command(*arguments, stdout=far_end, stderr=far_end, env=env) as process:
        os.close(far_end)
        before = watch(terminal, lambda screen: len(set(PROGRESS.findall(screen))) >= 2)
        process.send_signal(signal.SIGINT)
        after = watch(terminal)
        assert process.wait(PATIENCE) == 130
    os.close(terminal)

    result = fs.read_result(saved)
    _, best, bound = PROGRESS.findall(before)[-1]
    assert int(bound) <= result.lower_bound < result.makespan <= int(best)
    assert result.stop_reason == "interrupted"
    assert f"Makespan:    {result.makespan}".encode() in after
    assert after.index(b"\x1b[?25h") < after.index(b"Order:"), "the cursor comes back"
    assert b"Traceback" not in after
    assert run("check", hard, saved).exit_code == 0


def test_a_pipe_gets_no_progress(hard):
    status, out, err = finish("solve", hard, "--time-limit", 0.5, env={"FORCE_COLOR": "1"})
    assert (status, err) == (0, b"")
    assert b"Makespan:" in out
    assert not re.search(rb"[\x1b\r]", out)


def test_ctrl_c_during_the_writing_waits_for_it(easy, tmp_path, monkeypatch):
    write = fs.write

    def interrupted_write(result, path, **options):
        if path.suffix == ".csv":
            signal.raise_signal(signal.SIGINT)
        write(result, path, **options)

    monkeypatch.setattr(fs, "write", interrupted_write)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        done = run("solve", easy, "-o", tmp_path / "a.csv", "-o", tmp_path / "a.json")
    finally:
        signal.signal(signal.SIGINT, previous)
    assert (done.exit_code, len(list(tmp_path.glob("a.*")))) == (130, 2)
    assert "Makespan:    45" in done.stdout


def test_a_closed_pipe_changes_neither_files_nor_status(easy, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    saved = tmp_path / "plan.json"
    assert finish("solve", easy, "-o", saved, stdout=writer) == (0, None, b"")
    assert finish("check", easy, saved, "--json", stdout=writer, stderr=writer)[0] == 0
    assert finish("generate", stdout=writer) == (0, None, b"")
    os.close(writer)
    assert fs.read_result(saved).makespan == 45


def test_a_narrow_encoding_spells_out_what_it_lacks(easy):
    env = {"PYTHONIOENCODING": "latin-1"}
    status, out, _ = finish("solve", easy, env=env)
    assert status == 0
    assert b"2. \\u6d17\xe9\n" in out
    assert json.loads(finish("solve", easy, "--json", env=env)[1])["sequence"][1] == "\u6d17\xe9"


def test_a_file_behind_standard_input_is_not_overwritten(easy):
    before = easy.read_bytes()
    with easy.open("rb") as stdin:
        status, _, err = finish("solve", "-", "-o", easy, stdin=stdin)
    assert (status, easy.read_bytes()) == (2, before)
    assert b"is the input file" in err


def test_the_library_loads_nothing_heavier_than_numpy():
    code = (
        "import sys, numpy; known = set(sys.modules); import flowshop; "
        "print(*{m.partition('.')[0] for m in set(sys.modules) - known} - sys.stdlib_module_names)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert set(loaded.split()) - {"numpy"} == {"flowshop"}


@pytest.mark.parametrize("program", ["-m flowshop", "-Bmflowshop", "flowshop", "other"])
def test_ctrl_c_at_startup_ends_only_the_command_quietly(program, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "numpy.py").write_text("import signal; signal.raise_signal(signal.SIGINT)")
    for script in ("flowshop", "other"):
        (tmp_path / script).write_text("from flowshop.cli import main; main()")
    status, _, err = finish("solve", "orders.csv", program=program.split())
    if program == "other":
        assert err.endswith(b"KeyboardInterrupt\n")
    else:
        assert (status, err) == (130, b"Interrupted.\n")
