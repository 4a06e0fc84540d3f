"""What generated names and positions stand for. Tracebacks read this to speak as the user does.

A local's name gets a number added, and a global's a hash of its type. So neither can be the same
as a Python keyword or a helper.
"""

from dataclasses import dataclass, field
from hashlib import blake2b
from typing import NamedTuple

from boa_kernel.backend.python.checkpoints import Checkpoint
from boa_kernel.ir.nodes import Function, Global, Mark, Variable
from boa_kernel.text.source import Source, Span

Location = tuple[int | None, int | None, int | None, int | None]
"""First line, last line, first column, end column: the order of `code.co_positions()`."""

TOP_LEVEL = "top_level"
MARK_LINES = 10_000_000
"""No source has this many lines. `stepping` explains the line numbers from here up."""


class GlobalSymbols:
    """The Python names of one dialect's globals, for the life of a session."""

    def __init__(self) -> None:
        self._names: dict[Global, str] = {}
        self.used_by_functions: set[str] = set()

    def name(self, variable: Global) -> str:
        if variable not in self._names:
            # The same in every session, so that compiled code can be saved.
            kind = f"{variable.type} {variable.signature}".encode()
            name = f"{variable.name}_g{blake2b(kind, digest_size=6).hexdigest()}"
            self._names[variable] = name
        return self._names[variable]


def users_name(global_name: str) -> str:
    return global_name.rpartition("_g")[0]


Trap = tuple[str, tuple[tuple[str | None, object], ...]]
"""Words an exception that Python raises by itself, so that the usual case needs no check.

It names a helper that returns the Fault, and its operands: each a variable, or else a constant.
"""


class Branch(NamedTuple):
    """The condition has this value if the mark with this line number is the next to be reached."""

    condition: Span
    line: int
    value: bool


@dataclass
class UnitSymbols:
    """Describes the code that was compiled under one file name."""

    source: Source
    variables: dict[str, Variable] = field(default_factory=dict)
    functions: dict[str, str] = field(default_factory=dict)
    traps: dict[tuple[Location, str], Trap] = field(default_factory=dict)

    marks: list[Mark | None] = field(default_factory=list)
    """None stands at the start of a branch that has no statement to begin with."""
    branches: dict[int, Branch] = field(default_factory=dict)
    """By the line number of the mark before the condition."""
    first_marks: dict[int, Mark] = field(default_factory=dict)
    """By line."""

    checkpoints: list[Checkpoint] = field(default_factory=list)
    definitions: dict[str, Function] = field(default_factory=dict)
    """The IR of each function, by its Python name. It is kept only for native code."""

    def add(self, variable: Variable) -> str:
        name = f"{variable.name}_{len(self.variables)}"
        self.variables[name] = variable
        return name


def room_of(name: str) -> str:
    """The companion of a list variable, which `runtime.lists` explains."""
    return f"{name}_room"
