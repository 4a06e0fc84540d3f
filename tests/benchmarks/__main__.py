"""Prints the tables of docs/performance.md. A wrong answer fails the run, and a miss does not."""

import argparse
import os
import platform
import sys

from tests.benchmarks.runners import BWBASIC, LUA, WrongAnswer
from tests.benchmarks.tables import GROUPS, table


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("--only", choices=GROUPS, help="measure one group")
    only = parser.parse_args().only
    system = f"{platform.system()} {platform.machine()} with {os.cpu_count()} cores"
    print(f"{platform.python_implementation()} {platform.python_version()} on {system}\n")
    for language in (LUA, BWBASIC):
        if language.missing:
            print(f"{language.title} is not measured: install {language.missing}.\n")
    targets = []
    for name in [only] if only else GROUPS:
        try:
            figures, outcomes = GROUPS[name]()
        except WrongAnswer as wrong:
            sys.exit(f"Wrong answer: {wrong}")
        print(f"## {name.capitalize()}\n\n{figures}\n", flush=True)
        targets += outcomes
    print(f"## Targets\n\n{table(['Measure', 'Target', 'Measured', 'Result'], targets)}")


if __name__ == "__main__":
    main()
