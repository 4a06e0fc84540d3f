"""One compiled group: handing the variables over to it, running it, and wording its errors."""

import ctypes
import struct
from collections.abc import Mapping
from contextlib import suppress
from types import CellType, FrameType, FunctionType
from typing import Any, NamedTuple

from boa_kernel.backend.llvm import cpython
from boa_kernel.backend.llvm.cells import Cell
from boa_kernel.backend.llvm.codegen.functions import ENTRY, Start, write_function
from boa_kernel.backend.llvm.codegen.module import (
    HAS_RESULT,
    SIZE_LIMIT,
    TICKS_BETWEEN_POLLS,
    Module,
)
from boa_kernel.backend.llvm.codegen.statements import RESUME_LABEL
from boa_kernel.backend.llvm.group import Group, Unsupported
from boa_kernel.backend.llvm.stack import Stack
from boa_kernel.backend.protocol import NO_RESULT
from boa_kernel.backend.python.checkpoints import Checkpoint, Piece
from boa_kernel.backend.python.codegen.calls import OMITTED
from boa_kernel.backend.python.symbols import room_of
from boa_kernel.backend.python.tracebacks import native_calls_of
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import STRING, VOID, FloatType, ListType
from boa_kernel.runtime import faults
from boa_kernel.runtime.memory import COLLECTOR
from boa_kernel.runtime.recursion import room_to_compile

_SIGNATURE = ctypes.PYFUNCTYPE(
    ctypes.c_int, ctypes.c_int, ctypes.c_void_p, ctypes.c_int, ctypes.c_void_p, ctypes.c_int64
)
_STACK_BYTES_PER_NODE = 8


class _Global(NamedTuple):
    name: str
    cell: Cell
    is_set: Cell | None
    is_stored: bool
    room: str | None
    stand_in: object
    """Takes the place of a list or a string meanwhile, so that ours is the only reference."""


