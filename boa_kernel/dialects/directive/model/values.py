"""Directive Boa's values, beyond those that are Python's own.

int, float, bool, string, null, token and array are int, float, bool, str, None, bytes and list.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from boa_kernel.dialects.directive.syntax.tree import Name
from boa_kernel.text import wording
from boa_kernel.text.source import Span

if TYPE_CHECKING:
    from boa_kernel.dialects.directive.model.scopes import Body, Scope

Value = Any

NO_RESULT = ...
"""What running a lambda gives if it ends without a result. It is never a program's value."""


@dataclass(eq=False, slots=True)
class Lambda:
    body: "Body"
    scope: "Scope"


@dataclass(eq=False, slots=True)
class Variable:
    """Also the value of type `var`, which is a reference to a variable."""

    name: Name
    value: Value
    specification: Value = None
    usual_type: type | None = None
    """A value of this Python type is known to satisfy the specification."""
    span: Span | None = None
    origin: tuple[object, ...] = (0,)
    """The `@var` that made it, after the number of the cell that ran it."""


@dataclass(frozen=True)
class Pointer:
    variable: Variable


@dataclass(eq=False)
class Type:
    name: str
    size: int
    parent: "Type | None" = None
    python: type | None = None
    """For a primitive type."""
    fields: dict[Name, Value] = field(default_factory=dict)
    """Each field's specification, inherited ones included."""
    starts: dict[Name, Value] = field(default_factory=dict)
    """Each field's first value."""
    methods: dict[Name, Value] = field(default_factory=dict)
    compiled: dict[Name, Any] = field(default_factory=dict)
    """What `methods.py` knows of each method."""

    def instantiate(self) -> "Instance":
        fields = self.starts.copy()
        for name in fields:
            if type(fields[name]) is list:
                fields[name] = fields[name].copy()
        return Instance(self, fields)

    def lineage(self) -> Iterator["Type"]:
        current: Type | None = self
        while current:
            yield current
            current = current.parent

    def descends_from(self, ancestor: "Type") -> bool:
        current: Type | None = self
        while current and current is not ancestor:
            current = current.parent
        return current is ancestor


@dataclass(eq=False)
class Builder:
    type: Type
    is_finished: bool = False


@dataclass(eq=False, slots=True)
class Instance:
    type: Type
    fields: dict[Name, Value]


_POINTER = 8
PRIMITIVES = {
    name.encode(): Type(name, size, python=python)
    for name, size, python in (
        ("array", 2 * _POINTER, list),
        ("bool", 1, bool),
        ("int", 8, int),
        ("float", 8, float),
        ("lambda", 2 * _POINTER, Lambda),
        ("null", 0, type(None)),
        ("pointer", _POINTER, Pointer),
        ("token", _POINTER, bytes),
        ("builder", _POINTER, Builder),
        ("type", _POINTER, Type),
        ("string", 2 * _POINTER, str),
        ("var", _POINTER, Variable),
    )
}
BY_PYTHON_TYPE = {each.python: each for each in PRIMITIVES.values()}


def type_of(value: Value) -> Type:
    return value.type if type(value) is Instance else BY_PYTHON_TYPE[type(value)]


def usual_type(specification: Value) -> type | None:
    return specification.python if type(specification) is Type else None


def describe(value: Value) -> str:
    return "null" if value is None else wording.with_article(type_of(value).name)
