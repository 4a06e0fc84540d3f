"""Compiles the whole body of a busy directive or lambda to one Python function.

    before:  @def twice [@int] { (2 * $0) }
    after:   def twice(caller, depth, n): if type(n) is not int or too deep: raise ...; return 2 * n

A call then makes no scope, unless the body makes a lambda or otherwise needs one. The body must not
define directives or labels, and it is assumed to use only its module's directives.
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from boa_kernel.dialects.directive.lower.grouping import Call, WholeBody
from boa_kernel.dialects.directive.lower.lowering import (
    STATEMENTS_PER_SEGMENT,
    dynamic_function,
    has_value,
    local_of,
    no_result,
)
from boa_kernel.dialects.directive.model.scopes import Defined
from boa_kernel.dialects.directive.optimise import facts, inlining
from boa_kernel.dialects.directive.optimise.blocks import NotOptimisable
from boa_kernel.dialects.directive.optimise.variables import VariableLowering
from boa_kernel.dialects.directive.syntax.tree import Name
from boa_kernel.ir import dynamic
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.nodes import Expression
from boa_kernel.ir.types import BOOL, DYNAMIC, I64

_CALLER, _DEPTH = ir.Local("caller", DYNAMIC), ir.Local("depth", I64)


def for_directive(lowering: VariableLowering, directive: Defined) -> list[ir.Function]:
    """The last function is the one to call."""
    span, wanted = lowering.body.run.span.prefix(1), directive.specifications
    lowering.closure = directive.action.scope
    lowering.scope = lowering.outer_scope = lowering.constant(span, lowering.closure)
    lowering.caller, lowering.depth, lowering.is_busy = _CALLER, _DEPTH, True
    parameters = [_CALLER, _DEPTH, *[ir.Local("argument", DYNAMIC) for _ in wanted]]
    values = dynamic.operands(span, *parameters[2:])
    call = lowering.constant(span, directive), _CALLER, _DEPTH, dynamic.pack(span, *values)
    known = [facts.known(e, facts.kind_for(s)) for e, s in zip(values, wanted, strict=True)]
    code = _whole_body(lowering, directive, known, [])
    with suppress(NotOptimisable):
        test = facts.all_of(span, inlining.checked_arguments(lowering, span, directive, values)[0])
        check = facts.fail_unless(
            span, test, dynamic.call_helper(span, DYNAMIC, "refuse_call", *call)
        )
        return [lowering.function(span, parameters, [*check, *code])]
    # The user's own specifications run before the function starts, as call stacks must show.
    inner = lowering.function(span, parameters, code)
    function, *given = dynamic.operands(span, local_of(inner), *parameters)
    code = (
        ir.Evaluate(span, dynamic.call_helper(span, DYNAMIC, "check_arguments", *call)),
        ir.Return(span, dynamic.CallValue(span, DYNAMIC, function, tuple(given))),
    )
    return [inner, dynamic_function(span, "checked", parameters, code, is_hidden=True)]


def for_lambda(lowering: VariableLowering, names: Sequence[Name], count: int) -> list[ir.Function]:
    span, action = lowering.body.run.span.prefix(1), ir.Local("action", DYNAMIC)
    lowering.scope = lowering.outer_scope = dynamic.member(span, action, "scope")
    lowering.caller, lowering.depth, lowering.is_busy = _CALLER, _DEPTH, True
    parameters = [ir.Local("given", DYNAMIC) for _ in range(len(names) + count)]
    given = dynamic.operands(span, *parameters)
    code = _whole_body(lowering, None, given[len(names) :], [*zip(names, given, strict=False)])
    return [lowering.function(span, [action, _CALLER, _DEPTH, *parameters], code)]


def _whole_body(
    lowering: VariableLowering,
    directive: Defined | None,
    arguments: Sequence[Expression],
    extra: list[tuple[Name, Expression]],
) -> ir.Body:
    span, code = lowering.body.run.span.prefix(1), list[ir.Statement]()
    if not lowering.body.module.is_library:
        depth, limit, one = dynamic.operands(span, _DEPTH, lowering.engine.limits.depth, 1)
        too_deep = dynamic.call_helper(span, DYNAMIC, "refuse_depth")
        code += facts.fail_unless(span, ir.Compare(span, BOOL, "<", depth, limit), too_deep)
        deeper = ir.Arithmetic(span, I64, ir.Operation.ADD, depth, one)
        code.append(dynamic.store(span, _DEPTH, deeper, defines=False))
    lowering.arguments = arguments
    # The extra variables are in a block around the body's own, as with `@lambda.bind`.
    lower = partial(_statements, lowering, directive)
    return (*code, *lowering.lower_block(lowering.body.run, extra, lower))


def _statements(lowering: VariableLowering, directive: Defined | None) -> ir.Body:
    span, outer = lowering.body.run.span.prefix(1), lowering.scope
    statements, last = lowering.split_result(lowering.statements_of(lowering.body.run))
    if len(statements) > STATEMENTS_PER_SEGMENT or lowering.body.labels:
        raise NotOptimisable
    only = statements[0] if len(statements) == 1 and not last and not directive else None
    if isinstance(only, Call) and has_value(only):
        statements, last = [], WholeBody(only.span, only)
    null = dynamic.operand(span, None)
    with lowering.inside("the call"):
        scope = lowering.scope
        lowering.caller = _CALLER if scope is outer else None
        code = lowering.lower_statements(statements)
        result = lowering.expression(last) if last else null if directive else no_result(span)
        code.append(dynamic.give_back(span, result))
    if scope is outer or not isinstance(scope, ir.Local):
        return tuple(code)
    # With a scope, it must do what `Engine.execute` does: catch a `@return` from inside a `@block`,
    # and clear the scope's caller at the end, which shows that the call has finished.
    body, held = lowering.constant(span, lowering.body), dynamic.operand(span, scope)
    parts = outer, _CALLER, body, dynamic.pack(span, *lowering.arguments or ()), _DEPTH
    result = dynamic.call_helper(span, DYNAMIC, "returned_to", scope, dynamic.Caught(span, DYNAMIC))
    finished = dynamic.StoreMember(span, held, "caller", null)
    return (
        dynamic.store(span, scope, dynamic.call_helper(span, DYNAMIC, "make_scope", *parts)),
        dynamic.StoreMember(span, held, "directive", lowering.constant(span, directive)),
        dynamic.Try(span, tuple(code), "Unwind", (ir.Return(span, result),), (finished,)),
    )
