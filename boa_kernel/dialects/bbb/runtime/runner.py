"""Runs the stored program, and compiles each segment when control first reaches it."""

from collections.abc import Callable, Iterator, MutableSequence, Sequence
from dataclasses import replace

from boa_kernel.backend.protocol import Code, Machine
from boa_kernel.dialects.bbb.lower import loops, prelude, state
from boa_kernel.dialects.bbb.lower.addresses import (
    ANCHOR_SPACING,
    ANY_NEXT,
    STOP,
    after,
    line_of,
    site_before,
    start_of,
)
from boa_kernel.dialects.bbb.lower.blocks import lower
from boa_kernel.dialects.bbb.lower.shorthand import Shorthand
from boa_kernel.dialects.bbb.runtime import functions
from boa_kernel.dialects.bbb.runtime.data import DataItems
from boa_kernel.dialects.bbb.runtime.stored_program import Segment, StoredProgram
from boa_kernel.dialects.bbb.runtime.teletype import Teletype
from boa_kernel.dialects.bbb.runtime.variables import Variables
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.error_format import in_bbb_form
from boa_kernel.dialects.bbb.syntax.tree import FIRST_UNNUMBERED
from boa_kernel.ir import intrinsics
from boa_kernel.ir.intrinsics import Intrinsic
from boa_kernel.ir.types import I16
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.recursion import call_with_headroom, room_to_compile
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Frame, Kind, ProgramError
from boa_kernel.text.source import Span


