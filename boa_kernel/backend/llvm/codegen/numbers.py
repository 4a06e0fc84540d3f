"""Code for arithmetic, conversions and comparisons.

A check that fails passes its operands to Python, which works the result out again and words it.
"""

import operator
from collections.abc import Callable
from functools import partial

from boa_kernel.backend.llvm.codegen import strings
from boa_kernel.backend.llvm.codegen.expressions import number
from boa_kernel.backend.llvm.codegen.generator import Generator, Rule, Value
from boa_kernel.backend.llvm.codegen.writer import is_object, llvm_type
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.nodes import Operation
from boa_kernel.ir.types import BOOL, F64, POINTER, STRING, FloatType, IntType, Type
from boa_kernel.runtime import faults, integers
from boa_kernel.text.source import Span

_CHECKED = {
    Operation.ADD: ("add", operator.add),
    Operation.SUBTRACT: ("sub", operator.sub),
    Operation.MULTIPLY: ("mul", operator.mul),
}
_RELATIONS = {"==": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge"}


def arithmetic(gen: Generator, node: ir.Arithmetic) -> Value:
    left, right = gen.operands([node.left, node.right])
    type_, operation = node.type, node.operation
    if operation in (Operation.MINIMUM, Operation.MAXIMUM):
        takes_right = compared(gen, right, "<" if operation is Operation.MINIMUM else ">", left)
        return Value(gen.let(f"select i1 {takes_right}, {right}, {left}"), type_)
    if operation in (Operation.AND, Operation.OR, Operation.XOR):
        return Value(gen.let(f"{operation} {left}, {right.code}"), type_)
    if isinstance(type_, FloatType):
        if operation is Operation.DIVIDE and type_.is_finite:
            gen.fail_if(
                compared(gen, right, "==", number(0, type_)), node.span, faults.zero_divisor
            )
        return _finite(
            gen, node.span, Value(gen.let(f"f{operation[:3]} {left}, {right.code}"), type_)
        )
    if operation in _CHECKED:
        return _checked(gen, node.span, operation, left, right)
    if operation in (Operation.SHIFT_LEFT, Operation.SHIFT_RIGHT):
        return _shift(gen, node, left, right)
    return _division(gen, node, left, right)


def _overflow(type_: Type, exact: Callable[..., int]) -> Callable[..., int]:
    assert isinstance(type_, IntType)
    return lambda *operands: integers.checked_int(exact(*operands), type_.low, type_.high)


def _checked(gen: Generator, span: Span, operation: Operation, left: Value, right: Value) -> Value:
    assert isinstance(left.type, IntType)
    (name, exact), bits = _CHECKED[operation], llvm_type(left.type)
    pair, sign = f"{{ {bits}, i1 }}", "s" if left.type.signed else "u"
    both = gen.let(f"call {pair} @llvm.{sign}{name}.with.overflow.{bits}({left}, {right})")
    has_overflowed = gen.let(f"extractvalue {pair} {both}, 1")
    gen.fail_if(has_overflowed, span, _overflow(left.type, exact), left, right)
    return Value(gen.let(f"extractvalue {pair} {both}, 0"), left.type)


def _finite(gen: Generator, span: Span, value: Value) -> Value:
    assert isinstance(value.type, FloatType)
    if value.type.is_finite and value.type.bits == 32:
        gen.fail_if(is_not_finite(gen, value), span, faults.float_overflow)
    return value


def is_not_finite(gen: Generator, value: Value) -> str:
    size = _float_function(gen, "fabs", value)
    return gen.let(f"fcmp ueq {size}, {number(float('inf'), value.type).code}")


def _float_function(gen: Generator, name: str, value: Value) -> Value:
    assert isinstance(value.type, FloatType)
    call = f"call {llvm_type(value.type)} @llvm.{name}.f{value.type.bits}({value})"
    return Value(gen.let(call), value.type)


def _division(gen: Generator, node: ir.Arithmetic, left: Value, right: Value) -> Value:
    type_, operation = node.type, node.operation
    assert isinstance(type_, IntType)
    is_remainder = operation in (Operation.REMAINDER, Operation.STRICT_REMAINDER)
    gen.fail_if(gen.let(f"icmp eq {right}, 0"), node.span, faults.zero_divisor)
    if not type_.signed:
        return Value(gen.let(f"{'urem' if is_remainder else 'udiv'} {left}, {right.code}"), type_)
    is_minus_one = gen.let(f"icmp eq {right}, -1")
    if operation is Operation.REMAINDER:
        # The processor would trap on the lowest integer, and 1 gives the same remainder.
        right = Value(gen.let(f"select i1 {is_minus_one}, {number(1, type_)}, {right}"), type_)
    else:
        overflows = gen.let(f"and i1 {is_minus_one}, {gen.let(f'icmp eq {left}, {type_.low}')}")
        gen.fail_if(overflows, node.span, _overflow(type_, operator.neg), left)
    result = Value(gen.let(f"{'srem' if is_remainder else 'sdiv'} {left}, {right.code}"), type_)
    if operation is not Operation.FLOOR_DIVIDE:
        return result
    step = gen.let(f"sext i1 {rounds_up(gen, left, right)} to {llvm_type(type_)}")
    return Value(gen.let(f"add {result}, {step}"), type_)


def rounds_up(gen: Generator, left: Value, right: Value) -> str:
    """Whether dividing toward zero gives more than dividing downward does."""
    is_inexact = gen.let(
        f"icmp ne {llvm_type(left.type)} {gen.let(f'srem {left}, {right.code}')}, 0"
    )
    signs = gen.let(f"xor {left}, {right.code}")
    return gen.let(f"and i1 {is_inexact}, {gen.let(f'icmp slt {llvm_type(left.type)} {signs}, 0')}")


def _shift(gen: Generator, node: ir.Arithmetic, left: Value, right: Value) -> Value:
    type_ = node.type
    assert isinstance(type_, IntType)
    is_left = node.operation is Operation.SHIFT_LEFT
    words = partial(integers.shift_left if is_left else integers.shift_right, bits=type_.bits)
    gen.fail_if(gen.let(f"icmp uge {right}, {type_.bits}"), node.span, words, left, right)
    if not is_left:
        return Value(gen.let(f"{'ashr' if type_.signed else 'lshr'} {left}, {right.code}"), type_)
    largest = gen.let(f"lshr {number(type_.high, type_)}, {right.code}")
    gen.fail_if(gen.let(f"icmp ugt {left}, {largest}"), node.span, words, left, right)
    return Value(gen.let(f"shl {left}, {right.code}"), type_)


def negate(gen: Generator, node: ir.Negate) -> Value:
    value = gen.expression(node.operand)
    if isinstance(node.type, FloatType):
        return Value(gen.let(f"fneg {value}"), node.type)
    return _checked(gen, node.span, Operation.SUBTRACT, number(0, node.type), value)


def absolute(gen: Generator, node: ir.Absolute) -> Value:
    value = gen.expression(node.operand)
    if isinstance(node.type, FloatType):
        return _float_function(gen, "fabs", value)
    negated = _checked(gen, node.span, Operation.SUBTRACT, number(0, node.type), value)
    is_negative = compared(gen, value, "<", number(0, node.type))
    return Value(gen.let(f"select i1 {is_negative}, {negated}, {value}"), node.type)


def convert(gen: Generator, node: ir.Convert) -> Value:
    value, target = gen.expression(node.operand), node.type
    if target is BOOL:
        return Value(compared(gen, value, "!=", number(0, value.type)), BOOL)
    if isinstance(target, FloatType):
        code = gen.real(value)
        if target.bits == 32:
            code = gen.let(f"fptrunc double {code} to float")
        result = Value(code, target)
        return _finite(gen, node.span, result) if isinstance(value.type, FloatType) else result
    assert isinstance(target, IntType)
    if isinstance(value.type, FloatType):
        return _float_to_int(gen, node, value, target)
    code = gen.wide(value)
    if (
        isinstance(value.type, IntType)
        and not target.low <= value.type.low <= value.type.high <= target.high
    ):
        is_outside = gen.let(
            f"icmp ugt i64 {gen.let(f'sub i64 {code}, {target.low}')}, {target.high - target.low}"
        )
        gen.fail_if(is_outside, node.span, _overflow(target, int), value)
    return narrowed(gen, code, target)


def narrowed(gen: Generator, wide: str, type_: Type) -> Value:
    """For an i64 that is known to fit."""
    bits = llvm_type(type_)
    return Value(wide if bits == "i64" else gen.let(f"trunc i64 {wide} to {bits}"), type_)


def _float_to_int(gen: Generator, node: ir.Convert, value: Value, target: IntType) -> Value:
    whole = Value(gen.real(value), F64)
    if node.toward_zero:
        is_low = gen.let(f"fcmp ule {whole}, {number(target.low - 1, F64).code}")
    else:
        whole = _float_function(gen, "floor", whole)
        is_low = gen.let(f"fcmp ult {whole}, {number(target.low, F64).code}")
    is_high = gen.let(f"fcmp uge {whole}, {number(target.high + 1, F64).code}")
    words = _overflow(target, partial(integers.float_to_int, toward_zero=node.toward_zero))
    gen.fail_if(gen.either(is_low, is_high), node.span, words, value)
    return narrowed(gen, gen.let(f"fptosi {whole} to i64"), target)


def compare(gen: Generator, node: ir.Compare) -> Value:
    left, right = gen.operands([node.left, node.right])
    code = compared(gen, left, node.relation, right)
    gen.release(left, right)
    return Value(code, BOOL)


def compared(gen: Generator, left: Value, relation: str, right: Value) -> str:
    name = _RELATIONS.get(relation) or ("eq" if relation == "is" else "ne")
    is_order = name not in ("eq", "ne")
    if left.type is STRING:
        order = strings.order if is_order else strings.difference
        return gen.let(f"icmp {'s' * is_order}{name} i32 {order(gen, left, right)}, 0")
    if POINTER in (left.type, right.type) and relation in _RELATIONS:
        gen.do("call void @allow_calls()")
        is_equal = gen.let(f"call i32 @PyObject_RichCompareBool({left}, {right}, i32 2)")
        return gen.let(f"icmp {name} i32 {is_equal}, 1")
    if is_object(left.type):
        return gen.let(f"icmp {name} {left}, {right.code}")
    if isinstance(left.type, FloatType) or isinstance(right.type, FloatType):
        # Only "not equal" holds for a NaN.
        test = "une" if name == "ne" else f"o{name}"
        return gen.let(f"fcmp {test} double {gen.real(left)}, {gen.real(right)}")
    if left.type == right.type and isinstance(left.type, IntType) and left.type.signed:
        return gen.let(f"icmp {'s' * is_order}{name} {left}, {right.code}")
    return gen.let(f"icmp {'s' * is_order}{name} i64 {gen.wide(left)}, {gen.wide(right)}")


RULES: dict[type[ir.Node], Rule] = {
    ir.Arithmetic: arithmetic,
    ir.Negate: negate,
    ir.Absolute: absolute,
    ir.Convert: convert,
    ir.Compare: compare,
}
