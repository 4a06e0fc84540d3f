"""Copies the body of a small directive into busy code that calls it.

    before:  @abs $x, where x is known to be a float
    after:   (x if x > 0 else 0 - x) if abs_binding.directive is abs else abs_link.function(x)

The real call is still made if the name has been redefined, or an argument is of the wrong type.
A copy has no frame in call stacks. That suits the library, whose calls are never shown. A user's
directive is copied only if it has no effects: if the copy fails, the real call is made, and fails
in the same way with the right call stack.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from boa_kernel.dialects.directive.lower.assumptions import Assumptions
from boa_kernel.dialects.directive.lower.grouping import Call, CannotGroupYet
from boa_kernel.dialects.directive.model.directives import Directive
from boa_kernel.dialects.directive.model.scopes import Defined, Lambda, Scope
from boa_kernel.dialects.directive.optimise import facts
from boa_kernel.dialects.directive.optimise.blocks import NotOptimisable, Unit
from boa_kernel.dialects.directive.optimise.variables import VariableLowering
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.tree import Name
from boa_kernel.ir import dynamic
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.nodes import Expression
from boa_kernel.ir.types import BOOL, DYNAMIC
from boa_kernel.ir.walk import walk
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.source import Span

_MOST_ITEMS, _MOST_ITEMS_IN_ALL, _DEEPEST = 60, 3000, 4


class _InlinedAssumptions(Assumptions):
    """An inlined body's names are its own module's. If one changes, the host is compiled again."""

    def __init__(self, unit: Unit, action: Lambda) -> None:
        super().__init__(Scope(action.scope, None, action.body, [], 0), set())
        self._unit = unit

    def find(self, name: Name) -> Directive | None:
        self._unit.links.binding(self.scope.body.module, name).inlined_in.add(self._unit.body)
        return self.scope.find_directive(name)


def constant_result(host: VariableLowering, span: Span, directive: Directive) -> Expression | None:
    """The value of a library directive that always gives the same one, such as `@int`, or None."""
    if not isinstance(directive, Defined) or not directive.is_in_library:
        return None
    if directive.parameter_names or directive.sees_caller:
        return None
    results = host.unit.links.constant_results
    if directive not in results:
        results[directive] = facts.UNKNOWN
        with suppress(NotOptimisable):
            results[directive] = facts.value_of(_copy(host, span, directive.action, ()))
    return None if results[directive] is facts.UNKNOWN else host.constant(span, results[directive])


def inline(
    host: VariableLowering, call: Call, values: Sequence[Expression], real: Callable[[], Expression]
) -> Expression:
    """`values` are the arguments, already evaluated. Raises NotOptimisable if it cannot be done."""
    span, directive, links = host.span_of(call), call.directive, host.unit.links
    assert isinstance(directive, Defined)
    is_users = not directive.action.body.module.is_library
    if directive.changes_names or (
        is_users and (directive.action.scope.parent or directive.sees_caller)
    ):
        raise NotOptimisable
    tests, binding = list[Expression](), links.binding(host.body.module, call.name)
    if not host.body.module.is_library:
        current = dynamic.member(span, host.constant(span, binding), "directive")
        tests.append(dynamic.Test(span, BOOL, current, "is", host.constant(span, directive)))
    if is_users:
        room = links.engine.limits.depth - host.inlined_calls
        tests.append(ir.Compare(span, BOOL, "<", *dynamic.operands(span, host.depth, room)))
    argument_tests, arguments = checked_arguments(host, span, directive, values)
    guard = facts.all_of(span, [*tests, *argument_tests])
    copy = _without_arrays(partial(_copy, host, span, directive.action), arguments)
    binding.inlined_in.add(host.unit.body)
    if host.must_be_pure:
        # The user's directive around this one is called for real instead.
        return facts.choose(span, guard, copy, dynamic.call_helper(span, DYNAMIC, "abandon_copy"))
    if is_users:
        copy = dynamic.attempt(copy, real())
    return facts.choose(span, guard, copy, real())


def _without_arrays(
    copy: Callable[[Sequence[Expression]], Expression], arguments: Sequence[Expression]
) -> Expression:
    """Does not build the arrays written as arguments, if the body needs only their elements.

    Each stands for a local that is never set. If the copy turns out to read that local, it is
    thrown away, and made again with real arrays.
    """
    array, unbuilt = ir.Local("unbuilt array", DYNAMIC), list(arguments)
    for index, each in enumerate(arguments):
        if isinstance(each, dynamic.Pack):
            load = dynamic.operand(each.span, array)
            unbuilt[index] = dynamic.Cast(
                each.span, DYNAMIC, load, kind=list, elements=each.elements
            )
    code = copy(unbuilt)
    if unbuilt != list(arguments) and any(
        isinstance(each, ir.Load) and each.variable is array for each in walk(code)
    ):
        return facts.holding(arguments, lambda *built: copy(built))
    return code


def checked_arguments(
    host: VariableLowering, span: Span, directive: Defined, values: Sequence[Expression]
) -> tuple[list[Expression], list[Expression]]:
    """A test of each argument, and the arguments as they are known once the tests have passed."""
    tests, arguments = [], []
    for wanted, value in zip(directive.specifications, values, strict=True):
        test = facts.satisfies(span, host.constant(span, wanted), value)
        if test is None and not wanted.body.module.is_library:
            raise NotOptimisable
        tests.append(test or facts.truth(_copy(host, span, wanted, (), [(b"value", value)])))
        kind = facts.kind_for(wanted)
        if kind and facts.kind_of(value) not in (kind, None):
            raise NotOptimisable
        arguments.append(value if facts.kind_of(value) else facts.known(value, kind))
    return tests, arguments


def _copy(
    host: VariableLowering,
    span: Span,
    action: Lambda,
    arguments: Sequence[Expression],
    variables: Sequence[tuple[Name, Expression]] = (),
) -> Expression:
    """Lowers the lambda's body in place, with these arguments and extra variables."""
    body, unit, code = action.body, host.unit, list[ir.Statement]()
    size = sum(len(each.items) for each in tree.runs_within(body.run))
    unit.inlined_items += size
    if size > _MOST_ITEMS or unit.inlined_items > _MOST_ITEMS_IN_ALL or host.nesting >= _DEEPEST:
        raise NotOptimisable
    inner = type(host)(unit, body, _InlinedAssumptions(unit, action), is_observed=False)
    inner.host, inner.objects, inner.call_span = host, host.objects, span
    inner.caller, inner.depth = host.caller_and_depth
    inner.arguments, inner.closure, inner.is_busy = arguments, action.scope, host.is_busy
    inner.scope = inner.outer_scope = host.constant(span, action.scope)
    inner.nesting = host.nesting + 1
    inner.inlined_calls = host.inlined_calls + (not body.module.is_library)
    inner.must_be_pure = host.must_be_pure or not body.module.is_library
    results = [dynamic.operand(span, None)]

    def lower() -> list[ir.Statement]:
        statements, last = inner.split_result(inner.statements_of(body.run))
        lowered = inner.lower_statements(statements)
        results[0] = inner.expression(last) if last else results[0]
        return lowered

    try:
        code += inner.lower_block(body.run, variables, lower)
    except (CannotGroupYet, ProgramError):
        raise NotOptimisable from None
    if inner.early_result is None:
        return facts.after(span, code, results[0])
    # `@return` has become a break out of this loop, which never goes round.
    code += inner.leave(span, results[0])
    once = ir.While(span, dynamic.operand(span, True), tuple(code))
    return facts.after(span, [once], dynamic.operand(span, inner.early_result))
