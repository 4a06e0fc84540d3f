"""Shows the standard library's objects as the lists and maps that they stand for.

It reads their private members, so it must be kept in step with `library/`.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from boa_kernel.dialects.boboscript.check.types import DOUBLE, INT, STRING, Record, Type
from boa_kernel.dialects.boboscript.library.names import LISTS, MODULE_OF_EXPORT, standard_module_of
from boa_kernel.runtime.views import Form, Holding, Layout, View, quoted

_LIST = Layout("[", ", ", "]", subscript=".get({})")
_MAP = Layout("{", ", ", "}", "{}: ")
_ELEMENTS = {"Int": INT, "Double": DOUBLE, "String": STRING}
_CLASSES: dict[Type, type] = {INT: int, DOUBLE: float, STRING: str}
_REMOVED = -2

Viewer = Callable[[Any, Type], View]


def collection_view(value: Any, record: Record, view: Viewer) -> View | None:
    """None unless it is a list or a map, or of a derived class with no members of its own."""
    base = next((each for each in record.lineage() if standard_module_of(each.name)), None)
    if not base or base.short_name not in MODULE_OF_EXPORT or record.fields != base.fields:
        return None
    element = _ELEMENTS[base.short_name.removesuffix("List").removesuffix("Map")]
    members = _members(value, base)
    if MODULE_OF_EXPORT[base.short_name] == LISTS:
        items = members["cells"]["at"]
        form, layout = Form.ARRAY, _LIST

        def part(index: int) -> tuple[str, View]:
            return str(index), view(items[index], element)
    else:
        table, values = members["table"], members["values"]["cells"]["at"]
        form, layout = Form.RECORD, _MAP
        entries = cache(lambda: [e for e in range(table["used"]) if table["links"][e] != _REMOVED])

        def part(index: int) -> tuple[str, View]:
            entry = entries()[index]
            return quoted(table["keys"][entry]), view(values[entry], element)

    size, holds = members["count"], _CLASSES[element]
    return View(str(record), form, value, "", layout, size, part, Holding.OBJECT, holds)


def _members(value: Any, record: Record) -> dict[str, Any]:
    """By name, and in the same form for the objects that it refers to."""
    found = {}
    for field, slot in zip(record.fields, value.every_slot, strict=True):
        member, type_ = getattr(value, slot), field.declared.type
        found[field.name] = _members(member, type_) if isinstance(type_, Record) else member
    return found
