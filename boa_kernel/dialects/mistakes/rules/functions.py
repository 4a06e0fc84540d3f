"""Functions that never return, return nothing, or are never started."""

import re
from collections.abc import Iterator
from enum import Flag, auto

from boa_kernel.dialects.mistakes import logic
from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.flow import completes
from boa_kernel.dialects.mistakes.outline import Effect, Sort
from boa_kernel.dialects.mistakes.patterns import is_call, number, variable
from boa_kernel.dialects.mistakes.rewriting import (
    keyword_of,
    operator_of,
    put_after,
    quoted,
    warning,
)
from boa_kernel.dialects.mistakes.survey import Survey, within
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic, Label
from boa_kernel.text.edits import Edit, surround

_MOST_CASES = 20


def _own_calls(survey: Survey, function: o.Function) -> list[o.Call]:
    calls = within(survey.all(o.Call), function.body.span)
    return [each for each in calls if each.callee is function.variable]


def endless_recursion(survey: Survey) -> Iterator[Diagnostic]:
    for function in survey.functions:
        calls = _own_calls(survey, function)
        if not calls:
            continue
        name = wording.code(function.variable.name)
        # Leaving a call out can only lose a warning, and examining each would be quadratic.
        certain = {
            found: c for c in calls[:_MOST_CASES] if (found := _expression_sure_to_call(survey, c))
        }
        if not _ways_past(function.body, certain):
            call = next(iter(certain.values()))
            message = f"{name} always calls itself, so it can never finish"
            hint = "Start with a case that returns without the call, such as when `n` is 0."
            if isinstance(function, o.Method) and function.overrides:
                owner = re.match(r"(?:self\s*\.\s*)?", call.span.text)
                fix = Edit(call.span.prefix(owner.end() if owner else 0), "super.")
                yield warning(message, call.span, "For the parent's method, write `super.`.", fix)
            else:
                yield warning(message, call.span, hint)
        elif stuck := next((each for each in calls if _repeats(survey, function, each)), None):
            message = f"{name} calls itself with the same values, so it gets no nearer to its end"
            yield warning(message, stuck.span, "Pass on a smaller problem, such as `n - 1`.")
        elif len(calls) == 1 and (away := _away_from_base_case(survey, function, calls[0])):
            yield away


def _away_from_base_case(survey: Survey, function: o.Function, call: o.Call) -> Diagnostic | None:
    """Such as `f(n + 1)`, where the only way out is `n <= 1`."""
    arms = within(survey.all(o.Arm), function.span)
    others = (survey.all(o.Choice), survey.all(o.Loop))
    if len(arms) != 1 or any(within(each, function.span) for each in others):
        return None
    test, is_inside = arms[0].condition, arms[0].span.contains(call.span)
    if not isinstance(test, o.Binary) or number(test.right) is None:
        return None
    if test.operator not in ((">", ">=") if is_inside else ("<", "<=")):
        return None
    for parameter, argument in zip(function.parameters, call.arguments, strict=False):
        if parameter is not variable(test.left) or not isinstance(argument, o.Binary):
            continue
        is_larger = argument.operator == "+" and (number(argument.right) or 0) > 0
        if is_larger and variable(argument.left) is parameter and not survey.stores[parameter]:
            message = f"{quoted(argument)} moves away from the case that ends the calls"
            fix, also = Edit(operator_of(argument), "-"), Label(test.span, "the only test")
            return warning(message, argument.span, "Subtract, to get nearer to it.", fix, also)
    return None


def product_from_zero(survey: Survey) -> Iterator[Diagnostic]:
    """Such as `n * f(n - 1)`, with 0 for the base case."""
    for function in survey.functions:
        results = [each.value for each in within(survey.all(o.Return), function.span)]
        if len(results) != 2 or (zero := results[0]) is None or number(zero) != 0:
            continue
        product = results[1]
        if isinstance(product, o.Binary) and product.operator == "*":
            factors = (product.left, product.right)
            if any(isinstance(f, o.Call) and f.callee is function.variable for f in factors):
                message = "every result is multiplied by this 0, and so is 0 too"
                also = Label(product.span, "multiplied here")
                yield warning(
                    message, zero.span, "Start a product from 1.", Edit(zero.span, "1"), also
                )


def _expression_sure_to_call(survey: Survey, call: o.Node) -> o.Node | None:
    """The whole expression that holds the call, unless `and`, `or` or `?:` may skip it."""
    while isinstance(parent := survey.parent[call], o.Expression):
        is_lazy = isinstance(parent, o.Binary) and parent.operator in o.CONNECTIVES
        if (is_lazy or isinstance(parent, o.Choice)) and call is not parent.parts[0]:
            return None
        call = parent
    return call


class _Way(Flag):
    LEAVES = auto()
    GOES_ON = auto()


