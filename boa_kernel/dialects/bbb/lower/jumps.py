"""Lowers `goto`, `gosub`, `on` and `return`.

A *segment* is a run of lines that are compiled together. Inside one, control moves by `Jump`. To
reach another, the code returns the address, and the prelude calls the segment that has it.

    20 gosub 100   =>   returns[depth] = <after line 20>; depth += 1; jump <line 100>
"""

from boa_kernel.dialects.bbb.lower import prelude, state
from boa_kernel.dialects.bbb.lower.addresses import STOP, Site, after, start_of
from boa_kernel.dialects.bbb.lower.expressions import expression
from boa_kernel.dialects.bbb.lower.segments import SegmentLines
from boa_kernel.dialects.bbb.lower.shorthand import Shorthand
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.tree import FIRST_UNNUMBERED
from boa_kernel.ir import aggregates, intrinsics
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import I16, I32

_NUMBER = ir.Local("number", I16)
_ADDRESS = ir.Local("address", I32)
_RETURNS = ir.Local("returns", state.RETURNS.type)
_DEPTH_LIMIT = ir.Local("depth limit", state.DEPTH_LIMIT.type)
"""Copies of two globals, because locals are faster to read."""
_SIMPLE_ABOVE = ir.Local("simple returns above", state.DEPTH.type)
"""Any subroutine deeper than this was called from this segment, and has begun no loop.

So its `return` is only a jump.
"""


def prologue(b: Shorthand, segment: SegmentLines) -> list[ir.Statement]:
    code = force_general_return(b, segment)
    if segment.has(tree.Gosub) or segment.has(tree.On) or segment.has(tree.Return):
        code += [b.define(_RETURNS, state.RETURNS), b.define(_DEPTH_LIMIT, state.DEPTH_LIMIT)]
    return code


def force_general_return(b: Shorthand, segment: SegmentLines) -> list[ir.Statement]:
    """Makes the `return` from the current subroutine take the general path."""
    return [b.define(_SIMPLE_ABOVE, state.DEPTH)] if segment.has(tree.Return) else []


def goto(
    b: Shorthand,
    segment: SegmentLines,
    origin: Site,
    target: tree.Target | tree.Expression,
    *on_the_way: ir.Statement,
) -> list[ir.Statement]:
    """`on_the_way` runs once the line is known to exist."""
    if isinstance(target, tree.Target) and (line := segment.labelled.get(target.number)):
        return [*on_the_way, b.jump(b.label(start_of(line.number)))]
    refusal = Shorthand(target.span)
    if isinstance(target, tree.Target):
        code = _find_line(refusal, ir.Constant(target.span, I16, target.number))
        leave = [b.leave_with(_ADDRESS)]
    else:
        is_negative = b.compare(_NUMBER, "<", 0)
        code = [
            b.define(_NUMBER, expression(target)),
            b.when(is_negative, refusal.do(intrinsics.FAIL_NO_LINE, _NUMBER)),
            *_find_line(refusal, b.value(_NUMBER)),
        ]
        leave = _go_to_address(b, segment)
    if origin.line.number >= FIRST_UNNUMBERED:
        resume = origin.address_after if on_the_way else after(origin.line.number)
        code.append(b.store(state.RESUME, b.label(resume)))
    return [*code, *on_the_way, *leave]


def _find_line(b: Shorthand, number: ir.Expression) -> list[ir.Statement]:
    is_missing = b.compare(_ADDRESS, "==", b.label(STOP))
    return [
        b.define(_ADDRESS, b.element(state.LINE_ADDRESS, number)),
        b.when(is_missing, b.do(intrinsics.FAIL_NO_LINE, number)),
    ]


def on(b: Shorthand, segment: SegmentLines, origin: Site, node: tree.On) -> list[ir.Statement]:
    jump = gosub if node.is_gosub else goto
    arms = [
        ir.Arm(b.span, b.compare(_NUMBER, "==", choice), tuple(jump(b, segment, origin, target)))
        for choice, target in enumerate(node.targets, 1)
    ]
    refusal = Shorthand(node.selector.span).do(intrinsics.FAIL_NO_CHOICE, _NUMBER, len(arms))
    return [b.define(_NUMBER, expression(node.selector)), ir.If(b.span, tuple(arms), (refusal,))]


def goto_computed(
    b: Shorthand, segment: SegmentLines, address: ir.Expression
) -> list[ir.Statement]:
    return [b.define(_ADDRESS, address), *_go_to_address(b, segment)]


def _go_to_address(b: Shorthand, segment: SegmentLines) -> list[ir.Statement]:
    first, last = start_of(segment.lines[0].number), after(segment.lines[-1].number)
    is_in_segment = b.is_between(_ADDRESS, b.label(first), b.label(last))
    return [b.when(is_in_segment, b.jump(_ADDRESS)), b.leave_with(_ADDRESS)]


def gosub(
    b: Shorthand, segment: SegmentLines, origin: Site, target: tree.Target | tree.Expression
) -> list[ir.Statement]:
    is_full = b.compare(state.DEPTH, ">=", _DEPTH_LIMIT)
    top, back = b.element(_RETURNS, state.DEPTH), b.label(origin.address_after)
    return goto(
        b,
        segment,
        origin,
        target,
        # The intrinsic always fails. Leaving after it spares the overflow check on depth + 1.
        b.when(is_full, b.do(intrinsics.FAIL_TOO_DEEP), b.leave_with(b.label(STOP))),
        ir.Evaluate(b.span, aggregates.StoreElement(b.span, I32, top, back)),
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
        *force_general_return(b, segment),
        *goto_computed(b, segment, address),
    ]
