"""Directive Boa's operators. Arithmetic and ordering test for two ints first."""

import math
import operator
from collections.abc import Callable

from boa_kernel.dialects.directive.model.types import describe
from boa_kernel.dialects.directive.model.values import Instance, Value
from boa_kernel.dialects.directive.model.views import brief, view
from boa_kernel.dialects.directive.runtime.errors import wrong_operands
from boa_kernel.ir.types import I64
from boa_kernel.runtime import floats, integers
from boa_kernel.runtime.faults import Fault, bad_index
from boa_kernel.runtime.limits import Limits
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind

_LOW, _HIGH, _BITS = I64.low, I64.high, I64.bits
_MASK = (1 << _BITS) - 1
_NUMBERS = (int, float)
Binary = Callable[[Value, Value], Value]


def helpers(limits: Limits) -> dict[str, object]:
    """`&&`, `||`, `!` and `?:` need no helper: Python's idea of truth is the language's."""

    def add(left: Value, right: Value) -> Value:
        if type(left) is int and type(right) is int and _LOW <= (total := left + right) <= _HIGH:
            return total
        kind = type(left)
        if kind is float and type(right) is float:
            return left + right
        if kind is type(right) and (kind is str or kind is list):
            if (size := len(left) + len(right)) > limits.size:
                limits.check_size(size, "string" if kind is str else "array")
            return left + right
        return _arithmetic("+", operator.add, operator.add, left, right)

    binary: dict[str, Binary] = {
        "+": add,
        "-": _subtract,
        "*": _multiply,
        "/": _divide,
        "%": _remainder,
        "==": equal,
        "!=": lambda left, right: not equal(left, right),
        **{symbol: _ordering(symbol, test) for symbol, test in _ORDERINGS.items()},
        **{symbol: _bitwise(symbol, compute) for symbol, compute in _BITWISE.items()},
    }
    named: dict[str, object] = {f"operator {symbol}": each for symbol, each in binary.items()}
    return named | {"operator ->": member, "prefix": prefix, "compared_text": _compared_text}


def _compared_text(value: Value) -> str:
    return view(value).brief(100)


def _subtract(left: Value, right: Value) -> Value:
    if type(left) is int and type(right) is int and _LOW <= (result := left - right) <= _HIGH:
        return result
    if type(left) is float and type(right) is float:
        return left - right
    return _arithmetic("-", operator.sub, operator.sub, left, right)


def _multiply(left: Value, right: Value) -> Value:
    if type(left) is int and type(right) is int and _LOW <= (result := left * right) <= _HIGH:
        return result
    if type(left) is float and type(right) is float:
        return left * right
    return _arithmetic("*", operator.mul, operator.mul, left, right)


def _divide(left: Value, right: Value) -> Value:
    if type(left) is int and type(right) is int and left >= 0 and right > 0:
        return left // right
    return _arithmetic("/", integers.truncating_divide, _float_divide, left, right)


def _remainder(left: Value, right: Value) -> Value:
    if type(left) is int and type(right) is int and left >= 0 and right > 0:
        return left % right
    return _arithmetic("%", integers.truncating_remainder, _float_remainder, left, right)


def _float_divide(left: float, right: float) -> float:
    return left / right if right else floats.divide_by_zero(left, right)


def _float_remainder(left: float, right: float) -> float:
    return math.fmod(left, right) if right and not math.isinf(left) else math.nan


def _arithmetic(
    symbol: str, on_ints: Binary, on_floats: Binary, left: Value, right: Value
) -> Value:
    if type(left) not in _NUMBERS or type(right) not in _NUMBERS:
        wanted = "two numbers, two strings or two arrays" if symbol == "+" else "two numbers"
        raise wrong_operands(symbol, wanted, left, right)
    if type(left) is float or type(right) is float:
        return on_floats(left, right)
    return integers.checked_int(on_ints(left, right), _LOW, _HIGH)


_ORDERINGS = {"<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge}


def _ordering(symbol: str, test: Binary) -> Binary:
    def compare(left: Value, right: Value) -> Value:
        if type(left) is int and type(right) is int:
            return test(left, right)
        if (type(left) in _NUMBERS and type(right) in _NUMBERS) or type(left) is type(right) is str:
            return test(left, right)
        raise wrong_operands(symbol, "two numbers or two strings", left, right)

    return compare


def _rotate_left(pattern: int, places: int) -> int:
    places %= _BITS
    return pattern << places | (pattern & _MASK) >> (_BITS - places)


_BITWISE: dict[str, Binary] = {
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    "<<": lambda value, places: value << integers.check_shift(places, _BITS),
    ">>": lambda value, places: value >> integers.check_shift(places, _BITS),
    "<:": _rotate_left,
    ">:": lambda value, places: _rotate_left(value, -places),
}


def _bitwise(symbol: str, compute: Binary) -> Binary:
    def on_pattern(left: Value, right: Value) -> Value:
        if type(left) is not int or type(right) is not int:
            raise wrong_operands(symbol, "two ints", left, right)
        return ((compute(left, right) - _LOW) & _MASK) + _LOW

    return on_pattern


def equal(left: Value, right: Value) -> bool:
    if type(left) is not type(right):
        return type(left) in _NUMBERS and type(right) in _NUMBERS and bool(left == right)
    if type(left) is not list:
        return bool(left == right)
    # Arrays may contain themselves, and may be nested deeper than Python's own `==` can go.
    pending, seen = [(left, right)], {(id(left), id(right))}
    while pending:
        first, second = pending.pop()
        if len(first) != len(second):
            return False
        for a, b in zip(first, second, strict=True):
            if type(a) is not list or type(b) is not list:
                if not equal(a, b):
                    return False
            elif (id(a), id(b)) not in seen:
                seen.add((id(a), id(b)))
                pending.append((a, b))
    return True


def member(whole: Value, key: Value, text: str) -> Value:
    if type(whole) is list and type(key) is int and 0 <= key < len(whole):
        return whole[key]
    if type(key) is int and type(whole) in (list, str):
        if not 0 <= key < len(whole):
            raise bad_index(whole, key, text)
        return ord(whole[key])
    if type(whole) is not Instance or type(key) is not bytes:
        wanted = "an array or a string and an int, or an instance and a token"
        raise wrong_operands("->", wanted, whole, key)
    return whole.fields[key] if key in whole.fields else method(whole, key)


def method(instance: Instance, name: bytes) -> Value:
    if name not in instance.type.methods:
        known = [each.decode() for each in (*instance.fields, *instance.type.methods)]
        message = f"{describe(instance)} has no member {brief(name)}"
        raise Fault(Kind.NAME, message, wording.did_you_mean(name.decode(), known))
    return instance.type.methods[name]


def prefix(symbol: str, value: Value) -> Value:
    if symbol == "+":
        return value
    if type(value) is int:
        return ~value if symbol == "~" else integers.checked_int(-value, _LOW, _HIGH)
    if type(value) is float and symbol == "-":
        return -value
    raise wrong_operands(symbol, "an int" if symbol == "~" else "a number", value)
