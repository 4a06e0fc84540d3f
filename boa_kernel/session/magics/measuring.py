"""Magics that watch the cell's code run: its time, and its steps."""

import statistics
import time
from collections.abc import Iterator
from contextlib import contextmanager

from boa_kernel.backend.engine import Engine, Mode
from boa_kernel.dialects.protocol import Program
from boa_kernel.session.cells import MagicCall
from boa_kernel.session.magics.plan import Magic, Plan
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import ProgramError

_ENOUGH_SECONDS = 0.2
_MOST_NAMES = 8
_USUAL_RUNS, _USUAL_STEPS, _MOST_STEPS = 7, 5000, 10_000


def _duration(seconds: float) -> str:
    for unit, size in (("s", 1), ("ms", 1e-3), ("\u00b5s", 1e-6)):
        if seconds >= size:
            return (
                f"{seconds / size:.3g} {unit}"
                if seconds / size < 999
                else f"{seconds / size:,.0f} {unit}"
            )
    return f"{seconds * 1e9:.0f} ns"


def _native_account(engine: Engine, compiling_before: float) -> Iterator[str]:
    names = list(engine.ran_natively)
    if len(names) > _MOST_NAMES:
        names[_MOST_NAMES - 1 :] = [f"{len(names) - _MOST_NAMES + 1} more"]
    if names:
        yield f"Ran natively: {wording.listing(names)}"
    if seconds := engine.compile_seconds - compiling_before:
        yield f"Compiling to native code: {_duration(seconds)}"


def _time(plan: Plan, call: MagicCall) -> None:
    plan.arguments(call, 0, 0)

    @contextmanager
    def timing() -> Iterator[None]:
        engine = plan.workspace.engine
        compiling = engine.compile_seconds
        wall, processor = time.perf_counter(), time.process_time()
        yield
        wall, processor = time.perf_counter() - wall, time.process_time() - processor
        lines = [f"CPU time: {_duration(processor)}", f"Wall time: {_duration(wall)}"]
        plan.workspace.output.say("\n".join([*lines, *_native_account(engine, compiling)]))

    plan.surround(timing())


def _timeit(plan: Plan, call: MagicCall) -> None:
    _, options = plan.arguments(call, 0, 0, valued=["-n", "-r"])
    numbers = {name: plan.number(call, word, 10**9) for name, word in options.items()}
    output, engine = plan.workspace.output, plan.workspace.engine

    def run(program: Program) -> None:
        def seconds(loops: int) -> float:
            start, compiling = time.perf_counter(), engine.compile_seconds
            for _ in range(loops):
                program.run()
            taken = time.perf_counter() - start
            # Only `native` waits for the compiler. Under `auto`, the program goes on meanwhile.
            waited = engine.compile_seconds - compiling if engine.mode is Mode.NATIVE else 0
            return max(0, taken - waited)

        with output.muted():
            loops, runs = numbers.get("-n", 1), numbers.get("-r", _USUAL_RUNS)
            while "-n" not in numbers and (taken := seconds(loops)) < _ENOUGH_SECONDS:
                loops *= 10 if taken < _ENOUGH_SECONDS / 10 else 2
            times = [seconds(loops) / loops for _ in range(runs)]
        mean, spread = _duration(statistics.fmean(times)), _duration(statistics.pstdev(times))
        counts = f"{wording.count(runs, 'run')}, {wording.count(loops, 'loop')} each"
        output.say(f"{mean} \u00b1 {spread} per loop (mean \u00b1 std. dev. of {counts})")
        for line in _native_account(engine, engine.compile_seconds):
            output.say(line)

    plan.runner, plan.needs_code = run, call.head


def _trace(plan: Plan, call: MagicCall) -> None:
    _, options = plan.arguments(call, 0, 0, valued=["--steps"], plain=["--bars"])
    most = (
        plan.number(call, options["--steps"], _MOST_STEPS) if "--steps" in options else _USUAL_STEPS
    )
    workspace = plan.workspace
    # Imported here, so that a kernel starts without the code that draws diagrams.
    from boa_kernel.session.display import traces
    from boa_kernel.session.recording import Recorder

    @contextmanager
    def tracing() -> Iterator[None]:
        recorder, problem = Recorder(workspace, most), None
        try:
            with recorder.recording():
                yield
        except ProgramError as failure:
            problem = failure.diagnostics[0]
            raise
        finally:
            if recorder.steps:
                recorder.finish(problem)
                has_bars, output = "--bars" in options, workspace.output.take_withheld()
                workspace.output.display(
                    traces.bundle(recorder, has_bars=has_bars, withheld_output=output)
                )
            workspace.output.release()

    plan.surround(tracing())


MAGICS = (
    Magic("%%time", "Runs the cell, and says how long it took.", _time),
    Magic(
        "%%timeit [-n LOOPS] [-r RUNS]",
        "Runs the cell many times, silently, and gives its mean time.",
        _timeit,
        ["-n", "-r"],
    ),
    Magic(
        "%%trace [--steps N] [--bars]",
        "Runs the cell, and lets you step through what it did.",
        _trace,
        ["--steps", "--bars"],
    ),
)
