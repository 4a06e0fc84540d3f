"""Directive Boa's values as text."""

from collections.abc import Callable

from boa_kernel.dialects.directive.values import (
    Builder,
    Instance,
    Lambda,
    Pointer,
    Type,
    Value,
    Variable,
)
from boa_kernel.runtime.limits import Limits
from boa_kernel.runtime.showing import show_elements, show_string
from boa_kernel.text import wording

_DEEPEST = 12
_MOST_PARTS = 2000


def printed(value: Value, limits: Limits) -> str:
    """All of the value, and a string without its quotes."""
    if type(value) is str:
        return value
    size = 0

    def whole(part: Value, inside: set[int]) -> str:
        nonlocal size
        text = _text(part, inside, whole, lambda items, show: " ".join([show(i) for i in items]))
        size += 1 if type(part) in (list, Instance) else len(text)
        limits.check_size(size, "string")
        return text

    return whole(value, set())


def shown(value: Value) -> str:
    """As a cell's value: cut short if it is long or deep."""
    parts = 0

    def brief(part: Value, inside: set[int]) -> str:
        nonlocal parts
        parts += 1
        if type(part) in (list, Instance) and (len(inside) >= _DEEPEST or parts > _MOST_PARTS):
            return "[...]"
        return _text(part, inside, brief, lambda items, show: show_elements(items, show, " "))

    return brief(value, set())


def glimpse(value: Value) -> str:
    return wording.code(shown(value))


def _text(
    value: Value,
    inside: set[int],
    inner: Callable[[Value, set[int]], str],
    join: Callable[[list[Value], Callable[[Value], str]], str],
) -> str:
    if type(value) not in (list, Instance):
        return _scalar(value)
    if id(value) in inside:
        return "<cycle>"
    inside.add(id(value))
    if type(value) is list:
        text = f"[{join(value, lambda element: inner(element, inside))}]"
    else:
        fields = [f" {name.decode()}={inner(part, inside)}" for name, part in value.fields.items()]
        text = f"<{value.type.name}{''.join(fields)}>"
    inside.remove(id(value))
    return text


def _scalar(value: Value) -> str:
    match value:
        case None:
            return "null"
        case bool():
            return "true" if value else "false"
        case str():
            return show_string(value)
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
    return repr(value)


def to_python(value: Value) -> object:
    """Arrays become lists and instances dictionaries, which share and cycle as they did."""
    made: dict[int, Value] = {}
    pending = []

    def convert(part: Value) -> object:
        if type(part) not in (list, Instance):
            return part if part is None or type(part) in (int, float, bool, str) else _scalar(part)
        if id(part) not in made:
            made[id(part)] = [] if type(part) is list else {}
            pending.append(part)
        return made[id(part)]

    result = convert(value)
    while pending:
        if type(whole := pending.pop()) is list:
            made[id(whole)] += map(convert, whole)
        else:
            made[id(whole)] |= {name.decode(): convert(v) for name, v in whole.fields.items()}
    return result
