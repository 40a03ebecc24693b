"""Install the wheel, the sdist and the last commit in clean environments, and use each.

Run it with `make installs`, on Linux x86-64. With `--quick` (`make try-wheel`) it compiles nothing
again: it installs only the wheel, and checks the sdist by its contents.
"""

import os
import shlex
import shutil
import subprocess
import sys
import tarfile
import time
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parent.parent
# The oldest model that NumPy's own wheels run on. It has SSE4.2 and no AVX of any kind.
OLD_CPU = ("qemu-x86_64", "-cpu", "Nehalem")
PARTS = ("model", "timer", "kernels", "exact", "search", "plant", "core", "bindings")
CRATES = tuple(f"flowshop-{part}" for part in PARTS)
SEEDED_PLANS = """
import flowshop as fs
print(fs._core.kernels()[-1])
for method in ("auto", "neh", "iga"):
    print(fs.solve(fs.generate(5, 40, seed=1), method, seed=1).sequence.tolist())
"""


def run(*command: str | Path, cwd: Path = ROOT, status: int = 0) -> str:
    """Return all that a command prints, or end the check with it."""
    done = subprocess.run(
        command, cwd=cwd, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=900
    )
    require(
        done.returncode == status,
        f"{shlex.join(map(str, command))} ended with status {done.returncode}:\n{done.stdout}",
    )
    return done.stdout


def require(holds: object, fault: str) -> None:
    if not holds:
        raise SystemExit(fault)


def check_contents(wheel: Path) -> None:
    require("-cp310-abi3-" in wheel.name, f"{wheel.name} is not abi3 for Python 3.10 and later")
    with zipfile.ZipFile(wheel) as archive:
        shipped = set(archive.namelist())
    sources = run("git", "ls-files", "flowshop", cwd=ROOT / "python").splitlines()
    needed = {"flowshop/py.typed", "flowshop/_core.pyi", "flowshop/_core.abi3.so", *sources}
    require(needed <= shipped, f"the wheel lacks {sorted(needed - shipped)}")


def check_oldest_python(wheel: Path, folder: Path) -> None:
    """A dependency's floor may rise to a release that has dropped our oldest Python."""
    oldest = ("--python-version=3.10", "--only-binary=:all:", "--target", folder)
    run(sys.executable, "-m", "pip", "install", "--dry-run", *oldest, wheel)


def check_sdist(sdist: Path, folder: Path) -> None:
    with tarfile.open(sdist) as archive:
        shipped = {name.partition("/")[2] for name in archive.getnames()}
        archive.extractall(folder, filter="data")
    folders = ("python", *(f"rust/{part}" for part in PARTS))
    needed = set(run("git", "ls-files", *folders).splitlines())
    require(needed <= shipped, f"the sdist lacks {sorted(needed - shipped)}")
    (source,) = folder.iterdir()
    run("cargo", "metadata", "--format-version=1", "--no-deps", cwd=source)


def install(requirement: str | Path, home: Path) -> None:
    """Leave in `home` a new environment with only the requirement, and the example's orders."""
    run(sys.executable, "-m", "venv", "--clear", "--without-pip", home)
    # Without pip's cache of built wheels, which would stand in for a build that fails.
    pip = (sys.executable, "-m", "pip", "--python", home / "bin/python")
    run(*pip, "install", "--no-cache-dir", "--no-compile", requirement, cwd=home)
    shutil.copy(ROOT / "examples/detergent.csv", home / "orders.csv")


def check_main_job(home: Path) -> None:
    flowshop = home / "bin/flowshop"
    run(flowshop, "solve", "orders.csv", "-o", "plan.xlsx", "-o", "plan.html", cwd=home)
    run(flowshop, "check", "orders.csv", "plan.xlsx", cwd=home)
    require("Lemon dish soap" in (home / "plan.html").read_text("utf-8"), "the page has no jobs")


def check_template(home: Path) -> None:
    flowshop = home / "bin/flowshop"
    run(flowshop, "template", "plant.xlsx", cwd=home)
    run(flowshop, "solve", "plant.xlsx", "-o", "plan.xlsx", "-o", "plan.html", cwd=home)
    verdict = run(flowshop, "check", "plant.xlsx", "plan.xlsx", cwd=home)
    require("feasible and proven best" in verdict, f"the template's plan fails:\n{verdict}")


def check_old_cpu(home: Path) -> None:
    """The emulator ends a program at the first instruction that its CPU lacks."""
    solve = (home / "bin/python", "-c", SEEDED_PLANS)
    (_, *ours), (kernel, *theirs) = (run(*cpu, *solve).splitlines() for cpu in ((), OLD_CPU))
    require(kernel == "portable", f"the emulated CPU runs the kernel {kernel}")
    require(ours and ours == theirs, "a seed gives another plan on a CPU without AVX2")


def check_missing_extra(home: Path) -> None:
    """Do as the message says, and the picture must come."""
    run(home / "bin/python", "-m", "ensurepip")
    draw = (home / "bin/flowshop", "solve", "orders.csv", "-o", "plan.png")
    advice = run(*draw, cwd=home, status=2).partition("install it with: ")[2]
    require(advice, "a missing extra gives no command")
    run("sh", "-c", advice, cwd=home)
    run(*draw, cwd=home)
    require((home / "plan.png").read_bytes().startswith(b"\x89PNG"), "plan.png is no picture")


def reuse_dependencies(target: Path) -> None:
    """Make pip's builds quick: other people's crates come compiled, and ours go unoptimised."""
    shutil.copytree(ROOT / "target/release", target / "release", symlinks=True)
    os.environ["CARGO_TARGET_DIR"] = str(target)
    os.environ["MATURIN_PEP517_ARGS"] = " ".join(
        f"--config profile.release.package.{crate}.opt-level=0" for crate in CRATES
    )


def main() -> None:
    for name in ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE", "CARGO_TARGET_DIR"):
        os.environ.pop(name, None)
    start = time.monotonic()

    def passed(what: str) -> None:
        print(f"{what}: ok after {time.monotonic() - start:.0f} s", flush=True)

    with TemporaryDirectory() as folder:
        # One path for every environment, since PyO3 is compiled again for each new one.
        dist, home, target = (Path(folder, name) for name in ("dist", "home", "target"))
        maturin = Path(sys.executable).with_name("maturin")
        run(maturin, "build", "--release", "--locked", "-i", sys.executable, "--out", dist)
        run(maturin, "sdist", "--out", dist)
        (wheel,), (sdist,) = dist.glob("*.whl"), dist.glob("*.tar.gz")

        check_sdist(sdist, Path(folder, "source"))
        check_contents(wheel)
        check_oldest_python(wheel, home)
        install(wheel, home)
        check_main_job(home)
        check_template(home)
        passed(wheel.name)
        if "--quick" in sys.argv:
            return

        check_old_cpu(home)
        passed("a CPU without AVX2")
        check_missing_extra(home)
        passed("a missing extra")

        reuse_dependencies(target)
        for source in (str(sdist), f"git+{ROOT.as_uri()}"):
            # Our own crates must be compiled from this source, not found among the leftovers.
            run("cargo", "clean", "--release", *(f"--package={crate}" for crate in CRATES))
            install(source, home)
            check_main_job(home)
            check_template(home)
            passed(source)


if __name__ == "__main__":
    main()
