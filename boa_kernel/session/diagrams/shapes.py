"""The rectangles, texts and lines of a diagram. The stepper's script draws the same ones.

Text takes the page's colour, and fills are translucent, so that they suit light and dark themes.
"""

from collections.abc import Iterable
from html import escape
from typing import NamedTuple

CHARACTER_WIDTH, SMALL_CHARACTER_WIDTH = 8, 6.7
"""In pixels, as every measure here is."""
_GREY, _BLUE, _ORANGE = "#888888", "#4285f4", "#e8710a"


class Rect(NamedTuple):
    x: int
    y: int
    width: int
    height: int

    @property
    def right(self) -> int:
        return self.x + self.width

    @property
    def bottom(self) -> int:
        return self.y + self.height

    def moved(self, right: int, down: int) -> "Rect":
        return Rect(self.x + right, self.y + down, self.width, self.height)


class Shape(NamedTuple):
    style: str
    geometry: tuple[int | str, ...]
    """The values of the attributes that GEOMETRY lists for its tag."""
    text: str = ""
    is_faded: bool = False


def _rect(fill: str, stroke: str = _GREY, **others: str) -> tuple[str, dict[str, str]]:
    return "rect", {"fill": fill, "stroke": stroke, **others}


def _text(size: int, anchor: str, **others: str) -> tuple[str, dict[str, str]]:
    fixed = {"fill": "currentColor", "font-size": str(size), "text-anchor": anchor}
    return "text", {**fixed, "style": "white-space: pre;", **others}


def _line(colour: str, width: str) -> tuple[str, dict[str, str]]:
    ends = {"stroke-linecap": "round", "stroke-linejoin": "round"}
    return "path", {"fill": "none", "stroke": colour, "stroke-width": width, **ends}


_BOLD = {"font-weight": "bold"}
STYLES = {
    "call": _rect("rgba(128, 128, 128, 0.08)", rx="4"),
    "current": _rect("rgba(66, 133, 244, 0.12)", _BLUE, rx="4"),
    "object": _rect("rgba(76, 175, 80, 0.14)", rx="8"),
    "lost": _rect("none", rx="8", **{"stroke-dasharray": "4 3"}),
    "cell": _rect("rgba(128, 128, 128, 0.06)"),
    "changed": _rect("rgba(255, 179, 0, 0.35)", _ORANGE),
    "bar": _rect("rgba(66, 133, 244, 0.6)", "none"),
    "changed bar": _rect(_ORANGE, "none"),
    "title": _text(12, "start", **_BOLD),
    "name": _text(13, "end"),
    "label": _text(11, "middle"),
    "note": _text(11, "start"),
    "pointer": _text(11, "middle", **_BOLD),
    "value": _text(13, "middle"),
    "tip": ("path", {"fill": _ORANGE}),
    "arrow": _line(_BLUE, "1.5"),
    "changed arrow": _line(_ORANGE, "2.5"),
}
"""The tag and attributes of each. They are painted in this order."""
GEOMETRY = {"rect": ("x", "y", "width", "height"), "text": ("x", "y"), "path": ("d",)}
FADED_OPACITY = "0.65"
FONT = "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace"


def svg(shapes: Iterable[Shape], width: int, height: int, description: str) -> str:
    """`description` is HTML, which is not drawn."""
    order = list(STYLES)
    elements = []
    for shape in sorted(shapes, key=lambda each: (order.index(each.style), each)):
        tag, fixed = STYLES[shape.style]
        attributes = {**fixed, **dict(zip(GEOMETRY[tag], map(str, shape.geometry), strict=True))}
        written = " ".join(f'{name}="{value}"' for name, value in attributes.items())
        elements.append(f"<{tag} {written}>{escape(shape.text)}</{tag}>")
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width}" height="{height}" '
        f'font-family="{FONT}" style="max-width: none;"><desc>{description}</desc>'
        f"{''.join(elements)}</svg>"
    )
