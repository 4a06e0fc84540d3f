"""Prints the tables of docs/performance.md. A wrong answer fails the run."""

import argparse
import os
import platform
import sys

from tests.benchmarks.runners import BWBASIC, LUA, WrongAnswer
from tests.benchmarks.tables import GROUPS


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("--only", choices=GROUPS, help="measure one group")
    only = parser.parse_args().only
    system = f"{platform.system()} {platform.machine()} with {os.cpu_count()} cores"
    print(f"{platform.python_implementation()} {platform.python_version()} on {system}\n")
    for language in (LUA, BWBASIC):
        if language.missing:
            print(f"{language.title} is not measured: install {language.missing}.\n")
    for name in [only] if only else GROUPS:
        try:
            figures = GROUPS[name]()
        except WrongAnswer as wrong:
            sys.exit(f"Wrong answer: {wrong}")
        print(f"## {name.capitalize()}\n\n{figures}\n", flush=True)


if __name__ == "__main__":
    main()
