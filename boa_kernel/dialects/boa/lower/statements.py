"""Lowers Boa's statements.

    while (n) do { n = n - 1; }   =>   while convert.bool(@n):
                                         @n = subtract.i32(@n, 1)

A function that can reach its end gets a `Fail` there. It assumes that the checker found no error.
"""

from boa_kernel.dialects.boa.check import typed_tree as typed
from boa_kernel.dialects.boa.lower.expressions import expression
from boa_kernel.dialects.boa.lower.operators import truth
from boa_kernel.ir import building
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.faults import Check
from boa_kernel.text.source import Span


def lower(body: typed.Body) -> ir.Body:
    return tuple([each for node in body for each in _statement(node)])


def _statement(node: typed.Statement) -> ir.Body:
    match node:
        case typed.Return():
            return _mark(node), ir.Return(node.span, expression(node.expression))
        case typed.Step():
            return _mark(node), ir.Evaluate(node.span, expression(node.expression))
        case typed.If():
            arm = ir.Arm(node.span, _condition(node.condition), lower(node.then))
            return (ir.If(node.span, (arm,), lower(node.otherwise)),)
        case typed.While():
            return (ir.While(node.span, _condition(node.condition), lower(node.body)),)
    assert isinstance(node, typed.Function)
    return _function(node)


def _mark(node: typed.Step) -> ir.Mark:
    return ir.Mark(node.span, node.position)


def _condition(node: typed.Step) -> ir.Expression:
    return building.marked(_mark(node), truth(expression(node.expression)))


def _function(node: typed.Function) -> ir.Body:
    body = lower(node.body)
    if not isinstance(body[-1], ir.Return):
        closing_brace = Span(node.span.source, node.span.end - 1, node.span.end)
        message = f"`{node.variable.name}` reached its end without returning a value"
        hint = "Every way through a function must finish with `return(value);`."
        body = (*body, ir.Fail(closing_brace, Check.NO_RESULT, message, hint))
    function = building.function(node.span, node.variable, node.parameters, body)
    return (function,) if node.number is None else (function, ir.Declared(node.span, node.number))
