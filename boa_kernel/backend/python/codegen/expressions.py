"""Code for constants, variables and logic."""

import ast
from dataclasses import replace

from boa_kernel.backend.python.codegen import conditions, lists, strings
from boa_kernel.backend.python.codegen.generator import Generator, Rule, Value, derived
from boa_kernel.backend.python.codegen.pyast import At
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.faults import KINDS
from boa_kernel.ir.types import ListType

_LONGEST_CHOICE = 8


def constant(_gen: Generator, node: ir.Constant) -> Value:
    value = node.value
    bounds = (value, value) if isinstance(value, int) else None
    return Value(At(node.span).constant(value), bounds=bounds, is_stable=True)


def null(_gen: Generator, node: ir.Null) -> Value:
    return Value(At(node.span).constant(None), is_stable=True)


def require_set(gen: Generator, node: ir.RequireSet) -> None:
    py = At(node.span)
    gen.emit(py.evaluate(py.name(gen.name(node.variable))))


def load(gen: Generator, node: ir.Load) -> Value:
    py = At(node.span)
    if held := gen.held.get(node.variable):
        return replace(held)
    if node in gen.scope.last_uses:
        return lists.give_away(gen, py, node.variable)
    if isinstance(node.type, ListType):
        return lists.share(gen, py, node.variable)
    return Value(py.name(gen.name(node.variable)), bounds=gen.bounds(node.variable))


def store(gen: Generator, node: ir.Store) -> Value:
    py = At(node.span)
    if isinstance(node.type, ListType):
        assign(gen, node)
        return lists.share(gen, py, node.variable)
    value = gen.expression(node.value)
    gen.note_store(node.variable, value)
    stored = derived(py.bind(gen.target(node.variable), value.code), value, writes=True)
    stored.bounds = value.bounds
    return stored


def assign(gen: Generator, node: ir.Store) -> None:
    if strings.append(gen, node):
        return
    py = At(node.span)
    lists.find_last_uses(gen, node.value, node.variable)
    value = gen.expression(node.value)
    gen.emit(py.assign(gen.target(node.variable), value.code))
    gen.note_store(node.variable, value)
    lists.reset_room(gen, py, node.variable)


def evaluate(gen: Generator, node: ir.Evaluate) -> None:
    match node.expression:
        case ir.Store():
            assign(gen, node.expression)
        case ir.Sequence(body=body, value=last):
            gen.statements((*body, ir.Evaluate(node.span, last)))
        case _:
            value = gen.expression(node.expression)
            if not value.is_simple:
                gen.emit(At(node.span).evaluate(value.code))


def compare(gen: Generator, node: ir.Compare) -> Value:
    left, right = gen.operands([node.left, node.right])
    return derived(At(node.span).compare(left.code, node.relation, right.code), left, right)


def negation(gen: Generator, node: ir.Not) -> Value:
    operand = gen.expression(node.operand)
    return derived(At(node.span).negation(operand.code), operand)


def condition(gen: Generator, node: ir.Condition) -> Value:
    return gen.expression(node.operand)


def logical(gen: Generator, node: ir.Logical) -> Value:
    py = At(node.span)
    left, guard = conditions.test(gen, node.left)
    before, right = conditional_operand(gen, node.right, guard, node.connective == "and")
    if not before:
        return derived(py.logical(node.connective, left.code, right.code), left, right)
    name = gen.temporary()
    is_undecided = py.name(name) if node.connective == "and" else py.negation(py.name(name))
    gen.emit(py.assign(name, left.code))
    gen.emit(py.branch(is_undecided, [*before, py.assign(name, right.code)]))
    return Value(py.name(name), is_stable=True)


def choose(gen: Generator, node: ir.Choose) -> Value:
    py, chain = At(node.span), [node]
    while isinstance(following := chain[-1].if_false, ir.Choose):
        chain.append(following)
    if len(chain) > _LONGEST_CHOICE:
        return _choose_by_branching(gen, chain)
    condition, guard = conditions.test(gen, node.condition)
    before_true, if_true = conditional_operand(gen, node.if_true, guard, True)
    before_false, if_false = conditional_operand(gen, node.if_false, guard, False)
    if not before_true and not before_false:
        code = py.choose(condition.code, if_true.code, if_false.code)
        return derived(code, condition, if_true, if_false)
    name = gen.temporary()
    before_true.append(py.assign(name, if_true.code))
    before_false.append(py.assign(name, if_false.code))
    gen.emit(py.branch(condition.code, before_true, before_false))
    return Value(py.name(name), is_stable=True)


def conditional_operand(
    gen: Generator, node: ir.Expression, guard: ir.Expression | None, holds: bool
) -> tuple[list[ast.stmt], Value]:
    """For an operand that might not be evaluated: its statements are not emitted."""
    with gen.collect() as before:
        conditions.assume(gen, guard, holds)
        value = gen.expression(node)
    return before, value


def _choose_by_branching(gen: Generator, chain: list[ir.Choose]) -> Value:
    """Each `?:` would nest inside the one before. An `If` can have any number of arms."""
    span, result = chain[0].span, ir.Local("chosen value", chain[0].type)

    def choosing(value: ir.Expression) -> ir.Body:
        return (ir.Evaluate(value.span, ir.Store(value.span, result.type, result, value)),)

    arms = tuple([ir.Arm(each.span, each.condition, choosing(each.if_true)) for each in chain])
    gen.statements([ir.If(span, arms, choosing(chain[-1].if_false))])
    return Value(At(span).name(gen.name(result)), is_stable=True)


def sequence(gen: Generator, node: ir.Sequence) -> Value:
    gen.statements(node.body)
    return gen.expression(node.value)


def let(gen: Generator, node: ir.Let) -> Value:
    gen.held[node.name] = gen.save_in_temporary(At(node.span), gen.expression(node.value))
    result = gen.expression(node.result)
    del gen.held[node.name]
    return result


def fail(gen: Generator, node: ir.Fail) -> None:
    py = At(node.span)
    words = map(py.constant, (KINDS[node.check].value, node.message, node.hint))
    gen.emit(py.evaluate(py.call("fail", *words)))


RULES: dict[type[ir.Node], Rule] = {
    ir.Constant: constant,
    ir.Label: constant,
    ir.Null: null,
    ir.RequireSet: require_set,
    ir.Load: load,
    ir.Store: store,
    ir.Evaluate: evaluate,
    ir.Compare: compare,
    ir.Not: negation,
    ir.Condition: condition,
    ir.Logical: logical,
    ir.Choose: choose,
    ir.Sequence: sequence,
    ir.Let: let,
    ir.Fail: fail,
}
