"""How tools write Boa."""

import math
import re
from collections.abc import Iterator

from boa_kernel.dialects.boa.syntax import tree
from boa_kernel.dialects.boa.syntax.parser import parse
from boa_kernel.notation import values
from boa_kernel.notation.protocol import Declared, Notation
from boa_kernel.text.source import Span

_TYPES = {bool: "int", int: "int", float: "float", str: "string"}


class _BoaNotation(Notation):
    comment_start = comment_end = "#"

    def declared(self, code: Span) -> Iterator[Declared]:
        for node in parse(code):
            if isinstance(node, tree.Declaration):
                written = code.source.text[node.span.start : node.name.span.start]
                type_ = re.sub(r"#[^#]*#|\s", "", written)
                default = node.value.span.text if node.value else ""
                yield Declared(node.name.text, type_, default, node.span)

    def declaration(self, name: str, value: object, type_: str | None) -> str:
        type_ = type_ or _type_of(value)
        return f"{type_} {name} = {_literal(value, type_)};"


def _type_of(value: object) -> str:
    if isinstance(value, list | tuple):
        return f"[{_TYPES[values.common_type(value)]}]"
    return _TYPES[values.common_type([value])]


def _literal(value: object, type_: str) -> str:
    if type_ == "string":
        return values.quoted(value)
    if type_ == "int":
        return str(values.whole_number(value, 32))
    if type_ == "float":
        if not math.isfinite(number := values.real_number(value, 32)):
            raise values.mismatch(value, "a finite number")
        return repr(number)
    return f"[{', '.join(_literal(each, type_.strip('[]')) for each in values.elements(value))}]"


NOTATION = _BoaNotation()
