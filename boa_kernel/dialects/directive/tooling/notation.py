"""How tools write directive Boa."""

import math
from collections.abc import Iterator
from decimal import Decimal

from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.parser import parse
from boa_kernel.notation import values
from boa_kernel.notation.protocol import Declared, Notation
from boa_kernel.text.source import Span


class _DirectiveNotation(Notation):
    comment_start = "#"

    def declared(self, code: Span) -> Iterator[Declared]:
        """Only running tells how items group, so this knows the usual forms of a type."""
        items = parse(code).items
        for start, item in enumerate(items[:-1]):
            if _is_head(item, b"var"):
                at_name = start + (3 if _is_head(items[start + 1], b"primitive") else 2)
                if at_name + 1 < len(items) and (name := tree.literal_token(items[at_name])):
                    type_ = items[start + 1].span.through(items[at_name - 1].span)
                    value = items[at_name + 1].span
                    yield Declared(name.decode(), type_.text, value.text, item.span.through(value))

    def declaration(self, name: str, value: object, type_: str | None) -> str:
        """Any type but these three is left for the program to check, as it runs."""
        if type_ == "@float":
            value = values.real_number(value, 64)
        elif type_ == "@int":
            value = values.whole_number(value, 64)
        elif type_ == "@string":
            value = values.text(value)
        return f"@var {type_ or '@any'} {name} {_literal(value)}"


def _is_head(item: tree.Item, name: bytes) -> bool:
    return isinstance(item, tree.Head) and item.name == name


def _literal(value: object) -> str:
    match value:
        case None:
            return "@null"
        case bool():
            return "@true" if value else "@false"
        case int():
            return str(values.whole_number(value, 64))
        case float() if math.isfinite(value):
            # A literal has no exponent, and needs a point to be a float.
            digits = format(Decimal(repr(float(value))), "f")
            return digits if "." in digits else f"{digits}.0"
        case float():
            return values.as_division(value)
        case str():
            return values.quoted(value)
        case list() | tuple():
            return f"[{' '.join(map(_literal, value))}]"
    raise values.mismatch(value, "a number, a string or a list")


NOTATION = _DirectiveNotation()
