"""What the package declares, and what it says when an extra is missing.

scripts/check_installs.py tests the real installs.
"""

import re
import shlex
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from flowshop import InputError
from flowshop._common import extras
from flowshop.cli import main

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
DECLARED = PROJECT["project"]["optional-dependencies"]
ORDERS, STUDY = (str(ROOT / "examples" / name) for name in ("detergent.csv", "study.toml"))


@pytest.mark.parametrize(
    ("extra", "missing", "arguments"),
    [
        ("plot", "matplotlib", ["solve", ORDERS, "-o", "plan.png"]),
        ("study", "scipy", ["study", "run", STUDY, "-o", "out"]),
        ("study", "matplotlib", ["study", "run", STUDY, "-o", "out"]),
        (
            "cluster",
            "distributed",
            ["study", "run", STUDY, "-o", "out", "--scheduler", "127.0.0.1:1"],
        ),
    ],
)
def test_a_missing_extra_gives_the_command(extra, missing, arguments, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, missing, None)
    monkeypatch.setenv("PATH", "")
    outcome = CliRunner().invoke(main, arguments)
    assert outcome.exit_code == 2
    command = shlex.split(outcome.stderr.partition("install it with: ")[2])
    assert command == [sys.executable, "-m", "pip", "install", *DECLARED[extra]]


def test_an_environment_of_uv_gets_a_command_of_uv(monkeypatch):
    monkeypatch.setitem(sys.modules, "pip", None)
    monkeypatch.setattr(sys, "executable", "/my tools/python")
    monkeypatch.setattr("shutil.which", lambda name: f"/bin/{name}")
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(InputError) as refusal:
        extras.require("plot", "a picture")
    command = shlex.split(str(refusal.value).partition("install it with: ")[2])
    assert command == ["uv", "pip", "install", "--python", "/my tools/python", *DECLARED["plot"]]


def test_the_tests_run_with_every_extra():
    assert set().union(*DECLARED.values()) <= set(PROJECT["dependency-groups"]["common"])


def test_nothing_tells_users_to_fetch_flowshop_by_name():
    by_name = re.compile(r"""pip install (-\S+ )*['"]?flowshop(?![-\w]|\S* @)""")
    assert by_name.search("pip install --upgrade 'flowshop[plot]'")
    files = [ROOT / "README.md", *ROOT.glob("docs/*.md")]
    files += [*ROOT.glob("python/**/*.py"), *ROOT.glob("examples/*.*")]
    assert [path for path in files if by_name.search(path.read_text("utf-8"))] == []


def test_every_crate_is_locked_to_crates_io():
    crates = tomllib.loads((ROOT / "Cargo.lock").read_text("utf-8"))["package"]
    sources = {crate["source"] for crate in crates if "source" in crate}
    assert sources == {"registry+https://github.com/rust-lang/crates.io-index"}
