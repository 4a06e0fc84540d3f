"""Runs the stored program, and compiles each segment when control first reaches it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from boa_kernel.backend.protocol import Code, Machine
from boa_kernel.dialects.bbb.lower import prelude, state
from boa_kernel.dialects.bbb.lower.addresses import STOP, after, line_of, start_of
from boa_kernel.dialects.bbb.lower.blocks import lower
from boa_kernel.dialects.bbb.runtime.stored_program import Segment, StoredProgram
from boa_kernel.dialects.bbb.runtime.teletype import Teletype, parse_digits
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.error_format import in_bbb_form
from boa_kernel.dialects.bbb.syntax.tree import FIRST_UNNUMBERED
from boa_kernel.ir import intrinsics
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.intrinsics import Intrinsic
from boa_kernel.ir.types import I16, STRING
from boa_kernel.ir.walk import walk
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
        self.variables: set[ir.Global] = set()
        self._machine = machine
        self._unnumbered = StoredProgram()
        self._segment_at: list[Code | None] = []
        self._entry_at: list[int] = []
        self._linked: list[int] = []
        """The addresses that have code in `_segment_at`, which an edit may outdate."""
        self._returns: list[int] = []
        self._line_exists = [False] * (I16.high + 1)
        machine.assign(state.SEGMENT_AT, self._segment_at)
        machine.assign(state.ENTRY_AT, self._entry_at)
        machine.assign(state.RETURNS, self._returns)
        machine.assign(state.LINE_EXISTS, self._line_exists)
        machine.implement(self._intrinsics())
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
            intrinsics.PRINT_LINE: self.teletype.print_line,
            intrinsics.READ_ANSWERS: self.teletype.read_answers,
            intrinsics.INTEGER_ANSWER: self.teletype.answer,
            intrinsics.STRING_ANSWER: self.teletype.answer,
            intrinsics.PARSE_DIGITS: parse_digits,
            intrinsics.SHOW_INTEGER: self._show,
            intrinsics.SHOW_STRING: self._show,
            intrinsics.ADDRESS_AFTER_NEXT: self._address_after_next,
        }

    def add_lines(self, lines: Sequence[tree.Line]) -> None:
        self.program.add(lines)
        for line in lines:
            self._line_exists[line.number] = True

    def remove_lines(self, first: int, last: int) -> list[tree.Line]:
        removed = self.program.remove(first, last)
        for line in removed:
            self._line_exists[line.number] = False
        return removed

    def clear_variables(self) -> None:
        for variable in self.variables:
            self._clear(variable)

    def run_lines(self, first: int, last: int) -> None:
        """Starts at `first` or the next line, and stops on falling off `last`."""
        self._unnumbered = StoredProgram()
        self._run(start_of(first), after(last))

    def run_unnumbered(self, lines: Sequence[tree.Line]) -> None:
        self._unnumbered = StoredProgram()
        self._unnumbered.add(lines)
        self._run(start_of(lines[0].number), STOP)

    def _address_after_next(self, variable: str, origin: int) -> int:
        line = self._holder_of(origin).next_of(variable, origin)
        if line is None:
            missing = wording.code(f"next {variable}")
            raise Fault(Kind.RUNTIME, f"for without next: no {missing} follows this empty loop")
        return after(line)

    def _show(self, value: int | str) -> None:
        self.value = value

    def _run(self, start: int, stop: int) -> None:
        machine, depth_limit = self._machine, self._machine.runtime.limits.depth
        self._returns += [0] * (depth_limit - len(self._returns))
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
            raise self._located(failure) from None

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
        lines = self._holder_of(line_of(address))
        number = lines.line_from(line_of(address + 1))
        if number is None:
            return False
        segment = lines.segment(number)
        entry = start_of(number) if segment.lines[0].number == number else address
        if entry not in segment.entries or segment.is_for_stepping != self._machine.is_observed:
            self._compile(segment)
        self._entry_at += [STOP] * (address + 1 - len(self._entry_at))
        self._segment_at += [None] * (address + 1 - len(self._segment_at))
        self._linked.append(address)
        self._segment_at[address], self._entry_at[address] = segment.code, entry
        return True

    def _compile(self, segment: Segment) -> None:
        with room_to_compile():
            body, entries = lower(segment.lines, self._jumps_to, self._machine.is_observed)
            self.create_variables(*body)
            [code] = self._machine.compile(segment.lines[0].span.source, [body])
        segment.code, segment.entries = code, frozenset(entries)
        segment.is_for_stepping = self._machine.is_observed

    def _jumps_to(self, number: int) -> int:
        return self.program.targets[number] + self._unnumbered.targets[number]

    def create_variables(self, *code: ir.Node) -> None:
        uses = [node.variable for node in walk(*code) if isinstance(node, ir.Load | ir.Store)]
        for variable in dict.fromkeys(uses):
            self.create(variable)

    def create(self, variable: ir.Variable) -> None:
        """A variable comes to exist, as 0 or "", when code that mentions it is compiled."""
        if isinstance(variable, ir.Local) or state.is_internal(variable):
            return
        if variable not in self.variables:
            self._clear(variable)
            self.variables.add(variable)

    @property
    def depth(self) -> int:
        """While the program runs, this is up to date only under a debugger or `%%trace`."""
        return int(self._machine.value_of(state.DEPTH))

    def call_stack(self, span: Span) -> Iterator[Frame]:
        for address in reversed(self._returns[: self.depth]):
            call = self._holder_of(line_of(address)).lines[line_of(address)].statement
            assert isinstance(call, tree.Gosub)
            yield Frame(f"subroutine {call.target.number}", span)
            span = call.span
        yield Frame(None, span)

    def _clear(self, variable: ir.Global) -> None:
        self._machine.setter(variable)("" if variable.type is STRING else 0)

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
                    return line.number
        return None
