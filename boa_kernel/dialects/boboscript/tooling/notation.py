"""How tools write Boboscript."""

import math
from collections.abc import Iterator

from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.dialects.boboscript.syntax.parser import parse
from boa_kernel.notation import values
from boa_kernel.notation.protocol import Declared, Notation, Unwritable
from boa_kernel.text.source import Span

_TYPES = {bool: "Bool", int: "Int", float: "Double", str: "String"}


class _BoboscriptNotation(Notation):
    comment_start = "//"

    def declared(self, code: Span) -> Iterator[Declared]:
        for node in parse(code):
            if isinstance(node, tree.Variables):
                words = [*(each.text for each in node.type.qualifiers), node.type.path.span.text]
                type_ = " ".join(words) + "[]" * len(node.type.sizes)
                for each in node.declarators:
                    default = each.value.span.text if each.value else ""
                    yield Declared(each.name.text, type_, default, each.span)

    def declaration(self, name: str, value: object, type_: str | None) -> str:
        """An array's sizes always come from the value."""
        sizes, scalars = _flatten(value)
        if type_ and (dimensions := type_.count("[]")) != len(sizes):
            raise values.mismatch(value, f"of the type {type_}" if dimensions else "a single value")
        qualified = type_.rstrip("[]") if type_ else _TYPES[values.common_type(scalars)]
        brackets = "".join(f"[{size}]" for size in sizes)
        return f"{qualified}{brackets} {name} = {_literal(value, qualified.split()[-1])};"


def _flatten(value: object) -> tuple[list[int], list[object]]:
    sizes, level = [], [value]
    while isinstance(level[0], list | tuple):
        rows = [values.elements(each) for each in level]
        if not rows[0] or any(len(row) != len(rows[0]) for row in rows):
            raise Unwritable("an array needs at least one element, and rows of one length")
        sizes.append(len(rows[0]))
        level = [element for row in rows for element in row]
    for each in level:
        if isinstance(each, list | tuple):
            raise values.mismatch(each, "a single value")
    return sizes, level


def _literal(value: object, base: str) -> str:
    if isinstance(value, list | tuple):
        return f"{{{', '.join(_literal(each, base) for each in value)}}}"
    match base:
        case "String":
            return values.quoted(value)
        case "Int":
            return str(values.whole_number(value, 32))
        case "Float" | "Double":
            number = values.real_number(value, 32 if base == "Float" else 64)
            return repr(number) if math.isfinite(number) else base + values.as_division(number)
        case "Bool":
            if not isinstance(value, bool):
                raise values.mismatch(value, "True or False")
            return "true" if value else "false"
        case "Char":
            if not (isinstance(value, str) and len(value) == 1 and ord(value) <= 0xFF):
                raise values.mismatch(value, "one character with a code up to 255")
            return f"'\\x{ord(value):02x}'"
    raise Unwritable(f"a value of the type {base} cannot be passed in")


NOTATION = _BoboscriptNotation()
