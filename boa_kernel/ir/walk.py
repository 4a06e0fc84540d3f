"""Visiting every node of a tree without recursion."""

from functools import cache

from boa_kernel.ir.nodes import Constant, Function, Load, Node


@cache
def _field_names(fields: tuple[str, ...]) -> list[str]:
    return [name for name in fields if name not in ("span", "type", "scope")]


def contents(node: Node) -> list[tuple[str, object]]:
    """A node's fields by name, apart from the span and type that most nodes have."""
    return [(name, getattr(node, name)) for name in _field_names(node.__match_args__)]


def children(node: Node) -> list[Node]:
    found: list[Node] = []
    for name in _field_names(node.__match_args__):
        value = getattr(node, name)
        if isinstance(value, Node):
            found.append(value)
        elif type(value) is tuple and value and isinstance(value[0], Node):
            found += value
    return found


def walk(*roots: Node, into_functions: bool = True) -> list[Node]:
    """Parents come before their children."""
    nodes = list(roots)
    for node in nodes:
        kind = type(node)
        # Most nodes are of the first two kinds, which have no children.
        if kind is not Load and kind is not Constant and (into_functions or kind is not Function):
            nodes += children(node)
    return nodes
