"""Directive Boa's items, as the parser reads them: flat runs inside brackets."""

import re
from collections.abc import Iterator

from boa_kernel.ir.nodes import node
from boa_kernel.text.source import Span

Name = bytes
"""Tokens are bytes, which keeps them apart from strings at no cost. So are all other names."""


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
    items: tuple[Item, ...]


@node
class Formula(Run):
    pass


@node
class Array(Run):
    pass


@node
class Lambda(Run):
    """Also a whole cell or file."""


def heads_within(run: Run) -> Iterator[Head]:
    pending = [run]
    while pending:
        for item in pending.pop().items:
            if isinstance(item, Head):
                yield item
            elif isinstance(item, Run):
                pending.append(item)


def is_token(text: str) -> bool:
    return re.fullmatch(r"[a-zA-Z_]\w*(\.\w+)*", text, re.ASCII) is not None


def literal_token(item: Item) -> Name | None:
    return item.value if isinstance(item, Literal) and isinstance(item.value, bytes) else None


def named_after(run: Run, directive: Name) -> Iterator[tuple[int, Name]]:
    """Each place where the directive is followed by a literal token, and that token."""
    for position, (item, following) in enumerate(zip(run.items, run.items[1:], strict=False)):
        if isinstance(item, Head) and item.name == directive and (name := literal_token(following)):
            yield position, name
