"""Directive Boa's items, as the parser reads them: flat runs inside brackets."""

import re
from collections.abc import Iterator

from boa_kernel.ir.nodes import node
from boa_kernel.text.source import Span

Name = bytes
"""A token, or the name of a variable or directive. Being bytes tells a token from a string."""

BINARY_OPERATORS = (
    *("||", "&&", "|", "^", "&", "== !=", "< > <= >="),
    *("<< >> <: >:", "+ -", "* / %", "->"),
)
"""By precedence, the loosest first."""
PREFIX_OPERATORS = ("+", "-", "~", "!")
_PLACEHOLDER = re.compile(r"(\$?\{[a-zA-Z_]\w*\}|\$[a-zA-Z_]\w*|\$0(?![\w.,]\d))", re.ASCII)


@node
class Item:
    span: Span


@node
class Literal(Item):
    value: int | float | str | Name


@node
class Variable(Item):
    name: Name


@node
class Address(Item):
    """`&name`."""

    name: Name


@node
class Head(Item):
    """`@name`, without its arguments."""

    name: Name


@node
class Operator(Item):
    text: str


@node
class Run(Item):
    """The items between a pair of brackets, not yet grouped into directives and arguments."""

    items: tuple[Item, ...]


@node
class Formula(Run):
    """`( ... )`."""


@node
class Asserted(Formula):
    """The formula after `@assert` or `%assert`. The parser does not make these."""


@node
class Array(Run):
    """`[ ... ]`."""


@node
class Lambda(Run):
    """`{ ... }`, or a whole cell or file."""


def asserted(item: Item) -> Item:
    return Asserted(item.span, item.items) if isinstance(item, Formula) else item


def runs_within(run: Run) -> list[Run]:
    """The run itself, and those inside it at any depth."""
    runs = [run]
    for each in runs:
        runs += [item for item in each.items if isinstance(item, Run)]
    return runs


def heads_within(run: Run) -> list[Head]:
    return [item for each in runs_within(run) for item in each.items if isinstance(item, Head)]


def argument_index(name: Name) -> int | None:
    """The 2 of `$2`. None for a variable that cannot be an argument."""
    return int(name) if name.isdigit() and len(name) < 9 else None


def is_token(text: str) -> bool:
    return re.fullmatch(r"[a-zA-Z_]\w*(\.\w+)*", text, re.ASCII) is not None


def literal_token(item: Item) -> Name | None:
    return item.value if isinstance(item, Literal) and isinstance(item.value, bytes) else None


def around_placeholders(text: str) -> list[str]:
    """Cuts a string at each `$name`, `${name}` or `{name}`. Every second piece is a name."""
    pieces = _PLACEHOLDER.split(text)
    return [each.strip("${}") if index % 2 else each for index, each in enumerate(pieces)]


def placeholders(text: str) -> list[str]:
    return around_placeholders(text)[1::2]


def named_after(run: Run, directive: Name) -> Iterator[tuple[int, Name]]:
    """Each place where the directive is followed by a literal token, and that token."""
    for position, (item, following) in enumerate(zip(run.items, run.items[1:], strict=False)):
        if isinstance(item, Head) and item.name == directive and (name := literal_token(following)):
            yield position, name
