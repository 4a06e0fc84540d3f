"""`%csv` beside Python's `csv.reader` with conversion: `python -m tests.benchmarks.csv_loading`.

Each file has ten columns: four of integers, four of floats and two of strings. A figure is the
least CPU time of three runs, each in a new session.
"""

import csv
import random
import tempfile
import time
from pathlib import Path

from boa_kernel import Session
from boa_kernel.runtime.recursion import collector_paused

CONVERSIONS = [int] * 4 + [float] * 4 + [str] * 2
FLOATS = {
    "two decimals": lambda rng: f"{rng.uniform(0, 1000):.2f}",
    "17 digits": lambda rng: repr(rng.uniform(0, 1000)),
}


def write_file(path, rows, make_float):
    rng = random.Random(1)
    with path.open("w", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow("abcdefghij")
        for _ in range(rows):
            integers = [rng.randrange(30_000) for _ in range(4)]
            floats = [make_float(rng) for _ in range(4)]
            writer.writerow([*integers, *floats, f"name {rng.randrange(999)}", rng.choice("xyz")])


def load_in_python(path):
    """The collector is paused as `%csv` pauses it. Otherwise this would take twice as long."""
    with path.open(newline="") as stream, collector_paused():
        rows = csv.reader(stream)
        next(rows)
        columns = zip(CONVERSIONS, zip(*rows, strict=True), strict=True)
        return [list(map(convert, cells)) for convert, cells in columns]


def least_time(load, prepare=lambda: None):
    times = []
    for _ in range(3):
        prepared = prepare()
        start = time.process_time()
        load(prepared)
        times.append(time.process_time() - start)
    return min(times)


def time_magic(dialect, path, flags):
    def started():
        session = Session(dialect)
        session.run("%vars")
        return session

    def load(session):
        result = session.run(f'%csv "{path}" {flags}')
        assert result.ok, result.error.message

    return least_time(load, started)


def main(dialects=("boa", "boboscript", "directive")):
    print("| Floats | Dialect | 100,000 rows | To `csv.reader` | To 10,000 rows |")
    print("|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "small.csv"), Path(folder, "large.csv")
        for kind, make_float in FLOATS.items():
            write_file(small, 10_000, make_float)
            write_file(large, 100_000, make_float)
            python = least_time(lambda _: load_in_python(large))
            for dialect in dialects:
                flags = "--round" if (dialect, kind) == ("boa", "17 digits") else ""
                ours, tenth = time_magic(dialect, large, flags), time_magic(dialect, small, flags)
                ratios = f"{ours / python:.1f} | {ours / tenth:.1f}"
                print(f"| {kind} | {dialect} | {ours:.2f} s | {ratios} |")


if __name__ == "__main__":
    main()
