"""The IR that every BBB program shares: the loop that runs segments, and the stack of loops.

It is in IR, not Python, so that a back end can run a busy program without leaving its own code.
Each function is shown above its builder, in the style of Python.
"""

from boa_kernel.dialects.bbb.lower import state
from boa_kernel.dialects.bbb.lower.addresses import ANCHOR_SPACING
from boa_kernel.dialects.bbb.lower.shorthand import Shorthand
from boa_kernel.dialects.bbb.lower.state import LOOP, LOOP_SLOTS
from boa_kernel.ir import aggregates
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import BOOL, I16, I32, I64, NULL, STRING, FunctionType
from boa_kernel.text.source import Source

SOURCE = Source("BBB's prelude", "")
_SPAN = SOURCE.whole()
_B = Shorthand(_SPAN)

RUN_SEGMENTS = ir.Global("run segments", FunctionType((I32,), I32))
BEGIN_LOOP = ir.Global("begin loop", FunctionType(tuple(s.type for s in LOOP_SLOTS.values()), LOOP))
FIND_LOOP = ir.Global("find loop", FunctionType((LOOP, STRING), LOOP))
END_LOOPS = ir.Global("end loops", FunctionType((LOOP, state.DEPTH.type), LOOP))


def definitions() -> ir.Body:
    record = aggregates.DefineRecord(_SPAN, LOOP)
    return record, _run_segments(), _begin_loop(), _find_loop(), _end_loops()


def empty_both_stacks() -> ir.Body:
    zero, depth = ir.Constant(_SPAN, I16, 0), ir.Constant(_SPAN, I64, -1)
    values = _B.value(""), zero, zero, _B.value(0), depth, ir.Null(_SPAN, NULL)
    return _B.store(state.INNERMOST, aggregates.MakeRecord(_SPAN, LOOP, values)), _no_gosubs()


def leave_all_subroutines() -> ir.Body:
    outside = _B.call(END_LOOPS, state.INNERMOST, ir.Constant(_SPAN, state.DEPTH.type, 1))
    return _B.store(state.INNERMOST, outside), _no_gosubs()


def _no_gosubs() -> ir.Statement:
    return _B.store(state.DEPTH, ir.Constant(_SPAN, state.DEPTH.type, 0))


def _run_segments() -> ir.Statement:
    """Gives the first address that has no code yet, for the runner to compile or to stop at.

    while (anchor := address // 32) < len(SEGMENT_AT) and (segment := SEGMENT_AT[anchor]):
        ENTRY = ENTRY_AT[anchor] | address & 31
        address = segment()
    return address
    """
    address, anchor = ir.Local("address", I32), ir.Local("anchor", I32)
    code = _B.element(state.SEGMENT_AT, anchor)
    segment = ir.Local("segment", code.type)
    is_beyond = _B.compare(anchor, ">=", ir.Length(_SPAN, I32, _B.value(state.SEGMENT_AT)))
    offset = _B.arithmetic(address, ir.Operation.AND, ANCHOR_SPACING - 1)
    entry = _B.arithmetic(_B.element(state.ENTRY_AT, anchor), ir.Operation.OR, offset)
    run = _B.repeat(
        ir.Constant(_SPAN, BOOL, True),
        _B.define(anchor, _B.arithmetic(address, ir.Operation.FLOOR_DIVIDE, ANCHOR_SPACING)),
        _B.when(is_beyond, ir.Break(_SPAN)),
        _B.define(segment, code),
        _B.when(_B.compare(segment, "is", ir.Null(_SPAN, NULL)), ir.Break(_SPAN)),
        _B.store(state.ENTRY, entry),
        _B.store(address, _B.call(segment)),
    )
    return _function(RUN_SEGMENTS, [address], run, _B.leave_with(address))


def _begin_loop() -> ir.Statement:
    """Drops this subroutine's earlier loop on the variable, or loops left by `goto` would pile up.

    new = inner = Loop(variable, limit, step, body, depth, outer)
    while outer.depth == depth:
        if outer.variable == variable:
            inner.outer = outer.outer
            break
        inner, outer = outer, outer.outer
    return new
    """
    given = {name: ir.Local(name, slot.type) for name, slot in LOOP_SLOTS.items()}
    new, inner, outer = ir.Local("new", LOOP), ir.Local("inner", LOOP), given["outer"]
    unlink = aggregates.StoreField(_SPAN, LOOP, _B.field(inner, "outer"), _B.field(outer, "outer"))
    is_earlier_run = _B.compare(_B.field(outer, "variable"), "==", given["variable"])
    return _function(
        BEGIN_LOOP,
        list(given.values()),
        _B.define(new, aggregates.MakeRecord(_SPAN, LOOP, tuple(map(_B.value, given.values())))),
        _B.define(inner, new),
        _B.repeat(
            _B.compare(_B.field(outer, "depth"), "==", given["depth"]),
            _B.when(is_earlier_run, ir.Evaluate(_SPAN, unlink), ir.Break(_SPAN)),
            _B.store(inner, outer),
            _B.store(outer, _B.field(outer, "outer")),
        ),
        _B.leave_with(new),
    )


def _find_loop() -> ir.Statement:
    """Gives the innermost loop on the variable, or else the end of the list.

    while loop.variable != variable and loop.depth >= 0:
        loop = loop.outer
    return loop
    """
    loop, variable = ir.Local("loop", LOOP), ir.Local("variable", STRING)
    is_another = _B.compare(_B.field(loop, "variable"), "!=", variable)
    is_real = _B.compare(_B.field(loop, "depth"), ">=", 0)
    return _function(FIND_LOOP, [loop, variable], *_skip_loops(loop, _B.both(is_another, is_real)))


def _end_loops() -> ir.Statement:
    """Gives the innermost loop that began outside the subroutine at this depth.

    while loop.depth >= depth:
        loop = loop.outer
    return loop
    """
    loop, depth = ir.Local("loop", LOOP), ir.Local("depth", state.DEPTH.type)
    is_inside = _B.compare(_B.field(loop, "depth"), ">=", depth)
    return _function(END_LOOPS, [loop, depth], *_skip_loops(loop, is_inside))


def _skip_loops(loop: ir.Local, condition: ir.Expression) -> ir.Body:
    return _B.repeat(condition, _B.store(loop, _B.field(loop, "outer"))), _B.leave_with(loop)


def _function(name: ir.Global, parameters: list[ir.Local], *body: ir.Statement) -> ir.Statement:
    return ir.Function(_SPAN, name, tuple(parameters), body, is_hidden=True)
