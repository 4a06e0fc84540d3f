"""Watches generated code run, a statement at a time. Tracing and the debugger both use this.

A statement's first instruction has the line number MARK_LINES plus the number of its `Mark`.
Python's line events then say exactly which statement is next.
"""

import dis
import sys
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import FrameType
from typing import Any

from boa_kernel.backend.protocol import Machine, Observer, Outcome, Stop
from boa_kernel.backend.python.symbols import MARK_LINES, Branch, UnitSymbols
from boa_kernel.ir import nodes as ir
from boa_kernel.runtime.recursion import call_with_headroom
from boa_kernel.text.diagnostics import Diagnostic


@dataclass(eq=False)
class _Activation:
    """A `protocol.Activation`, read from a Python frame."""

    frame: FrameType
    unit: UnitSymbols
    mark: ir.Mark

    @property
    def function(self) -> str | None:
        return self.unit.functions.get(self.frame.f_code.co_name)

    @cached_property
    def values(self) -> dict[ir.Variable, Any]:
        variables = self.unit.variables
        return {variables[name]: v for name, v in self.frame.f_locals.items() if name in variables}


@dataclass
class _Progress:
    """How far one call has got."""

    mark: ir.Mark | None = None
    """The statement that it last began."""
    branch: Branch | None = None
    """The condition that it is testing."""
    outcome: Outcome | None = None

    def reach(self, line: int | None) -> None:
        if branch := self.branch:
            self.outcome = Outcome(branch.condition, branch.value == (line == branch.line))
            self.branch = None


class Tracer:
    def __init__(
        self, machine: Machine, units: Mapping[str, UnitSymbols], observer: Observer
    ) -> None:
        self._machine = machine
        self._units = units
        self._observer = observer
        self._calls: list[_Progress] = []

    def watch(self, run: Callable[[], Any]) -> Any:
        outer = sys.gettrace()
        try:
            sys.settrace(self._on_call)
            return run()
        finally:
            sys.settrace(outer)

    def report(self, failure: BaseException, problem: Diagnostic) -> None:
        places, entry = [], failure.__traceback__
        while entry:
            places.append((entry.tb_frame, entry.tb_lasti))
            entry = entry.tb_next

        def stack() -> Iterator[_Activation]:
            return filter(None, (self._activation(*place) for place in reversed(places)))

        if here := next(stack(), None):
            self._observer.failed(
                Stop(self._machine, here, 0, stack, here.unit.first_marks, _untrace), problem
            )

    def _on_call(self, frame: FrameType, _event: str, _argument: object) -> Any:
        unit = self._units.get(frame.f_code.co_filename)
        if unit is None or not unit.marks:
            return None
        self._calls.append(_Progress())
        return self._on_event

    def _on_event(self, frame: FrameType, event: str, argument: object) -> Any:
        unit = self._units[frame.f_code.co_filename]
        progress = self._calls[-1]
        if event == "line" and (line := frame.f_lineno or 0) >= MARK_LINES:
            progress.reach(line)
            if mark := unit.marks[line - MARK_LINES]:
                progress.mark, progress.branch = mark, unit.branches.get(line)
                call_with_headroom(self._observer.step, self._stop(_Activation(frame, unit, mark)))
        elif event == "return":
            if progress.mark and _is_returning(frame):
                progress.reach(None)
                last = _Activation(frame, unit, progress.mark)
                call_with_headroom(self._observer.returning, self._stop(last), argument)
            self._calls.pop()
        return self._on_event

    def _stop(self, here: _Activation) -> Stop:
        def stack() -> Iterator[_Activation]:
            yield here
            frame = here.frame.f_back
            while frame:
                if caller := self._activation(frame, frame.f_lasti):
                    yield caller
                frame = frame.f_back

        depth, progress = len(self._calls), self._calls[-1]
        outcome, progress.outcome = progress.outcome, None
        return Stop(self._machine, here, depth, stack, here.unit.first_marks, _untrace, outcome)

    def _activation(self, frame: FrameType, instruction: int) -> _Activation | None:
        """The frame is in the statement whose mark is the last before this instruction."""
        unit = self._units.get(frame.f_code.co_filename)
        mark = None
        for start, _, line in frame.f_code.co_lines() if unit and unit.marks else ():
            if start > instruction:
                break
            if unit and line and line >= MARK_LINES:
                mark = unit.marks[line - MARK_LINES] or mark
        return _Activation(frame, unit, mark) if unit and mark else None


def _untrace() -> None:
    sys.settrace(None)


def _is_returning(frame: FrameType) -> bool:
    """Python also reports a return when an exception leaves the frame."""
    return dis.opname[frame.f_code.co_code[frame.f_lasti]].startswith("RETURN_")
