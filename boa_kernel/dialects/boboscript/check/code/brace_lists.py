"""Checks a `{ }` list against the array or struct that it is to make.

    Double[3] a = {1, 2.5};   =>   Braces(Double[3], [Conversion(Double, 1), 2.5])

A list has no type of its own, so it assumes that the caller knows which type is wanted.
"""

from dataclasses import replace

from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.code.operands import OperandChecker
from boa_kernel.dialects.boboscript.check.errors import AlreadyReported, type_error
from boa_kernel.dialects.boboscript.check.types import (
    INVALID,
    Array,
    Class,
    Qualified,
    Struct,
    Type,
    describe,
)
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.text import wording
from boa_kernel.text.source import Span


def brace_list(
    checker: OperandChecker,
    node: tree.Braces,
    target: Qualified,
    subject: str,
    computed: typed.Sizes,
) -> typed.Braces:
    span, type_ = node.span, target.type
    if isinstance(type_, Array):
        if type_.size is None and not any(computed[:1]) and node.items:
            type_ = replace(type_, size=len(node.items))
        room = type_.size
        parts = [(Qualified(type_.element, target.is_const), "an element")] * len(node.items)
    elif isinstance(type_, Struct):
        room = len(type_.fields)
        parts = [(each.declared, wording.code(each.name)) for each in type_.fields]
    elif type_ == INVALID:
        raise AlreadyReported
    else:
        hint = f"To declare an array, write `{type_}[] name = {{...}};`."
        if isinstance(type_, Class):
            hint = f"Write `new {type_}(...)`. A list starts empty, and grows with `add(value)`."
        raise type_error(f"{subject} must be {describe(type_)}, not a `{{ }}` list", span, hint)
    if room is not None and len(node.items) > room:
        message = f"{describe(type_)} has room for {wording.count(room, 'value')}"
        raise type_error(
            f"{message}, but is given {len(node.items)}",
            node.items[room].span,
            "Remove some values, or make room for them in the type.",
        )

    def item(index: int) -> typed.Expression:
        declared, name = parts[index]
        return checker.converted(node.items[index], declared, name, computed[1:])

    items = checker.scopes.problems.each(item, range(len(node.items)))
    if len(items) != room:
        _require_known_sizes(span, type_, computed)
    return typed.Braces(span, type_, tuple(items), is_temporary=True)


def _require_known_sizes(span: Span, type_: Type, computed: typed.Sizes) -> None:
    """The rest of a short list is filled with zeros, which needs the size of every dimension."""
    while isinstance(type_, Array):
        if type_.size is None and not any(computed[:1]):
            hint = "Write the size in the type's brackets, or declare a variable first."
            raise type_error(f"the size of this {type_} is not known", span, hint)
        type_, computed = type_.element, computed[1:]
