"""Measures real kernel processes beside the Python kernel."""

import os
from contextlib import ExitStack
from dataclasses import dataclass
from statistics import median
from time import perf_counter

import psutil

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
# Each kernel's name and engine. Boa's has both, to show what `auto` costs a session of small cells.
_KERNELS = (
    ("python3", ""),
    ("boa", "python"),
    *((name, "auto") for name in _CELLS if name != "python3"),
)


@dataclass(frozen=True)
class Costs:
    start: float
    memory: int
    round_trip: float
    later_round_trip: float
    has_loaded_llvm: bool


def _run(kernel, code, value=None):
    _check(kernel.run(code), code, value)


def _check(execution, code, value=None):
    if execution.reply["status"] != "ok" or (value and execution.value != value):
        raise WrongAnswer(f"the cell `{code}` gives {execution.messages}")


def _process(kernel):
    return psutil.Process(kernel.manager.provisioner.pid)


def _start(stack, name, engine):
    """The kernel, and its CPU seconds and resident bytes once it has answered a first cell."""
    kernel = stack.enter_context(RunningKernel(name, env={**os.environ, "BOA_ENGINE": engine}))
    _run(kernel, _CELLS[name][0])
    process = _process(kernel)
    times = process.cpu_times()
    return kernel, times.user + times.system, process.memory_info().rss


def _round_trip(kernel, name):
    started = perf_counter()
    _run(kernel, _CELLS[name][2], "42")
    return perf_counter() - started


def _fill(names):
    """Runs the cells that declare variables. This is not timed, so the kernels work at once."""
    for number in range(1, CELLS + 1):
        cells = {each: _CELLS[name][1].replace("#", str(number)) for each, name in names.items()}
        requests = {each: each.client.execute(code) for each, code in cells.items()}
        for each, request in requests.items():
            _check(each.finish(request), cells[each])


def _has_loaded_llvm(kernel):
    return any("llvmlite" in each.path for each in _process(kernel).memory_maps())


def measure():
    """Costs by kernel name and engine, the Python kernel's first."""
    with ExitStack() as stack:
        starts = {key: [] for key in _KERNELS}
        for _ in range(_STARTS):
            for key in _KERNELS:
                starts[key].append(_start(stack, *key))
        pairs = {key: (runs[0][0], runs[1][0]) for key, runs in starts.items()}
        _fill({old: name for (name, _), (_, old) in pairs.items()})
        # New sessions and old ones take turns, so that all see the same machine.
        trips = {key: [] for key in _KERNELS}
        for _ in range(_TRIPS):
            for key, pair in pairs.items():
                trips[key].append([_round_trip(kernel, key[0]) for kernel in pair])
        return {
            key: Costs(
                min(seconds for _, seconds, _ in runs),
                min(size for _, _, size in runs),
                *map(median, zip(*trips[key], strict=True)),
                _has_loaded_llvm(pairs[key][1]),
            )
            for key, runs in starts.items()
        }
