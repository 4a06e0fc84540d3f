"""BBB's values as users see them."""

from boa_kernel.runtime.views import Form, View, string_view


def view(value: object) -> View:
    if isinstance(value, str):
        return string_view("string", value, escape=False)
    if isinstance(value, bool):
        return View("condition", Form.OTHER, value, str(value).lower())
    return View("integer", Form.NUMBER, value, str(value))
