"""Makes a builtin of each function in the common library's topics, from its row.

They are builtins, and not exports of `math` or `stdio`, because `@expand math` would then replace
a program's own directives of the same names.
"""

from collections.abc import Callable, Sequence

from boa_kernel.dialects.directive.builtins.table import Table
from boa_kernel.dialects.directive.model.directives import Effect
from boa_kernel.dialects.directive.model.types import describe
from boa_kernel.dialects.directive.model.values import Value
from boa_kernel.dialects.directive.model.views import brief, printed, view
from boa_kernel.dialects.directive.runtime.engine import Engine
from boa_kernel.runtime import library
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.library import LibraryFunction, Shape
from boa_kernel.text.diagnostics import Kind

TABLE = Table()
_PARAMETERS = {
    Shape.REAL: "number",
    Shape.NUMBER: "number",
    Shape.INTEGER: "int",
    Shape.STRING: "string",
    Shape.STRINGS: "array",
    Shape.SORTABLE: "array",
    Shape.SIZED: "string|array",
}
"""A parameter of another shape takes any value."""
_RESULTS = {
    Shape.REAL: "float",
    Shape.INTEGER: "int",
    Shape.STRING: "string",
    Shape.STRINGS: "array",
    Shape.SORTABLE: "array",
    Shape.CONDITION: "bool",
}


def signature(function: LibraryFunction) -> str:
    parameters = [f"{n}:{_PARAMETERS.get(s, 'any')}" for n, s in function.parameters.items()]
    result = [f"-> {_RESULTS[function.result]}"] if function.result in _RESULTS else []
    return " ".join([function.name, *parameters, *result])


def require_sortable(values: Sequence[Value], subject: str) -> None:
    kinds = set(map(type, values))
    if not kinds <= {int, float} and kinds != {str}:
        wanted = (str,) if type(values[0]) is str else (int, float)
        raise _odd_one_out(values, wanted, f"{subject} must be all numbers or all strings")
    if float in kinds and any(each != each for each in values):
        raise Fault(Kind.VALUE, f"{subject} include nan, which has no place in an order")


def _odd_one_out(values: Sequence[Value], wanted: tuple[type, ...], rule: str) -> Fault:
    index, odd = next((i, each) for i, each in enumerate(values) if type(each) not in wanted)
    shown = "" if odd is None else f", {brief(odd)}"
    return Fault(Kind.TYPE, f"{rule}, but the one at index {index} is {describe(odd)}{shown}")


def _strings(_engine: Engine, parts: list[Value]) -> list[Value]:
    if set(map(type, parts)) - {str}:
        raise _odd_one_out(parts, (str,), "the elements must be strings")
    return parts


def _sortable(_engine: Engine, items: list[Value]) -> list[Value]:
    require_sortable(items, "the elements")
    return items


_CONVERSIONS: dict[Shape, Callable[[Engine, Value], Value]] = {
    Shape.REAL: lambda _engine, number: float(number),
    Shape.STRINGS: _strings,
    Shape.SORTABLE: _sortable,
    Shape.PRINTABLE: lambda engine, value: printed(value, engine.limits),
    Shape.CONDITION: lambda _engine, value: bool(value),
    Shape.ANY: lambda _engine, value: view(value),
}
"""What the implementation is given, for the shapes where that is not simply the argument."""


def _effect(function: LibraryFunction) -> Effect:
    if function.effect is not library.Effect.NONE:
        return Effect.WRITES
    # An array can change between two calls, and each call must give a new one.
    kinds = [_PARAMETERS.get(each) for each in function.parameters.values()]
    is_scalar = {*kinds, _RESULTS.get(function.result)} <= {"number", "int", "float", "string"}
    return Effect.CONSTANT if is_scalar else Effect.READS


def _add(function: LibraryFunction) -> None:
    helper, conversions = (
        function.helper_name,
        [*map(_CONVERSIONS.get, function.parameters.values())],
    )

    def call(engine: Engine, *arguments: Value) -> Value:
        return engine.common[helper](*arguments)

    def convert_and_call(engine: Engine, *arguments: Value) -> Value:
        pairs = zip(conversions, arguments, strict=True)
        return engine.common[helper](*[to(engine, each) if to else each for to, each in pairs])

    add = TABLE.add(signature(function), _effect(function), function.help)
    add(convert_and_call if any(conversions) else call)


for _function in library.library_of("directive").values():
    if _function.implementation:
        _add(_function)
