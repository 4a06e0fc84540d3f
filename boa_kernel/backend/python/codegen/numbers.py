"""Code for fixed-width arithmetic. The usual case is inline, and the rest calls the runtime."""

import ast

from boa_kernel.backend.python.codegen.generator import (
    SCRATCH,
    Generator,
    Rule,
    Value,
    derived,
    twice,
)
from boa_kernel.backend.python.codegen.pyast import At
from boa_kernel.backend.python.codegen.ranges import Bounds
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.nodes import Operation
from boa_kernel.ir.types import BOOL, FloatType, IntType
from boa_kernel.runtime.floats import nearest_f32

_SMALL_INT = 2**30 - 1
"""CPython compares integers faster when both are no larger than this."""
_EXACT_IN_F32 = 2**24
_SPLITTER = 2.0**29 + 1
_SYMBOLS = {
    Operation.ADD: "+",
    Operation.SUBTRACT: "-",
    Operation.MULTIPLY: "*",
    Operation.DIVIDE: "/",
    Operation.FLOOR_DIVIDE: "//",
    Operation.AND: "&",
    Operation.OR: "|",
    Operation.XOR: "^",
}
_REMAINDERS = (Operation.REMAINDER, Operation.STRICT_REMAINDER)
_SHIFTS = (Operation.SHIFT_LEFT, Operation.SHIFT_RIGHT)


def arithmetic(gen: Generator, node: ir.Arithmetic) -> Value:
    py = At(node.span)
    left, right = gen.operands([node.left, node.right])
    operation = node.operation
    if operation in (Operation.MINIMUM, Operation.MAXIMUM):
        return _extreme(py, node, left, right)
    if isinstance(node.type, IntType):
        if operation in _SHIFTS:
            return _shift(py, operation, node.type, left, right)
        if operation in (Operation.DIVIDE, *_REMAINDERS):
            result = _truncating(gen, py, node, left, right)
        else:
            result = derived(py.binary(left.code, _SYMBOLS[operation], right.code), left, right)
        bounds = _result_bounds(operation, _bounds(left, node.type), _bounds(right, node.type))
        is_step = operation in (Operation.ADD, Operation.SUBTRACT) and left.is_simple
        if is_step and isinstance(right.code, ast.Constant) and right.bounds:
            step = right.bounds[0] if operation is Operation.ADD else -right.bounds[0]
            return checked_int(py, result, bounds, node.type, (left.code, step))
        return checked_int(py, result, bounds, node.type)
    result = derived(py.binary(left.code, _SYMBOLS[operation], right.code), left, right)
    if not isinstance(node.type, FloatType):
        return result
    if operation is Operation.DIVIDE and not node.type.is_finite:
        result = _ieee_divide(gen, py, left, right)
    if node.type.bits != 32:
        return result
    # A sum of 32-bit floats that is tiny is also exact, so it needs no test for underflow.
    return _round(py, result, node.type, is_sum=operation in (Operation.ADD, Operation.SUBTRACT))


def _extreme(py: At, node: ir.Arithmetic, left: Value, right: Value) -> Value:
    name = "min" if node.operation is Operation.MINIMUM else "max"
    return derived(py.call(name, left.code, right.code), left, right)


def absolute(gen: Generator, node: ir.Absolute) -> Value:
    py = At(node.span)
    operand = gen.expression(node.operand)
    result = derived(py.call("abs", operand.code), operand)
    if isinstance(node.type, IntType):
        low, high = _bounds(operand, node.type)
        return checked_int(py, result, (0, max(-low, high)), node.type)
    return result


def negate(gen: Generator, node: ir.Negate) -> Value:
    py = At(node.span)
    operand = gen.expression(node.operand)
    result = derived(py.minus(operand.code), operand)
    if isinstance(node.type, IntType):
        low, high = _bounds(operand, node.type)
        return checked_int(py, result, (-high, -low), node.type)
    return result


def convert(gen: Generator, node: ir.Convert) -> Value:
    py = At(node.span)
    value = gen.expression(node.operand)
    source, target = node.operand.type, node.type
    if target is BOOL:
        return derived(py.compare(value.code, "!=", 0), value)
    if isinstance(target, IntType):
        return _to_int(py, value, node, target)
    assert isinstance(target, FloatType)
    if isinstance(source, IntType):
        return _int_to_float(py, value, _bounds(value, source), target)
    return _round(py, value, target, is_sum=False)


