"""Draws any dialect's syntax tree as SVG.

Jupyter shows an SVG as an image, which cannot follow the theme, so it has its own background.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any

from boa_kernel.parsing.matchers import Token
from boa_kernel.session.display import Bundle
from boa_kernel.text.source import Span

_MOST_NODES, _DEEPEST = 300, 40
_LONGEST_LABEL = 24
_CHARACTER, _PADDING, _GAP, _BOX, _LEVEL = 8.5, 16, 12, 26, 56


@dataclass
class _Box:
    label: str
    children: list["_Box"] = field(default_factory=list)
    extent: float = 0
    """The width of it and all below it."""

    @property
    def width(self) -> float:
        return len(self.label) * _CHARACTER + _PADDING


def draw(nodes: Sequence[Any]) -> Bundle:
    reader = _Reader()
    root = reader.box(nodes[0], 0) if len(nodes) == 1 else reader.group("cell", nodes, 0)
    shapes: list[str] = []
    height = _place(root, _GAP, _GAP, shapes)[1] + _BOX + _GAP
    width = root.extent + 2 * _GAP
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}" '
        f'viewBox="0 0 {width:.0f} {height:.0f}" font-family="monospace" font-size="14" '
        f'text-anchor="middle"><rect width="100%" height="100%" rx="8" fill="#fafafa"/>'
        f"{''.join(shapes)}</svg>"
    )
    return {"image/svg+xml": svg, "text/plain": "\n".join(_outline(root, 0))}


def _is_node(value: object) -> bool:
    return isinstance(getattr(value, "span", None), Span) and not isinstance(value, Token)


def _label(text: str) -> str:
    plain = "".join(char if char.isprintable() else " " for char in " ".join(text[:200].split()))
    return plain if len(plain) <= _LONGEST_LABEL else plain[: _LONGEST_LABEL - 3] + "..."


class _Reader:
    def __init__(self) -> None:
        self._count = 0

    def box(self, node: Any, depth: int) -> _Box:
        """A node with nothing below it is shown as it was written."""
        self._count += 1
        fields = {name: getattr(node, name) for name in node.__match_args__}
        values = [each for v in fields.values() for each in (v if type(v) is tuple else (v,))]
        children = [each for each in values if _is_node(each)]
        if not children or depth >= _DEEPEST:
            return self.group(node.span.prefix(200).text, (), depth)
        return self.group(_heading(node, fields), children, depth)

    def group(self, label: str, nodes: Sequence[Any], depth: int) -> _Box:
        box = _Box(_label(label))
        for index, node in enumerate(nodes):
            if self._count >= _MOST_NODES:
                box.children.append(self.group(f"... {len(nodes) - index:,} more", (), depth))
                break
            box.children.append(self.box(node, depth + 1))
        box.extent = max(box.width, sum(child.extent + _GAP for child in box.children) - _GAP)
        return box


def _heading(node: Any, fields: dict[str, Any]) -> str:
    if own := getattr(node, "heading", None):
        return str(own)
    detail = next(
        (fields[name] for name in ("operator", "symbol", "name", "number") if name in fields), ""
    )
    text = detail.text if isinstance(detail, Token) else "" if _is_node(detail) else str(detail)
    is_operator = "operator" in fields or "symbol" in fields
    return text if is_operator else f"{type(node).__name__.lower()} {text}".strip()


def _place(box: _Box, left: float, top: float, shapes: list[str]) -> tuple[float, float]:
    """Adds the box and those below it. Gives its centre, and the top of the lowest box."""
    used = sum(child.extent + _GAP for child in box.children) - _GAP
    position, centres, lowest = left + (box.extent - used) / 2, [], top
    for child in box.children:
        centre, bottom = _place(child, position, top + _LEVEL, shapes)
        position, lowest = position + child.extent + _GAP, max(lowest, bottom)
        centres.append(centre)
    middle = (centres[0] + centres[-1]) / 2 if centres else left + box.extent / 2
    x = min(max(middle, left + box.width / 2), left + box.extent - box.width / 2)
    for centre in centres:
        shapes.append(
            f'<path d="M{x:.1f} {top + _BOX}L{centre:.1f} {top + _LEVEL}" stroke="#888"/>'
        )
    fill = "#dbe9fa" if centres else "#e3f3df"
    shapes.append(
        f'<rect x="{x - box.width / 2:.1f}" y="{top}" width="{box.width:.1f}" height="{_BOX}" '
        f'rx="6" fill="{fill}" stroke="#888"/>'
        f'<text x="{x:.1f}" y="{top + 18}" fill="#111">{escape(box.label)}</text>'
    )
    return x, lowest


def _outline(box: _Box, depth: int) -> list[str]:
    below = [line for child in box.children for line in _outline(child, depth + 1)]
    return ["  " * depth + box.label, *below]
