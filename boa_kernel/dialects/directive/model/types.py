"""The primitive types, and what can be told of a type specification without running it."""

from boa_kernel.dialects.directive.model.scopes import Lambda
from boa_kernel.dialects.directive.model.values import (
    Builder,
    Dictionary,
    Instance,
    Pointer,
    Type,
    Value,
    Variable,
)
from boa_kernel.text import wording

_POINTER_SIZE = 8
PRIMITIVES = {
    name.encode(): Type(name, size, python=python)
    for name, size, python in (
        ("array", 2 * _POINTER_SIZE, list),
        ("bool", 1, bool),
        ("dict", _POINTER_SIZE, Dictionary),
        ("int", 8, int),
        ("float", 8, float),
        ("lambda", 2 * _POINTER_SIZE, Lambda),
        ("null", 0, type(None)),
        ("pointer", _POINTER_SIZE, Pointer),
        ("token", _POINTER_SIZE, bytes),
        ("builder", _POINTER_SIZE, Builder),
        ("type", _POINTER_SIZE, Type),
        ("string", 2 * _POINTER_SIZE, str),
        ("var", _POINTER_SIZE, Variable),
    )
}
BY_PYTHON_TYPE = {each.python: each for each in PRIMITIVES.values()}
KIND_NAMES: dict[type, str] = {
    Instance: "instance",
    **{each.python: each.name for each in PRIMITIVES.values() if each.python},
}
"""A value's *kind* is its Python class: there is one for each primitive type, and `Instance`."""


def type_of(value: Value) -> Type:
    return value.type if type(value) is Instance else BY_PYTHON_TYPE[type(value)]


def primitive_class(specification: Value) -> type | None:
    """The Python class of a primitive type's values. None for any other specification."""
    return specification.python if type(specification) is Type else None


def is_sure_to_satisfy(specification: Value, value: Value) -> bool:
    """Never runs a lambda, so False may mean "not sure". None accepts any value."""
    if type(specification) is Type:
        if type(value) is Instance:
            return specification in value.type.known_ancestors or value.type.descends_from(
                specification
            )
        return type(value) is specification.python
    return specification is None or specification.body.is_always_true


def describe(value: Value) -> str:
    return "null" if value is None else wording.with_article(type_of(value).name)
