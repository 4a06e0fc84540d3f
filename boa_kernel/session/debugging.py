"""Pauses a running cell, and lets another thread look at it and say how to go on."""

import queue
import threading
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from boa_kernel.backend.engine import Engine, Mode
from boa_kernel.backend.protocol import Stop
from boa_kernel.dialects.inspection import Inspector
from boa_kernel.dialects.protocol import Dialect
from boa_kernel.runtime.views import Numbering
from boa_kernel.session.breakpoints import Breakpoint
from boa_kernel.session.cells import split_magics
from boa_kernel.session.magics import plan_magics
from boa_kernel.session.output import CellOutput
from boa_kernel.session.workspace import Workspace
from boa_kernel.text.diagnostics import Diagnostic, Kind, ProgramError, error
from boa_kernel.text.source import Source, Span

_Result = TypeVar("_Result")
_POLL_SECONDS = 0.05
"""A lock cannot be interrupted on Windows, so a paused cell waits in short stretches."""


@dataclass(frozen=True)
class Pause:
    reason: str
    stop: Stop
    inspector: Inspector
    problem: Diagnostic | None


class Debugger:
    """`step`, `returning` and `failed` are called by the cell's thread, and the rest by another."""

    def __init__(
        self,
        workspace: Workspace,
        breakpoints: Callable[[Source], Collection[Breakpoint]],
        on_pause: Callable[[Pause], None],
        on_resume: Callable[[], None],
    ) -> None:
        self.pause: Pause | None = None
        self.stops_on_error = False
        self.numbering = Numbering()
        """An object keeps its number until the next cell begins."""
        self._workspace = workspace
        self._breakpoints = breakpoints
        self._on_pause, self._on_resume = on_pause, on_resume
        self._wants_pause = False
        self._is_evaluating = False
        """An error in a condition or in Evaluate is not one of the cell's, so it does not pause."""
        self._deepest_stop: float | None = None
        """While stepping, the next statement at this depth or above pauses."""
        self._left_from: tuple[int, Source, int] | None = None
        self._jobs: queue.SimpleQueue[tuple[Callable[[], Any], Future[Any]] | None] = (
            queue.SimpleQueue()
        )
        self._lock = threading.Lock()
        self._running = threading.Lock()
        limits = replace(workspace.limits)
        self._spare = Workspace(
            workspace.home, CellOutput(None, limits), limits, Engine(Mode.PYTHON)
        )
        """Parses dialects that the session has not started, which only a cell may do."""

    @contextmanager
    def running_cell(self) -> Iterator[None]:
        self.numbering = Numbering()
        self._wants_pause, self._deepest_stop = False, None
        with self._running:
            yield

    def step(self, stop: Stop) -> None:
        span = stop.here.mark.span
        if self._wants_pause:
            self._wait("pause", stop)
        elif not self._pause_at_breakpoint(stop) and self._deepest_stop is not None:
            depth = self._workspace.inspector_of(stop).depth(stop)
            is_new_line = (
                stop.begins_line or (depth, span.source, span.position.line) != self._left_from
            )
            if depth <= self._deepest_stop and is_new_line:
                self._wait("step", stop)

    def returning(self, stop: Stop, value: object) -> None:
        """Stepping goes by depth, so a return needs no attention."""

    def failed(self, stop: Stop, problem: Diagnostic) -> None:
        if self.stops_on_error and not self._is_evaluating and problem.kind is not Kind.INTERRUPT:
            self._wait("exception", stop, problem)

    def statements_in(self, source: Source, dialect: Dialect | None = None) -> list[Span]:
        """Raises ProgramError if the code does not parse. With no dialect, it is a cell."""
        workspace, code = self._workspace, source.whole()
        if dialect is None:
            calls, code = split_magics(code, workspace.dialect, workspace.home)
            dialect = plan_magics(workspace, calls).dialect
        if dialect in workspace.started():
            return workspace.interpreter(dialect).statements(code)
        if dialect not in self._spare.started():
            self._start_spare(dialect)
        return self._spare.interpreter(dialect).statements(code)

    def _start_spare(self, dialect: Dialect) -> None:
        """Starting may set the process's recursion limit, which would upset a running cell."""
        is_idle = self._running.acquire(blocking=False)
        try:
            if not is_idle and not self.pause:
                raise error(Kind.USAGE, f"{dialect.title} cannot start while a cell is running")
            self._spare.interpreter(dialect)
        finally:
            if is_idle:
                self._running.release()

    def request_pause(self) -> None:
        self._wants_pause = True

    def resume(self, levels: float | None = None) -> None:
        """With `levels`, pauses again at the next statement that is at most that much deeper."""
        with self._lock:
            pause, self.pause = self.pause, None
            self._wants_pause, self._deepest_stop = False, None
            if pause:
                depth, span = pause.inspector.depth(pause.stop), pause.stop.here.mark.span
                self._deepest_stop = None if levels is None else depth + levels
                self._left_from = depth, span.source, span.position.line
                self._jobs.put(None)

    def submit(self, job: Callable[[], _Result]) -> Future[_Result]:
        """Has the paused thread do the job, since only it may run the user's code."""
        future: Future[_Result] = Future()
        with self._lock:
            if self.pause:
                self._jobs.put((job, future))
            else:
                future.cancel()
        return future

    def _pause_at_breakpoint(self, stop: Stop) -> bool:
        """Gives whether it paused. A condition that fails pauses too, with its error."""
        for each in self._breakpoints(stop.here.mark.span.source):
            if not stop.is_on_any((each.line,)):
                continue
            problem = None
            try:
                if each.condition and not self._condition_holds(each, stop):
                    continue
            except ProgramError as failure:
                problem = failure.diagnostics[0]
                if problem.kind is Kind.INTERRUPT:
                    raise KeyboardInterrupt from None
                self._workspace.output.report(problem)
            self._wait("breakpoint", stop, problem)
            return True
        return False

    def _condition_holds(self, point: Breakpoint, stop: Stop) -> bool:
        place = next(self._workspace.inspector_of(stop).places(stop))
        return self._evaluate(lambda: point.holds_at(place))

    def _evaluate(self, job: Callable[[], _Result]) -> _Result:
        try:
            self._is_evaluating = True
            return job()
        finally:
            self._is_evaluating = False

    def _wait(self, reason: str, stop: Stop, problem: Diagnostic | None = None) -> None:
        interrupts = self._workspace.interrupts
        try:
            with interrupts.deferred():
                self._jobs = queue.SimpleQueue()
                self.pause = Pause(reason, stop, self._workspace.inspector_of(stop), problem)
                self._on_pause(self.pause)
            self._serve()
        finally:
            with interrupts.deferred():
                with self._lock:
                    self.pause = None
                while not self._jobs.empty():
                    if abandoned := self._jobs.get():
                        abandoned[1].cancel()
                self._on_resume()

    def _serve(self) -> None:
        while True:
            try:
                order = self._jobs.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                continue
            if order is None:
                return
            job, future = order
            try:
                future.set_result(self._evaluate(job))
            except (Exception, KeyboardInterrupt) as failure:
                future.set_exception(failure if isinstance(failure, Exception) else TimeoutError())
            # An interrupt that stopped the job has also closed the way for the next one.
            self._workspace.interrupts.allow()
