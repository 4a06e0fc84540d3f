"""Boboscript's values as users see them."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from boa_kernel.dialects.boboscript.check.types import (
    BOOL,
    CHAR,
    FLOAT,
    POINTER,
    STRING,
    Array,
    Class,
    Enum,
    Record,
    Type,
)
from boa_kernel.dialects.boboscript.tooling.collections import collection_view
from boa_kernel.runtime.conversions import format_bool, format_enum, format_pointer
from boa_kernel.runtime.floats import format_f32
from boa_kernel.runtime.views import Form, Holding, Layout, View, array_view, string_view

_ARRAY = Layout("{", ", ", "}")
_CHARACTER_ESCAPES = {"'": "\\'", "\\": "\\\\", "\n": "\\n", "\t": "\\t", "\r": "\\r", "\0": "\\0"}


def view(classes: Mapping[str, Record], value: Any, type_: Type) -> View:
    """`classes` lets an object be shown as what it is, which its variable's type does not say."""
    name = str(type_)
    if value is None or type_ == POINTER:
        return View(name, Form.OTHER, value, format_pointer(value))
    if isinstance(type_, Array):
        return array_view(name, value, _ARRAY, lambda each: view(classes, each, type_.element))
    if isinstance(type_, Record):
        return _record(classes, value, classes.get(value.key, type_))
    if isinstance(type_, Enum):
        text = format_enum(value, name, tuple(type_.values), tuple(type_.values.values()))
        return View(name, Form.OTHER, value, text)
    if type_ == CHAR:
        plain = chr(value) if chr(value).isprintable() else f"\\x{value:02x}"
        return View(name, Form.STRING, chr(value), f"'{_CHARACTER_ESCAPES.get(chr(value), plain)}'")
    if type_ == BOOL:
        return View(name, Form.OTHER, bool(value), format_bool(value))
    if type_ == STRING:
        return string_view(name, value)
    return View(name, Form.NUMBER, value, format_f32(value) if type_ == FLOAT else repr(value))


def _record(classes: Mapping[str, Record], value: Any, record: Record) -> View:
    if collection := collection_view(value, record, partial(view, classes)):
        return collection

    def part(index: int) -> tuple[str, View]:
        field = record.fields[index]
        return field.name, view(
            classes, getattr(value, value.every_slot[index]), field.declared.type
        )

    layout = Layout(f"{record} {{", ", ", "}", "{}: ")
    holding = Holding.OBJECT if isinstance(record, Class) else Holding.VALUE
    return View(str(record), Form.RECORD, value, "", layout, len(record.fields), part, holding)
