"""How tools write BBB."""

from collections.abc import Iterator

from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.parser import parse
from boa_kernel.notation import values
from boa_kernel.notation.protocol import Declared, Notation, Unwritable
from boa_kernel.text.source import Span

_INTEGER, _STRING, _ARRAY = "integer", "string", " array"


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
        if name.endswith("$") or type_ == _STRING or (not type_ and isinstance(value, str)):
            return f"let {name.removesuffix('$')}$ = {_string(value)}"
        number = values.whole_number(value, 16)
        # The minus sign is an operator, and 32768 is too large to be its operand.
        return f"let {name} = {'-32767 - 1' if number == -32768 else number}"


def _declared(written: str, suffix: str, default: str, span: Span) -> Declared:
    type_ = _STRING if written.endswith("$") else _INTEGER
    return Declared(written.removesuffix("$"), type_ + suffix, default, span)


def _string(value: object) -> str:
    text = values.text(value)
    if any(character in text for character in '"\n\r'):
        raise Unwritable("its strings cannot hold a double quote or a line end")
    return f'"{text}"'


NOTATION = _BbbNotation()
