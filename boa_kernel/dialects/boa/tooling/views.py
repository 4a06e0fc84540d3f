"""Boa's values as users see them."""

from functools import partial
from typing import Any

from boa_kernel.dialects.boa.syntax.types import BY_KEYWORD, FLOAT, spell
from boa_kernel.ir.types import STRING, ListType, Type
from boa_kernel.runtime.floats import format_f32
from boa_kernel.runtime.views import Form, Layout, View, array_view, string_view

_ARRAY = Layout("[", ", ", "]", subscript="({})")


def view_by_spelling(value: Any, spelling: str) -> View:
    """For `show`, whose compiled call names the type as a declaration would."""
    element = BY_KEYWORD[spelling.strip("[]")]
    return view(value, ListType(element) if spelling.startswith("[") else element)


def view(value: Any, type_: Type) -> View:
    if isinstance(type_, ListType):
        array = array_view(spell(type_), value, _ARRAY, partial(view, type_=type_.element))
        array.element_class = {STRING: str, FLOAT: float}.get(type_.element, int)
        return array
    if type_ is STRING:
        return string_view("string", value)
    return View(
        spell(type_), Form.NUMBER, value, format_f32(value) if type_ == FLOAT else str(value)
    )
