"""Compiles the library's control directives to branches and loops.

    before:  @for i 0 $n { @if ($i == 3) { @break } }
    after:   i = 0;  while i < n: (if i == 3: break);  i = i + 1

`library/control.boa` is the definition. This applies when a name still means that definition, its
blocks are written in place, and nothing in them may define a directive.
"""

from collections.abc import Callable, Sequence
from functools import partial

from boa_kernel.dialects.directive.lower.grouping import Call, CannotGroupYet
from boa_kernel.dialects.directive.lower.lowering import has_value
from boa_kernel.dialects.directive.model.directives import Builtin, Directive
from boa_kernel.dialects.directive.model.scopes import Defined
from boa_kernel.dialects.directive.optimise import facts
from boa_kernel.dialects.directive.optimise.blocks import NotOptimisable
from boa_kernel.dialects.directive.optimise.variables import VariableLowering
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.tree import Item, Name
from boa_kernel.ir import dynamic
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.nodes import Expression
from boa_kernel.ir.types import BOOL, DYNAMIC, I64
from boa_kernel.text.diagnostics import ProgramError

_DEEPEST = 8
LOOP_EXITS = (b"break", b"continue")


def inline(lowering: VariableLowering, call: Call) -> ir.Body | None:
    """None means that the directive must be called."""
    name, span = _original_name(call.directive), lowering.span_of(call)
    if name in LOOP_EXITS and lowering.loops:
        return (ir.Break(span) if name == b"break" else ir.Continue(span),)
    if name not in _FORMS or lowering.control_depth >= _DEEPEST:
        return None
    is_loop = _FORMS[name] is not _if
    if (is_loop and lowering.host) or lowering.assumptions.may_change_names(call):
        return None
    state = lowering.control_depth, lowering.loops, lowering.is_busy, lowering.lookups
    lookups: dict[Name, tuple[ir.Local, Expression]] = {}
    try:
        lowering.control_depth += 1
        if is_loop and lowering.lookups is None:
            lowering.lookups, lowering.is_busy = lookups, not lowering.is_observed
        code = _FORMS[name](lowering, call)
        return (*[dynamic.store(span, local, found) for local, found in lookups.values()], *code)
    except (NotOptimisable, CannotGroupYet, ProgramError):
        return None
    finally:
        lowering.control_depth, lowering.loops, lowering.is_busy, lowering.lookups = state


def mentions(lowering: VariableLowering, run: tree.Run, names: Sequence[Name]) -> int:
    """How often the run has one of these builtins or control directives, under any name."""
    found = [lowering.assumptions.find(head.name) for head in tree.heads_within(run)]
    return sum(_original_name(each) in names for each in found)


def _original_name(directive: Directive | None) -> Name | None:
    """The name that a builtin or a control directive was defined with. None for any other."""
    if isinstance(directive, Defined):
        is_control = directive.is_in_library and directive.action.body.module.name == b"control"
        return directive.name if is_control else None
    return directive.name if isinstance(directive, Builtin) else None


def _block(lowering: VariableLowering, item: Item, *variables: tuple[Name, Expression]) -> ir.Body:
    statements = lowering.statements_of(item)
    return lowering.lower_block(item, variables, partial(lowering.lower_statements, statements))


def _condition(lowering: VariableLowering, item: Item) -> Expression:
    holds = facts.truth(lowering.expression(item))
    return ir.Condition(item.span, holds.type, holds) if lowering.is_observed else holds


def _if(lowering: VariableLowering, call: Call) -> ir.Body:
    span, blocks = lowering.span_of(call), [_block(lowering, e) for e in call.arguments[1:]]
    condition = _condition(lowering, call.arguments[0])
    return (ir.If(span, (ir.Arm(span, condition, blocks[0]),), *blocks[1:]),)


def _while(lowering: VariableLowering, call: Call) -> ir.Body:
    test, body = call.arguments
    statements = lowering.statements_of(test)
    assert isinstance(test, tree.Lambda)
    condition, returns = statements[0] if len(statements) == 1 else None, 0
    if isinstance(condition, Call) and condition.builtin == b"return":
        condition, returns = condition.arguments[0], 1
    elif isinstance(condition, Call) and not has_value(condition):
        condition = None
    # The condition is a lambda of its own, and these would apply to that lambda.
    own = mentions(lowering, test, (*LOOP_EXITS, b"return", b"var", b"context"))
    if condition is None or own > returns:
        raise NotOptimisable
    goes_on = _condition(lowering, condition)
    lowering.loops += 1
    marked = facts.after(call.span, lowering.mark(condition.span), goes_on)
    return (ir.While(call.span, marked, _block(lowering, body)),)


def _for(lowering: VariableLowering, call: Call) -> ir.Body:
    code, (name, start, end) = _leading_arguments(lowering, call)
    return _counting(lowering, call, code, name, start, end, lambda position: position)


def _foreach(lowering: VariableLowering, call: Call) -> ir.Body:
    span, (code, [items]) = call.span, _leading_arguments(lowering, call)
    name, start = dynamic.operands(span, b"element", 0)
    end = dynamic.call_helper(span, I64, "len", items)
    return _counting(lowering, call, code, name, start, end, partial(dynamic.item, span, items))


def _leading_arguments(
    lowering: VariableLowering, call: Call
) -> tuple[list[ir.Statement], list[Expression]]:
    """Evaluates all but a loop's block, and checks them as a call would."""
    span, directive, code = call.span, call.directive, list[ir.Statement]()
    assert isinstance(directive, Defined)
    values = [facts.saved(lowering.expression(each), code) for each in call.arguments[:-1]]
    kinds = zip(values, directive.primitive_classes, strict=False)
    tests = [facts.has_kind(span, value, kind) for value, kind in kinds if kind]
    arguments = (
        lowering.constant(span, directive),
        *lowering.caller_and_depth,
        dynamic.pack(span, *values),
    )
    failure = dynamic.call_helper(span, DYNAMIC, "check_arguments", *arguments)
    return [*code, *facts.fail_unless(span, facts.all_of(span, tests), failure)], values


def _counting(
    lowering: VariableLowering,
    call: Call,
    code: list[ir.Statement],
    name: Expression,
    start: Expression,
    end: Expression,
    value_at: Callable[[Expression], Expression],
) -> ir.Body:
    """A loop over the positions from `start` to `end`, which sets `name` to the value at each."""
    span, body, counter = call.span, call.arguments[-1], ir.Local("loop position", I64)
    position, one = dynamic.operands(span, counter, 1)
    code.append(dynamic.store(span, counter, start))
    limit = facts.saved(facts.known(end, int), code)
    lowering.loops += 1
    if type(literal := facts.value_of(name)) is bytes:
        block = _block(lowering, body, (literal, value_at(position)))
    else:
        statements = lowering.statements_of(body)

        def with_computed_name() -> ir.Body:
            lowering.require_search()
            added = lowering.helper(span, "add_variable", name, None, value_at(position))
            return (ir.Evaluate(span, added), *lowering.lower_statements(statements))

        block = lowering.lower_block(body, (), with_computed_name)
    following = ir.Arithmetic(span, I64, ir.Operation.ADD, position, one)
    step = dynamic.store(span, counter, following, defines=False)
    return (*code, ir.While(span, ir.Compare(span, BOOL, "<", position, limit), block, (step,)))


_FORMS: dict[Name | None, Callable[[VariableLowering, Call], ir.Body]] = {
    b"if": _if,
    b"ifelse": _if,
    b"while": _while,
    b"for": _for,
    b"foreach": _foreach,
}
