"""Times whole cells under `auto`, in new processes, where llvmlite is still to be imported."""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from multiprocessing import get_context

from tests.benchmarks.runners import Run, run_cell

_RUNGS_PER_DOUBLING = 4
_DOUBLINGS = 9


@dataclass(frozen=True)
class Rung:
    size: int
    python: Run
    auto: Run


def _in_new_process(function, *arguments):
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def first_run(language):
    """The same dialect, as the first cell of a new process."""
    return replace(language, run=partial(_in_new_process, run_cell, language.name, "auto"))


def ladder(workload):
    """Sizes from tiny to busy, each with about a fifth more work than the last."""
    steps = range(-_DOUBLINGS * _RUNGS_PER_DOUBLING, 1)
    sizes = (workload.size_for(2 ** (step / _RUNGS_PER_DOUBLING)) for step in steps)
    return sorted({workload.tiny_size, *sizes})


def climb(run, sizes):
    """Runs each size under both engines, until `auto` compiles. `run` takes engine and size."""
    # What any first cell loads would be charged to whichever engine ran first.
    run("python", sizes[0])
    rungs = []
    for size in sizes:
        rungs.append(Rung(size, run("python", size), run("auto", size)))
        if rungs[-1].auto.compiling:
            break
    return rungs


def first_to_compile(run, sizes):
    """The position of the first size that `auto` compiles, or else of the last size."""
    last = len(sizes) - 1
    return next((at for at, size in enumerate(sizes) if run("auto", size).compiling), last)


def climbs(workload, language, rounds):
    """For each round, its rungs: tiny, one on the way, those where compiling starts, and one
    beyond. `auto` does worst when it has paid for native code and has nothing left to run."""
    run = partial(_run_size, language.name, workload.path(language))
    sizes = ladder(workload)
    start = _in_new_process(first_to_compile, run, sizes)
    on_the_way = sizes[max(0, start - 2 * _RUNGS_PER_DOUBLING)]
    up_to_compiling = sorted({sizes[0], on_the_way, *sizes[max(0, start - 1) :]})
    # By then a second part of the program may have been compiled too.
    beyond = sizes[min(len(sizes) - 1, start + _RUNGS_PER_DOUBLING)]
    measured = [
        _in_new_process(climb, run, up_to_compiling)
        + _in_new_process(climb, run, [sizes[0], beyond])[1:]
        for _ in range(rounds)
    ]
    for rungs in measured:
        for rung in rungs:
            workload.check(language, rung.size, rung.auto.answer, rung.python.answer)
    return measured


def _run_size(dialect, path, engine, size):
    return run_cell(dialect, engine, path, size)