def checked_int(
    py: At,
    value: Value,
    bounds: Bounds | None,
    target: IntType,
    as_sum: tuple[ast.expr, int] | None = None,
) -> Value:
    """Tests only the ends of the range that the value could pass.

    With `as_sum=(x, c)` it tests `x` against `limit - c`, so `x + c` needs no temporary.
    """
    low, high = bounds or (target.low - 1, target.high + 1)
    first, again = twice(py, value)
    result, step, tests = again, 0, []
    if as_sum:
        (first, step), result = as_sum, value.code
        again = first
    if high > target.high:
        tests.append(_within(py, first, again, "<=", target.high - step))
    if low < target.low:
        tests.append(_within(py, again if tests else first, again, ">=", target.low - step))
    if tests:
        failure = py.call("checked_int", result, py.constant(target.low), py.constant(target.high))
        value = derived(py.usually(py.logical("and", *tests), result, failure), value)
    value.bounds = (max(low, target.low), min(high, target.high))
    return value


def _within(py: At, first: ast.expr, again: ast.expr, relation: str, limit: int) -> ast.expr:
    if abs(limit) <= _SMALL_INT:
        return py.compare(first, relation, limit)
    quick = py.compare(first, relation, _SMALL_INT if limit > 0 else -_SMALL_INT)
    return py.logical("or", quick, py.compare(again, relation, limit))


def _bounds(value: Value, int_type: IntType) -> Bounds:
    return value.bounds or (int_type.low, int_type.high)


