"""What generated names and positions stand for. Tracebacks read this to speak as the user does.

A user's name always gets a numbered suffix, so it cannot meet a Python keyword or a helper.
"""

import ast
from dataclasses import dataclass, field

from boa_kernel.backend.pyast import Location
from boa_kernel.ir.nodes import Global, Variable
from boa_kernel.text.source import Source

TOP_LEVEL = "top_level"


class GlobalSymbols:
    """The Python names of one dialect's globals, for the life of a session."""

    def __init__(self) -> None:
        self._names: dict[Global, str] = {}
        self.variables: dict[str, Global] = {}
        self.used_by_functions: set[Global] = set()

    def name(self, variable: Global) -> str:
        if variable not in self._names:
            name = f"{variable.name}_g{len(self._names)}"
            self._names[variable] = name
            self.variables[name] = variable
        return self._names[variable]


@dataclass(frozen=True)
class Trap:
    """Words an exception that Python raises by itself, so the usual case needs no check.

    The helper is called with the operands, names or constants, and returns the Fault.
    """

    helper: str
    operands: tuple[ast.expr, ...]


@dataclass
class UnitSymbols:
    """Describes the code that was compiled under one file name."""

    source: Source
    variables: dict[str, Variable] = field(default_factory=dict)
    traps: dict[tuple[Location, type[BaseException]], Trap] = field(default_factory=dict)

    def add(self, variable: Variable) -> str:
        name = f"{variable.name}_{len(self.variables)}"
        self.variables[name] = variable
        return name


def room_of(name: str) -> str:
    """The companion of a list variable, which `runtime.lists` explains."""
    return f"{name}_room"
