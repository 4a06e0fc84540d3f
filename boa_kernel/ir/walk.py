"""Visiting every node of a tree without recursion."""

from collections.abc import Iterator

from boa_kernel.ir.nodes import Node


def contents(node: Node) -> list[tuple[str, object]]:
    """A node's fields by name, apart from the span and type that most nodes have."""
    names = [name for name in node.__match_args__ if name not in ("span", "type", "scope")]
    return [(name, getattr(node, name)) for name in names]


def walk(root: Node) -> Iterator[Node]:
    pending = [root]
    while pending:
        node = pending.pop()
        yield node
        for _, value in contents(node):
            if isinstance(value, Node):
                pending.append(value)
            elif isinstance(value, tuple):
                pending.extend(item for item in value if isinstance(item, Node))
