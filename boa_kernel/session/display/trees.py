"""Draws any dialect's syntax tree as SVG.

The SVG is inside HTML, where it takes the theme's text colour. As an output of its own it would be
a fixed image, and nbconvert would need Inkscape to export it to LaTeX.

An untrusted notebook loses the SVG's tags but keeps the text inside them. So the labels are written
in the order of the outline, with its indentation between them, and the whole is inside a `<pre>`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any

from boa_kernel.parsing.matchers import Token
from boa_kernel.session.display import Bundle
from boa_kernel.text.source import Span

_MOST_NODES, _DEEPEST = 300, 40
_LONGEST_LABEL = 24
# In pixels.
_CHARACTER_WIDTH, _PADDING, _GAP, _BOX_HEIGHT, _LEVEL_HEIGHT = 8.5, 16, 12, 26, 56
# Translucent fills and a middle grey suit both light and dark themes.
_BRANCH_FILL, _LEAF_FILL, _LINE = "rgba(66, 133, 244, 0.2)", "rgba(76, 175, 80, 0.2)", "#808080"
_FRAME = "margin: 0; padding: 0; border: none; background: none; color: inherit; overflow-x: auto;"


@dataclass
class _Box:
    label: str
    children: list["_Box"] = field(default_factory=list)
    extent: float = 0
    """The width of this box's whole subtree."""
    centre: float = 0
    top: float = 0

    @property
    def width(self) -> float:
        return len(self.label) * _CHARACTER_WIDTH + _PADDING


def draw(nodes: Sequence[Any]) -> Bundle:
    builder = _BoxBuilder()
    root = builder.box(nodes[0], 0) if len(nodes) == 1 else builder.group("cell", nodes, 0)
    _place(root, _GAP, _GAP)
    boxes = list(_outline(root, 0))
    width, height = root.extent + 2 * _GAP, max(box.top for _, box in boxes) + _BOX_HEIGHT + _GAP
    shapes = "\n".join(indentation + _shapes(box) for indentation, box in boxes)
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}" '
        f'viewBox="0 0 {width:.0f} {height:.0f}" font-family="monospace" font-size="14" '
        f'text-anchor="middle" style="max-width: none;">{shapes}</svg>'
    )
    return {
        "text/html": f'<pre class="boa-tree" style="{_FRAME}">{svg}</pre>',
        "text/plain": "\n".join(indentation + box.label for indentation, box in boxes),
    }


def _is_node(value: object) -> bool:
    return isinstance(getattr(value, "span", None), Span) and not isinstance(value, Token)


def _label(text: str) -> str:
    plain = "".join(char if char.isprintable() else " " for char in " ".join(text[:200].split()))
    return plain if len(plain) <= _LONGEST_LABEL else plain[: _LONGEST_LABEL - 3] + "..."


class _BoxBuilder:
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


def _place(box: _Box, left: float, top: float) -> None:
    """Positions the subtree, with each box centred over its children as far as there is room."""
    used = sum(child.extent + _GAP for child in box.children) - _GAP
    position = left + (box.extent - used) / 2
    for child in box.children:
        _place(child, position, top + _LEVEL_HEIGHT)
        position += child.extent + _GAP
    middle = left + box.extent / 2
    if box.children:
        middle = (box.children[0].centre + box.children[-1].centre) / 2
    box.centre = min(max(middle, left + box.width / 2), left + box.extent - box.width / 2)
    box.top = top


def _shapes(box: _Box) -> str:
    """The box, its label, and the lines to its children."""
    lines = "".join(
        f'<path d="M{box.centre:.1f} {box.top + _BOX_HEIGHT}L{child.centre:.1f} {child.top}" '
        f'stroke="{_LINE}"></path>'
        for child in box.children
    )
    return (
        f'{lines}<rect x="{box.centre - box.width / 2:.1f}" y="{box.top}" width="{box.width:.1f}" '
        f'height="{_BOX_HEIGHT}" rx="6" fill="{_BRANCH_FILL if box.children else _LEAF_FILL}" '
        f'stroke="{_LINE}"></rect><text x="{box.centre:.1f}" y="{box.top + 18}" '
        f'fill="currentColor">{escape(box.label)}</text>'
    )


def _outline(box: _Box, depth: int) -> Iterator[tuple[str, _Box]]:
    """Each box with its indentation, parents before their children."""
    yield "  " * depth, box
    for child in box.children:
        yield from _outline(child, depth + 1)