def _result_bounds(operation: Operation, left: Bounds, right: Bounds) -> Bounds:
    match operation:
        case Operation.ADD:
            return left[0] + right[0], left[1] + right[1]
        case Operation.SUBTRACT:
            return left[0] - right[1], left[1] - right[0]
        case Operation.MULTIPLY:
            products = [a * b for a in left for b in right]
            return min(products), max(products)
        case Operation.AND | Operation.OR | Operation.XOR:
            masks = [high for low, high in (left, right) if low >= 0]
            if masks and operation is Operation.AND:
                return 0, min(masks)
            size = 1 << max(-left[0] - 1, left[1], -right[0] - 1, right[1]).bit_length()
            return (0 if len(masks) == 2 else -size), size - 1
        case Operation.REMAINDER | Operation.STRICT_REMAINDER:
            largest = max(-right[0], right[1], 1) - 1
            return (-largest if left[0] < 0 else 0), largest
    if right[0] > 0:
        return min(0, left[0] // right[0]), max(0, left[1] // right[0])
    largest = max(-left[0], left[1])
    return -largest, largest


def _truncating(gen: Generator, py: At, node: ir.Arithmetic, left: Value, right: Value) -> Value:
    """Python rounds down, which agrees with rounding toward zero when no sign is negative."""
    symbol = "//" if node.operation is Operation.DIVIDE else "%"
    if left.bounds and right.bounds and min(left.bounds[0], right.bounds[0]) >= 0:
        return derived(py.binary(left.code, symbol, right.code), left, right)
    dividend, dividend_again = gen.twice_around(py, left, right)
    divisor, divisor_again = twice(py, right)
    if right.is_stable and right.bounds and right.bounds[0] > 0:
        is_usual = py.compare(dividend, ">=", 0)
    elif right.is_simple:
        is_usual = py.logical("and", py.compare(dividend, ">=", 0), py.compare(divisor, ">", 0))
    else:
        # Both operands must be evaluated, in order, before either test can skip anything.
        is_usual = py.compare(py.binary(dividend, "|", divisor), ">=", 0)
    usual = py.binary(dividend_again, symbol, divisor_again)
    operands = [dividend_again, divisor_again]
    if node.operation is Operation.STRICT_REMAINDER and isinstance(node.type, IntType):
        operands.append(py.constant(node.type.high))
    general = py.call(f"truncating_{node.operation}", *operands)
    return derived(py.usually(is_usual, usual, general), left, right)


def _shift(py: At, operation: Operation, type_: IntType, left: Value, right: Value) -> Value:
    low, high = _bounds(right, type_)
    if operation is Operation.SHIFT_RIGHT and low >= 0 and high < type_.bits:
        return derived(py.binary(left.code, ">>", right.code), left, right)
    shifted = py.call(operation.value, left.code, right.code, py.constant(type_.bits))
    return derived(shifted, left, right)


def _ieee_divide(gen: Generator, py: At, left: Value, right: Value) -> Value:
    """Python raises an error for a zero divisor, where IEEE 754 gives an infinity or a NaN."""
    if isinstance(right.code, ast.Constant) and right.code.value:
        return derived(py.binary(left.code, "/", right.code), left)
    dividend, dividend_again = gen.twice_around(py, left, right)
    divisor, divisor_again = twice(py, right)
    is_usual = divisor
    if dividend is not dividend_again:
        # This test always holds. It is here to evaluate the dividend first.
        is_usual = py.logical("and", py.compare(dividend, "is not", py.constant(None)), divisor)
    usual = py.binary(dividend_again, "/", divisor_again)
    by_zero = py.call("divide_by_zero", dividend_again, divisor_again)
    return derived(py.choose(is_usual, usual, by_zero), left, right)


def _to_int(py: At, value: Value, node: ir.Convert, target: IntType) -> Value:
    source = node.operand.type
    if isinstance(source, IntType):
        return checked_int(py, value, _bounds(value, source), target)
    if isinstance(source, FloatType):
        whole: ast.expr = py.call("round_down", value.code)
        if node.toward_zero or not source.is_finite:
            whole = py.call("float_to_int", value.code, py.constant(node.toward_zero))
        return checked_int(py, derived(whole, value), None, target)
    result = derived(py.choose(value.code, py.constant(1), py.constant(0)), value)
    result.bounds = (0, 1)
    return result


def _int_to_float(py: At, value: Value, bounds: Bounds, target: FloatType) -> Value:
    if isinstance(value.code, ast.Constant):
        number = nearest_f32(bounds[0]) if target.bits == 32 else float(bounds[0])
        return Value(py.constant(number), is_stable=True)
    zero = py.constant(0.0)
    if target.bits != 32 or max(-bounds[0], bounds[1]) <= _EXACT_IN_F32:
        return derived(py.binary(value.code, "+", zero), value)
    first, again = twice(py, value)
    is_exact = py.logical(
        "and", py.compare(first, "<=", _EXACT_IN_F32), py.compare(again, ">=", -_EXACT_IN_F32)
    )
    code = py.choose(is_exact, py.binary(again, "+", zero), py.call("checked_f32", again))
    return derived(code, value)


def _round(py: At, value: Value, target: FloatType, *, is_sum: bool) -> Value:
    """Rounds to the target's width. A helper takes the huge and tiny values, as `_split` fails."""
    if target.bits != 32:
        return value
    first, exact = py.bind(SCRATCH, value.code), py.name(SCRATCH)
    if is_sum:
        is_usual = py.logical("and", py.compare(first, "<", 1e38), py.compare(exact, ">", -1e38))
    else:
        is_positive = py.compare(first, ">", 1e-37), py.compare(exact, "<", 1e38)
        is_negative = py.compare(exact, "<", -1e-37), py.compare(exact, ">", -1e38)
        is_usual = py.logical(
            "or", py.logical("and", *is_positive), py.logical("and", *is_negative)
        )
    rounded = _split(py, exact)
    slow_path = py.call("checked_f32" if target.is_finite else "nearest_f32", exact)
    # Zero is common, and already exact.
    return derived(py.usually(is_usual, rounded, py.logical("and", exact, slow_path)), value)


def _split(py: At, first_use: ast.expr) -> ast.expr:
    """Veltkamp's splitting rounds SCRATCH to 24 bits, ties to even, in three float operations."""
    scaled = py.bind("spare", py.binary(first_use, "*", py.constant(_SPLITTER)))
    return py.binary(scaled, "-", py.binary(py.name("spare"), "-", py.name(SCRATCH)))


RULES: dict[type[ir.Node], Rule] = {
    ir.Arithmetic: arithmetic,
    ir.Negate: negate,
    ir.Absolute: absolute,
    ir.Convert: convert,
}
