"""Finds the statements that a debugger can stop at, in any dialect's syntax tree.

The trees have no classes in common, but they use the same class names for the same things.
"""

from collections.abc import Iterator, Sequence
from dataclasses import fields, is_dataclass
from typing import Any

from boa_kernel.text.source import Span

_BLOCKS = {"Block", "Lambda"}
"""Their children are statements."""
_BRANCHES = {"If", "Arm", "While", "DoWhile", "For"}
"""They stop at their `condition`, if they have one."""
_NEVER_STOP = {"Block", "Function", "Class", "Struct", "Enum", "Header", "Remark", "Command"}


def find_statements(tree: Sequence[object]) -> list[Span]:
    """In no particular order. A span ends before the first block that its statement holds."""
    spans = []
    pending: list[tuple[Any, bool]] = [(node, True) for node in tree]
    while pending:
        node, is_statement = pending.pop()
        kind = type(node).__name__
        if kind in _BRANCHES and (condition := getattr(node, "condition", None)):
            spans.append(condition.span)
        elif is_statement and kind not in _NEVER_STOP:
            spans.append(_before_blocks(node))
        pending += [(child, kind in _BLOCKS) for child in _children(node)]
    return spans


def _before_blocks(statement: Any) -> Span:
    source, start, end = statement.span
    pending = [statement]
    while pending:
        node = pending.pop()
        if type(node).__name__ in _BLOCKS:
            end = min(end, node.span.start + 1)
        else:
            pending += _children(node)
    return Span(source, start, end)


def _children(node: Any) -> Iterator[Any]:
    for field in fields(node):
        value = getattr(node, field.name)
        for each in value if isinstance(value, tuple | list) else (value,):
            if is_dataclass(each) and hasattr(each, "span"):
                yield each
