"""Test the reading and writing of files with the oldest versions that pyproject.toml allows.

Run it with `make floors`. Arguments go to pytest, in place of the usual choice of tests.
"""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

ROOT = Path(__file__).resolve().parent.parent
# The tests that lean on the libraries for workbooks. Those of data frames skip themselves.
TESTS = (
    "tests/io/test_tables_workbooks.py",
    "tests/io/test_workbook_forms.py",
    "tests/io/test_plant_round_trip.py",
    "tests/report/test_outputs_spreadsheets.py",
)
TOOLS = ("hypothesis", "odfpy", "openpyxl", "pytest", "pytest-timeout", "xlwt")


def floors() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    return [requirement.replace(">=", "==", 1) for requirement in project["dependencies"]]


def main() -> int:
    with TemporaryDirectory() as home:
        python = Path(home, "bin/python")
        subprocess.run([sys.executable, "-m", "venv", "--without-pip", home], check=True)
        pip = [sys.executable, "-m", "pip", "--python", str(python)]
        subprocess.run([*pip, "install", "--quiet", "--no-compile", *floors(), *TOOLS], check=True)
        print("Testing with", ", ".join(floors()), flush=True)
        # The package comes from the working tree, where `make install` has built its extension.
        environment = os.environ | {"PYTHONPATH": str(ROOT / "python")}
        pytest = [str(python), "-m", "pytest", "-q", *(sys.argv[1:] or TESTS)]
        return subprocess.run(pytest, cwd=ROOT, env=environment).returncode


if __name__ == "__main__":
    sys.exit(main())
