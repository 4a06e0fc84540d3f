"""Shorthand for the IR that every dialect builds."""

from collections.abc import Callable, Iterable, Sequence

from boa_kernel.ir import nodes as ir
from boa_kernel.ir.captures import free_locals
from boa_kernel.ir.intrinsics import Intrinsic
from boa_kernel.ir.types import I32, STRING, ArrayType, IntType, Type
from boa_kernel.text import wording
from boa_kernel.text.source import Span

Operand = ir.Expression | ir.Variable | int | str
"""A variable stands for loading it, and a Python value for a constant."""


def operand(span: Span, value: Operand) -> ir.Expression:
    if isinstance(value, ir.Expression):
        return value
    if isinstance(value, ir.Global | ir.Local):
        return ir.Load(span, value.type, value)
    return ir.Constant(span, I32 if isinstance(value, int) else STRING, value)


def intrinsic(span: Span, called: Intrinsic, *arguments: Operand) -> ir.Expression:
    operands = tuple([operand(span, each) for each in arguments])
    return ir.CallIntrinsic(span, called.result, called, operands)


def argument_array(span: Span, element: Type, values: Iterable[Operand]) -> ir.Expression:
    elements = tuple([operand(span, each) for each in values])
    return ir.ArgumentArray(span, ArrayType(element), elements)


def assign(
    span: Span, variable: ir.Variable, value: Operand, *, defines: bool = False
) -> ir.Statement:
    return ir.Evaluate(span, ir.Store(span, variable.type, variable, operand(span, value), defines))


def function(
    span: Span,
    variable: ir.Variable,
    parameters: Sequence[ir.Local],
    body: Sequence[ir.Statement],
    *,
    is_hidden: bool = False,
) -> ir.Function:
    """Works out what it captures. A global function has no function around it to capture from."""
    captures = free_locals(parameters, body) if isinstance(variable, ir.Local) else ()
    return ir.Function(span, variable, tuple(parameters), tuple(body), captures, is_hidden)


def when(span: Span, condition: ir.Expression, *body: ir.Statement) -> ir.Statement:
    return ir.If(span, (ir.Arm(span, condition, body),))


def negated(span: Span, value: ir.Expression) -> ir.Expression:
    """A negative literal stays a constant, unless negating it overflows."""
    number = value.value if isinstance(value, ir.Constant) else None
    overflows = isinstance(value.type, IntType) and number == value.type.low
    if isinstance(number, int | float) and not overflows:
        return ir.Constant(span, value.type, -number)
    return ir.Negate(span, value.type, value)


def holding(values: Sequence[ir.Expression], build: Callable[..., ir.Expression]) -> ir.Expression:
    """Evaluates the values once, in order. `build` may use its arguments any number of times."""
    names = [
        ir.Local(f"held({wording.shorten(value.span.prefix(20).text)})", value.type)
        for value in values
    ]
    result = build(*[operand(value.span, name) for name, value in zip(names, values, strict=True)])
    for name, value in reversed(list(zip(names, values, strict=True))):
        result = ir.Let(result.span, result.type, name, value, result)
    return result


def marked(mark: ir.Mark, condition: ir.Expression) -> ir.Expression:
    """For a condition of the user's, which is a step of its own each time it is tested."""
    tested = ir.Condition(condition.span, condition.type, condition)
    return ir.Sequence(condition.span, condition.type, (mark,), tested)
