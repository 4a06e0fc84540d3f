"""Measures real kernel processes beside the Python kernel."""

import compileall
from contextlib import ExitStack
from dataclasses import dataclass
from statistics import median
from time import perf_counter

import psutil

import boa_kernel
from tests.benchmarks.runners import WrongAnswer
from tests.support.kernels import RunningKernel

CELLS = 2000
_STARTS = 5
_TRIPS = 150
# The first cell, one to fill the session with, and the one that is timed.
_CELLS = {
    "python3": ("n = 41", "v# = n + #", "n + 1"),
    "boa": ("int n = 41;", "int v# = n + #;", "n + 1"),
    "boboscript": ("Int n = 41;", "Int v# = n + #;", "n + 1"),
    "bbb": ("let n = 41", "# let v# = n + #", "n + 1"),
    "boa-directive": ("@var @int n 41", "@var @int v# ($n + #)", "($n + 1)"),
}


@dataclass(frozen=True)
class Costs:
    start: float
    memory: int
    round_trip: float
    later_round_trip: float


def _run(kernel, code, value=None):
    execution = kernel.run(code)
    if execution.reply["status"] != "ok" or (value and execution.value != value):
        raise WrongAnswer(f"the cell `{code}` gives {execution.messages}")


def _start(stack, name):
    """The kernel, and its CPU seconds and resident bytes once it has answered a first cell."""
    kernel = stack.enter_context(RunningKernel(name))
    _run(kernel, _CELLS[name][0])
    process = psutil.Process(kernel.manager.provisioner.pid)
    times = process.cpu_times()
    return kernel, times.user + times.system, process.memory_info().rss


def _round_trip(kernel, name):
    started = perf_counter()
    _run(kernel, _CELLS[name][2], "42")
    return perf_counter() - started


def measure():
    """Costs by kernel name, the Python kernel's first."""
    # pip compiles what it installs, the Python kernel included, but not an editable package.
    compileall.compile_dir(boa_kernel.__path__[0], quiet=1)
    with ExitStack() as stack:
        starts = {name: [] for name in _CELLS}
        for _ in range(_STARTS):
            for name in _CELLS:
                starts[name].append(_start(stack, name))
        pairs = {name: (runs[0][0], runs[1][0]) for name, runs in starts.items()}
        for name, (_, old) in pairs.items():
            for number in range(1, CELLS + 1):
                _run(old, _CELLS[name][1].replace("#", str(number)))
        # New sessions and old ones take turns, so that all see the same machine.
        trips = {name: [] for name in _CELLS}
        for _ in range(_TRIPS):
            for name, pair in pairs.items():
                trips[name].append([_round_trip(kernel, name) for kernel in pair])
    return {
        name: Costs(
            min(seconds for _, seconds, _ in runs),
            min(size for _, _, size in runs),
            *map(median, zip(*trips[name], strict=True)),
        )
        for name, runs in starts.items()
    }