class Runner:
    def __init__(self, machine: Machine) -> None:
        self.program = StoredProgram()
        self.teletype = Teletype(machine.runtime)
        self.value: int | str | None = None
        self.variables = Variables(machine)
        self.data = DataItems(machine, self.program)
        self._machine = machine
        self._unnumbered = StoredProgram()
        self._segment_at: MutableSequence[Code | None] = machine.assign(state.SEGMENT_AT, [])
        self._entry_at: MutableSequence[int] = machine.assign(state.ENTRY_AT, [])
        self._linked: list[int] = []
        """The anchors that have code in `_segment_at`, which an edit may outdate."""
        self._any_next: tuple[list[str], Code] | None = None
        """The code at ANY_NEXT, with the variables that it can step."""
        self._returns: MutableSequence[int] = machine.assign(state.RETURNS, [])
        self._line_addresses = machine.assign(state.LINE_ADDRESS, [STOP] * (I16.high + 1))
        machine.assign(state.AFTER_NEXT, STOP)
        machine.implement(self._intrinsics() | functions.implementations())
        [define], [self._empty_both_stacks], [self._leave_all_subroutines] = (
            machine.compile(prelude.SOURCE, [build()])
            for build in (
                prelude.definitions,
                prelude.empty_both_stacks,
                prelude.leave_all_subroutines,
            )
        )
        machine.run([define, self._empty_both_stacks])

    def _intrinsics(self) -> dict[Intrinsic, Callable[..., object]]:
        return {
            intrinsics.PRINT_ITEM: self.teletype.print_item,
            intrinsics.PRINT_GAP: self.teletype.print_gap,
            intrinsics.PRINT_TAB: self.teletype.print_tab,
            intrinsics.PRINT_LINE: self.teletype.print_line,
            intrinsics.READ_ANSWERS: self.teletype.read_answers,
            intrinsics.INTEGER_ANSWER: self.teletype.answer,
            intrinsics.STRING_ANSWER: self.teletype.answer,
            intrinsics.SHOW_INTEGER: self._show,
            intrinsics.SHOW_STRING: self._show,
            intrinsics.ADDRESS_AFTER_NEXT: self._address_after_next,
        }

    def add_lines(self, lines: Sequence[tree.Line]) -> None:
        replaced = [self.program.lines[n.number] for n in lines if n.number in self.program.lines]
        self.data.note_edit([*replaced, *lines])
        self.program.add(lines)
        for line in lines:
            if line.label:
                self._line_addresses[line.label] = start_of(line.number)

    def remove_lines(self, first: int, last: int) -> list[tree.Line]:
        removed = self.program.remove(first, last)
        self.data.note_edit(removed)
        for line in removed:
            if line.label:
                self._line_addresses[line.label] = STOP
        return removed

    def array_names(self) -> set[str]:
        """Those that exist, and those that the stored program would make."""
        return {*self.program.arrays, *(name for name, _, _ in self.variables.arrays())}

    def run_lines(self, first: int, last: int) -> None:
        """Starts at `first` or the next line, and stops on falling off `last`."""
        self._unnumbered = StoredProgram()
        self._run(start_of(first), after(last))

    def run_unnumbered(self, lines: Sequence[tree.Line]) -> None:
        self._unnumbered = StoredProgram()
        self._unnumbered.add(lines)
        self._run(start_of(lines[0].number), STOP)

    def _address_after_next(self, body: int) -> int:
        lines = self._holder_of(line_of(body))
        if closing := lines.closing(body):
            return closing.address_after
        loop = site_before(lines.lines[line_of(body)], body).statement
        assert isinstance(loop, tree.For)
        missing = wording.code(f"next {loop.variable.name}")
        raise Fault(Kind.RUNTIME, f"for without next: no {missing} follows this empty loop")

    def _show(self, value: int | str) -> None:
        self.value = value

    def _run(self, start: int, stop: int) -> None:
        machine, depth_limit = self._machine, self._machine.runtime.limits.depth
        self._returns.extend([0] * (depth_limit - len(self._returns)))
        while self._linked:
            self._segment_at[self._linked[-1]] = None
            self._linked.pop()
        machine.assign(state.DEPTH_LIMIT, depth_limit)
        machine.assign(state.ENTRY, STOP)
        machine.assign(state.RESUME, STOP)
        try:
            # Subroutines have a stack of their own, so Python's depth is not the user's.
            machine.run([lambda: call_with_headroom(self._follow, start, stop)])
        except ProgramError as failure:
            raise self._located(self.variables.reworded(failure)) from None

    def _follow(self, address: int, stop: int) -> None:
        """Compiled code comes back here only with an address that it has not met in this run."""
        machine = self._machine
        self._empty_both_stacks()
        while True:
            if address not in (stop, STOP) and self._link(address):
                address = machine.value_of(prelude.RUN_SEGMENTS)(address)
            elif machine.value_of(state.RESUME) and self._entry_line() < FIRST_UNNUMBERED:
                # The program that an unnumbered jump started has ended, and the cell goes on.
                address = machine.value_of(state.RESUME)
                machine.assign(state.RESUME, STOP)
                self._leave_all_subroutines()
            else:
                return

    def _link(self, address: int) -> bool:
        """Records the code for an address. Gives false if no line lies at or beyond it."""
        address -= address % ANCHOR_SPACING
        if address == ANY_NEXT:
            self._record(address, self._compile_any_next(), address)
            return True
        lines = self._holder_of(line_of(address))
        number = lines.line_from(line_of(address + ANCHOR_SPACING))
        if number is None:
            return False
        segment = lines.segment(number)
        entry = start_of(number) if segment.lines[0].number == number else address
        if entry not in segment.entries or segment.is_for_stepping != self._machine.is_observed:
            self._compile(segment)
        self._record(address, segment.code, entry)
        return True

    def _record(self, address: int, code: Code | None, entry: int) -> None:
        anchor = address // ANCHOR_SPACING
        self._entry_at.extend([STOP] * (anchor + 1 - len(self._entry_at)))
        self._segment_at.extend([None] * (anchor + 1 - len(self._segment_at)))
        self._linked.append(anchor)
        self._segment_at[anchor], self._entry_at[anchor] = code, entry

    def _compile_any_next(self) -> Code:
        counters = sorted({*self.program.counters, *self._unnumbered.counters})
        if self._any_next is None or self._any_next[0] != counters:
            with room_to_compile():
                body = loops.any_next(Shorthand(prelude.SOURCE.whole()), counters)
                self.variables.create_for(*body)
                self._any_next = counters, self._machine.compile(prelude.SOURCE, [body])[0]
        return self._any_next[1]

    def _compile(self, segment: Segment) -> None:
        with room_to_compile():
            body, entries = lower(segment.lines, self._jumps_to, self._machine.is_observed)
            self.variables.create_for(*body)
            [code] = self._machine.compile(segment.lines[0].span.source, [body])
        segment.code, segment.entries = code, frozenset(entries)
        segment.is_for_stepping = self._machine.is_observed

    def _jumps_to(self, label: int) -> int:
        return self.program.jumps_to(label) + self._unnumbered.jumps_to(label)

    @property
    def depth(self) -> int:
        """While the program runs, this is up to date only under a debugger or `%%trace`."""
        return int(self._machine.value_of(state.DEPTH))

    def call_stack(self, span: Span) -> Iterator[Frame]:
        for address in reversed(self._returns[: self.depth]):
            line = self._holder_of(line_of(address)).lines[line_of(address)]
            call = site_before(line, address).statement
            target = call.target if isinstance(call, tree.Gosub) else None
            number = target.number if isinstance(target, tree.Target) else None
            yield Frame(f"subroutine {number}" if number else "a subroutine", span)
            span = call.span
        yield Frame(None, span)

    def _holder_of(self, line: int) -> StoredProgram:
        return self._unnumbered if line >= FIRST_UNNUMBERED else self.program

    def _located(self, failure: ProgramError) -> ProgramError:
        """Adds the line number, and the `gosub`s in progress as the call stack."""
        problem = failure.diagnostics[0]
        if (failed_at := problem.span) is None:
            return in_bbb_form(failure, None)
        problem = replace(problem, stack=tuple(self.call_stack(failed_at)))
        return in_bbb_form(ProgramError(problem), self._line_at(failed_at))

    def _entry_line(self) -> int:
        """A line of the segment that ran last."""
        return line_of(self._machine.value_of(state.ENTRY))

    def _line_at(self, span: Span) -> int | None:
        if (entered := self._entry_line()) in self.program.lines:
            for line in self.program.segment(entered).lines:
                if line.span.start <= span.start <= line.span.end:
                    return line.label
        return None