class NativeCode:
    def __init__(
        self, group: Group, checkpoint: Checkpoint, maybe_unset: set[ir.Global], stack: Stack
    ) -> None:
        """Writes the text. `compile` must follow, and may be called on another thread."""
        cpython.check_layout()
        if group.is_recursive and cpython.WATCHES_THE_STACK and not cpython.CAN_BE_TOLD_OF_A_STACK:
            raise Unsupported("native recursion needs a later release of Python 3.14")
        self.group = group
        self.calls_in_python = 0
        """Of functions that could be compiled, but were not known when this was."""
        self.ticks = 0
        """How much work the last run did."""
        self._module = module = Module(group, maybe_unset)
        self._is_piece = isinstance(checkpoint.function, Piece)
        module.name_object("on_poll", self._on_poll)
        module.name_object("call_in_python", self._call_in_python)
        self._start = Start(module, checkpoint.function, checkpoint.loop)
        for function in group.called:
            write_function(module, function)
        self._text = module.text()
        names = {variable: name for name, variable in checkpoint.variables.items()}
        self._locals = [
            (
                names[v],
                module.cells[v],
                module.cells[module.flags[v]] if v in module.flags else None,
            )
            for v in self._start.locals
            if v in names
        ]
        captured = group.captured_by(checkpoint.function)
        self._captured = [(names[v], module.cells[v]) for v in captured if v in module.cells]
        self._globals = self._describe_globals()
        self._required = {each.name for each in self._globals if not each.is_set}
        self._object_cells = [each for each in module.cells.values() if each.empty is None]
        self._frame_bytes = _STACK_BYTES_PER_NODE * group.size if group.is_recursive else 0
        self._stack = stack

    def _describe_globals(self) -> list[_Global]:
        group, module = self.group, self._module
        stored = group.stored_variables
        described = []
        for variable in group.globals:
            name, is_list = (
                group.machine.globals.name(variable),
                isinstance(variable.type, ListType),
            )
            flag = module.flags.get(variable)
            for each in filter(None, (variable, flag)):
                module.cell(each)
            stand_in: object = [] if is_list else "" if variable.type is STRING else None
            described.append(
                _Global(
                    name,
                    module.cells[variable],
                    module.cells[flag] if flag else None,
                    variable in stored,
                    room_of(name) if is_list else None,
                    stand_in if variable in stored else None,
                )
            )
        return described

    def compile(self) -> None:
        # Imported here because loading LLVM is slow, and so is left to the compiling thread.
        from boa_kernel.backend.llvm.jit import MachineCode

        self._machine_code = MachineCode(self._text, ENTRY, self._module.addresses)
        self._entry, self._text = _SIGNATURE(self._machine_code.address), ""

    def can_run(self) -> bool:
        return self._required <= self.group.machine.namespace.keys() and self.group.is_current()

    def reserve_stack(self) -> bool:
        depth = cpython.calls_left().value
        return not self._frame_bytes or self._stack.reserve(
            depth, self._frame_bytes, TICKS_BETWEEN_POLLS
        )

    def run(
        self, frame: FrameType, label: int, captures: FunctionType | None, lists: dict[str, object]
    ) -> Any:
        """Finishes the call that the Python frame is in, which must be the caller's caller.

        `captures` is a function that refers to each variable that the call has captured, and to
        the room of each list among them. `lists` has the list parameters, and is emptied.
        """
        # The frame has two more calls left than this method has.
        depth = cpython.calls_left().value + 2
        # This also pauses the cycle collector, which would take longer than the program does.
        with room_to_compile():
            return self._run(frame, depth, label, _cells_reached_by(captures), lists)

    def _run(
        self,
        frame: FrameType,
        depth: int,
        label: int,
        closure: Mapping[str, CellType],
        lists: dict[str, object],
    ) -> Any:
        cells = self._module.cells
        self._take_locals(frame, closure, lists)
        self._take_globals()
        for variable, value in (
            (RESUME_LABEL, label),
            (SIZE_LIMIT, self.group.machine.runtime.limits.size),
        ):
            if variable in cells:
                cells[variable].holder[0] = value
        try:
            try:
                self._put_stand_ins()
                for name, _ in self._captured:
                    closure[name].cell_contents = None
                self._call(depth)
            finally:
                # An interrupt comes only once, so if it cuts this short, the second try finishes.
                try:
                    self._give_back(closure)
                except KeyboardInterrupt:
                    self._give_back(closure)
                    raise
            if not cells[HAS_RESULT].holder[0]:
                return None if self._is_piece else NO_RESULT
            return None if self._start.result.type is VOID else cells[self._start.result].holder[0]
        except BaseException as failure:
            places = [self._module.failures[place].frame for place, *_ in self._module.trace]
            if places:
                native_calls_of(failure)[frame] = [each for each in reversed(places) if each]
            raise
        finally:
            self._module.trace.clear()
            for cell in self._object_cells:
                cell.holder[0] = None

    def _call(self, depth: int) -> None:
        stack, calls_left = self._stack, ctypes.addressof(cpython.calls_left())
        was_in_use, self.ticks = stack.is_in_use, 0
        switches = bool(self._frame_bytes) and not was_in_use
        try:
            stack.is_in_use = was_in_use or switches
            ticks_left = self._entry(depth, calls_left, switches, stack.address, stack.size)
        finally:
            stack.is_in_use = was_in_use
        if ticks_left < 0:
            raise self._fault()
        self.ticks += TICKS_BETWEEN_POLLS - ticks_left

    def _fault(self) -> BaseException:
        if not self._module.trace:
            return MemoryError()
        place, *bits = self._module.trace[0]
        _, words, types = self._module.failures[place]
        assert words
        fault = words(
            *[
                _as_float(n) if isinstance(t, FloatType) else n
                for t, n in zip(types, bits, strict=False)
            ]
        )
        assert isinstance(fault, faults.Fault)
        return fault

    def _take_locals(
        self, frame: FrameType, closure: Mapping[str, CellType], lists: dict[str, object]
    ) -> None:
        values = frame.f_locals
        for name, cell, is_omitted in self._locals:
            value = lists.pop(name) if name in lists else values.get(name, cell.empty)
            if is_omitted:
                is_omitted.holder[0] = value is OMITTED
            cell.holder[0] = cell.empty if value is OMITTED else value
        for name, cell in self._captured:
            try:
                cell.holder[0] = closure[name].cell_contents
            except ValueError:
                cell.holder[0] = cell.empty
        # Before Python 3.13, this is a copy that the frame keeps, with a reference to each list.
        if isinstance(values, dict):
            values.clear()

    def _take_globals(self) -> None:
        namespace = self.group.machine.namespace
        for name, cell, is_set, _, room, _ in self._globals:
            cell.holder[0] = namespace.get(name, cell.empty)
            if is_set:
                is_set.holder[0] = name in namespace
            if room and name in namespace:
                namespace[room] = 0

    def _put_stand_ins(self) -> None:
        namespace = self.group.machine.namespace
        for each in self._globals:
            if each.stand_in is not None and each.name in namespace:
                namespace[each.name] = each.stand_in

    def _give_back(self, closure: Mapping[str, CellType]) -> None:
        self._give_globals_back()
        for name, cell in self._captured:
            closure[name].cell_contents = cell.holder[0]
            if room := closure.get(room_of(name)):
                room.cell_contents = 0

    def _give_globals_back(self) -> None:
        namespace = self.group.machine.namespace
        for name, cell, is_set, is_stored, room, _ in self._globals:
            if is_stored and (is_set is None or is_set.holder[0]):
                namespace[name] = cell.holder[0]
                if room:
                    namespace[room] = 0

    def _on_poll(self, stack_pointer: int) -> None:
        self.ticks += TICKS_BETWEEN_POLLS
        if self._stack.is_nearly_full(stack_pointer):
            raise MemoryError
        COLLECTOR.collect_if_due()

    def _call_in_python(self, depth: int, function: Any, *arguments: object) -> Any:
        """The function may use the globals, and may enter this very code again."""
        self.calls_in_python += self.group.machine.definition_of(function) is not None
        captured = [cell.holder[0] for _, cell in self._captured]
        calls_left = cpython.calls_left()
        # The function gets only the calls that its native caller had left.
        withheld = calls_left.value - depth
        self._give_globals_back()
        try:
            calls_left.value -= withheld
            return function(*arguments)
        finally:
            calls_left.value += withheld
            try:
                self._take_globals()
            except KeyboardInterrupt:
                self._take_globals()
                raise
            self._put_stand_ins()
            for (_, cell), value in zip(self._captured, captured, strict=True):
                cell.holder[0] = value


def _cells_reached_by(function: FunctionType | None) -> dict[str, CellType]:
    """Its own, and those of the inner functions in them, by the variables' Python names."""
    found: dict[str, CellType] = {}
    functions = [function] if function else []
    for each in functions:
        for name, cell in zip(each.__code__.co_freevars, each.__closure__ or (), strict=True):
            with suppress(ValueError):
                if name not in found:
                    found[name] = cell
                    functions += [cell.cell_contents] * isinstance(cell.cell_contents, FunctionType)
    return found


def _as_float(bits: int) -> float:
    return float(struct.unpack("d", struct.pack("q", bits))[0])
