"""What the standard library needs and the language cannot express. Only the library sees these."""

import math

from boa_kernel.dialects.directive.builtins.common import signature
from boa_kernel.dialects.directive.builtins.table import Table
from boa_kernel.dialects.directive.model.directives import Effect
from boa_kernel.dialects.directive.model.values import Value
from boa_kernel.dialects.directive.model.views import printed
from boa_kernel.dialects.directive.runtime.engine import Engine
from boa_kernel.ir.types import I64
from boa_kernel.runtime import conversions, integers
from boa_kernel.runtime.faults import Fault, bad_index
from boa_kernel.runtime.library import BASICS
from boa_kernel.text.diagnostics import Kind

TABLE = Table()
_FLOAT_PRECISION = 53
_FLOAT_LOW, _FLOAT_HIGH = float(I64.low), -float(I64.low)


def _add_common(name: str, effect: Effect, helper: str, *extra: object) -> None:
    """Adds a function of the common library, which the shared helper of this name computes."""

    @TABLE.add(signature(BASICS[name]), effect, BASICS[name].help)
    def call(engine: Engine, *arguments: Value) -> Value:
        return engine.common[helper](*arguments, *extra)


def _add_real(name: str) -> None:
    """Adds a function of one float. The shared helper is needed only where Python's fails."""
    function = getattr(math, name)

    @TABLE.add(signature(BASICS[name]), Effect.CONSTANT, BASICS[name].help)
    def call(engine: Engine, x: float) -> Value:
        try:
            return function(x)
        except (ValueError, OverflowError):
            return engine.common[f"ieee_{name}"](x)


for _name in ("sqrt", "sin", "cos", "tan", "exp", "log"):
    _add_real(_name)
_add_common("pow", Effect.CONSTANT, "ieee_pow")
_add_common("substring", Effect.CONSTANT, "substring")
_add_common("random", Effect.WRITES, "random", _FLOAT_PRECISION)
for _name in ("seed", "clock", "input"):
    _add_common(_name, Effect.WRITES, _name)


@TABLE.add("floor x:number -> int", Effect.CONSTANT, BASICS["floor"].help)
def floor(_engine: Engine, x: float) -> int:
    if _FLOAT_LOW <= x < _FLOAT_HIGH:
        return math.floor(x)
    return integers.checked_int(integers.float_to_int(x, False), I64.low, I64.high)


@TABLE.add("length x:string|array -> int", Effect.CONSTANT, BASICS["length"].help)
def length(_engine: Engine, x: str | list[Value]) -> int:
    return len(x)


@TABLE.add("write x:any", Effect.WRITES, "Prints x, and adds nothing.")
def write(engine: Engine, x: Value) -> None:
    engine.common["write"](printed(x, engine.limits))


@TABLE.add("stringofnum x:any -> string", Effect.READS, "x, as it prints. Any value will do.")
def as_text(engine: Engine, x: Value) -> str:
    return str(x) if type(x) is int else printed(x, engine.limits)


@TABLE.add("intofstring s:string -> int", Effect.CONSTANT, "The whole number that s spells.")
def int_of_string(_engine: Engine, text: str) -> int:
    return integers.parse_int(text, I64.low, I64.high)


@TABLE.add("floatofstring s:string -> float", Effect.CONSTANT, "The number that s spells.")
def float_of_string(_engine: Engine, text: str) -> float:
    return float(conversions.check_decimal(text))


@TABLE.add(
    "array.new n:int value:any -> array",
    Effect.READS,
    "An array of n elements, each this very value.",
)
def new_array(engine: Engine, size: int, value: Value) -> Value:
    if size < 0:
        raise Fault(Kind.VALUE, f"an array cannot have {size} elements")
    engine.limits.check_size(size)
    return [value] * size


@TABLE.add("array.set array:array index:int value:any", Effect.WRITES, "Changes one element.")
def set_element(_engine: Engine, array: list[Value], index: int, value: Value) -> None:
    if not 0 <= index < len(array):
        raise bad_index(array, index, "the array")
    array[index] = value
