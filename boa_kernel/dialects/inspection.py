"""What completion, help, `%vars`, tracing and the debugger need from a language."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from typing import ClassVar

from boa_kernel.backend.protocol import Activation, Machine, Stop
from boa_kernel.ir import building
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import FloatType, FunctionType, IntType, ListType
from boa_kernel.ir.walk import walk
from boa_kernel.runtime.views import View
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, ProgramError, error
from boa_kernel.text.source import Span

Data = int | float | str | list["Data"]
"""What dialects can share."""


class EmptyArray(list[Data]):
    """Shared data that has no element to show its type by."""

    def __init__(self, element_class: type) -> None:
        self.element_class = element_class


@dataclass(frozen=True)
class Entry:
    """A name that can be completed or explained."""

    name: str
    kind: str
    """JupyterLab's tags: variable, function, class, module, property, keyword or magic."""
    signature: str = ""
    span: Span | None = None
    view: Callable[[], View | None] | None = None
    help: str = ""
    example: str = ""


@dataclass(frozen=True)
class Candidates:
    """What could stand at the cursor."""

    start: int
    entries: list[Entry] = field(default_factory=list)
    allows_builtins: bool = True


@dataclass(frozen=True)
class Place:
    """One level of the user's call stack."""

    function: str | None
    span: Span
    variables: Callable[[], dict[str, View]]
    evaluate: Callable[[Span], View | None]


@dataclass(frozen=True)
class Storage:
    """The numbers and names that `Inspector.receive` accepts. `%csv` checks them beforehand."""

    integer: IntType
    real: FloatType | None
    name_character: str
    """Matches a character of a lower-case name. Any name may start with a letter."""
    reserved: Collection[str] = ()


class Inspector(ABC):
    """None of this runs the user's code, except a place's `evaluate`."""

    storage: ClassVar[Storage]

    @abstractmethod
    def entries(self) -> list[Entry]:
        """The user's top-level names. Another thread may ask while a cell is running."""

    @abstractmethod
    def candidates(self, code: Span, cursor: int) -> Candidates:
        """The code may be broken anywhere."""

    @abstractmethod
    def receive(self, name: Span, data: Data) -> None:
        """Declares a variable with this value, or raises ProgramError if it would not fit."""

    @abstractmethod
    def places(self, stop: Stop) -> Iterator[Place]:
        """Innermost first."""

    def depth(self, stop: Stop) -> int:
        return stop.depth

    def ends_call(self, value: object) -> bool:
        """Whether generated code that gives this has finished the user's call."""
        return True

    def result(self, stop: Stop, value: object) -> View | None:
        """What a function is returning, if this is one of the user's and has a value."""
        return None

    def variables(self) -> dict[str, View]:
        views = {each.name: each.view() for each in self.entries() if each.view}
        return {name: view for name, view in views.items() if view}


def evaluate_in(machine: Machine, call: Activation, code: ir.Expression) -> object:
    """Runs the code as a function of the paused call's variables."""
    nodes = walk(code)
    for node in nodes:
        if isinstance(node, ir.Store | ir.StoreListElement) and node.variable in call.values:
            raise error(Kind.USAGE, "a local variable cannot be changed from here", node.span)
    variables = dict.fromkeys(
        getattr(n, "variable", None) or getattr(n, "function", None) for n in nodes
    )
    used = tuple(each for each in variables if isinstance(each, ir.Local) and each in call.values)
    span, name = code.span, ir.Local("", FunctionType(tuple(each.type for each in used), code.type))
    definition = building.function(span, name, used, [ir.Return(span, code)])
    [make] = machine.compile(
        span.source, [(definition, ir.Return(span, building.operand(span, name)))]
    )
    # The paused call does not know that a list has been shared, and would go on changing it.
    values = [
        call.values[each][:] if isinstance(each.type, ListType) else call.values[each]
        for each in used
    ]
    return machine.run([lambda: make()(*values)])


def word_start(code: Span, cursor: int, pattern: str) -> int:
    """Where the word that ends at the cursor begins. `pattern` matches any prefix of a word."""
    start = max(code.start, cursor - 200)
    match = re.compile(rf"(?:{pattern})\Z").search(code.source.text, start, cursor)
    return match.start() if match else cursor


def without_text(code: Span, pattern: re.Pattern[str]) -> str:
    """The source up to the code's end, with magics, comments and strings turned to spaces."""
    blanked = pattern.sub(lambda match: " " * len(match[0]), code.text)
    return " " * code.start + blanked


def is_in_text(code: Span, cursor: int, pattern: re.Pattern[str]) -> bool:
    """Whether the cursor is inside a comment or a string, which a letter typed there would join."""
    before = code.source.text[code.start : cursor] + "x"
    return any(match.end() == len(before) for match in pattern.finditer(before))


def does_not_fit(name: Span, reason: str, hint: str | None = None) -> ProgramError:
    return error(Kind.VALUE, f"cannot share {wording.code(name.text)}: {reason}", name, hint=hint)


def require_in_range(name: Span, number: int, type_: IntType) -> None:
    if not type_.low <= number <= type_.high:
        raise does_not_fit(name, f"{number} does not fit in {type_.bits} bits")


def require_all_in_range(name: Span, numbers: Collection[int], type_: IntType) -> None:
    for extreme in (min(numbers, default=0), max(numbers, default=0)):
        require_in_range(name, extreme, type_)


def element_kind(name: Span, elements: list[Data]) -> type:
    """The one Python type of a typed array's elements. Ints beside floats count as floats."""
    if isinstance(elements, EmptyArray):
        return elements.element_class
    kinds = {list if each is EmptyArray else each for each in set(map(type, elements))}
    if len(kinds) > 1 and kinds != {int, float}:
        raise does_not_fit(name, "its elements are of different types")
    return float if float in kinds else next(iter(kinds), int)
