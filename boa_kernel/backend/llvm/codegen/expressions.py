"""Code for constants, variables and logic."""

import struct
from dataclasses import replace
from functools import partial

from boa_kernel.backend.llvm.codegen.generator import Generator, Rule, Value
from boa_kernel.backend.llvm.codegen.lifetimes import HEAP, Lender
from boa_kernel.backend.llvm.codegen.writer import is_object
from boa_kernel.backend.llvm.group import Unsupported
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.idioms import as_append, last_uses
from boa_kernel.ir.types import BOOL, STRING, FloatType, Type
from boa_kernel.runtime import faults
from boa_kernel.text.source import Span


def zero(type_: Type) -> Value:
    return Value("@None", type_) if is_object(type_) else number(0, type_)


def number(value: float, type_: Type) -> Value:
    if isinstance(type_, FloatType):
        return Value(f"0x{struct.pack('>d', value).hex().upper()}", type_)
    return Value(str(bool(value)).lower() if type_ is BOOL else str(int(value)), type_)


def constant(gen: Generator, node: ir.Constant) -> Value:
    if isinstance(node.value, str):
        return Value(gen.module.object(node.value, "text"), node.type)
    return number(node.value, node.type)


def require_set(gen: Generator, span: Span, variable: ir.Variable) -> None:
    if isinstance(variable, ir.Global) and (flag := gen.module.flags.get(variable)):
        is_unset = gen.negated(gen.read_variable(flag))
        gen.fail_if(is_unset, span, partial(faults.unset, variable.name))


def borrow(gen: Generator, span: Span, variable: ir.Variable) -> Value:
    if held := gen.held.get(variable):
        return held
    if variable in gen.group.local_functions:
        raise Unsupported("it uses a function as a value")
    require_set(gen, span, variable)
    lender = _lender(gen, variable) if is_object(variable.type) else None
    return Value(gen.read_variable(variable), variable.type, lender=lender)


def _lender(gen: Generator, variable: ir.Variable) -> Lender:
    if gen.is_private(variable):
        return variable
    may_change = gen.group.shares_globals or variable in gen.group.stored_variables
    return HEAP if may_change else None


def load(gen: Generator, node: ir.Load) -> Value:
    variable = node.variable
    # A global must still have its list if the call fails.
    if node in gen.last_uses and isinstance(variable, ir.Local) and gen.is_private(variable):
        return move_out(gen, variable)
    return borrow(gen, node.span, variable)


def move_out(gen: Generator, local: ir.Local) -> Value:
    """Takes over the variable's reference, and leaves it null."""
    code = gen.read_variable(local)
    gen.write(local.type, gen.give(zero(local.type)), gen.place(local))
    return gen.adopt(code, local.type)


def assign(gen: Generator, node: ir.Store) -> None:
    variable = node.variable
    if parts := as_append(node):
        _append(gen, node, *parts)
        return
    gen.last_uses.update(last_uses(node.value, variable))
    gen.put(replace(gen.expression(node.value), type=node.type), *gen.places_of(variable))
    if isinstance(variable, ir.Global) and (flag := gen.module.flags.get(variable)):
        gen.write(BOOL, "true", *gen.places_of(flag))


def _append(gen: Generator, node: ir.Store, head: ir.Load, tail: ir.Expression) -> None:
    """CPython appends in place if the variable has the only reference to its string."""
    span, variable = node.value.span, node.variable
    old, added = gen.operands([head, tail])
    # In `s = s + s`, the string must not move while it is being read.
    added = gen.own(added)
    check_joined_size(gen, span, old, added)
    if old.is_owned:
        # The tail may have changed the variable, so its string is put back first.
        gen.put(old, *gen.places_of(variable))
    gen.write(
        STRING, gen.give(constant(gen, ir.Constant(span, STRING, ""))), *gen.places_of(variable)
    )
    joined = gen.new_object(span, f"@appended(ptr {old.code}, ptr {added.code})", STRING)
    gen.put(joined, *gen.places_of(variable))
    gen.release(added)


def check_joined_size(gen: Generator, span: Span, left: Value, right: Value) -> None:
    size = gen.let(f"add i64 {gen.size_of(left.code)}, {gen.size_of(right.code)}")
    gen.check_size(span, size, "string")
    gen.charge(size)


def store(gen: Generator, node: ir.Store) -> Value:
    assign(gen, node)
    return borrow(gen, node.span, node.variable)


def evaluate(gen: Generator, node: ir.Evaluate) -> None:
    if isinstance(node.expression, ir.Store):
        assign(gen, node.expression)
    else:
        gen.release(gen.expression(node.expression))


def logical(gen: Generator, node: ir.Logical) -> Value:
    left = gen.expression(node.left)
    with gen.choice(BOOL) as choice:
        with gen.when(left.code if node.connective == "and" else gen.negated(left.code)):
            choice.give(gen.expression(node.right))
        choice.give(left)
    return choice.value()


def choose(gen: Generator, node: ir.Choose) -> Value:
    with gen.choice(node.type) as choice:
        with gen.when(gen.expression(node.condition).code):
            choice.give(gen.expression(node.if_true))
        choice.give(gen.expression(node.if_false))
    return choice.value()


def sequence(gen: Generator, node: ir.Sequence) -> Value:
    gen.statements(node.body)
    return gen.expression(node.value)


def let(gen: Generator, node: ir.Let) -> Value:
    value = gen.kept_through(node.value, [node.result])
    gen.held[node.name] = Value(value.code, value.type)
    result = gen.expression(node.result)
    del gen.held[node.name]
    if not result.is_owned:
        return gen.part_of(value, result.code, result.type)
    gen.release(value)
    return result


RULES: dict[type[ir.Node], Rule] = {
    ir.Constant: constant,
    ir.Label: constant,
    ir.Null: lambda _, node: zero(node.type),
    ir.RequireSet: lambda gen, node: require_set(gen, node.span, node.variable),
    ir.Load: load,
    ir.Store: store,
    ir.Evaluate: evaluate,
    ir.Not: lambda gen, node: Value(gen.negated(gen.expression(node.operand).code), BOOL),
    ir.Condition: lambda gen, node: gen.expression(node.operand),
    ir.Logical: logical,
    ir.Choose: choose,
    ir.Sequence: sequence,
    ir.Let: let,
}
