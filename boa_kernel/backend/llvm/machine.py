"""The `Machine` that runs generated Python, and hands busy code over to native code."""

import logging
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from types import FunctionType
from typing import TYPE_CHECKING, Any

from boa_kernel.backend.engine import Engine, Mode
from boa_kernel.backend.llvm.compiling import Compilation, load
from boa_kernel.backend.llvm.group import LARGEST_FUNCTION, Group, Unsupported, defines_globally
from boa_kernel.backend.llvm.pacing import PACE, Pacer
from boa_kernel.backend.llvm.stack import Stack
from boa_kernel.backend.protocol import Code
from boa_kernel.backend.python import checkpoints as names
from boa_kernel.backend.python.checkpoints import Checkpoint, Checkpoints, Piece
from boa_kernel.backend.python.machine import PythonMachine
from boa_kernel.backend.python.symbols import UnitSymbols
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.walk import walk
from boa_kernel.runtime.helpers import Runtime
from boa_kernel.runtime.recursion import call_with_headroom, room_to_compile
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, diagnostic
from boa_kernel.text.source import Source, Span

if TYPE_CHECKING:
    from boa_kernel.backend.llvm.native_code import NativeCode

_LARGEST_GROUP = 30_000
"""In nodes. LLVM would take many seconds over more."""
_NEVER = 2**30 - 1
_TICKS_PER_ENTRY, _MOST_CREDIT, _PASSES_TO_REST = 40, 2000, 5000
"""Entering native code takes as long as Python would take over the first number of ticks.

Code whose entries do less than that uses up its credit, and is then left to Python for a while.
"""
_MOST_CALLS_IN_PYTHON = 1000
_MOST_NESTED_ENTRIES = 20
"""Native code and Python may call each other in turn, and each turn uses the thread's own stack."""
_FRAMES_NEEDED = 4
_log = logging.getLogger(__name__)


@dataclass
class _Entry:
    """What has been compiled for one checkpoint."""

    code: "NativeCode"
    description: dict[str, None]
    credit: int = _MOST_CREDIT


