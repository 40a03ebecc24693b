"""Measure the project's targets and print them as Markdown tables."""

import argparse
import fnmatch
import importlib
import pkgutil
import platform
import shutil
from dataclasses import fields
from pathlib import Path

import suites
from flowshop import _core
from harness import Options, print_table


def main() -> None:
    """Run the suites named on the command line."""
    names = [module.name for module in pkgutil.iter_modules(suites.__path__)]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="+", choices=names, metavar="SUITE", help=", ".join(names))
    parser.add_argument("--data", type=Path, metavar="DIR", help="the folder of public instances")
    for flag, meaning in (("--only", "measure only this row"), ("--skip", "leave this row out")):
        parser.add_argument(
            flag,
            action="append",
            default=[],
            metavar="ROW",
            help=f"{meaning}; may hold * and be repeated",
        )
    parser.add_argument("--quick", action="store_true", help="only check that the suites run")
    parser.add_argument("--seed", type=int, default=1, metavar="N", help="picks the fresh draws")
    parser.add_argument(
        "--processes",
        type=int,
        default=1,
        metavar="N",
        help="solve N instances side by side, on one thread each",
    )
    for flag, meaning in (
        (
            "--sample",
            "in aims, engine, plants and trees, take at most N of each size",
        ),
        ("--peer-sample", "replaces --sample in PyJobShop's rows; in plants, N runs a row"),
        ("--largest", "there, leave out public instances of more than N jobs x stages"),
    ):
        parser.add_argument(flag, type=int, metavar="N", help=meaning)
    parser.add_argument("--tuning", action="store_true", help="there, take the tuning part")
    parser.add_argument(
        "--baseline",
        type=Path,
        metavar="PYTHON",
        help="in engine, a Python with an earlier release",
    )
    args = parser.parse_args()
    if args.baseline and not shutil.which(args.baseline):
        parser.error(f"--baseline: {args.baseline} is not a program")
    for flag in ("processes", "sample", "peer_sample", "largest"):
        if (count := getattr(args, flag)) is not None and count < 1:
            parser.error(f"--{flag.replace('_', '-')} must be at least 1")
    options = Options(**{field.name: getattr(args, field.name) for field in fields(Options)})

    chosen = {name: importlib.import_module(f"suites.{name}").ROWS for name in args.suites}
    known = [row for rows in chosen.values() for row in rows]

    def matching(patterns: list[str]) -> set[str]:
        for pattern in patterns:
            if not fnmatch.filter(known, pattern):
                parser.error(f"there is no row {pattern!r}; choose from {', '.join(known)}")
        return {row for pattern in patterns for row in fnmatch.filter(known, pattern)}

    wanted = matching(args.only or ["*"]) - matching(args.skip)

    print(f"Python {platform.python_version()}, {platform.machine()}, {_core.kernels()[-1]} kernel")
    if args.processes > 1:
        print(f"{args.processes} instances side by side, on one thread each")
    if args.quick:
        print("\nQuick run on reduced work: these figures say nothing about the targets.")
    for name, rows in chosen.items():
        if measures := [measure for row, measure in rows.items() if row in wanted]:
            print(f"\n## {name}\n")
            print_table(measures, options)


if __name__ == "__main__":
    main()
