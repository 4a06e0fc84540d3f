"""How tools write BBB."""

import re
from collections.abc import Iterable, Iterator
from itertools import product

from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.parser import parse
from boa_kernel.dialects.bbb.tooling.shapes import flattened
from boa_kernel.ir.types import I16
from boa_kernel.notation import values
from boa_kernel.notation.protocol import Declared, Notation, Unwritable
from boa_kernel.text.source import Span

_INTEGER, _STRING, _ARRAY = "integer", "string", " array"
_UNQUOTABLE = re.compile(r'["\n\r]')


class _BbbNotation(Notation):
    comment_start = "'"

    def identity(self, name: str) -> str:
        """The `$` may be left off, since a shell would take it for its own."""
        return name.lower().removesuffix("$")

    def declared(self, code: Span) -> Iterator[Declared]:
        for entry in parse(code):
            for statement in entry.statements if isinstance(entry, tree.Line) else ():
                match statement:
                    case tree.Let(variable=tree.Variable(span=name)):
                        yield _declared(name.text, "", statement.value.span.text, statement.span)
                    case tree.Dim():
                        for each in statement.arrays:
                            yield _declared(each.array.span.text, _ARRAY, each.span.text, each.span)

    def declaration(self, name: str, value: object, type_: str | None) -> str:
        """It has no line number, so it runs at once and leaves the stored program alone."""
        is_array = type_.endswith(_ARRAY) if type_ else isinstance(value, list | tuple)
        bounds, items = _flattened(values.elements(value)) if is_array else ([], [value])
        is_text = type_.startswith(_STRING) if type_ else isinstance(items[0], str)
        if is_text:
            name = name.removesuffix("$") + "$"
        literal = _string if name.endswith("$") else _integer
        if not is_array:
            return f"let {name} = {literal(value)}"
        places = product(*[range(bound + 1) for bound in bounds])
        stores = [
            f"let {_element(name, place)} = {literal(item)}"
            for place, item in zip(places, items, strict=True)
        ]
        return "\n".join([f"dim {_element(name, bounds)}", *stores])


def _declared(written: str, suffix: str, default: str, span: Span) -> Declared:
    type_ = _STRING if written.endswith("$") else _INTEGER
    return Declared(written.removesuffix("$"), type_ + suffix, default, span)


def _flattened(whole: list[object]) -> tuple[list[int], list[object]]:
    try:
        return flattened(whole)
    except ValueError as problem:
        raise Unwritable(str(problem)) from None


def _element(name: str, indexes: Iterable[int]) -> str:
    return f"{name}({', '.join(map(str, indexes))})"


def _integer(value: object) -> str:
    number = values.whole_number(value, I16.bits)
    # The minus sign is an operator, and 32768 is too large to be its operand.
    return f"-{I16.high} - 1" if number == I16.low else str(number)


def _string(value: object) -> str:
    """A literal cannot hold a double quote or a line end, so those are added by their codes."""
    text = _UNQUOTABLE.sub(lambda found: f'" + chr$({ord(found[0])}) + "', values.text(value))
    return f'"{text}"'


NOTATION = _BbbNotation()
