"""The library's functions of numbers, and sorting."""

import math
from collections.abc import Callable
from typing import Any

from boa_kernel.runtime import faults, floats, integers
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.library.context import Context
from boa_kernel.runtime.library.rows import Effect, Topic
from boa_kernel.text.diagnostics import Kind

TOPIC = Topic("More numbers, and sorting")
_HALF_OF_32_BITS, _HALF_OF_64_BITS = 2**31, 2**63


@TOPIC.add(
    "round(x: number) -> integer",
    "The integer nearest to x. Halves go away from zero.",
    example="round(2.5)",
    faults=(Kind.VALUE, Kind.OVERFLOW),
)
def round_half_away(x: float) -> int:
    _require_integer_range(x)
    # Adding 0.5 first would round 0.49999999999999994 up, whereas this subtraction is exact.
    whole = int(x)
    if abs(x - whole) < 0.5:
        return whole
    return whole + 1 if x > 0 else whole - 1


@TOPIC.add(
    "ceil(x: number) -> integer",
    "x rounded up.",
    example="ceil(2.1)",
    faults=(Kind.VALUE, Kind.OVERFLOW),
)
def ceil(x: float) -> int:
    _require_integer_range(x)
    return math.ceil(x)


def _require_integer_range(x: float) -> None:
    if not -_HALF_OF_64_BITS <= x < _HALF_OF_64_BITS:
        if not math.isfinite(x):
            raise faults.not_finite(x)
        raise Fault(Kind.OVERFLOW, f"{x:.7g} is too large for an integer")


@TOPIC.add(
    "asin(x: float) -> float",
    "The angle in radians whose sine is x, which must be from -1 to 1.",
    example="asin(0.5)",
    faults=(Kind.VALUE,),
)
def asin(x: float) -> float:
    return _angle(math.asin, x)


@TOPIC.add(
    "acos(x: float) -> float",
    "The angle in radians whose cosine is x, which must be from -1 to 1.",
    example="acos(-1)",
    faults=(Kind.VALUE,),
)
def acos(x: float) -> float:
    return _angle(math.acos, x)


def _angle(function: Callable[[float], float], x: float) -> float:
    if abs(x) > 1:
        # An argument that is too large by a rounding error must not be shown as 1.
        shown = repr(x) if floats.nearest_f32(x) != x else floats.format_f32(x)
        message = f"{function.__name__}({shown}) has no real value"
        raise Fault(Kind.VALUE, message, "The argument must be from -1 to 1.")
    return function(x)


@TOPIC.add("atan(x: float) -> float", "The angle in radians whose tangent is x.", example="atan(1)")
def atan(x: float) -> float:
    return math.atan(x)


@TOPIC.add(
    "atan2(y: float, x: float) -> float",
    "The angle in radians, from -pi to pi, between the x axis and the point x, y.",
    example="atan2(1, -1)",
)
def atan2(y: float, x: float) -> float:
    return math.atan2(y, x)


@TOPIC.add(
    "randint(low: integer, high: integer) -> integer",
    "A random integer from low to high, both included. It obeys seed.",
    example="randint(1, 6)",
    effect=Effect.STATE,
    faults=(Kind.VALUE,),
)
def randint(context: Context, low: int, high: int) -> int:
    if low > high:
        message = f"there is no integer from {low} up to {high}"
        raise Fault(Kind.VALUE, message, "Put the lower end first.")
    return context.random_numbers.randint(low, high)


@TOPIC.add(
    "remainder(a: number, b: number) -> number",
    "What is left after a % b: a - a % b * b. It has the sign of b.",
    example="remainder(17, 5)",
    dialects=["boa"],
    faults=(Kind.ZERO_DIVISION, Kind.OVERFLOW),
)
def remainder(a: float, b: float) -> float:
    if not b:
        raise faults.zero_divisor()
    if type(a) is int:
        return a % b
    # Each step is rounded as Boa's operators round it, so that the result agrees with `%`.
    quotient = math.floor(floats.checked_f32(a / b))
    integers.checked_int(quotient, -_HALF_OF_32_BITS, _HALF_OF_32_BITS - 1)
    return floats.checked_f32(a - floats.checked_f32(quotient * b))


@TOPIC.add(
    "wrapadd(a: integer, b: integer) -> integer",
    "a + b, wrapping round at 32 bits instead of overflowing.",
    example="wrapadd(2147483647, 1)",
    dialects=["boboscript"],
)
def wrapadd(a: int, b: int) -> int:
    return ((a + b + _HALF_OF_32_BITS) & 0xFFFFFFFF) - _HALF_OF_32_BITS


@TOPIC.add(
    "wrapmul(a: integer, b: integer) -> integer",
    "a * b, wrapping round at 32 bits instead of overflowing. It suits hashes.",
    example="wrapmul(123456789, 31)",
    dialects=["boboscript"],
)
def wrapmul(a: int, b: int) -> int:
    return ((a * b + _HALF_OF_32_BITS) & 0xFFFFFFFF) - _HALF_OF_32_BITS


@TOPIC.add(
    "sorted(a: array) -> array",
    "A new array with the numbers of a in rising order, or its strings as compare orders them.",
    example="sorted([3, 1, 2])",
    dialects=["boa", "directive"],
)
def sorted_copy(items: list[Any]) -> list[Any]:
    return sorted(items)
