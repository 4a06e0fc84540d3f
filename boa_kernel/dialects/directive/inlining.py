"""Compiles the library's control directives in place, where nobody could tell the difference.

`library/control.boa` is the definition, and the tests hold the two to the same behaviour.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

from boa_kernel.dialects.directive import syntax
from boa_kernel.dialects.directive.grouping import Call, Grouper, TooEarly
from boa_kernel.dialects.directive.lowering import Lowering
from boa_kernel.dialects.directive.syntax import Item
from boa_kernel.ir import building
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import BOOL, DYNAMIC, I64
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.source import Span

_DEEPEST = 8
_LOOP_EXITS = (b"break", b"continue")


class _NotInlinable(Exception):
    pass


def inline(lowering: Lowering, call: Call) -> ir.Body | None:
    """None means that the directive must be called."""
    role = call.directive.role
    if role in ("break", "continue") and lowering.inlined_loops:
        return (ir.Break(call.span) if role == "break" else ir.Continue(call.span),)
    if role not in _FORMS or lowering.inlined_blocks >= _DEEPEST or lowering.may_change_names(call):
        return None
    state = lowering.scope, lowering.inlined_blocks, lowering.inlined_loops
    try:
        lowering.inlined_blocks += 1
        return _FORMS[role](lowering, call)
    except (_NotInlinable, TooEarly, ProgramError):
        return None
    finally:
        lowering.scope, lowering.inlined_blocks, lowering.inlined_loops = state


def _if(lowering: Lowering, call: Call) -> ir.Body:
    condition, *branches = call.arguments
    blocks = [_block(lowering, each) for each in branches]
    arm = ir.Arm(call.span, lowering.expression(condition), blocks[0].code())
    return (ir.If(call.span, (arm,), blocks[1].code() if blocks[1:] else ()),)


def _while(lowering: Lowering, call: Call) -> ir.Body:
    test, body = call.arguments
    statements = _statements(lowering, test)
    assert isinstance(test, syntax.Lambda)
    condition = statements[0] if len(statements) == 1 else None
    if isinstance(condition, Call):
        condition = condition.arguments[0] if condition.directive.role == "return" else None
    # The condition is a lambda of its own, which these would be about.
    mentions = _mentions(test, (*_LOOP_EXITS, b"return", b"var", b"context"))
    if condition is None or mentions > isinstance(statements[0], Call):
        raise _NotInlinable
    code = ir.Sequence(
        call.span, DYNAMIC, lowering.mark(condition.span), lowering.expression(condition)
    )
    return (ir.While(call.span, code, _loop_block(lowering, body).code()),)


def _for(lowering: Lowering, call: Call) -> ir.Body:
    *heading, body = call.arguments
    block = _loop_block(lowering, body)
    setup, (name, counter, end) = _checked(lowering, call, heading)
    return (*setup, *_counting(lowering, call.span, block, name, counter, end, counter))


def _foreach(lowering: Lowering, call: Call) -> ir.Body:
    span, block = call.span, _loop_block(lowering, call.arguments[1])
    setup, [items] = _checked(lowering, call, [call.arguments[0]])
    index = ir.Local("loop index", I64)
    end = ir.Length(span, I64, building.operand(span, items))
    element = building.intrinsic(span, DYNAMIC, "operator ->", items, index, "")
    loop = _counting(lowering, span, block, b"element", index, end, element)
    return (*setup, _store(span, index, 0), *loop)


def _checked(
    lowering: Lowering, call: Call, arguments: list[Item]
) -> tuple[list[ir.Statement], list[ir.Local]]:
    """Evaluates a loop's leading arguments, and checks them as a call would."""
    span, held = call.span, [ir.Local("loop argument", DYNAMIC) for _ in arguments]
    setup = [
        _store(span, *pair) for pair in zip(held, map(lowering.expression, arguments), strict=True)
    ]
    values = ir.Pack(span, DYNAMIC, tuple(building.operand(span, each) for each in held))
    return [
        *setup,
        ir.Evaluate(span, lowering.call(span, "check_arguments", call.name, values)),
    ], held


def _counting(
    lowering: Lowering,
    span: Span,
    block: "_Block",
    name: building.Operand,
    counter: ir.Local,
    end: building.Operand,
    value: building.Operand,
) -> ir.Body:
    """Passes share one scope, unless something in the block could keep hold of it."""
    position = building.operand(span, counter)
    goes_on = ir.Compare(span, BOOL, "<", position, building.operand(span, end))
    following = ir.Arithmetic(span, I64, ir.Operation.ADD, position, ir.Constant(span, I64, 1))
    opening = _store(span, block.scope, lowering.call(span, "open_block"))
    binding = ir.Evaluate(span, building.intrinsic(span, DYNAMIC, "bind", block.scope, name, value))
    before, each = ((), (opening,)) if block.declares or block.escapes else ((opening,), ())
    step = (_store(span, counter, following),)
    return (*before, ir.While(span, goes_on, (*each, binding, *block.statements), step))


@dataclass
class _Block:
    span: Span
    outer: ir.Local
    scope: ir.Local
    statements: ir.Body
    declares: bool
    escapes: bool

    def code(self) -> ir.Body:
        """A block that declares nothing can use the scope around it."""
        span, outer = self.span, self.outer
        opened = building.intrinsic(span, DYNAMIC, "open_block", outer) if self.declares else outer
        return (_store(span, self.scope, opened), *self.statements)


def _block(lowering: Lowering, item: Item) -> _Block:
    statements = _statements(lowering, item)
    outer, inner, before = lowering.scope, ir.Local("scope", DYNAMIC), replace(lowering.uses)
    lowering.scope = inner
    code = tuple([each for statement in statements for each in lowering.statement(statement)])
    lowering.scope, after = outer, lowering.uses
    declares, after.declarations = after.declarations > before.declarations, before.declarations
    return _Block(item.span.prefix(1), outer, inner, code, declares, after.escapes > before.escapes)


def _loop_block(lowering: Lowering, item: Item) -> _Block:
    """A `@break` in a lambda that is left to be called could not reach an inlined loop."""
    before = len(lowering.uses.lambdas)
    lowering.inlined_loops += 1
    block = _block(lowering, item)
    lowering.inlined_loops -= 1
    if any(_mentions(each, _LOOP_EXITS) for each in lowering.uses.lambdas[before:]):
        raise _NotInlinable
    return block


def _statements(lowering: Lowering, item: Item) -> list[Item]:
    if not isinstance(item, syntax.Lambda):
        raise _NotInlinable
    grouper, statements = Grouper(item, 0, lowering.find), []
    while not grouper.is_done:
        statement = grouper.expression()
        if lowering.may_change_names(statement):
            raise _NotInlinable
        statements.append(statement)
    return statements


def _mentions(run: syntax.Run, names: tuple[bytes, ...]) -> int:
    return sum(head.name.rpartition(b".")[2] in names for head in syntax.heads_within(run))


def _store(span: Span, variable: ir.Local, value: building.Operand) -> ir.Statement:
    return ir.Evaluate(span, ir.Store(span, variable.type, variable, building.operand(span, value)))


_FORMS: dict[str, Callable[[Lowering, Call], ir.Body]] = {
    "if": _if,
    "ifelse": _if,
    "while": _while,
    "for": _for,
    "foreach": _foreach,
}
