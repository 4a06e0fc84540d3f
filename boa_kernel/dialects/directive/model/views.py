"""Directive Boa's values as text, for `@print` and error messages as well as for the tools."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from boa_kernel.dialects.directive.model.scopes import Lambda
from boa_kernel.dialects.directive.model.types import type_of
from boa_kernel.dialects.directive.model.values import (
    Builder,
    Dictionary,
    Instance,
    Pointer,
    Type,
    Value,
    Variable,
)
from boa_kernel.runtime.limits import Limits
from boa_kernel.runtime.views import Form, Holding, Layout, View, array_view, quoted, string_view
from boa_kernel.text import wording

_ARRAY = Layout("[", " ", "]")
_VARIABLE = Layout("", "", "")
_DICTIONARY = Layout("<dict", "", ">", " {}=")


def view(value: Value) -> View:
    name = type_of(value).name
    if type(value) is list:
        return replace(array_view(name, value, _ARRAY, view), holding=Holding.OBJECT)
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
            Holding.OBJECT,
        )
    if type(value) is Dictionary:
        return _dictionary_view(value)
    if type(value) in (int, float):
        return View(name, Form.NUMBER, value, repr(value))
    text = _scalar(value)
    if type(value) is Pointer:
        return View(name, Form.OTHER, text, text, pointee=partial(_pointee, value.variable))
    return View(name, Form.OTHER, value if value is None or type(value) is bool else text, text)


def variable_view(variable: Variable) -> View:
    """Its value, marked so that a diagram can draw a pointer's arrow to it."""
    return replace(view(variable.value), variable=variable)


def _pointee(variable: Variable) -> View:
    part = variable.name.decode(), variable_view(variable)
    return View("variable", Form.RECORD, variable, "", _VARIABLE, 1, lambda _: part, Holding.ALIAS)


def _dictionary_view(dictionary: Dictionary) -> View:
    entries = list(dictionary.items())

    def part(index: int) -> tuple[str, View]:
        key, value = entries[index]
        return quoted(key) if type(key) is str else view(key).text, view(value)

    return View(
        "dict", Form.RECORD, dictionary, "", _DICTIONARY, len(entries), part, Holding.OBJECT
    )


def printed(value: Value, limits: Limits) -> str:
    """All of the value, and a string without its quotes."""
    if type(value) in (str, int):
        return str(value)
    return _Printer(limits).whole(view(value))


class _Printer:
    """Works without recursion, since a loop can nest arrays deeper than calls may go."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._pieces: list[str] = []
        self._size = self._cycles = 0
        self._inside: set[int] = set()
        self._written: dict[int, slice | str] = {}
        """Shared parts are copied, so text that doubles at each level soon meets the limit."""

    def whole(self, value: View) -> str:
        pending = [iter([value])]
        while pending:
            if (part := next(pending[-1], None)) is None:
                pending.pop()
            elif part.layout is None:
                self._add(quoted(part.value) if part.form is Form.STRING else part.scalar)
            elif (key := id(part.value)) in self._inside:
                self._cycles += 1
                self._add(f"<cycle to {part.type}>")
            elif earlier := self._written.get(key):
                if isinstance(earlier, slice):
                    earlier = self._written[key] = "".join(self._pieces[earlier])
                self._add(earlier)
            else:
                pending.append(self._around_parts(part, part.layout))
        return "".join(self._pieces)

    def _around_parts(self, whole: View, layout: Layout) -> Iterator[View]:
        key, start, cycles = id(whole.value), len(self._pieces), self._cycles
        self._inside.add(key)
        self._add(layout.opening)
        for index, (name, part) in enumerate(whole.parts()):
            self._add((layout.separator if index else "") + layout.label.format(name))
            yield part
        self._add(layout.closing)
        self._inside.remove(key)
        # Where a cycle is cut depends on where it was entered.
        if self._cycles == cycles:
            self._written[key] = slice(start, len(self._pieces))

    def _add(self, text: str) -> None:
        self._size += len(text)
        self._limits.check_size(self._size, "string")
        self._pieces.append(text)


def brief(value: Value) -> str:
    """The value, shortened and quoted for an error message."""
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
