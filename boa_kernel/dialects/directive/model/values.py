"""Directive Boa's values, apart from lambdas and those that are Python's own.

int, float, bool, string, null, token and array are int, float, bool, str, None, bytes and list.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from boa_kernel.dialects.directive.syntax.tree import Name
from boa_kernel.text.source import Source, Span

Value = Any


@dataclass(eq=False, slots=True)
class NoResult:
    """What running a lambda gives if it ends without a result. It is never a program's value.

    If the whole body was one directive, this has its value, for a condition or a callback to use.
    """

    value: Value = None


NO_RESULT = NoResult()
"""The one that has no value either."""
NO_RESULT_BUT_NULL = NoResult()
"""Saves making a new one for a body whose one directive gave null."""


class Declaration(NamedTuple):
    """Which `@var` made a variable, and in which cell it ran."""

    cell: int
    source: Source | None = None
    offset: int = 0


@dataclass(eq=False, slots=True)
class Variable:
    """Also the value of type `var`, which is a reference to a variable."""

    name: Name
    value: Value
    specification: Value = None
    """None accepts any value."""
    primitive_class: type | None = None
    """If the specification is a primitive type, the Python class of its values."""
    span: Span | None = None
    declaration: Declaration = Declaration(cell=0)  # noqa: RUF009 - a tuple cannot change


@dataclass(frozen=True)
class Pointer:
    variable: Variable


@dataclass(eq=False, slots=True)
class Type:
    name: str
    size: int
    parent: "Type | None" = None
    python: type | None = None
    """For a primitive type, the Python class of its values."""
    field_types: dict[Name, Value] = field(default_factory=dict)
    """Each field's specification, inherited ones included."""
    first_values: dict[Name, Value] = field(default_factory=dict)
    """What each field holds in a new instance."""
    methods: dict[Name, Value] = field(default_factory=dict)
    copied_fields: tuple[Name, ...] = ()
    """The fields whose first value is an array or a dictionary."""
    primitive_ancestor: "Type | None" = None
    known_ancestors: set["Type"] = field(default_factory=set)
    """The ancestors that `descends_from` has been asked about. A full set could be too large."""

    def lineage(self) -> Iterator["Type"]:
        """This type, its parent, and so on."""
        current: Type | None = self
        while current:
            yield current
            current = current.parent

    def descends_from(self, ancestor: "Type") -> bool:
        """A type counts as its own ancestor."""
        if ancestor not in self.known_ancestors and ancestor in self.lineage():
            self.known_ancestors.add(ancestor)
        return ancestor in self.known_ancestors


class Dictionary(dict[Value, Value]):
    """Unlike an array, it is equal only to itself."""

    __slots__ = ()

    def copy(self) -> "Dictionary":
        return Dictionary(self)

    def __eq__(self, other: object) -> bool:
        return self is other

    def __ne__(self, other: object) -> bool:
        return self is not other


@dataclass(eq=False)
class Builder:
    """A type that can still be given fields and methods, until `@type.finish`."""

    type: Type
    is_finished: bool = False


@dataclass(eq=False, slots=True)
class Instance:
    type: Type
    fields: dict[Name, Value]
    """No other value may have an attribute of this name: compiled code reads it without a test."""
