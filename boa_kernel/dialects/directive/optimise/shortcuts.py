"""The usual cases of the busiest directives. All else goes the long way, which words errors."""

import math
from collections.abc import Callable
from functools import partial

from boa_kernel.dialects.directive.model.scopes import Scope
from boa_kernel.dialects.directive.model.values import Lambda, Type, Value
from boa_kernel.dialects.directive.optimise.links import Function
from boa_kernel.ir import types
from boa_kernel.ir.types import DYNAMIC, I64, IEEE64

RESULTS: dict[str, types.Type] = {
    "array.set": DYNAMIC,
    "length": I64,
    "sqrt": IEEE64,
    "stringofnum": DYNAMIC,
}


def quick_abs(long_way: Function) -> Function:
    def call(caller: Scope, depth: int, value: Value) -> Value:
        is_usual = type(value) is float or (type(value) is int and value > I64.low)
        return abs(value) if is_usual else long_way(caller, depth, value)

    return call


def quick_choice(choose: Callable[[Value, Value], Value], long_way: Function) -> Function:
    def call(caller: Scope, depth: int, first: Value, second: Value) -> Value:
        is_usual = type(first) is type(second) and type(first) in (int, float)
        return choose(first, second) if is_usual else long_way(caller, depth, first, second)

    return call


MATH: dict[bytes, Callable[[Function], Function]] = {
    b"abs": quick_abs,
    b"min": partial(quick_choice, min),
    b"max": partial(quick_choice, max),
}


def helpers(long_way: Callable[[str, list[Value]], Value]) -> dict[str, object]:
    def set_element(array: Value, index: Value, value: Value) -> None:
        if type(array) is list and type(index) is int and 0 <= index < len(array):
            array[index] = value
        else:
            long_way("array.set", [array, index, value])

    def length(value: Value) -> Value:
        is_usual = type(value) is list or type(value) is str
        return len(value) if is_usual else long_way("length", [value])

    def sqrt(value: Value) -> Value:
        is_usual = type(value) is float and value >= 0.0
        return math.sqrt(value) if is_usual else long_way("sqrt", [value])

    def as_text(value: Value) -> Value:
        return str(value) if type(value) is int else long_way("stringofnum", [value])

    def specified(specification: Value, value: Value) -> Value:
        """For a `@var` that makes a plain local."""
        if type(specification) is not Type and type(specification) is not Lambda:
            long_way("var", [specification, b"", value])
        return value

    functions = (set_element, length, sqrt, as_text)
    named = {f"builtin {role}": each for role, each in zip(RESULTS, functions, strict=True)}
    return {**named, "specified": specified}
