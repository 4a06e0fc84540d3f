"""Measures a class on one machine: `python -m tests.benchmarks.classroom [STUDENTS]`.

Each student has a kernel of one Jupyter Server and a websocket to it. The dialects take turns.
"""

import argparse
import os
import platform
import statistics
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from importlib.metadata import version
from itertools import cycle, islice
from pathlib import Path
from threading import Barrier

import psutil

from boa_kernel.dialects.registry import DIALECTS
from tests.tools.server import RemoteKernel, Server, jupyter_server

ROUNDS = 20
EXERCISES = {
    "boa": "int i; int sum; while (i < 100) do { i = i + 1; sum = sum + i; }; print(sum);",
    "directive": "@var @int sum 0 @for i 1 101 { @set sum ($sum + $i) } @print $sum",
    "boboscript": "Int sum; for (Int i = 1; i <= 100; i++) sum += i; print(sum);",
    "bbb": "10 sum = 0\n20 for i = 1 to 100\n30 sum = sum + i\n40 next i\n50 print sum",
}

Student = tuple[str, RemoteKernel]


def cell_seconds(student: Student) -> float:
    """From sending the cell until its output, its reply and the idle status have all come."""
    dialect, kernel = student
    start = time.perf_counter()
    run = kernel.run(EXERCISES[dialect])
    seconds = time.perf_counter() - start
    assert run.text == f"{100 * 101 // 2}\n", run.reply
    return seconds


def seat(server: Server, dialect: str, kernels: ExitStack) -> Student:
    student = dialect, kernels.enter_context(RemoteKernel(server, DIALECTS[dialect].kernel_name))
    cell_seconds(student)
    return student


def all_at_once(students: list[Student], pool: ThreadPoolExecutor) -> list[float]:
    signal = Barrier(len(students))

    def on_the_signal(student: Student) -> float:
        signal.wait()
        return cell_seconds(student)

    return [seconds for _ in range(ROUNDS) for seconds in pool.map(on_the_signal, students)]


def report_latency(label: str, seconds: list[float]) -> None:
    median, high = statistics.median(seconds), statistics.quantiles(seconds, n=20)[-1]
    print(f"{label}: median {median * 1000:.0f} ms, 95th percentile {high * 1000:.0f} ms")


def report_memory(server: Server) -> None:
    process = psutil.Process(server.pid)
    usage = [kernel.memory_full_info() for kernel in process.children()]
    resident, private = (statistics.mean(getattr(u, k) for u in usage) for k in ("rss", "uss"))
    print(f"Each of {len(usage)} kernels: {resident / 1e6:.0f} MB resident", end=", ")
    print(f"{private / 1e6:.0f} MB private")
    print(f"The server: {process.memory_info().rss / 1e6:.0f} MB resident")


def measure(size: int) -> None:
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    print(", ".join(f"{name} {version(name)}" for name in ("ipykernel", "jupyter_server")))
    print(f"Processor use beforehand: {psutil.cpu_percent(interval=2):.0f}%")
    with (
        tempfile.TemporaryDirectory() as folder,
        jupyter_server(Path(folder)) as server,
        ExitStack() as kernels,
        ThreadPoolExecutor(size) as pool,
    ):
        start = time.perf_counter()
        dialects = islice(cycle(DIALECTS), size)
        students = list(pool.map(lambda dialect: seat(server, dialect, kernels), dialects))
        print(
            f"All started together, to the last first result: {time.perf_counter() - start:.1f} s"
        )
        report_latency("One at a time", [cell_seconds(s) for s in students * ROUNDS])
        report_latency("All at once", all_at_once(students, pool))
        report_memory(server)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("students", nargs="?", type=int, default=30)
    if (size := parser.parse_args().students) < 1:
        parser.error("a class needs at least one student")
    measure(size)
