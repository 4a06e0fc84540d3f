"""Visiting every node of a tree without recursion."""

from functools import cache

from boa_kernel.ir.nodes import Constant, Load, Node


@cache
def _field_names(fields: tuple[str, ...]) -> list[str]:
    return [name for name in fields if name not in ("span", "type", "scope")]


def contents(node: Node) -> list[tuple[str, object]]:
    """A node's fields by name, apart from the span and type that most nodes have."""
    return [(name, getattr(node, name)) for name in _field_names(node.__match_args__)]


def walk(root: Node) -> list[Node]:
    """Parents come before their children."""
    nodes = [root]
    for node in nodes:
        if type(node) is Load or type(node) is Constant:
            continue
        for name in _field_names(node.__match_args__):
            value = getattr(node, name)
            if isinstance(value, Node):
                nodes.append(value)
            elif type(value) is tuple and value and isinstance(value[0], Node):
                nodes += value
    return nodes
