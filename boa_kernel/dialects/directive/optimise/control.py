"""Compiles the library's control directives in place, where nobody could tell the difference.

`library/control.boa` is the definition, and the tests hold the two to the same behaviour.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise

from boa_kernel.dialects.directive.lower.grouping import Call, Grouper, TooEarly
from boa_kernel.dialects.directive.lower.lowering import Lowering, NeedsScope
from boa_kernel.dialects.directive.optimise.variables import Place, store
from boa_kernel.dialects.directive.syntax import tree as syntax
from boa_kernel.dialects.directive.syntax.tree import Item, Name
from boa_kernel.ir import building, dynamic
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import BOOL, DYNAMIC, I64, Type
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.source import Span

_DEEPEST = 8
_LOOP_EXITS = (b"break", b"continue")

_Counter = tuple[Name | None, Type]
"""The variable that a loop gives its block: the name, unless it is computed, and the type."""


class NotInlinable(Exception):
    pass


def inline(lowering: Lowering, call: Call) -> ir.Body | None:
    """None means that the directive must be called."""
    role = call.directive.role
    if role in ("break", "continue") and lowering.inlined_loops:
        return (ir.Break(call.span) if role == "break" else ir.Continue(call.span),)
    if (
        role not in _FORMS
        or lowering.inlined_blocks >= _DEEPEST
        or lowering.assumptions.may_change_names(call)
    ):
        return None
    state = lowering.scope, lowering.inlined_blocks, lowering.inlined_loops
    variables = lowering.variables
    is_outermost = role not in ("if", "ifelse") and variables.outside_loop is None
    try:
        lowering.inlined_blocks += 1
        if not is_outermost:
            return _FORMS[role](lowering, call)
        variables.outside_loop = {}
        loop = _FORMS[role](lowering, call)
        return (*variables.look_up(call.span, lowering.scope), *loop)
    except (NotInlinable, TooEarly, ProgramError):
        return None
    finally:
        lowering.scope, lowering.inlined_blocks, lowering.inlined_loops = state
        if is_outermost:
            variables.outside_loop = None


def _if(lowering: Lowering, call: Call) -> ir.Body:
    condition, *branches = call.arguments
    blocks = [_block(lowering, each) for each in branches]
    arm = ir.Arm(call.span, lowering.expression(condition), blocks[0].code())
    return (ir.If(call.span, (arm,), blocks[1].code() if blocks[1:] else ()),)


def _while(lowering: Lowering, call: Call) -> ir.Body:
    test, body = call.arguments
    statements = statements_of(lowering, test)
    assert isinstance(test, syntax.Lambda)
    condition = statements[0] if len(statements) == 1 else None
    if isinstance(condition, Call):
        condition = condition.arguments[0] if condition.directive.role == "return" else None
    # The condition is a lambda of its own, which these would be about.
    mentions = _mentions(test, (*_LOOP_EXITS, b"return", b"var", b"context"))
    if condition is None or mentions > isinstance(statements[0], Call):
        raise NotInlinable
    code = ir.Sequence(
        call.span, DYNAMIC, lowering.mark(condition.span), lowering.expression(condition)
    )
    return (ir.While(call.span, code, _loop_block(lowering, body).code()),)


def _for(lowering: Lowering, call: Call) -> ir.Body:
    *heading, body = call.arguments
    block = _loop_block(lowering, body, (syntax.literal_token(heading[0]), I64))
    setup, (name, counter, end) = _checked(lowering, call, heading, (DYNAMIC, I64, I64))
    return (*setup, *_counting(lowering, call.span, block, name, counter, end, counter))


def _foreach(lowering: Lowering, call: Call) -> ir.Body:
    span, block = call.span, _loop_block(lowering, call.arguments[1], (b"element", DYNAMIC))
    setup, [items] = _checked(lowering, call, [call.arguments[0]], (DYNAMIC,))
    index = ir.Local("loop index", I64)
    end = ir.Length(span, I64, building.operand(span, items))
    element = dynamic.call_helper(span, DYNAMIC, "operator ->", items, index, "")
    loop = _counting(lowering, span, block, b"element", index, end, element)
    return (*setup, store(span, index, 0), *loop)


def _checked(
    lowering: Lowering, call: Call, arguments: list[Item], types: tuple[Type, ...]
) -> tuple[list[ir.Statement], list[ir.Local]]:
    """Evaluates a loop's leading arguments, and checks them as a call would."""
    span, held = call.span, [ir.Local("loop argument", type_) for type_ in types]
    values = [lowering.expression(each) for each in arguments]
    setup = [store(span, *pair) for pair in zip(held, values, strict=True)]
    if syntax.literal_token(arguments[0]) and [each.type for each in values[1:]] == [I64, I64]:
        return setup, held
    packed = dynamic.Pack(span, DYNAMIC, tuple(building.operand(span, each) for each in held))
    check = lowering.call(span, "check_arguments", call.name, packed)
    return [*setup, ir.Evaluate(span, check)], held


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
    step = (store(span, counter, following),)
    if block.counter and block.counter.is_plain:
        body = (store(span, block.counter.local, value), *block.statements)
        return (ir.While(span, goes_on, body, step),)
    opening = store(span, block.scope, lowering.call(span, "open_block"))
    bound = dynamic.call_helper(span, DYNAMIC, "bind", block.scope, name, value)
    binding = store(span, block.counter.local, bound) if block.counter else ir.Evaluate(span, bound)
    before, each = ((), (opening,)) if block.declares or block.escapes else ((opening,), ())
    return (*before, ir.While(span, goes_on, (*each, binding, *block.statements), step))


