"""Every dialect's state in one session, and running programs against it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from boa_kernel.backend.engine import Engine, Mode
from boa_kernel.backend.llvm.availability import why_unavailable
from boa_kernel.backend.llvm.machine import NativeMachine
from boa_kernel.backend.protocol import Machine, Observer, Stop
from boa_kernel.backend.python.machine import PythonMachine
from boa_kernel.dialects.inspection import Inspector
from boa_kernel.dialects.protocol import Dialect, Interpreter, Program
from boa_kernel.runtime.helpers import Runtime
from boa_kernel.runtime.interrupts import Interrupts
from boa_kernel.runtime.limits import Limits
from boa_kernel.runtime.memory import COLLECTOR
from boa_kernel.runtime.recursion import room_to_compile
from boa_kernel.runtime.views import View
from boa_kernel.session.host import Host
from boa_kernel.session.output import CellOutput
from boa_kernel.text.diagnostics import Kind, diagnostic
from boa_kernel.text.source import Source


class Workspace:
    def __init__(self, home: Dialect, output: CellOutput, limits: Limits, engine: Engine) -> None:
        self.engine = engine
        self.only_compiles = False
        """Nothing will run, so the code needs no checkpoints, and can be saved."""
        self.home = home
        self.output = output
        self.limits = limits
        self.host: Host | None = None
        self.interrupts = Interrupts()
        self._first_limits = replace(limits)
        self._warns_at_first = output.shows_warnings
        self._runtime = Runtime(output, limits, self.interrupts)
        self._start_afresh()
        self._can_undo = self._owes_collection = False

    def reset(self) -> None:
        self._owes_collection |= bool(self._started)
        self._start_afresh()
        # While the reset can be undone, the old state is still held. `execute` then frees it.
        if not self._can_undo:
            self._free_garbage()

    def _free_garbage(self) -> None:
        if self._owes_collection:
            self._owes_collection = False
            COLLECTOR.collect()
        else:
            COLLECTOR.collect_if_grown()

    def _start_afresh(self) -> None:
        observer = self._runtime.observer
        with self.interrupts.deferred():
            self.dialect = self.home
            self._runtime = Runtime(self.output, self.limits, self.interrupts)
            self._runtime.observer = observer
            self._started: dict[Dialect, tuple[Machine, Interpreter]] = {}
            vars(self.limits).update(vars(self._first_limits))
            self.output.shows_warnings = self._warns_at_first
            self.engine.mode = self.engine.first_mode

    @contextmanager
    def undone_on_error(self) -> Iterator[None]:
        """Takes back what magics did, if the code below them turns out to be wrong."""
        state, limits = dict(vars(self)), dict(vars(self.limits))
        shows_warnings, mode = self.output.shows_warnings, self.engine.mode
        try:
            self._can_undo = True
            yield
        except BaseException:
            vars(self).update(state)
            vars(self.limits).update(limits)
            self.output.shows_warnings = shows_warnings
            self.engine.mode = mode
            raise
        finally:
            self._can_undo = False

    @contextmanager
    def observed_by(self, observer: Observer | None) -> Iterator[None]:
        outer, self._runtime.observer = self._runtime.observer, observer
        try:
            yield
        finally:
            self._runtime.observer = outer

    def started(self) -> list[Dialect]:
        return list(self._started)

    def interpreter(self, dialect: Dialect) -> Interpreter:
        if dialect not in self._started:
            machine = self._new_machine(dialect)
            with self.observed_by(None):
                self._started[dialect] = machine, dialect.start(machine)
        return self._started[dialect][1]

    def _new_machine(self, dialect: Dialect) -> Machine:
        """The mode is not asked, since a later cell may change it and must find the same state."""
        if dialect.has_typed_ir and not self.only_compiles and not why_unavailable():
            return NativeMachine(self._runtime, self.engine)
        return PythonMachine(self._runtime)

    def begin_cell(self) -> None:
        engine = self.engine
        if not engine.cells and not self.only_compiles:
            if engine.problem:
                self.output.report(diagnostic(Kind.NOTICE, engine.problem))
            self.tell_if_engine_is_missing()
        engine.begin_cell()

    def tell_if_engine_is_missing(self) -> None:
        """It is no error, so that a notebook runs anywhere."""
        if self.engine.mode is Mode.NATIVE and (reason := why_unavailable()):
            message = f"programs run in Python, because native code is not available: {reason}"
            self.output.report(diagnostic(Kind.NOTICE, message))

    def machine(self, dialect: Dialect) -> Machine:
        self.interpreter(dialect)
        return self._started[dialect][0]

    def dialect_of(self, stop: Stop) -> Dialect:
        return next(each for each, (machine, _) in self._started.items() if machine is stop.machine)

    def inspector_of(self, stop: Stop) -> Inspector:
        return self.interpreter(self.dialect_of(stop)).inspector

    def prepare(self, prepare: Callable[[], Program]) -> Program:
        with room_to_compile(), self.interrupts.allowed():
            return prepare()

    def execute(
        self, program: Program, runner: Callable[[Program], View | None] | None = None
    ) -> View | None:
        """Runs a cell, and then frees what it has made unreachable."""
        try:
            return self._run(program, runner)
        finally:
            self._free_garbage()

    def _run(
        self, program: Program, runner: Callable[[Program], View | None] | None = None
    ) -> View | None:
        try:
            with self.interrupts.allowed():
                return runner(program) if runner else program.run()
        finally:
            program.settle(has_run=True)

    def run_files(self, dialect: Dialect, sources: Sequence[Source]) -> int:
        """Gives the exit status."""
        status = 0
        for prepare in self.interpreter(dialect).prepare_files(sources):
            self._run(program := self.prepare(prepare))
            status = program.exit_status
        return status

    def check_files(self, dialect: Dialect, sources: Sequence[Source], *, strict: bool) -> None:
        """What they declare stays, without having run, so the workspace is of no further use."""
        for prepare in self.interpreter(dialect).prepare_files(sources):
            program = self.prepare(prepare)
            if strict:
                program.review_strictly()
            else:
                program.review()
            program.settle(has_run=False)
