"""What the standard library needs and the language cannot express. Only the library sees these."""

from boa_kernel.dialects.directive.builtins.core import Arguments
from boa_kernel.dialects.directive.builtins.table import Site, Table
from boa_kernel.dialects.directive.model.values import Value
from boa_kernel.dialects.directive.model.views import printed
from boa_kernel.dialects.directive.runtime.errors import method_argument_name, refusal
from boa_kernel.ir.types import I64
from boa_kernel.runtime import conversions, integers
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.library import COMMON_LIBRARY, Shape
from boa_kernel.runtime.lists import bad_index
from boa_kernel.text.diagnostics import Kind

TABLE = Table()
_FLOAT_PRECISION = 53
_KINDS = {
    Shape.REAL: "number",
    Shape.NUMBER: "number",
    Shape.INTEGER: "int",
    Shape.STRING: "string",
}


def _common(name: str, helper: str, *extra: object) -> None:
    function = COMMON_LIBRARY[name]
    usage = [name, *(f"{each}:{_KINDS[shape]}" for each, shape in function.parameters.items())]

    @TABLE.add(" ".join(usage), function.help)
    def call(site: Site, arguments: Arguments) -> Value:
        return site.world.common[helper](*arguments, *extra)


for _name in ("sqrt", "sin", "cos", "tan", "exp", "log", "pow"):
    _common(_name, f"ieee_{_name}")
for _name in ("seed", "clock", "substring", "input"):
    _common(_name, _name)
_common("random", "random", _FLOAT_PRECISION)


@TABLE.add("floor x:number", COMMON_LIBRARY["floor"].help)
def floor(_site: Site, arguments: Arguments) -> int:
    return integers.checked_int(integers.float_to_int(arguments[0], False), I64.low, I64.high)


@TABLE.add("length x:string|array", COMMON_LIBRARY["length"].help)
def length(_site: Site, arguments: Arguments) -> int:
    return len(arguments[0])


@TABLE.add("write x:any", "Prints x, and adds nothing.")
def write(site: Site, arguments: Arguments) -> None:
    site.world.common["write"](as_text(site, arguments))


@TABLE.add("stringofnum x:any", "x, as it prints. Any value will do.")
def as_text(site: Site, arguments: Arguments) -> str:
    return printed(arguments[0], site.world.engine.limits)


@TABLE.add("intofstring s:string", "The whole number that s spells.")
def int_of_string(_site: Site, arguments: Arguments) -> int:
    return integers.parse_int(arguments[0], I64.low, I64.high)


@TABLE.add("floatofstring s:string", "The number that s spells.")
def float_of_string(_site: Site, arguments: Arguments) -> float:
    return float(conversions.check_decimal(arguments[0]))


@TABLE.add("method.check method:token index:int type:specification value:any", "")
def check_method_argument(site: Site, arguments: Arguments) -> None:
    method, index, specification, value = arguments
    if not site.world.engine.satisfies(site.running, specification, value):
        raise refusal(method_argument_name(method, index), specification, value)


@TABLE.add("array.new n:int value:any", "An array of n elements, each this very value.")
def new_array(site: Site, arguments: Arguments) -> Value:
    size, value = arguments
    if size < 0:
        raise Fault(Kind.VALUE, f"an array cannot have {size} elements")
    site.world.engine.limits.check_size(size)
    return [value] * size


@TABLE.add("array.set array:array index:int value:any", "Changes one element.")
def set_element(_site: Site, arguments: Arguments) -> None:
    array, index, value = arguments
    if not 0 <= index < len(array):
        raise bad_index(array, index, "the array")
    array[index] = value
