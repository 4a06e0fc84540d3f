"""What one row of the library's table holds, and how a topic declares its rows."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, TypeVar

from boa_kernel.text.diagnostics import Kind

_Function = TypeVar("_Function", bound=Callable[..., Any])
_SIGNATURE = re.compile(r"(\w+)\((.*)\)(?: -> (.+))?")

SCRIPTING_DIALECTS = ("boa", "boboscript", "directive")
"""Those that have a library function, unless its row names others."""


class Shape(Enum):
    """The type of a parameter or a result. Each dialect maps it to types of its own."""

    REAL = "float"
    """A floating-point number. An integer argument is converted."""
    NUMBER = "number"
    """An integer or a floating-point number. A result has the arguments' common type."""
    INTEGER = "integer"
    """A result must fit in 64 bits. A dialect with narrower integers checks it again."""
    STRING = "string"
    STRINGS = "strings"
    """The dialect's list of strings. An implementation must neither change nor keep it."""
    SORTABLE = "array"
    """An array of numbers or of strings. A result has the type of the argument."""
    SIZED = "string or array"
    PRINTABLE = "number or string"
    """The implementation is given the text that the value prints as."""
    CONDITION = "condition"
    ANY = "any"
    """The implementation is given a `View` of the value."""
    NOTHING = "nothing"


class Effect(Enum):
    """What a call does besides giving its result. It never changes the program's variables."""

    NONE = auto()
    """The same arguments give the same result, or the same fault."""
    STATE = auto()
    """It reads or changes something in its `Context`, such as the limits."""
    OUTSIDE = auto()
    """It uses the console or a file, or waits. Other threads may run meanwhile."""


@dataclass(frozen=True)
class LibraryFunction:
    name: str
    parameters: dict[str, Shape]
    result: Shape
    help: str
    is_directive: bool = False
    example: str = ""
    """Calls with literal arguments, separated by `;`. Each dialect puts it in its own notation."""
    dialects: Collection[str] = SCRIPTING_DIALECTS
    effect: Effect = Effect.NONE
    faults: tuple[Kind, ...] = ()
    """The kinds of `Fault` that the implementation may raise."""
    implementation: Callable[..., Any] | None = None
    """Unless the effect is NONE, it is given the session's `Context` before the arguments.

    None for a function that each dialect compiles itself, such as `abs`.
    """

    @property
    def usage(self) -> str:
        if self.is_directive:
            return " ".join([f"@{self.name}", *self.parameters])
        return f"{self.name}({', '.join(self.parameters)})"

    @property
    def helper_name(self) -> str:
        """The name by which compiled code finds the implementation."""
        return f"library_{self.name}"


def table(*functions: LibraryFunction) -> dict[str, LibraryFunction]:
    return {function.name: function for function in functions}


class Topic:
    """The rows of one file. `title` heads them in the reference pages."""

    def __init__(self, title: str) -> None:
        self.title = title
        self.functions: list[LibraryFunction] = []

    def add(
        self,
        signature: str,
        help_text: str,
        *,
        example: str,
        dialects: Collection[str] = SCRIPTING_DIALECTS,
        effect: Effect = Effect.NONE,
        faults: tuple[Kind, ...] = (),
    ) -> Callable[[_Function], _Function]:
        """A signature is written in shapes, such as `pad(s: string, width: integer) -> string`."""
        match = _SIGNATURE.fullmatch(signature)
        assert match, signature
        pairs = [each.split(": ") for each in match[2].split(", ") if each]
        parameters = {name: Shape(shape) for name, shape in pairs}

        def register(implementation: _Function) -> _Function:
            function = LibraryFunction(
                match[1],
                parameters,
                Shape(match[3] or "nothing"),
                help_text,
                example=example,
                dialects=dialects,
                effect=effect,
                faults=faults,
                implementation=implementation,
            )
            self.functions.append(function)
            return implementation

        return register
