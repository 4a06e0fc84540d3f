"""Chooses an image's size, and where each shape falls in it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from boa_kernel.runtime.drawing.shapes import Circle, Label, Line, Pixels, Rectangle, Shape
from boa_kernel.session.pictures import font

_WIDTH, _HEIGHT = 640, 480
"""The room, in image pixels, that a drawing is shrunk to or that a small canvas may grow to."""
_TINY, _ENLARGED = 20, 240
"""A drawing of under `_TINY` units, with no canvas, is enlarged to about `_ENLARGED` pixels."""
_LARGEST_PIXEL = 40
_MARGIN, _WIDEST_MARGIN = 10, 200
_MOST_OVERHANG = 1_000
"""How far labels may stretch an image beyond the drawing, in image pixels."""


@dataclass(frozen=True)
class Viewport:
    width: int
    height: int
    scale: float
    """Image pixels for each unit of the drawing."""
    pen_scale: float
    """The same, for the width of lines."""
    x_offset: float = 0
    y_offset: float = 0

    def point(self, x: float, y: float) -> tuple[float, float]:
        return x * self.scale + self.x_offset, y * self.scale + self.y_offset

    def line(self, line: Line) -> Line:
        """No line is thinner than one pixel."""
        width = max(1.0, line.width * self.pen_scale)
        # A line of odd width is sharp only if it runs through the middles of pixels.
        shift = round(width) % 2 / 2
        (x1, y1), (x2, y2) = self.point(line.x1, line.y1), self.point(line.x2, line.y2)
        return Line(x1 + shift, y1 + shift, x2 + shift, y2 + shift, width, line.colour)

    def circle(self, circle: Circle) -> Circle:
        """A small circle stays visible, unless its radius is 0."""
        radius = circle.radius and max(0.75, circle.radius * self.scale)
        return Circle(*self.point(circle.x, circle.y), radius, circle.colour)

    def box(self, left: float, top: float, right: float, bottom: float) -> tuple[int, ...]:
        """The same four edges in whole pixels, so that rectangles side by side leave no seam."""
        x1, y1, x2, y2 = (
            math.floor(each + 0.5) for each in (*self.point(left, top), *self.point(right, bottom))
        )
        return x1, y1, max(x2, x1 + (right > left)), max(y2, y1 + (bottom > top))

    def halved(self) -> "Viewport":
        scales = (self.scale, self.pen_scale, self.x_offset, self.y_offset)
        return Viewport(-(-self.width // 2), -(-self.height // 2), *(each / 2 for each in scales))


class Extent:
    """How far some shapes reach, and how long their outlines are."""

    def __init__(self, shapes: Iterable[Shape] = ()) -> None:
        self.left = self.top = math.inf
        self.right = self.bottom = -math.inf
        self._outline, self._outlined_shapes, self._widest_pen = 0.0, 0, 0.0
        self._labels: set[tuple[float, float, int, int]] = set()
        self._has_pixels = False
        self.include(shapes)

    def include(self, shapes: Iterable[Shape]) -> None:
        for shape in shapes:
            match shape:
                case Line(x1, y1, x2, y2, width):
                    self._reach(min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2))
                    self._widest_pen = max(self._widest_pen, width)
                    self._outline += math.hypot(x2 - x1, y2 - y1) + width
                    self._outlined_shapes += 1
                case Circle(x, y, radius):
                    self._reach(x - radius, y - radius, x + radius, y + radius)
                    self._outline += math.pi * radius
                    self._outlined_shapes += 1
                case Rectangle(left, top, right, bottom):
                    self._reach(left, top, right, bottom)
                case Label(x, y, text):
                    self._reach(x, y, x, y)
                    self._labels.add((x, y, *font.size(text)))
                case Pixels():
                    xs, ys = shape.numbers[0::3], shape.numbers[1::3]
                    self._reach(min(xs), min(ys), max(xs) + 1, max(ys) + 1)
                    self._has_pixels = True

    @property
    def size(self) -> tuple[float, float]:
        return max(0, self.right - self.left), max(0, self.bottom - self.top)

    def forget_outlines(self) -> None:
        self._outline, self._outlined_shapes = 0.0, 0

    def smoothing_work(self, viewport: Viewport) -> float:
        """Roughly how many pixels lie along the outlines that smoothing would blend."""
        longest = self._outlined_shapes * (viewport.width + viewport.height)
        return min(self._outline * viewport.scale, longest) + 3 * self._outlined_shapes

    def viewport(self, canvas: tuple[int, int] | None) -> Viewport:
        if canvas:
            width, height = canvas
            zoom = max(1, min(_WIDTH // width, _HEIGHT // height, _LARGEST_PIXEL))
            return Viewport(width * zoom, height * zoom, zoom, zoom)
        if self.left > self.right:
            return Viewport(2 * _MARGIN, 2 * _MARGIN, 1, 1)
        scale = self._fitting_scale()
        # Enlarging a graph that runs from -1 to 1 must not turn its lines into blots.
        pen_scale = min(scale, 1)
        margin = _MARGIN + min(_WIDEST_MARGIN, math.ceil(self._widest_pen * pen_scale / 2))
        right, bottom = self.right * scale, self.bottom * scale
        text_right = max([right, *(x * scale + width for x, _, width, _ in self._labels)])
        text_bottom = max([bottom, *(y * scale + height for _, y, _, height in self._labels)])
        x_offset, y_offset = margin - round(self.left * scale), margin - round(self.top * scale)
        return Viewport(
            round(min(text_right, right + _MOST_OVERHANG)) + x_offset + margin,
            round(min(text_bottom, bottom + _MOST_OVERHANG)) + y_offset + margin,
            scale,
            pen_scale,
            x_offset,
            y_offset,
        )

    def _fitting_scale(self) -> float:
        width, height = self.size
        if width > _WIDTH or height > _HEIGHT:
            return min(_WIDTH / max(width, 1), _HEIGHT / max(height, 1))
        longest = max(width, height)
        if self._has_pixels:
            return max(1, min(_ENLARGED // longest, _LARGEST_PIXEL))
        # Labels are not enlarged, so a drawing with labels keeps the spacing that it was given.
        is_tiny = 1e-6 < longest < (_TINY / 2 if self._labels else _TINY)
        return _ENLARGED // longest if is_tiny else 1

    def _reach(self, left: float, top: float, right: float, bottom: float) -> None:
        self.left, self.top = min(self.left, left), min(self.top, top)
        self.right, self.bottom = max(self.right, right), max(self.bottom, bottom)
