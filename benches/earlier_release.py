"""Runs of an earlier release, which is installed for another Python."""

import json
import subprocess
import tempfile
from pathlib import Path

import flowshop as fs

_SOLVE = """
import json, sys
import flowshop as fs

path, seconds, seed = sys.argv[1:]
result = fs.solve(fs.read(path), time_limit=float(seconds), seed=int(seed), threads=1)
json.dump(list(result.schedule), sys.stdout)
"""


def solve(python: Path, shop: fs.Instance, seconds: float, seed: int) -> list[tuple]:
    """Return the operations of the plan that its default method finds on one thread."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "shop.json")
        fs.write(shop, path)
        # Isolated mode keeps this checkout off the other Python's path.
        command = [str(python), "-I", "-c", _SOLVE, str(path), str(seconds), str(seed)]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        raise SystemExit(f"{python} could not solve {shop!r}:\n{done.stderr}")
    return [tuple(operation) for operation in json.loads(done.stdout)]
