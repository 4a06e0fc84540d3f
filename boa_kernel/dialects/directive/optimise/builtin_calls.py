"""Calls a builtin's function directly, using the signature and the effect in its table.

    before:  @floor $x
    after:   if type(x) is not int and type(x) is not float: raise ...;  floor(engine, x)

Tests of arguments whose kinds are known are left out, and a constant builtin of constant arguments
is evaluated now. A lambda is called through the function that was compiled for its body, if any.
"""

from contextlib import suppress

from boa_kernel.dialects.directive.lower.grouping import Call
from boa_kernel.dialects.directive.model.directives import Builtin, Effect
from boa_kernel.dialects.directive.model.scopes import Lambda
from boa_kernel.dialects.directive.model.values import Pointer
from boa_kernel.dialects.directive.optimise import facts, usual_cases
from boa_kernel.dialects.directive.optimise.links import MOST_SPREAD, form_of
from boa_kernel.dialects.directive.optimise.variables import VariableLowering
from boa_kernel.ir import dynamic
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.nodes import Expression
from boa_kernel.ir.types import BOOL, DYNAMIC
from boa_kernel.runtime.faults import Fault


def call(lowering: VariableLowering, item: Call, arguments: list[Expression]) -> Expression:
    span, builtin, host = lowering.span_of(item), _builtin(item), lowering.host
    effect, values = builtin.effect, [facts.value_of(each) for each in arguments]
    if builtin.name == b"caller.variable" and host and type(values[0]) is bytes:
        if host.place(values[0]):
            return host.read(span, values[0])
        return host.helper(span, "read_or_null", values[0])
    if effect >= Effect.WRITES:
        lowering.note_effect()
    is_by_pointer = builtin.name == b"set" and facts.kind_of(arguments[0]) is Pointer
    if builtin.name == b"var":
        lowering.require_search()
    elif (builtin.sees_caller and not is_by_pointer) or (host and effect >= Effect.USES_SCOPE):
        lowering.require_scope()
    needs_check = bool(facts.check_builtin(span, builtin, arguments))
    if effect is Effect.CONSTANT and facts.UNKNOWN not in values and not needs_check:
        with suppress(Fault):
            return lowering.constant(span, builtin.function(lowering.engine, *values))
    usual_case = usual_cases.BY_BUILTIN.get(builtin.name) if lowering.is_busy else None

    def checked_call(*held: Expression) -> Expression:
        leading: list[dynamic.Operand] = [dynamic.Helper(span, DYNAMIC, "engine")]
        if effect >= Effect.USES_SCOPE:
            leading = [lowering.helper(span, "make_site", *lowering.caller_and_depth, span.start)]
        elif effect is Effect.RUNS_CODE:
            leading += lowering.caller_and_depth
        result = dynamic.call_helper(span, DYNAMIC, f"@{builtin.name.decode()}", *leading, *held)
        result = usual_case(lowering, result, *held) if usual_case else result
        check = facts.check_builtin(span, builtin, held)
        return facts.after(span, check, facts.known(result, builtin.result))

    is_held = needs_check or usual_case
    return facts.holding(arguments, checked_call) if is_held else checked_call(*arguments)


def call_lambda(lowering: VariableLowering, item: Call) -> Expression:
    """`@lambda` or `@lambda.value`. The values of a `@lambda.bind` written in place are passed
    straight to the lambda's function, so that no scope is made for them."""
    span, target, code = lowering.span_of(item), item.arguments[0], list[ir.Statement]()
    names: tuple[bytes, ...] = ()
    values: list[Expression] = []
    lowering.note_effect()
    if isinstance(target, Call) and target.builtin == b"lambda.bind":
        action, pairs = [lowering.expression(each) for each in target.arguments]
        elements = pairs.elements if isinstance(pairs, dynamic.Pack) else (pairs,)
        tokens = [token for e in elements[::2] if type(token := facts.value_of(e)) is bytes]
        if 2 * len(set(tokens)) == len(elements):
            names, action = tuple(tokens), facts.saved(action, code)
            values = [facts.saved(each, code) for each in elements[1::2]]
            bound = [action, dynamic.pack(span)]
            code += facts.check_builtin(lowering.span_of(target), _builtin(target), bound)
            action = facts.known(action, Lambda)
        else:
            action = call(lowering, target, [action, pairs])
    else:
        action = lowering.expression(target)

    def run(action: Expression, arguments: Expression) -> Expression:
        function: Expression = dynamic.Helper(span, DYNAMIC, "run_lambda")
        rest: list[dynamic.Operand] = [facts.copy_of(arguments), names, dynamic.pack(span, *values)]
        elements = facts.elements_of(arguments)
        if elements is not None and len(names) + len(elements) <= MOST_SPREAD:
            form, rest = (names, len(elements)), [*values, *elements]
            compiled = dynamic.member(span, dynamic.member(span, action, "body"), "functions")
            counted = dynamic.call_helper(span, DYNAMIC, "count_lambda", action, *form)
            function = dynamic.attempt(dynamic.item(span, compiled, form_of(*form)), counted)
        given = dynamic.operands(span, action, *lowering.caller_and_depth, *rest)

        def or_missing(result: Expression) -> Expression:
            missing = dynamic.operand(span, None)
            if item.builtin == b"lambda.value":
                missing = dynamic.call_helper(
                    span, DYNAMIC, "value_of_only_directive", result, action
                )
            is_missing = dynamic.HasKind(span, BOOL, result, "no result")
            return facts.choose(span, is_missing, missing, result)

        result = facts.holding([dynamic.CallValue(span, DYNAMIC, function, given)], or_missing)
        check = facts.check_builtin(span, _builtin(item), [action, arguments])
        return facts.after(span, check, result)

    operands = [action, lowering.expression(item.arguments[1])]
    return facts.after(span, code, facts.holding_elements(operands, run))


def _builtin(item: Call) -> Builtin:
    assert isinstance(item.directive, Builtin)
    return item.directive
