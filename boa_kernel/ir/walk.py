"""Visiting every node of a tree without recursion."""

from collections.abc import Iterator
from functools import cache

from boa_kernel.ir.nodes import Node


@cache
def _field_names(fields: tuple[str, ...]) -> list[str]:
    return [name for name in fields if name not in ("span", "type", "scope")]


def contents(node: Node) -> list[tuple[str, object]]:
    """A node's fields by name, apart from the span and type that most nodes have."""
    return [(name, getattr(node, name)) for name in _field_names(node.__match_args__)]


def walk(root: Node) -> Iterator[Node]:
    pending = [root]
    while pending:
        node = pending.pop()
        yield node
        for name in _field_names(node.__match_args__):
            value = getattr(node, name)
            if isinstance(value, Node):
                pending.append(value)
            elif isinstance(value, tuple):
                pending += [item for item in value if isinstance(item, Node)]
