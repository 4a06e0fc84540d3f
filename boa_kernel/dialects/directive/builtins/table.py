"""The table of builtins, which `builtins`, `type_builtins` and `primitives` fill."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeVar

from boa_kernel.dialects.directive.model.scopes import Builtin, Directive, Scope
from boa_kernel.dialects.directive.model.values import PRIMITIVES, Instance, Lambda, Type, Value
from boa_kernel.dialects.directive.syntax.tree import Name

if TYPE_CHECKING:
    from boa_kernel.dialects.directive.world import World

_Function = TypeVar("_Function", bound=Callable[..., Value])
_KINDS: dict[str, tuple[type, ...]] = {
    "any": (),
    "number": (int, float),
    "specification": (Type, Lambda),
    "instance": (Instance,),
    **{each.name: (each.python,) for each in PRIMITIVES.values() if each.python},
}


@dataclass(slots=True)
class Site:
    """Where a builtin is being called."""

    world: "World"
    scope: Scope
    offset: int
    caller: Scope | None
    depth: int

    @property
    def running(self) -> Scope:
        """The caller of whatever the builtin runs. `scope` is only good for finding names."""
        return self.caller.at_depth(self.depth) if self.caller else self.scope


class Table:
    def __init__(self) -> None:
        self.directives: dict[Name, Directive] = {}

    def add(
        self, usage: str, help_text: str, *, changes_names: bool = False
    ) -> Callable[[_Function], _Function]:
        """`usage` is the name, then each parameter as `name:kind` or `name:kind|kind`.

        The function is given the site, and the list of arguments.
        """
        name, *parameters = usage.split()
        names = tuple(each.partition(":")[0] for each in parameters)
        kinds = [each.partition(":")[2].split("|") for each in parameters]
        accepted = tuple(
            tuple(python for kind in each for python in _KINDS[kind]) for each in kinds
        )

        def register(function: _Function) -> _Function:
            self.directives[name.encode()] = Builtin(
                name.encode(),
                names,
                changes_names,
                name,
                function=function,
                accepted=accepted,
                help=help_text,
            )
            return function

        return register
