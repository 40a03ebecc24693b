"""Run the core's tests for 64-bit ARM in an emulator, and compare its seeded plans with ours.

Run it with `make arm`, on Linux x86-64.
"""

import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TARGET = "aarch64-unknown-linux-gnu"
CROSS = {
    "CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER": "aarch64-linux-gnu-gcc",
    "CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER": "qemu-aarch64 -L /usr/aarch64-linux-gnu",
}


def plans(*arguments: str) -> list[str]:
    """Run tests, and return the plans that rust/core/src/tests/repeats.rs prints."""
    command = ["cargo", "test", "--workspace", "--lib", *arguments]
    command += ["--exclude=flowshop-bindings", "--exclude=flowshop-benches", "--", "--show-output"]
    done = subprocess.run(
        command, cwd=ROOT, env=os.environ | CROSS, stdout=subprocess.PIPE, text=True
    )
    if done.returncode:
        raise SystemExit(done.stdout)
    lines = done.stdout.strip().splitlines()
    print(*(line for line in lines if line.startswith("test result")), sep="\n", flush=True)
    return sorted(line for line in lines if line.startswith("plan of "))


def main() -> None:
    ours, theirs = plans("tests::repeats"), plans("--target", TARGET)
    if not ours or ours != theirs:
        raise SystemExit("\n".join(["The plans differ:", *sorted(set(ours) ^ set(theirs))]))
    print(f"All {len(ours)} seeded plans are the same on {TARGET}.")


if __name__ == "__main__":
    main()