@dataclass
class _Block:
    span: Span
    outer: ir.Local
    scope: ir.Local
    statements: ir.Body
    declares: bool
    escapes: bool
    counter: Place | None

    def code(self) -> ir.Body:
        """A block that declares nothing can use the scope around it."""
        span, outer = self.span, self.outer
        if self.scope is outer:
            return self.statements
        opened = dynamic.call_helper(span, DYNAMIC, "open_block", outer) if self.declares else outer
        return (store(span, self.scope, opened), *self.statements)


def _block(lowering: Lowering, item: Item, counter: _Counter | None = None) -> _Block:
    """Tries first without a scope, which most blocks do not need."""
    statements = statements_of(lowering, item)
    variables = lowering.variables
    state = lowering.is_optimising, lowering.is_scopeless, variables.declared, lowering.scope
    try:
        if (counter and not counter[0]) or not all(
            map(lowering.assumptions.declares_openly, statements)
        ):
            lowering.is_optimising = False
        if lowering.is_optimising and item not in variables.need_scopes:
            try:
                variables.declared, lowering.is_scopeless = state[2].new_child(), True
                return _lower_block(lowering, item, statements, counter)
            except NeedsScope:
                variables.need_scopes.add(item)
        if state[1]:
            raise NeedsScope
        variables.declared, lowering.is_scopeless = state[2].new_child(), False
        return _lower_block(lowering, item, statements, counter)
    finally:
        lowering.is_optimising, lowering.is_scopeless, variables.declared, lowering.scope = state


def _lower_block(
    lowering: Lowering, item: Item, statements: list[Item], counter: _Counter | None
) -> _Block:
    outer, before, place = lowering.scope, replace(lowering.uses), None
    if not lowering.is_scopeless:
        lowering.scope = ir.Local("scope", DYNAMIC)
    if counter and (name := counter[0]):
        # A counter accepts any value, so its type is known only if nothing can set it.
        assert isinstance(item, syntax.Run)
        is_steady = lowering.is_scopeless and not may_set(item, name)
        type_ = counter[1] if is_steady else DYNAMIC
        place = Place(ir.Local(name.decode(), type_), type_, lowering.is_scopeless)
        lowering.variables.declared[name] = place
    code = tuple([each for statement in statements for each in lowering.statement(statement)])
    after = lowering.uses
    declares, after.declarations = after.declarations > before.declarations, before.declarations
    escapes = after.escapes > before.escapes
    return _Block(item.span.prefix(1), outer, lowering.scope, code, declares, escapes, place)


def may_set(run: syntax.Run, name: Name) -> bool:
    pending = [run]
    while pending:
        items = pending.pop().items
        pending += [each for each in items if isinstance(each, syntax.Run)]
        for head, target in pairwise(items):
            is_set = isinstance(head, syntax.Head) and head.name.endswith(b"set")
            if is_set and syntax.literal_token(target) == name:
                return True
    return False


def _loop_block(lowering: Lowering, item: Item, counter: _Counter | None = None) -> _Block:
    """A `@break` in a lambda that is left to be called could not reach an inlined loop."""
    before = len(lowering.uses.lambdas)
    lowering.inlined_loops += 1
    block = _block(lowering, item, counter)
    lowering.inlined_loops -= 1
    if any(_mentions(each, _LOOP_EXITS) for each in lowering.uses.lambdas[before:]):
        raise NotInlinable
    return block


def statements_of(lowering: Lowering, item: Item) -> list[Item]:
    if not isinstance(item, syntax.Lambda):
        raise NotInlinable
    grouper, statements = Grouper(item, 0, lowering.assumptions.find), []
    while not grouper.is_done:
        statement = grouper.expression()
        if lowering.assumptions.may_change_names(statement):
            raise NotInlinable
        statements.append(statement)
    return statements


def _mentions(run: syntax.Run, names: tuple[bytes, ...]) -> int:
    return sum(head.name.rpartition(b".")[2] in names for head in syntax.heads_within(run))


_FORMS: dict[str, Callable[[Lowering, Call], ir.Body]] = {
    "if": _if,
    "ifelse": _if,
    "while": _while,
    "for": _for,
    "foreach": _foreach,
}
