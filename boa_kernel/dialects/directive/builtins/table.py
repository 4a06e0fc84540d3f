"""How a builtin is declared, and how it is called when nothing is known beforehand."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from boa_kernel.dialects.directive.model.directives import Builtin, Effect
from boa_kernel.dialects.directive.model.scopes import Lambda, Scope
from boa_kernel.dialects.directive.model.types import KIND_NAMES
from boa_kernel.dialects.directive.model.values import Type, Value
from boa_kernel.dialects.directive.runtime.engine import Engine
from boa_kernel.dialects.directive.runtime.errors import wrong_builtin_argument
from boa_kernel.dialects.directive.runtime.modules import Modules
from boa_kernel.dialects.directive.runtime.symbols import Symbols
from boa_kernel.dialects.directive.syntax.tree import Name

_Function = TypeVar("_Function", bound=Callable[..., Value])
_KINDS: dict[str, tuple[type, ...]] = {
    "any": (),
    "number": (int, float),
    "specification": (Type, Lambda),
    **{name: (kind,) for kind, name in KIND_NAMES.items()},
}


@dataclass(slots=True)
class Site:
    """Where a builtin is being called, for those that use the scope or the whole session."""

    engine: Engine
    modules: Modules
    symbols: Symbols
    scope: Scope
    """Where names are looked up."""
    caller: Scope
    """The caller of whatever the builtin runs. It is `scope`, except in optimised calls."""
    depth: int
    offset: int
    """Of the call, in its source."""


class Table:
    def __init__(self) -> None:
        self.builtins: dict[Name, Builtin] = {}

    def add(
        self, signature: str, effect: Effect, help_text: str
    ) -> Callable[[_Function], _Function]:
        """A signature looks like `length x:string|array -> int`. The result may be left out.

        The function is given what `effect` says, and then the arguments, already checked.
        """
        usage, _, result = signature.partition(" -> ")
        name, *parameters = usage.split()
        kinds = [each.partition(":")[2].split("|") for each in parameters]

        def register(function: _Function) -> _Function:
            self.builtins[name.encode()] = Builtin(
                name.encode(),
                tuple(each.partition(":")[0] for each in parameters),
                effect is Effect.CHANGES_NAMES,
                function=function,
                accepted=tuple(tuple(c for kind in each for c in _KINDS[kind]) for each in kinds),
                result=_KINDS[result][0] if result else None,
                effect=effect,
                help=help_text,
            )
            return function

        return register


def check_arguments(builtin: Builtin, arguments: list[Value]) -> None:
    index = 0
    for accepted in builtin.accepted:
        if accepted and type(arguments[index]) not in accepted:
            raise wrong_builtin_argument(builtin, index, arguments[index])
        index += 1  # noqa: SIM113 - `enumerate` would slow every builtin down


def call(builtin: Builtin, site: Site, arguments: list[Value]) -> Value:
    check_arguments(builtin, arguments)
    function, effect = builtin.function, builtin.effect
    if effect < Effect.RUNS_CODE:
        return function(site.engine, *arguments)
    # These may run the user's code, and recursion through `*` would overflow the C stack.
    leading = [site.engine, site.caller, site.depth] if effect is Effect.RUNS_CODE else [site]
    match leading + arguments:
        case [a, b]:
            return function(a, b)
        case [a, b, c]:
            return function(a, b, c)
        case [a, b, c, d]:
            return function(a, b, c, d)
        case [a, b, c, d, e]:
            return function(a, b, c, d, e)
        case [a, b, c, d, e, f]:
            return function(a, b, c, d, e, f)
    a, b, c, d, e, f, g = leading + arguments
    return function(a, b, c, d, e, f, g)
