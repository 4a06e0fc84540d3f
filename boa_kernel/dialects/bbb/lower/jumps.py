"""Lowers `goto`, `gosub` and `return`.

A *segment* is a run of lines that are compiled together. Inside one, control moves by `Jump`. To
reach another, the code returns the address, and the prelude calls the segment that has it.

    20 gosub 100   =>   returns[depth] = <after line 20>; depth += 1; jump <line 100>
"""

from collections.abc import Sequence
from functools import cached_property

from boa_kernel.dialects.bbb.lower import prelude, state
from boa_kernel.dialects.bbb.lower.addresses import STOP, after, start_of
from boa_kernel.dialects.bbb.lower.shorthand import Shorthand
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.tree import FIRST_UNNUMBERED
from boa_kernel.ir import aggregates, intrinsics
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import I32

_ADDRESS = ir.Local("address", I32)
_RETURNS = ir.Local("returns", state.RETURNS.type)
_DEPTH_LIMIT = ir.Local("depth limit", state.DEPTH_LIMIT.type)
"""Copies of two globals, because locals are faster to read."""
_SIMPLE_ABOVE = ir.Local("simple returns above", state.DEPTH.type)
"""Any subroutine deeper than this was called from this segment, and has begun no loop.

So its `return` is only a jump.
"""


class SegmentLines:
    """What the lowering of one line needs to know of the lines that are compiled with it."""

    def __init__(self, lines: Sequence[tree.Line]) -> None:
        self.lines = lines
        self.statements = {line.number: line.statement for line in lines}
        self._kinds = {type(line.statement) for line in lines}

    def has(self, kind: type[tree.Statement]) -> bool:
        return kind in self._kinds

    @cached_property
    def partners(self) -> dict[tree.Statement, int]:
        """The line of the nearest `for` above each `next`, and of the `next` below each `for`."""
        found: dict[tree.Statement, int] = {}
        for lines, partner in ((self.lines, tree.For), (reversed(self.lines), tree.Next)):
            nearest: dict[str, int] = {}
            for line in lines:
                if isinstance(node := line.statement, tree.For | tree.Next):
                    if isinstance(node, partner):
                        nearest[node.variable.name] = line.number
                    elif node.variable.name in nearest:
                        found[node] = nearest[node.variable.name]
        return found


def prologue(b: Shorthand, segment: SegmentLines) -> list[ir.Statement]:
    code = note_no_simple_return(b, segment)
    if segment.has(tree.Gosub) or segment.has(tree.Return):
        code += [b.define(_RETURNS, state.RETURNS), b.define(_DEPTH_LIMIT, state.DEPTH_LIMIT)]
    return code


def note_no_simple_return(b: Shorthand, segment: SegmentLines) -> list[ir.Statement]:
    """Makes the `return` from the current subroutine take the general path."""
    return [b.define(_SIMPLE_ABOVE, state.DEPTH)] if segment.has(tree.Return) else []


def goto(
    b: Shorthand, segment: SegmentLines, origin: int, target: tree.Target, *on_the_way: ir.Statement
) -> list[ir.Statement]:
    """`on_the_way` runs once the line is known to exist."""
    address = b.label(start_of(target.number))
    if target.number in segment.statements:
        return [*on_the_way, b.jump(address)]
    hint = "If that line is in another cell, run that cell first. `list` shows the program."
    refusal = Shorthand(target.span).fail(f"there is no line {target.number} to go to", hint)
    code = [b.unless(b.element(state.LINE_EXISTS, target.number), refusal)]
    if origin >= FIRST_UNNUMBERED:
        code.append(b.store(state.RESUME, b.label(after(origin))))
    return [*code, *on_the_way, b.leave_with(address)]


def goto_computed(
    b: Shorthand, segment: SegmentLines, address: ir.Expression
) -> list[ir.Statement]:
    first, last = start_of(segment.lines[0].number), after(segment.lines[-1].number)
    is_in_segment = b.is_between(_ADDRESS, b.label(first), b.label(last))
    jump = b.when(is_in_segment, b.jump(_ADDRESS))
    return [b.define(_ADDRESS, address), jump, b.leave_with(_ADDRESS)]


def gosub(
    b: Shorthand, segment: SegmentLines, origin: int, target: tree.Target
) -> list[ir.Statement]:
    is_full = b.compare(state.DEPTH, ">=", _DEPTH_LIMIT)
    top = b.element(_RETURNS, state.DEPTH)
    return goto(
        b,
        segment,
        origin,
        target,
        # The return is never reached. It tells the back end that the depth cannot overflow below.
        b.when(is_full, b.do(intrinsics.FAIL_TOO_DEEP), b.leave_with(b.label(STOP))),
        ir.Evaluate(b.span, aggregates.StoreElement(b.span, I32, top, b.label(after(origin)))),
        b.step_by_one(state.DEPTH, ir.Operation.ADD),
    )


def pop_return_address(b: Shorthand) -> ir.Statement:
    return b.step_by_one(state.DEPTH, ir.Operation.SUBTRACT)


def return_(b: Shorthand, segment: SegmentLines) -> list[ir.Statement]:
    address = b.element(_RETURNS, state.DEPTH)
    hint = (
        "Put `end` before the subroutine, so that the program does not run on into it.\n"
        "In a cell of subroutines, add a line `store` to keep them without running them."
    )
    began_a_loop = b.compare(b.field(state.INNERMOST, "depth"), ">=", state.DEPTH)
    end_loops = b.store(state.INNERMOST, b.call(prelude.END_LOOPS, state.INNERMOST, state.DEPTH))
    return [
        b.when(b.compare(state.DEPTH, ">", _SIMPLE_ABOVE), pop_return_address(b), b.jump(address)),
        b.when(b.compare(state.DEPTH, "==", 0), b.fail("return without gosub", hint)),
        b.when(began_a_loop, end_loops),
        pop_return_address(b),
        *note_no_simple_return(b, segment),
        *goto_computed(b, segment, address),
    ]
