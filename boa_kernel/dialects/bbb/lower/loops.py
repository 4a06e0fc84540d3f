"""Lowers `for` and `next`, which are paired while the program runs, not by their place in it.

10 for i = 1 to n   =>   innermost = begin_loop("i", n, 1, <after line 10>, ...); i = 1
30 next i           =>   if the innermost loop is line 10's and i < its limit:
                             i += 1; jump <after line 10>
                         ...and then the general case
"""

from collections.abc import Iterable

from boa_kernel.dialects.bbb.lower import jumps, prelude
from boa_kernel.dialects.bbb.lower.addresses import ANY_NEXT, Site
from boa_kernel.dialects.bbb.lower.expressions import expression, variable
from boa_kernel.dialects.bbb.lower.segments import SegmentLines
from boa_kernel.dialects.bbb.lower.shorthand import Shorthand
from boa_kernel.dialects.bbb.lower.state import AFTER_NEXT, DEPTH, ENTRY, INNERMOST
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.ir import building, intrinsics
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.faults import Check
from boa_kernel.ir.types import BOOL, I16, I32, I64
from boa_kernel.text import wording

# Every loop shares these locals, which keeps the frame small.
_START = ir.Local("start", I16)
_FOLLOWING = ir.Local("following", I32)
"""Wider than the variable, so that a loop may end at the largest integer."""


def for_(b: Shorthand, segment: SegmentLines, site: Site, node: tree.For) -> list[ir.Statement]:
    counter = variable(node.variable)
    step = expression(node.step) if node.step else ir.Constant(b.span, I16, 1)
    body = b.label(site.address_after)
    loop = counter.name, expression(node.limit), step, body, b.convert(DEPTH, I64)
    code = [
        b.define(_START, expression(node.start)),
        b.store(INNERMOST, b.call(prelude.BEGIN_LOOP, *loop, INNERMOST)),
    ]
    has_work = b.compare(_START, "<=", b.field(INNERMOST, "limit"))
    if node.step:
        refusal = ir.Fail(b.span, Check.BAD_VALUE, "a loop with a step of 0 would never end")
        code.append(b.when(b.compare(b.field(INNERMOST, "step"), "==", 0), refusal))
        has_work = _is_within_limit(b, _START)
    if closing := segment.closing(site):
        skip = [b.jump(b.label(closing.address_after))]
    else:
        address = building.intrinsic(b.span, intrinsics.ADDRESS_AFTER_NEXT, body)
        skip = jumps.goto_computed(b, segment, address)
    code += jumps.force_general_return(b, segment)
    return [*code, b.store(counter, _START), b.unless(has_work, _end_innermost(b), *skip)]


def next_(b: Shorthand, segment: SegmentLines, site: Site, node: tree.Next) -> list[ir.Statement]:
    if node.variable is None:
        return _next_alone(b, segment, site, node)
    counter = variable(node.variable)
    is_another_loop = b.compare(b.field(INNERMOST, "variable"), "!=", counter.name)
    refusal = b.fail(
        f"next without for: no loop on {wording.code(counter.name)} is running",
        "Loops must nest: a `next` ends every loop that began after its own.",
    )
    find = b.store(INNERMOST, b.call(prelude.FIND_LOOP, INNERMOST, counter.name))
    again = jumps.goto_computed(b, segment, b.field(INNERMOST, "body"))
    return [
        *_usual_next(b, segment, node),
        b.when(is_another_loop, find, b.when(is_another_loop, refusal)),
        *_step(b, counter),
        *_again_or_end(b, *again),
    ]


def _next_alone(
    b: Shorthand, segment: SegmentLines, site: Site, node: tree.Next
) -> list[ir.Statement]:
    """If the innermost loop is not the one that the text suggests, its variable is unknown here."""
    refusal = b.fail("next without for: no loop is running")
    leave = (
        b.when(b.compare(b.field(INNERMOST, "depth"), "<", 0), refusal),
        b.store(AFTER_NEXT, b.label(site.address_after)),
        b.leave_with(b.label(ANY_NEXT)),
    )
    if node not in segment.openings:
        return list(leave)
    opening, address = segment.openings[node]
    body = b.label(address)
    return [
        *_usual_next(b, segment, node),
        b.when(b.compare(b.field(INNERMOST, "body"), "!=", body), *leave),
        *_step(b, variable(opening.variable)),
        *_again_or_end(b, b.jump(body)),
    ]


def any_next(b: Shorthand, counters: Iterable[str]) -> ir.Body:
    """The code at ANY_NEXT, for a program whose loops count with these variables."""
    arms = [
        ir.Arm(
            b.span,
            b.compare(b.field(INNERMOST, "variable"), "==", name),
            tuple(_step(b, variable(tree.Variable(b.span, name)))),
        )
        for name in counters
    ]
    return (
        # The runner tells from ENTRY which lines ran last.
        b.store(ENTRY, AFTER_NEXT),
        b.define(_FOLLOWING, 0),
        ir.If(b.span, tuple(arms)),
        *_again_or_end(b, b.leave_with(b.field(INNERMOST, "body"))),
        b.leave_with(AFTER_NEXT),
    )


def _step(b: Shorthand, counter: ir.Global) -> list[ir.Statement]:
    fits = b.is_between(_FOLLOWING, I16.low, I16.high)
    return [_find_following(b, counter), b.when(fits, _advance(b, counter))]


def _again_or_end(b: Shorthand, *again: ir.Statement) -> list[ir.Statement]:
    return [b.when(_is_within_limit(b, _FOLLOWING), *again), _end_innermost(b)]


def _usual_next(b: Shorthand, segment: SegmentLines, node: tree.Next) -> list[ir.Statement]:
    """Goes round again at once, if the innermost loop is that of the nearest `for` above."""
    if node not in segment.openings:
        return []
    opening, address = segment.openings[node]
    counter, body = variable(opening.variable), b.label(address)
    is_expected = b.compare(b.field(INNERMOST, "body"), "==", body)
    if opening.step:
        again = b.when(_is_within_limit(b, _FOLLOWING), _advance(b, counter), b.jump(body))
        return [b.when(is_expected, _find_following(b, counter), again)]
    goes_on = b.both(is_expected, b.compare(counter, "<", b.field(INNERMOST, "limit")))
    return [b.when(goes_on, b.step_by_one(counter, ir.Operation.ADD), b.jump(body))]


def _find_following(b: Shorthand, counter: ir.Global) -> ir.Statement:
    terms = b.convert(counter, I32), b.convert(b.field(INNERMOST, "step"), I32)
    return b.define(_FOLLOWING, ir.Arithmetic(b.span, I32, ir.Operation.ADD, *terms))


def _advance(b: Shorthand, counter: ir.Global) -> ir.Statement:
    return b.store(counter, b.convert(_FOLLOWING, I16))


def _is_within_limit(b: Shorthand, value: ir.Local) -> ir.Expression:
    limit, counts_up = b.field(INNERMOST, "limit"), b.compare(b.field(INNERMOST, "step"), ">", 0)
    upward, downward = b.compare(value, "<=", limit), b.compare(value, ">=", limit)
    return ir.Choose(b.span, BOOL, counts_up, upward, downward)


def _end_innermost(b: Shorthand) -> ir.Statement:
    return b.store(INNERMOST, b.field(INNERMOST, "outer"))
