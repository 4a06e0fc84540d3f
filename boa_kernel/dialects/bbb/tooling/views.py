"""BBB's values as users see them."""

from boa_kernel.runtime.packing import Items
from boa_kernel.runtime.views import Form, Layout, View, array_view, string_view

_ARRAY = Layout("[", ", ", "]", subscript="({})")


def view(value: object) -> View:
    if isinstance(value, Items):
        return array_view(_array_type(value), value, _ARRAY, view)
    if isinstance(value, str):
        return string_view("string", value, escape=False)
    if isinstance(value, bool):
        return View("condition", Form.OTHER, value, str(value).lower())
    return View("integer", Form.NUMBER, value, str(value))


def _array_type(value: object) -> str:
    """With the bounds of its `dim`, as in `integer array(3, 4)`."""
    bounds = []
    while isinstance(value, Items):
        bounds.append(str(len(value) - 1))
        value = value[0]
    return f"{view(value).type} array({', '.join(bounds)})"
