"""Code for the nodes of `ir.dynamic`."""

import ast

from boa_kernel.backend.python.codegen.generator import Generator, Rule, Value, derived
from boa_kernel.backend.python.codegen.pyast import At
from boa_kernel.ir import dynamic
from boa_kernel.ir.nodes import Node

_CAUGHT = "caught"


def literal(_gen: Generator, node: dynamic.Literal) -> Value:
    return Value(At(node.span).constant(node.value), is_stable=True)


def given_object(gen: Generator, node: dynamic.Object) -> Value:
    return Value(gen.expression(node.operand).code, is_stable=True)


def helper(_gen: Generator, node: dynamic.Helper) -> Value:
    return Value(At(node.span).name(node.name), is_stable=True)


def cast(gen: Generator, node: dynamic.Cast) -> Value:
    return gen.expression(node.operand)


def truth(gen: Generator, node: dynamic.Truth) -> Value:
    """Written `not not value`, which costs nothing in a condition."""
    py, value = At(node.span), gen.expression(node.operand)
    return derived(py.negation(py.negation(value.code)), value)


def call_helper(gen: Generator, node: dynamic.CallHelper) -> Value:
    arguments = gen.operands(node.arguments)
    return derived(At(node.span).call(node.name, *[each.code for each in arguments]), *arguments)


def call_value(gen: Generator, node: dynamic.CallValue) -> Value:
    py = At(node.span)
    function, *arguments = gen.operands([node.function, *node.arguments])
    gen.forget_bounds_after_call()
    callee = function.code
    if isinstance(callee, ast.Attribute):
        # CPython would treat `a.b(...)` as a method call: slower, and with another position.
        callee = py.bind("callee", callee)
    code = py.call(callee, *[each.code for each in arguments])
    return derived(code, function, *arguments, writes=True)


def pack(gen: Generator, node: dynamic.Pack) -> Value:
    elements = gen.operands(node.elements)
    return derived(At(node.span).list_of([each.code for each in elements]), *elements)


def has_kind(gen: Generator, node: dynamic.HasKind) -> Value:
    """Reading `__class__` takes about half as long as calling `type`."""
    py, value = At(node.span), gen.expression(node.operand)
    code = py.compare(py.attribute(value.code, "__class__"), "is", py.name(f"{node.kind} kind"))
    return derived(code, value)


def test(gen: Generator, node: dynamic.Test) -> Value:
    left, right = gen.operands([node.left, node.right])
    return derived(At(node.span).compare(left.code, node.relation, right.code), left, right)


def member(gen: Generator, node: dynamic.Member) -> Value:
    owner = gen.expression(node.owner)
    return derived(At(node.span).attribute(owner.code, node.name), owner)


def item(gen: Generator, node: dynamic.Item) -> Value:
    py = At(node.span)
    container, key = gen.operands([node.container, node.key])
    items = container.code
    if isinstance(items, ast.Constant):
        # Python would print a warning, even about a branch that cannot be reached.
        items = py.bind(gen.temporary(), items)
    return derived(py.item(items, key.code), container, key)


def store_member(gen: Generator, node: dynamic.StoreMember) -> None:
    value, owner = gen.operands([node.value, node.owner])
    gen.emit(At(node.span).assign_attribute(owner.code, node.name, value.code))


def store_item(gen: Generator, node: dynamic.StoreItem) -> None:
    py = At(node.span)
    value, container, key = gen.operands([node.value, node.container, node.key])
    target = ast.Subscript(container.code, key.code, ast.Store(), **py.stamp)
    gen.emit(ast.Assign([target], value.code, **py.stamp))


def attempt(gen: Generator, node: dynamic.Attempt) -> Value:
    """Entering a `try` is free, so this is quicker than testing first."""
    py, name, parts = At(node.span), gen.temporary(), []
    for each in (node.quick, node.otherwise):
        with gen.collect() as part:
            gen.emit(py.assign(name, gen.expression(each).code))
        parts.append(part)
    clause = ast.ExceptHandler(py.name("Exception"), None, parts[1], **py.stamp)
    gen.emit(ast.Try(parts[0], [clause], [], [], **py.stamp))
    return Value(py.name(name), is_stable=True)


def try_statement(gen: Generator, node: dynamic.Try) -> None:
    py, parts = At(node.span), []
    for statements in (node.body, node.handler, node.afterwards):
        with gen.collect() as part:
            gen.statements(statements)
        parts.append(part)
    body, handler, afterwards = parts
    clause = ast.ExceptHandler(py.name(node.failure), _CAUGHT, handler, **py.stamp)
    gen.emit(ast.Try(body, [clause], [], afterwards, **py.stamp))


def caught(_gen: Generator, node: dynamic.Caught) -> Value:
    return Value(At(node.span).name(_CAUGHT))


RULES: dict[type[Node], Rule] = {
    dynamic.Literal: literal,
    dynamic.Object: given_object,
    dynamic.Helper: helper,
    dynamic.Cast: cast,
    dynamic.Truth: truth,
    dynamic.CallHelper: call_helper,
    dynamic.CallValue: call_value,
    dynamic.Pack: pack,
    dynamic.HasKind: has_kind,
    dynamic.Test: test,
    dynamic.Member: member,
    dynamic.Item: item,
    dynamic.StoreMember: store_member,
    dynamic.StoreItem: store_item,
    dynamic.Attempt: attempt,
    dynamic.Try: try_statement,
    dynamic.Caught: caught,
}