class NativeMachine(PythonMachine):
    def __init__(self, runtime: Runtime, engine: Engine) -> None:
        super().__init__(runtime, packs=True)
        self.checkpoints: Checkpoints = Checkpoints()
        self._engine, self._mode, self._cell = engine, Mode.NATIVE, engine.cells
        self._entries: dict[int, _Entry] = {}
        self._refused: set[ir.Function] = set()
        self._sometimes_unset: set[ir.Global] = set()
        self._pacer = Pacer()
        self._pending: tuple[Checkpoint, NativeCode, Compilation] | None = None
        self._stack = Stack()
        self._nested_entries = 0
        self.helpers |= {
            names.IS_COUNTING: False,
            names.COUNTDOWNS: self.checkpoints.countdowns,
            names.GOES_NATIVE: self._goes_native,
            names.RUN_NATIVE: self._run_native,
            "RecursionError": RecursionError,
        }

    @property
    def can_restore(self) -> bool:
        return self._engine.mode is Mode.PYTHON

    def compile(self, source: Source, parts: Sequence[ir.Body]) -> list[Code]:
        self._follow_engine()
        return super().compile(source, parts)

    def run(self, pieces: Sequence[Code], frames_per_call: int = 1) -> Any:
        self._follow_engine()
        was_counting = self.helpers[names.IS_COUNTING]
        try:
            self.helpers[names.IS_COUNTING] = self._mode is not Mode.PYTHON and not self.is_observed
            return super().run(pieces, frames_per_call)
        finally:
            self.helpers[names.IS_COUNTING] = was_counting
            self._stack.free()

    def _follow_engine(self) -> None:
        if self._mode is not self._engine.mode:
            self._mode = self._engine.mode
            self.checkpoints.restart(0 if self._mode is Mode.NATIVE else PACE.passes_between_looks)
        if self._cell != self._engine.cells:
            self._cell, self._pacer = self._engine.cells, Pacer()
            # Outdated code would keep alive the functions that have been replaced.
            self._entries = {n: e for n, e in self._entries.items() if e.code.group.is_current()}

    def _forget(self, unit: UnitSymbols) -> None:
        for checkpoint in unit.checkpoints:
            del self.checkpoints.by_number[checkpoint.number]
            self._entries.pop(checkpoint.number, None)
            self._refused.discard(checkpoint.function)

    def _divide(self, parts: Sequence[ir.Body]) -> list[ir.Body]:
        """Native code runs to the end of its piece, so that must hold nothing else of any size."""
        pieces: list[ir.Body] = []
        is_eager = self._engine.mode is Mode.NATIVE
        for is_marked, run in groupby(parts, _is_definition if is_eager else _has_loop):
            alike = list(run)
            pieces += alike if is_marked and not is_eager else super()._divide(alike)
        return pieces

    def _goes_native(self, number: int) -> bool:
        """Asked by a checkpoint whose countdown has reached 0."""
        _require_frames(_FRAMES_NEEDED)
        if self._is_ready(number):
            return True
        checkpoint, countdowns = self.checkpoints.by_number[number], self.checkpoints.countdowns
        if checkpoint.function in self._refused:
            countdowns[number] = _NEVER
            return False
        is_eager = self._mode is Mode.NATIVE
        countdowns[number] = 0 if is_eager else self._pacer.passes_until_next_look(checkpoint)
        if self._pending and not (is_eager or self._pending[2].is_finished):
            return False
        if self._pending:
            self._finish_compiling()
        elif is_eager or self._pacer.is_due(checkpoint):
            with room_to_compile():
                self._consider(checkpoint)
        return self._is_ready(number)

    def _is_ready(self, number: int) -> bool:
        if (entry := self._entries.get(number)) is None:
            return False
        if not entry.code.can_run() or entry.code.calls_in_python > _MOST_CALLS_IN_PYTHON:
            del self._entries[number]
            return False
        if not entry.code.reserve_stack():
            del self._entries[number]
            checkpoint = self.checkpoints.by_number[number]
            call_with_headroom(self._refuse, checkpoint, "there is no memory for its stack")
            return False
        self.checkpoints.countdowns[number] = 0
        return True

    def _consider(self, checkpoint: Checkpoint) -> None:
        if self._mode is Mode.NATIVE:
            group = self._group_of(checkpoint)
        else:
            checkpoint, group = self._pacer.choose(self._group_of) or (checkpoint, None)
        if group:
            load(self._engine)
            self._begin_compiling(checkpoint, group)
        if self._pending and (self._mode is Mode.NATIVE or PACE.waits):
            self._finish_compiling()

    def _group_of(self, checkpoint: Checkpoint) -> Group | None:
        function = checkpoint.function
        if function in self._refused:
            return None
        try:
            outer = checkpoint.definitions.values() if function.captures else ()
            local: dict[ir.Variable, ir.Function] = {
                f.variable: f for f in outer if isinstance(f.variable, ir.Local)
            }
            group = Group(self, [function], local)
            if (
                group.size > _LARGEST_GROUP
                or max(map(len, group.nodes.values())) > LARGEST_FUNCTION
            ):
                raise Unsupported("it is too large")
        except Unsupported as reason:
            self._refuse(checkpoint, str(reason))
            return None
        return group

    def _begin_compiling(self, checkpoint: Checkpoint, group: Group) -> None:
        started = time.perf_counter()
        try:
            # Imported here, so that a notebook of small cells never loads it.
            from boa_kernel.backend.llvm.native_code import NativeCode

            self._sometimes_unset.update([each for each in group.globals if not self.has(each)])
            maybe_unset = self._sometimes_unset.intersection(group.globals)
            code = NativeCode(group, checkpoint, maybe_unset, self._stack)
        except Exception as failure:
            self._refuse(checkpoint, self._reason(failure))
        else:
            self._pending = checkpoint, code, Compilation(code.compile, self._engine)
        finally:
            self._engine.compile_seconds += time.perf_counter() - started

    def _finish_compiling(self) -> None:
        assert self._pending
        checkpoint, code, compilation = self._pending
        call_with_headroom(compilation.wait)
        self._pending, self._pacer = None, Pacer()
        if checkpoint.number not in self.checkpoints.by_number:
            return
        if compilation.failure:
            call_with_headroom(self._refuse, checkpoint, self._reason(compilation.failure))
            return
        shown = [each for each in code.group.nodes if each is not checkpoint.function]
        described = [_describe(checkpoint.function, checkpoint.loop), *map(_describe, shown)]
        self._entries[checkpoint.number] = _Entry(code, dict.fromkeys(filter(None, described)))
        self.checkpoints.countdowns[checkpoint.number] = 0

    def _reason(self, failure: Exception) -> str:
        if isinstance(failure, Unsupported):
            return str(failure)
        if self._verifies:
            # Otherwise a test would pass in Python, and hide the bug.
            raise failure
        _log.debug("compiling failed", exc_info=failure)
        return f"compiling it failed ({type(failure).__name__}: {wording.shorten(str(failure))})"

    def _refuse(self, checkpoint: Checkpoint, reason: str) -> None:
        function = checkpoint.function
        self._refused.add(function)
        only_defines = isinstance(function, Piece) and _is_definition(function.body)
        if self._mode is Mode.NATIVE and not only_defines:
            subject = _describe(function) or "this code"
            message = f"{subject} runs in Python, because {reason}"
            self.runtime.console.report(
                diagnostic(Kind.NOTICE, message, _place(function).first_line())
            )

    def _run_native(
        self, number: int, label: int, captures: FunctionType | None, lists: dict[str, object]
    ) -> Any:
        entry = self._entries[number]
        self._engine.ran_natively |= entry.description
        started = time.perf_counter()
        try:
            self._nested_entries += 1
            self.helpers[names.IS_COUNTING] = self._nested_entries < _MOST_NESTED_ENTRIES
            result = entry.code.run(sys._getframe(1), label, captures, lists)
        finally:
            self._nested_entries -= 1
            self.helpers[names.IS_COUNTING] = True
        if self._mode is Mode.AUTO:
            self._pacer.leave_out(time.perf_counter() - started)
            entry.credit = min(entry.credit + entry.code.ticks - _TICKS_PER_ENTRY, _MOST_CREDIT)
            if entry.credit < 0:
                entry.credit, self.checkpoints.countdowns[number] = _MOST_CREDIT, _PASSES_TO_REST
        return result


def _require_frames(count: int) -> None:
    """Raises RecursionError unless there is room for so many calls."""
    if count:
        _require_frames(count - 1)


def _has_loop(body: ir.Body) -> bool:
    return any(
        isinstance(each, ir.While | ir.Blocks)
        or (
            isinstance(each, ir.If)
            and any(map(_has_loop, [each.otherwise, *[arm.body for arm in each.arms]]))
        )
        for each in body
    )


def _is_definition(body: ir.Body) -> bool:
    return not _has_loop(body) and any(map(defines_globally, walk(*body, into_functions=False)))


def _place(function: ir.Function) -> Span:
    return function.body[0].span if isinstance(function, Piece) and function.body else function.span


def _describe(function: ir.Function, loop: ir.Node | None = None) -> str | None:
    """None for code that the user did not write."""
    if not isinstance(function, Piece):
        return None if function.is_hidden else wording.code(function.variable.name)
    span = loop.span if loop else _place(function)
    what = "the loop at" if isinstance(loop, ir.While) else "the code from"
    return f"{what} line {span.position.line}" if span.source.text else None
