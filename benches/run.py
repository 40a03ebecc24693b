"""Measure the project's targets and print them as Markdown tables."""

import argparse
import importlib
import pkgutil
import platform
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
            flag, action="append", default=[], metavar="ROW", help=f"{meaning}; may be repeated"
        )
    parser.add_argument("--quick", action="store_true", help="only check that the suites run")
    parser.add_argument("--seed", type=int, default=1, metavar="N", help="picks the fresh draws")
    parser.add_argument(
        "--processes",
        type=int,
        default=1,
        metavar="N",
        help="in lines and compare, solve N instances side by side, on one thread each",
    )
    args = parser.parse_args()
    if args.processes < 1:
        parser.error("--processes must be at least 1")

    chosen = {name: importlib.import_module(f"suites.{name}").ROWS for name in args.suites}
    known = [row for rows in chosen.values() for row in rows]
    for row in args.only + args.skip:
        if row not in known:
            parser.error(f"there is no row {row!r}; choose from {', '.join(known)}")
    wanted = set(args.only or known) - set(args.skip)

    print(f"Python {platform.python_version()}, {platform.machine()}, {_core.kernels()[-1]} kernel")
    if args.processes > 1:
        print(f"{args.processes} instances side by side, on one thread each")
    if args.quick:
        print("\nQuick run on reduced work: these figures say nothing about the targets.")
    for name, rows in chosen.items():
        if measures := [measure for row, measure in rows.items() if row in wanted]:
            print(f"\n## {name}\n")
            print_table(measures, Options(args.data, args.quick, args.seed, args.processes))


if __name__ == "__main__":
    main()
