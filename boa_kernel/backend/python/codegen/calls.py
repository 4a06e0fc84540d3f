"""Code for defining functions, calling them and returning from them.

Python's `...` stands for an omitted argument, and for the result of `ReturnNothing`.
"""

import ast

from boa_kernel.backend.protocol import NO_RESULT
from boa_kernel.backend.python.codegen import checkpoints, lists, marks
from boa_kernel.backend.python.codegen.generator import (
    Generator,
    Purpose,
    Rule,
    Value,
    derived,
    twice,
)
from boa_kernel.backend.python.codegen.pyast import At
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import FunctionType

OMITTED = ...


def function(gen: Generator, node: ir.Function) -> None:
    define(gen, node, gen.target(node.variable))


def define(gen: Generator, node: ir.Function, name: str) -> None:
    py = At(node.span)
    if not node.is_hidden:
        gen.unit.functions[name] = node.variable.name
    if gen.checkpoints:
        gen.unit.definitions[name] = node
    with gen.function_body(py, node) as body:
        parameters = [gen.name(parameter) for parameter in node.parameters]
        for parameter in node.parameters:
            lists.reset_room(gen, py, parameter)
        checkpoints.emit(gen)
        gen.statements(node.body)
    if gen.purpose is Purpose.SPEED:
        marks.merge_into_statements(body, gen.unit.variables)
    gen.emit(py.function(name, parameters, body))


def return_value(gen: Generator, node: ir.Return) -> None:
    if node.value:
        lists.find_last_uses(gen, node.value, None)
    value = gen.expression(node.value).code if node.value else None
    gen.emit(At(node.span).give_back(value))


def return_nothing(gen: Generator, node: ir.ReturnNothing) -> None:
    py = At(node.span)
    gen.emit(py.give_back(py.constant(NO_RESULT)))


def call(gen: Generator, node: ir.Call) -> Value:
    arguments = gen.operands(node.arguments)
    gen.forget_bounds_after_call()
    code = At(node.span).call(gen.name(node.function), *[each.code for each in arguments])
    return derived(code, *arguments, writes=True)


def require_result(gen: Generator, node: ir.RequireResult) -> Value:
    py = At(node.span)
    value = gen.expression(node.call)
    first, again = twice(py, value)
    has_result = py.compare(first, "is not", py.constant(NO_RESULT))
    failure = py.call("fail_no_result", py.constant(node.function))
    return derived(py.choose(has_result, again, failure), value)


def omitted(_gen: Generator, node: ir.Omitted) -> Value:
    return Value(At(node.span).constant(OMITTED), is_stable=True)


def is_omitted(gen: Generator, node: ir.IsOmitted) -> Value:
    py = At(node.span)
    return Value(py.compare(py.name(gen.name(node.parameter)), "is", py.constant(OMITTED)), 1)


def call_intrinsic(gen: Generator, node: ir.CallIntrinsic) -> Value:
    arguments = gen.operands(node.arguments)
    py = At(node.span)
    code = py.call(node.intrinsic.name, *[each.code for each in arguments])
    return derived(lists.array_of(py, node.type, code), *arguments)


def argument_array(gen: Generator, node: ir.ArgumentArray) -> Value:
    elements = gen.operands(node.elements)
    code = ast.Tuple([each.code for each in elements], ast.Load(), **At(node.span).stamp)
    return derived(code, *elements)


def variadic_arguments(gen: Generator, node: ir.VariadicArguments) -> Value:
    """The types go with the values, since a pointer and an integer look alike in Python."""
    py, elements = At(node.span), gen.operands(node.elements)
    types = tuple([str(each.type) for each in node.elements])
    parts = [py.constant(types), py.constant(node.read_only), *[each.code for each in elements]]
    return derived(ast.Tuple(parts, ast.Load(), **py.stamp), *elements)


def foreign_function(gen: Generator, node: ir.ForeignFunction) -> Value:
    py, folder = At(node.span), gen.expression(node.folder)
    description = map(py.constant, foreign_description(node))
    return derived(py.call("foreign_function", folder.code, *description), folder)


def foreign_description(node: ir.ForeignFunction) -> tuple[object, ...]:
    """The arguments of `runtime.foreign.foreign_function` that follow the folder."""
    assert isinstance(node.type, FunctionType)
    result, parameters = str(node.type.result), tuple(map(str, node.type.parameters))
    return node.library, node.name, result, parameters, node.read_only, node.type.is_variadic


RULES: dict[type[ir.Node], Rule] = {
    ir.Function: function,
    ir.Return: return_value,
    ir.ReturnNothing: return_nothing,
    ir.Call: call,
    ir.RequireResult: require_result,
    ir.Omitted: omitted,
    ir.IsOmitted: is_omitted,
    ir.CallIntrinsic: call_intrinsic,
    ir.ArgumentArray: argument_array,
    ir.VariadicArguments: variadic_arguments,
    ir.ForeignFunction: foreign_function,
}
