"""The base class of directives, the builtins (directives written in Python), and modules."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum, auto
from typing import Any

from boa_kernel.dialects.directive.model.values import Value
from boa_kernel.dialects.directive.syntax.tree import Name


class Effect(IntEnum):
    """The most that a builtin may do. Each level allows all the earlier ones. Any builtin may fail.

    It also decides what the builtin's function is given before its arguments: the engine up to
    WRITES; the engine, the calling scope and the depth of calls for RUNS_CODE; and then a `Site`.
    """

    CONSTANT = auto()
    """The same arguments always give the very same result."""
    READS = auto()
    """It changes nothing, so running it twice does no harm."""
    WRITES = auto()
    """It changes a value, or does input or output."""
    RUNS_CODE = auto()
    """It may run a lambda."""
    USES_SCOPE = auto()
    """It looks for directives, labels or symbols."""
    USES_VARIABLES = auto()
    """It finds or makes a variable by name, in the scope where it is written."""
    USES_CALLER = auto()
    """It looks into the scope that called the directive that it is written in."""
    CHANGES_NAMES = auto()
    """It may define directives or labels, which changes how later items are grouped."""


@dataclass(eq=False)
class Directive:
    name: Name
    parameter_names: tuple[str, ...]
    changes_names: bool
    """Running it may change which directives its caller sees, and so how later items group."""

    @property
    def sees_caller(self) -> bool:
        """Whether it may use the variables of the scope that calls it."""
        return self.changes_names

    @property
    def shape(self) -> object:
        """Code that was compiled to call one directive suits any other with an equal shape."""
        return self

    @property
    def usage(self) -> str:
        return " ".join([f"@{self.name.decode()}", *(f"<{n}>" for n in self.parameter_names)])


@dataclass(eq=False, kw_only=True)
class Builtin(Directive):
    function: Callable[..., Value]
    accepted: tuple[tuple[type, ...], ...]
    """For each argument, the Python classes that it may have. Empty for any."""
    result: type | None
    """The Python class of the result, if it is always the same."""
    effect: Effect
    help: str

    @property
    def sees_caller(self) -> bool:
        return self.effect >= Effect.USES_VARIABLES


@dataclass(eq=False)
class Module:
    name: Name
    is_library: bool = False
    directives: dict[Name, Directive] = field(default_factory=dict)
    exports: dict[Name, None] = field(default_factory=dict)
    bindings: dict[Name, Any] = field(default_factory=dict)
    """The optimiser's record of each name. It is kept here to be freed with the module."""
