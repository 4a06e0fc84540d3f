"""Pauses a running cell, and lets another thread look at it and say how to go on."""

import queue
import threading
from collections.abc import Callable, Collection
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Any, TypeVar

from boa_kernel.backend.protocol import Stop
from boa_kernel.dialects.inspection import Inspector
from boa_kernel.session.workspace import Workspace
from boa_kernel.text.diagnostics import Diagnostic, Kind
from boa_kernel.text.source import Source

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
        breakpoints: Callable[[Source], Collection[int]],
        on_pause: Callable[[Pause], None],
        on_resume: Callable[[], None],
    ) -> None:
        self.pause: Pause | None = None
        self.stops_on_error = False
        self._workspace = workspace
        self._breakpoints = breakpoints
        self._on_pause, self._on_resume = on_pause, on_resume
        self._wants_pause = False
        self._deepest_stop: float | None = None
        """While stepping, the next statement at this depth or above pauses."""
        self._left_from: tuple[int, Source, int] | None = None
        self._jobs: queue.SimpleQueue[tuple[Callable[[], Any], Future[Any]] | None] = (
            queue.SimpleQueue()
        )
        self._lock = threading.Lock()

    def begin_cell(self) -> None:
        self._wants_pause, self._deepest_stop = False, None

    def step(self, stop: Stop) -> None:
        span = stop.here.mark.span
        if self._wants_pause:
            self._wait("pause", stop)
        elif (lines := self._breakpoints(span.source)) and stop.is_on_any(lines):
            self._wait("breakpoint", stop)
        elif self._deepest_stop is not None:
            depth = self._workspace.inspector_of(stop).depth(stop)
            is_new_line = (
                stop.begins_line or (depth, span.source, span.position.line) != self._left_from
            )
            if depth <= self._deepest_stop and is_new_line:
                self._wait("step", stop)

    def returning(self, stop: Stop, value: object) -> None:
        """Stepping goes by depth, so a return needs no attention."""

    def failed(self, stop: Stop, problem: Diagnostic) -> None:
        if self.stops_on_error and problem.kind is not Kind.INTERRUPT:
            self._wait("exception", stop, problem)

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
                future.set_result(job())
            except (Exception, KeyboardInterrupt) as failure:
                future.set_exception(failure if isinstance(failure, Exception) else TimeoutError())
            # An interrupt that stopped the job has also closed the way for the next one.
            self._workspace.interrupts.allow()
