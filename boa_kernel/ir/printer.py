"""Shows IR as an indented outline, one node to a line."""

import json
from collections.abc import Iterable

from boa_kernel.ir.nodes import ABSENT, Expression, Global, Local, Mark, Node, Sequence
from boa_kernel.ir.walk import contents

_DEEPEST_INDENT = 60


def show(nodes: Iterable[Node]) -> str:
    lines = []
    pending: list[tuple[int, Node | str]] = [(0, node) for node in reversed(list(nodes))]
    while pending:
        depth, item = pending.pop()
        if isinstance(item, Mark):
            continue
        heading, children = (item, []) if isinstance(item, str) else _describe(item)
        lines.append("  " * min(depth, _DEEPEST_INDENT) + heading)
        pending.extend((depth + extra, child) for extra, child in reversed(children))
    return "\n".join(lines)


def _describe(node: Node) -> tuple[str, list[tuple[int, Node | str]]]:
    words = [type(node).__name__]
    children: list[tuple[int, Node | str]] = []
    for name, value in contents(node):
        if isinstance(value, Node):
            children.append((1, value))
        elif not isinstance(value, tuple):
            words.extend(_attribute(name, value))
        elif value and isinstance(value[0], Node):
            children.extend([(1, f"{name}:"), *((2, item) for item in value)])
        else:
            words.extend(word for item in value for word in _attribute(name, item))
    if isinstance(node, Sequence) and all(isinstance(each, Mark) for each in node.body):
        return _describe(node.value)
    if isinstance(node, Expression):
        words.append(f": {node.type}")
    return " ".join(words), children


def _attribute(name: str, value: object) -> list[str]:
    if isinstance(value, Global | Local):
        return [("@" if isinstance(value, Global) else "%") + value.name]
    if name == "value" and value is not None:
        return [
            "absent"
            if value is ABSENT
            else json.dumps(value, ensure_ascii=False, default=bytes.decode)
        ]
    if value is None or isinstance(value, bool):
        return [name] if value else []
    return [str(value)]
