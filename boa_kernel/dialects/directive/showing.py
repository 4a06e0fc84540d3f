"""Directive Boa's values as text."""

from boa_kernel.dialects.directive.values import (
    Builder,
    Instance,
    Lambda,
    Pointer,
    Type,
    Value,
    Variable,
    type_of,
)
from boa_kernel.runtime.limits import Limits
from boa_kernel.runtime.views import Form, Layout, View, array_view, quoted, string_view
from boa_kernel.text import wording

_ARRAY = Layout("[", " ", "]")


def view(value: Value) -> View:
    name = type_of(value).name
    if type(value) is list:
        return array_view(name, value, _ARRAY, view)
    if type(value) is str:
        return string_view(name, value)
    if type(value) is Instance:
        fields = list(value.fields.items())
        layout = Layout(f"<{name}", "", ">", " {}=")
        return View(
            name,
            Form.RECORD,
            value,
            "",
            layout,
            len(fields),
            lambda i: (fields[i][0].decode(), view(fields[i][1])),
        )
    if type(value) in (int, float):
        return View(name, Form.NUMBER, value, repr(value))
    text = _scalar(value)
    return View(name, Form.OTHER, value if value is None or type(value) is bool else text, text)


def printed(value: Value, limits: Limits) -> str:
    """All of the value, and a string without its quotes."""
    if type(value) in (str, int):
        return str(value)
    size = 0
    inside: set[int] = set()

    def whole(part: View) -> str:
        nonlocal size
        size += len(part.scalar) + 1
        limits.check_size(size, "string")
        if (layout := part.layout) is None:
            return quoted(part.value) if part.form is Form.STRING else part.scalar
        if id(part.value) in inside:
            return f"<cycle to {part.type}>"
        inside.add(id(part.value))
        texts = [layout.label.format(name) + whole(each) for name, each in part.parts()]
        inside.remove(id(part.value))
        return layout.opening + layout.separator.join(texts) + layout.closing

    return whole(view(value))


def glimpse(value: Value) -> str:
    return wording.code(view(value).brief(100))


def _scalar(value: Value) -> str:
    match value:
        case bool():
            return "true" if value else "false"
        case bytes():
            return value.decode()
        case Lambda():
            return wording.shorten(" ".join(value.body.run.span.prefix(200).text.split()))
        case Type():
            return f"<type {value.name}>"
        case Builder():
            return f"<builder of {value.type.name}>"
        case Variable():
            return f"<var {value.name.decode()}>"
        case Pointer():
            return f"&{value.variable.name.decode()}"
    return "null"
