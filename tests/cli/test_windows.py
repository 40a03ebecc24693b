"""File names on Windows, simulated: there click and the command expand them, not the shell."""

import os
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from flowshop.cli import main
from tests.support.commands import PLAIN


@pytest.fixture
def typed(tmp_path, monkeypatch):
    """Run the command from ``sys.argv``, the only arguments that click expands."""
    monkeypatch.setattr("click.core.os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr("flowshop._common.shell.ON_WINDOWS", True)
    monkeypatch.chdir(tmp_path)
    for variable in ("HOME", "USERPROFILE", "ORDERS"):
        monkeypatch.setenv(variable, str(tmp_path))
    Path("shop1.csv").write_text(PLAIN)

    def run(*words):
        monkeypatch.setattr(sys, "argv", ["flowshop", *words])
        with pytest.raises(SystemExit) as end:
            main(prog_name="flowshop")
        return end.value.code

    return run


@pytest.mark.parametrize("name", ["plan[1].csv", "plan$NUMBER.csv"])
@pytest.mark.parametrize("command", [["solve", "shop1.csv"], ["generate"]])
def test_an_output_is_never_another_file(typed, command, name, monkeypatch):
    monkeypatch.setenv("NUMBER", "1")
    Path("plan1.csv").write_text("precious")
    assert typed(*command, "-o", name) == 0
    assert Path("plan1.csv").read_text() == "precious"
    assert Path(name).exists()


@pytest.mark.parametrize("name", ["sho*.csv", "shop?.csv", "~/shop1.csv", "$ORDERS/shop1.csv"])
def test_an_input_may_be_a_pattern(typed, name):
    assert typed("solve", name, "-o", "~/plan.json") == 0
    assert typed("check", name, "pl*.json") == 0
    assert typed("solve", name, "-o", "shop1.csv") == 2


def test_an_input_is_never_guessed(typed, capsys):
    assert typed("solve", "shop[1].csv") == 2
    Path("shop[1].csv").write_text("job,cut\nA,777\n")
    assert typed("solve", "shop[1].csv") == 0
    assert "Makespan:    777" in capsys.readouterr().out
    assert typed("solve", "shop*.csv") == 2
    assert "matches 2 files" in capsys.readouterr().err


def test_a_suggested_command_has_quotes_that_cmd_knows(typed, capsys):
    assert typed("template", "my plant.xlsx") == 0
    assert 'flowshop solve "my plant.xlsx" -o' in capsys.readouterr().out
