"""Boboscript's values as a cell shows them."""

from collections.abc import Callable, Mapping
from typing import Any

from boa_kernel.dialects.boboscript.helpers import format_bool, format_enum, format_pointer
from boa_kernel.dialects.boboscript.types import (
    BOOL,
    CHAR,
    FLOAT,
    POINTER,
    STRING,
    Array,
    Enum,
    Field,
    Record,
    Type,
)
from boa_kernel.runtime.floats import format_f32
from boa_kernel.runtime.showing import show_elements, show_string

_DEEPEST = 12
_MOST_PARTS = 2000
_CHARACTER_ESCAPES = {"'": "\\'", "\\": "\\\\", "\n": "\\n", "\t": "\\t", "\r": "\\r", "\0": "\\0"}


class Viewer:
    def __init__(self, classes: Mapping[str, Record]) -> None:
        """An object is shown as what it is, which its variable's type does not say."""
        self._classes = classes
        self._parts = 0

    def parts(self, value: Any, type_: Record) -> tuple[Record, list[tuple[Field, Any]]]:
        actual = self._classes.get(value.key, type_)
        values = [getattr(value, slot) for slot in value.every_slot]
        return actual, list(zip(actual.fields, values, strict=False))

    def show(self, value: Any, type_: Type, inside: tuple[object, ...] = ()) -> str:
        self._parts += 1
        if value is None or type_ == POINTER:
            return format_pointer(value)
        if not isinstance(type_, Array | Record):
            return show_scalar(value, type_)
        is_cut = len(inside) >= _DEEPEST or self._parts > _MOST_PARTS
        within = (*inside, value)
        if isinstance(type_, Array):
            element = type_.element
            return (
                "{...}"
                if is_cut
                else f"{{{show_elements(value, lambda e: self.show(e, element, within))}}}"
            )
        actual, fields = self.parts(value, type_)
        if any(value is outer for outer in inside):
            return f"<cycle to {actual}>"
        if is_cut:
            return f"{actual} {{...}}"
        shown = [
            f"{each.name}: {self.show(part, each.declared.type, within)}" for each, part in fields
        ]
        return f"{actual} {{{', '.join(shown)}}}"

    def to_python(self, value: Any, type_: Type) -> object:
        """Records become dictionaries, which share and cycle as the objects did."""
        made: dict[int, dict[str, object]] = {}
        pending: list[tuple[Any, Record]] = []

        def convert(part: Any, part_type: Type) -> object:
            if isinstance(part_type, Array):
                return [convert(element, part_type.element) for element in part]
            if part is None or not isinstance(part_type, Record):
                return chr(part) if part_type == CHAR and isinstance(part, int) else part
            if id(part) not in made:
                made[id(part)] = {}
                pending.append((part, part_type))
            return made[id(part)]

        result = convert(value, type_)
        while pending:
            record, record_type = pending.pop()
            for each, part in self.parts(record, record_type)[1]:
                made[id(record)][each.name] = convert(part, each.declared.type)
        return result


def show_scalar(value: Any, type_: Type) -> str:
    if isinstance(type_, Enum):
        return format_enum(value, type_.name, tuple(type_.values), tuple(type_.values.values()))
    if type_ == CHAR:
        plain = chr(value) if chr(value).isprintable() else f"\\x{value:02x}"
        return f"'{_CHARACTER_ESCAPES.get(chr(value), plain)}'"
    formats: dict[Type, Callable[[Any], str]] = {
        STRING: show_string,
        FLOAT: format_f32,
        BOOL: format_bool,
    }
    return formats.get(type_, repr)(value)
