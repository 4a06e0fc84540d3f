"""Prints the tables of docs/performance.md. A wrong answer fails the run."""

import argparse
import compileall
import os
import platform
import sys
from time import perf_counter

import boa_kernel
from tests.benchmarks import native_tables, tables
from tests.benchmarks.catalogue import WORKLOADS
from tests.benchmarks.languages import COMPILED, PYTHON_ENGINE, RIVALS
from tests.benchmarks.races import Plan
from tests.benchmarks.runners import WrongAnswer

_GROUPS = {
    "native": native_tables.native,
    "first": native_tables.first,
    "auto": native_tables.auto,
    "programs": tables.programs,
    "slow": tables.slow,
    "kernel": tables.kernel,
    "compiler": tables.compiler,
}
_DIALECTS = [*dict.fromkeys(each.name for each in (*PYTHON_ENGINE, *COMPILED))]
_RIVALS = [each.name for each in RIVALS]


def _options():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    for flag, names, count in (
        ("--only", [*_GROUPS], "+"),
        ("--workloads", [each.folder for each in WORKLOADS], "+"),
        ("--dialects", _DIALECTS, "+"),
        ("--against", _RIVALS, "*"),
    ):
        among = f"any of: {', '.join(names)}"
        parser.add_argument(
            flag, nargs=count, choices=names, default=names, metavar="NAME", help=among
        )
    parser.add_argument("--rounds", type=int, help="run each program exactly this often")
    parser.add_argument("--cpu", action="store_true", help="use CPU time, as on a busy machine")
    options = parser.parse_args()
    if options.rounds is not None and options.rounds < 1:
        parser.error("--rounds must be at least 1")
    return options


def main():
    options = _options()
    plan = Plan(
        tuple(each for each in WORKLOADS if each.folder in options.workloads),
        frozenset({*_DIALECTS, *_RIVALS} - {*options.dialects, *options.against}),
        options.rounds,
        options.cpu,
    )
    # pip compiles what it installs, the Python kernel included, but not an editable package.
    compileall.compile_dir(boa_kernel.__path__[0], quiet=1)
    system = f"{platform.system()} {platform.machine()} with {os.cpu_count()} cores"
    print(f"{platform.python_implementation()} {platform.python_version()} on {system}\n")
    for missing in sorted({each.missing for each in (*RIVALS, *COMPILED) if each.missing}):
        print(f"Some figures are left out: they need {missing}.\n")
    for name in options.only:
        started = perf_counter()
        try:
            figures = _GROUPS[name](plan)
        except WrongAnswer as wrong:
            sys.exit(f"Wrong answer: {wrong}")
        print(f"## {name} ({perf_counter() - started:.0f} s)\n\n{figures}\n", flush=True)


if __name__ == "__main__":
    main()