def _ways_past(node: o.Node | None, calling: dict[o.Node, o.Call]) -> _Way:
    """How control can get out of the node without evaluating one of these expressions."""
    ways = _Way(0)
    match node:
        case o.Block():
            for statement in node.statements:
                found = _ways_past(statement, calling)
                ways |= found & _Way.LEAVES
                if _Way.GOES_ON not in found:
                    return ways
        case o.If():
            for arm in node.arms:
                if arm.condition in calling:
                    return ways
                ways |= _ways_past(arm.body, calling)
            return ways | _ways_past(node.otherwise, calling)
        case o.Loop():
            ways = _ways_past(node.body, calling)
        case o.Return():
            return ways if node.value in calling else _Way.LEAVES
        case o.Expression() if node in calling:
            return ways
    return ways | _Way.GOES_ON


def _repeats(survey: Survey, function: o.Function, call: o.Call) -> bool:
    """Whether the call is sure to go the same way as the one that makes it."""
    if not call.arguments or len(call.arguments) != len(function.parameters):
        return False
    if survey.effects.get(function.variable, Effect.ANY) is Effect.ANY:
        return False
    for argument, parameter in zip(call.arguments, function.parameters, strict=True):
        is_postfix = isinstance(argument, o.Store) and argument.span.text[-2:] in ("++", "--")
        name = variable(argument.parts[0] if is_postfix else argument)
        if name is not parameter or survey.stores[parameter] != [argument] * is_postfix:
            return False
    others = [c for c in within(survey.all(o.Call), function.span) if c.callee is not call.callee]
    return all(each.effect is Effect.NONE or is_call(each, "print", "write") for each in others)


def missing_return(survey: Survey) -> Iterator[Diagnostic]:
    known: dict[o.Node, bool] = {}
    for function in survey.functions:
        body = function.body
        if function.variable.sort is Sort.NOTHING or not completes(survey, body, known):
            continue
        # An empty body is a placeholder, as for a method that subclasses must override.
        if not body.statements or survey.has_warning(function.span):
            continue
        if not _covers_every_case(survey, body, known):
            yield _missing_return(survey, function)


def _missing_return(survey: Survey, function: o.Function) -> Diagnostic:
    name, last = function.variable, function.body.statements[-1]
    message = f"{wording.code(name.name)} can reach its end without returning a value"
    before, after = survey.spelling.return_.split("{}")
    for call in _own_calls(survey, function):
        block = survey.parent[call]
        if isinstance(block, o.Block) and block.statements[-1] is call:
            hint = "To pass on the result of this call, return it."
            return warning(message, call.span, hint, surround(call.span, before, after))
    if not within(survey.all(o.Return), function.span):
        message = f"{wording.code(name.name)} is declared to give a value, but has no `return`"
        if isinstance(last, o.Store) and variable(last.target) and last.sort is name.sort:
            fix = put_after(last, before + last.target.span.text + after)
            return warning(message, name.span, f"To give {quoted(last.target)}, return it.", fix)
        hint = "Return the value: printing it is not the same. If there is none, write `-> Void`."
        return warning(message, name.span, hint)
    hint = "Add a `return` at the end, for the other cases. If there are none, `assert` so there."
    also = Label(keyword_of(last), "it may go on past this") if last.parts else None
    return warning(message, name.span, hint, also=also)


def _covers_every_case(survey: Survey, body: o.Block, known: dict[o.Node, bool]) -> bool:
    """Whether it ends with branches that all return, and one of whose conditions must hold."""
    conditions: list[o.Expression] = []
    for statement in reversed(body.statements):
        if not isinstance(statement, o.If):
            break
        if statement.otherwise and statement.otherwise.statements:
            bodies = [*(arm.body for arm in statement.arms), statement.otherwise]
            return False not in [_always_returns(survey, each, known) for each in bodies]
        if False in [_always_returns(survey, arm.body, known) for arm in statement.arms]:
            break
        conditions += [arm.condition for arm in statement.arms]
    if len(conditions) < 2:
        return False
    if len(conditions) > _MOST_CASES or not all(map(logic.is_short, conditions)):
        return True
    test = logic.combined("or", [logic.as_test(each) for each in conditions])
    # With several subjects, or an enum's values, it is too hard to tell what is left.
    return test is None or test.subject[0].sort is Sort.ENUM or logic.verdict(test) is True


def _always_returns(survey: Survey, body: o.Block, known: dict[o.Node, bool]) -> bool:
    return not completes(survey, body, known) or _covers_every_case(survey, body, known)


def main_not_called(survey: Survey) -> Iterator[Diagnostic]:
    """For code that has nothing else to run. A module's `main` has its module in its name."""
    statements = survey.top.statements
    for function in survey.all(o.Function):
        if function.variable.name != "main" or function.parameters or function not in statements:
            continue
        is_called = any(each.callee is function.variable for each in survey.all(o.Call))
        is_idle = all(isinstance(e, o.Function | o.Definitions | o.Store) for e in statements)
        if is_idle and not is_called:
            message = "this only defines `main`: it does not run until something calls it"
            hint = "To run it now, call it at the end. A later cell can also call it."
            yield warning(
                message, function.variable.span, hint, put_after(statements[-1], "main()")
            )
