"""How tools write BBB."""

from collections.abc import Iterator

from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.parser import parse
from boa_kernel.notation import values
from boa_kernel.notation.protocol import Declared, Notation, Unwritable
from boa_kernel.text.source import Span

_INTEGER, _STRING = "integer", "string"


class _BbbNotation(Notation):
    comment_start = "'"

    def identity(self, name: str) -> str:
        """The `$` may be left off, since a shell would take it for its own."""
        return name.lower().removesuffix("$")

    def declared(self, code: Span) -> Iterator[Declared]:
        for entry in parse(code):
            statement = entry.statement if isinstance(entry, tree.Line) else entry
            if isinstance(statement, tree.Let):
                written = statement.variable.span.text
                type_ = _STRING if written.endswith("$") else _INTEGER
                default = statement.value.span.text
                yield Declared(written.removesuffix("$"), type_, default, statement.span)

    def declaration(self, name: str, value: object, type_: str | None) -> str:
        """It has no line number, so it runs at once and leaves the stored program alone."""
        if name.endswith("$") or type_ == _STRING or (not type_ and isinstance(value, str)):
            return f"let {name.removesuffix('$')}$ = {_string(value)}"
        number = values.whole_number(value, 16)
        # The minus sign is an operator, and 32768 is too large to be its operand.
        return f"let {name} = {'-32767 - 1' if number == -32768 else number}"


def _string(value: object) -> str:
    text = values.text(value)
    if any(character in text for character in '"\n\r'):
        raise Unwritable("its strings cannot hold a double quote or a line end")
    return f'"{text}"'


NOTATION = _BbbNotation()
