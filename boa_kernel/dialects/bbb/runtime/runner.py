"""Runs a stored program: compiles its segments on demand, and passes control between them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.bbb.lower import addresses
from boa_kernel.dialects.bbb.lower.addresses import FIRST_DIRECT, STOP, after, line_of, start_of
from boa_kernel.dialects.bbb.lower.blocks import lower
from boa_kernel.dialects.bbb.runtime.listing import Listing, Segment
from boa_kernel.dialects.bbb.runtime.stacks import Stacks
from boa_kernel.dialects.bbb.runtime.teletype import Teletype, digits_to_int
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.error_format import in_bbb_form
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import STRING
from boa_kernel.ir.walk import walk
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.recursion import call_with_headroom, room_to_compile
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Frame, Kind, ProgramError
from boa_kernel.text.source import Span

_USES = (ir.Load, ir.Store)


class Runner:
    def __init__(self, machine: Machine) -> None:
        self.program = Listing()
        self.teletype = Teletype(machine.runtime)
        self.value: int | str | None = None
        self._machine = machine
        self._stacks = Stacks(machine)
        self._direct = Listing()
        self.variables: set[ir.Global] = set()
        self._set_entry = machine.setter(addresses.ENTRY)
        self._segment: Segment | None = None
        self._resume_direct = STOP
        for owner, names in (
            (self._stacks, "refuse_gosub leave_subroutine begin_loop next_pass counter"),
            (self.teletype, "print_item print_gap print_line read_answers answer"),
            (self, "leave_for past_next keep_value"),
        ):
            machine.helpers.update((name, getattr(owner, name)) for name in names.split())
        machine.helpers["digits_to_int"] = digits_to_int

    def clear_variables(self) -> None:
        for variable in self.variables:
            self._clear(variable)

    def run_lines(self, first: int, last: int) -> None:
        """Starts at `first` or the next line, and stops on falling off `last`."""
        self._direct = Listing()
        self._run(start_of(first), after(last))

    def run_direct(self, lines: Sequence[tree.Line]) -> None:
        self._direct = Listing()
        self._direct.add(lines)
        self._run(start_of(lines[0].number), STOP)

    def leave_for(self, target: int, origin: int) -> None:
        if target not in self.program.lines:
            hint = "If that line is in another cell, run that cell first. `list` shows the program."
            raise Fault(Kind.RUNTIME, f"there is no line {target} to go to", hint)
        if origin >= FIRST_DIRECT:
            self._resume_direct = after(origin)

    def past_next(self, variable: str, origin: int) -> int:
        line = self._listing(origin).next_of(variable, origin)
        if line is None:
            missing = wording.code(f"next {variable}")
            raise Fault(Kind.RUNTIME, f"for without next: no {missing} follows this empty loop")
        return after(line)

    def keep_value(self, value: int | str) -> None:
        self.value = value

    def _run(self, start: int, stop: int) -> None:
        self._stacks.clear()
        self._segment, self._resume_direct = None, STOP
        try:
            # Subroutines have a stack of their own, so Python's depth is not the user's.
            self._machine.run([lambda: call_with_headroom(self._follow, start, stop)])
        except ProgramError as failure:
            raise self._located(failure) from None

    def _follow(self, address: int, stop: int) -> None:
        known: dict[int, tuple[Segment, int] | None] = {stop: None, STOP: None}
        while True:
            if address not in known:
                known[address] = self._resolve(address)
            if place := known[address]:
                self._segment, entry = place
                self._set_entry(entry)
                address = self._segment.entries[entry]()
            elif self._resume_direct and self._segment and not _is_direct(self._segment):
                # The program that an unnumbered jump started has ended, and the cell goes on.
                address, self._resume_direct = self._resume_direct, STOP
                self._stacks.leave_all_subroutines()
            else:
                return

    def _resolve(self, address: int) -> tuple[Segment, int] | None:
        """The segment and entry for an address, or None past the last line."""
        listing = self._listing(line_of(address))
        number = listing.line_from(line_of(address + 1))
        if number is None:
            return None
        segment = listing.segment(number)
        if segment.lines[0].number == number:
            address = start_of(number)
        if address not in segment.entries or segment.is_for_stepping != self._machine.is_observed:
            self._compile(segment)
        return segment, address

    def _compile(self, segment: Segment) -> None:
        with room_to_compile():
            body, entries = lower(segment.lines, self._jumps_to, self._machine.is_observed)
            for statement in body:
                self.create_variables(statement)
            [code] = self._machine.compile(segment.lines[0].span.source, [body])
        segment.entries = dict.fromkeys(entries, code)
        segment.is_for_stepping = self._machine.is_observed

    def _jumps_to(self, number: int) -> int:
        return self.program.targets[number] + self._direct.targets[number]

    def create_variables(self, code: ir.Node) -> None:
        uses = [node.variable for node in walk(code) if isinstance(node, _USES)]
        for variable in dict.fromkeys(uses):
            self.create(variable)

    def create(self, variable: ir.Variable) -> None:
        if isinstance(variable, ir.Local) or variable in addresses.REGISTERS:
            return
        if variable not in self.variables:
            self._clear(variable)
            self.variables.add(variable)

    @property
    def depth(self) -> int:
        return self._stacks.depth

    def call_stack(self, span: Span) -> Iterator[Frame]:
        for address in reversed(self._stacks.returns):
            call = self._listing(line_of(address)).lines[line_of(address)].statement
            assert isinstance(call, tree.Gosub)
            yield Frame(f"subroutine {call.target.number}", span)
            span = call.span
        yield Frame(None, span)

    def _clear(self, variable: ir.Global) -> None:
        self._machine.setter(variable)("" if variable.type is STRING else 0)

    def _listing(self, line: int) -> Listing:
        return self._direct if line >= FIRST_DIRECT else self.program

    def _located(self, failure: ProgramError) -> ProgramError:
        """Adds the line number, and the `gosub`s in progress as the call stack."""
        problem = failure.diagnostics[0]
        if (failed_at := problem.span) is None or self._segment is None:
            return in_bbb_form(failure, None)
        problem = replace(problem, stack=tuple(self.call_stack(failed_at)))
        return in_bbb_form(ProgramError(problem), _line_at(self._segment, failed_at))


def _is_direct(segment: Segment) -> bool:
    return segment.lines[0].number >= FIRST_DIRECT


def _line_at(segment: Segment, span: Span) -> int | None:
    for line in segment.lines:
        if line.number < FIRST_DIRECT and line.span.start <= span.start <= line.span.end:
            return line.number
    return None
