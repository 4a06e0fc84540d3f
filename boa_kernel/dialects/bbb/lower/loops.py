"""Lowers `for` and `next`, which are paired while the program runs, not by their place in it.

10 for i = 1 to n   =>   innermost = begin_loop("i", n, 1, <after line 10>, ...); i = 1
30 next i           =>   if the innermost loop is line 10's and i < its limit:
                             i += 1; jump <after line 10>
                         ...and then the general case
"""

from boa_kernel.dialects.bbb.lower import jumps, prelude
from boa_kernel.dialects.bbb.lower.addresses import after
from boa_kernel.dialects.bbb.lower.expressions import expression, variable
from boa_kernel.dialects.bbb.lower.jumps import SegmentLines
from boa_kernel.dialects.bbb.lower.shorthand import Shorthand
from boa_kernel.dialects.bbb.lower.state import DEPTH, INNERMOST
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


def for_(b: Shorthand, segment: SegmentLines, line: int, node: tree.For) -> list[ir.Statement]:
    counter = variable(node.variable)
    step = expression(node.step) if node.step else ir.Constant(b.span, I16, 1)
    loop = counter.name, expression(node.limit), step, b.label(after(line)), b.convert(DEPTH, I64)
    code = [
        b.define(_START, expression(node.start)),
        b.store(INNERMOST, b.call(prelude.BEGIN_LOOP, *loop, INNERMOST)),
    ]
    has_work = b.compare(_START, "<=", b.field(INNERMOST, "limit"))
    if node.step:
        refusal = ir.Fail(b.span, Check.BAD_VALUE, "a loop with a step of 0 would never end")
        code.append(b.when(b.compare(b.field(INNERMOST, "step"), "==", 0), refusal))
        has_work = _is_within_limit(b, _START)
    if next_line := segment.partners.get(node):
        skip = [b.jump(b.label(after(next_line)))]
    else:
        address = building.intrinsic(b.span, intrinsics.ADDRESS_AFTER_NEXT, counter.name, line)
        skip = jumps.goto_computed(b, segment, address)
    code += jumps.note_no_simple_return(b, segment)
    return [*code, b.store(counter, _START), b.unless(has_work, _end_innermost(b), *skip)]


def next_(b: Shorthand, segment: SegmentLines, node: tree.Next) -> list[ir.Statement]:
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
        _find_following(b, counter),
        b.when(b.is_between(_FOLLOWING, I16.low, I16.high), _advance(b, counter)),
        b.when(_is_within_limit(b, _FOLLOWING), *again),
        _end_innermost(b),
    ]


def _usual_next(b: Shorthand, segment: SegmentLines, node: tree.Next) -> list[ir.Statement]:
    """Goes round again at once, if the innermost loop is that of the nearest `for` above."""
    line = segment.partners.get(node)
    if line is None:
        return []
    counter, body = variable(node.variable), b.label(after(line))
    is_expected = b.compare(b.field(INNERMOST, "body"), "==", body)
    opening = segment.statements[line]
    if isinstance(opening, tree.For) and opening.step:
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
