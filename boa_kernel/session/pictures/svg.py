"""Writes shapes as an SVG file, which has the same size and layout as the PNG."""

from base64 import b64encode
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import groupby

from boa_kernel.runtime.drawing.colours import hexadecimal
from boa_kernel.runtime.drawing.shapes import Circle, Label, Line, Pixels, Rectangle, Shape
from boa_kernel.session.pictures import font, png
from boa_kernel.session.pictures.viewport import Viewport

_MOST_SQUARES = 2_000
"""More pixels than this in a row are embedded as an image, which is far smaller."""
_FONT_SIZE = 15
"""At this size, the usual monospace fonts are as wide as ours."""


def document(shapes: Sequence[Shape], viewport: Viewport, title: str) -> str:
    width, height = viewport.width, viewport.height
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" '
        f'stroke-linecap="round" stroke-linejoin="round" '
        f'font-family="monospace" font-size="{_FONT_SIZE}">',
        f"<title>{escape(title)}</title>",
        f'<rect width="{width}" height="{height}" fill="#ffffff"/>',
    ]
    for kind, group in groupby(shapes, type):
        alike = list(group)
        if kind is Line:
            parts += _paths(viewport.line(each) for each in alike if isinstance(each, Line))
        elif kind is Pixels:
            parts += _pixels([each for each in alike if isinstance(each, Pixels)], viewport)
        else:
            parts += [_element(each, viewport) for each in alike]
    return "\n".join([*parts, "</svg>\n"])


def _number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")


def _paths(lines: Iterable[Line]) -> Iterator[str]:
    """Lines in a row that have the same pen share one element."""
    for (width, colour), group in groupby(lines, lambda line: (line.width, line.colour)):
        steps, position = [], None
        for x1, y1, x2, y2, *_ in group:
            if position != (x1, y1):
                steps.append(f"M{_number(x1)} {_number(y1)}")
            steps.append(f"L{_number(x2)} {_number(y2)}")
            position = (x2, y2)
        pen = f'stroke="{hexadecimal(colour)}" stroke-width="{_number(width)}"'
        yield f'<path d="{"".join(steps)}" fill="none" {pen}/>'


def _element(shape: Shape, viewport: Viewport) -> str:
    assert isinstance(shape, Rectangle | Circle | Label)
    fill = f'fill="{hexadecimal(shape.colour)}"'
    if isinstance(shape, Rectangle):
        left, top, right, bottom = viewport.box(*shape[:4])
        return f'<rect x="{left}" y="{top}" width="{right - left}" height="{bottom - top}" {fill}/>'
    if isinstance(shape, Circle):
        x, y, radius = map(_number, viewport.circle(shape)[:3])
        return f'<circle cx="{x}" cy="{y}" r="{radius}" {fill}/>'
    left, top, *_ = viewport.box(shape.x, shape.y, shape.x, shape.y)
    return "\n".join(
        f'<text x="{left}" y="{top + font.BASELINE + row * font.LINE_HEIGHT}" {fill} '
        f'xml:space="preserve">{escape(text)}</text>'
        for row, text in enumerate(font.lines(shape.text))
    )


def _pixels(runs: list[Pixels], viewport: Viewport) -> list[str]:
    squares = (Rectangle(x, y, x + 1, y + 1, colour) for run in runs for x, y, colour in run)
    if sum(map(len, runs)) <= _MOST_SQUARES:
        return [_element(square, viewport) for square in squares]
    width, height = viewport.width, viewport.height
    rows = [bytearray(4 * width) for _ in range(height)]
    for square in squares:
        left, top, right, bottom = viewport.box(*square[:4])
        left, right = max(left, 0), min(right, width)
        if left < right:
            opaque = (square.colour.to_bytes(3) + b"\xff") * (right - left)
            for row in rows[max(top, 0) : max(bottom, 0)]:
                row[4 * left : 4 * right] = opaque
    data = b64encode(png.still([bytes(row) for row in rows], has_alpha=True)).decode()
    return [
        f'<image width="{width}" height="{height}" style="image-rendering: pixelated" '
        f'xlink:href="data:image/png;base64,{data}"/>'
    ]
