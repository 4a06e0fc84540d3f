"""Paints shapes into an image of white paper, which has three bytes for each pixel."""

import math
from collections.abc import Iterable

from boa_kernel.runtime.drawing.shapes import Circle, Label, Line, Pixels, Rectangle, Shape
from boa_kernel.runtime.drawing.sketch import Frame
from boa_kernel.session.pictures import font
from boa_kernel.session.pictures.coverage import Capsule
from boa_kernel.session.pictures.viewport import Viewport

_THIN = 1.5


class Raster:
    def __init__(self, viewport: Viewport, *, is_smooth: bool) -> None:
        """Smoothing blends the edges of lines and circles, which takes many times as long."""
        self.viewport, self.is_smooth = viewport, is_smooth
        self.width, self.height = viewport.width, viewport.height
        self._data = bytearray()
        self._shown: Frame | None = None

    def rows(self, shapes: list[Shape], frame: Frame) -> list[bytes]:
        """The frame's image. If it adds to the previous one, only the additions are painted."""
        shown, self._shown = self._shown, None
        if shown and shown.start == frame.start and shown.stop <= frame.stop:
            self._paint(shapes[shown.stop : frame.stop])
        else:
            self._data = bytearray(b"\xff") * (3 * self.width * self.height)
            self._paint(shapes[frame.start : frame.stop])
        self._shown = frame
        data, stride = bytes(self._data), 3 * self.width
        return [data[start : start + stride] for start in range(0, len(data), stride)]

    def _paint(self, shapes: list[Shape]) -> None:
        viewport = self.viewport
        for shape in shapes if self.is_smooth else _without_repeats(shapes):
            if isinstance(shape, Pixels):
                self._pixels(shape)
                continue
            ink = shape.colour.to_bytes(3)
            match shape:
                case Line():
                    x1, y1, x2, y2, width, _ = viewport.line(shape)
                    if width < _THIN and not self.is_smooth:
                        self._thin_line(x1, y1, x2, y2, ink)
                    else:
                        self._capsule(Capsule(x1, y1, x2, y2, width / 2), ink)
                case Circle() if shape.radius:
                    x, y, radius, _ = viewport.circle(shape)
                    self._capsule(Capsule(x, y, x, y, radius), ink)
                case Rectangle():
                    self._box(viewport.box(*shape[:4]), ink)
                case Label():
                    self._label(shape, ink)

    def _pixels(self, pixels: Pixels) -> None:
        viewport, data, width, height = self.viewport, self._data, self.width, self.height
        if viewport.scale != 1:
            for x, y, colour in pixels:
                self._box(viewport.box(x, y, x + 1, y + 1), colour.to_bytes(3))
            return
        left, top, *_ = viewport.box(0, 0, 1, 1)
        for x, y, colour in pixels:
            if 0 <= x + left < width and 0 <= y + top < height:
                start = 3 * ((y + top) * width + x + left)
                data[start : start + 3] = colour.to_bytes(3)

    def _box(self, box: tuple[int, ...], ink: bytes) -> None:
        left, top, right, bottom = box
        left, right = max(left, 0), min(right, self.width)
        if left < right:
            data, run, stride = self._data, ink * (right - left), 3 * self.width
            first, last = max(top, 0) * stride, min(bottom, self.height) * stride
            for start in range(first + 3 * left, last, stride):
                data[start : start + len(run)] = run

    def _capsule(self, capsule: Capsule, ink: bytes) -> None:
        data, width, height = self._data, self.width, self.height
        blur = 0.5 if self.is_smooth else 0
        solid = {}
        for y, start, stop in capsule.rows(capsule.radius - blur, width, height):
            data[3 * (y * width + start) : 3 * (y * width + stop)] = ink * (stop - start)
            solid[y] = start, stop
        if not self.is_smooth:
            return
        for y, start, stop in capsule.rows(capsule.radius + blur, width, height):
            solid_start, solid_stop = solid.get(y, (stop, stop))
            for x in (*range(start, solid_start), *range(solid_stop, stop)):
                self._blend(x, y, ink, capsule.share(x, y))

    def _blend(self, x: int, y: int, ink: bytes, share: float) -> None:
        if share > 0:
            data, at, share = self._data, 3 * (y * self.width + x), min(share, 1)
            red, green, blue = data[at : at + 3]
            data[at] = int(red + (ink[0] - red) * share + 0.5)
            data[at + 1] = int(green + (ink[1] - green) * share + 0.5)
            data[at + 2] = int(blue + (ink[2] - blue) * share + 0.5)

    def _thin_line(self, x1: float, y1: float, x2: float, y2: float, ink: bytes) -> None:
        """Colours one pixel for each step along the axis on which the line is longer."""
        axes = [(x1, x2, self.width, 3), (y1, y2, self.height, 3 * self.width)]
        if abs(y2 - y1) > abs(x2 - x1):
            axes.reverse()
        (long1, long2, long_size, long_step), (short1, short2, short_size, short_step) = axes
        slope = (short2 - short1) / (long2 - long1) if long1 != long2 else 0.0
        at_zero, data = short1 + (0.5 - long1) * slope, self._data
        first, last = sorted((math.floor(long1), math.floor(long2)))
        for step in range(max(first, 0), min(last + 1, long_size)):
            if 0 <= (short := at_zero + step * slope) < short_size:
                start = step * long_step + int(short) * short_step
                data[start : start + 3] = ink

    def _label(self, label: Label, ink: bytes) -> None:
        left, top, *_ = self.viewport.box(label.x, label.y, label.x, label.y)
        for row, text in enumerate(font.lines(label.text)):
            for column, character in enumerate(text):
                x, y = left + column * font.ADVANCE, top + row * font.LINE_HEIGHT
                if -font.ADVANCE < x < self.width and -font.LINE_HEIGHT < y < self.height:
                    for across, down, share in font.mask(character):
                        if 0 <= x + across < self.width and 0 <= y + down < self.height:
                            self._blend(x + across, y + down, ink, share)


def _without_repeats(shapes: list[Shape]) -> Iterable[Shape]:
    """An endless loop often draws the same few shapes. Only the last copy of each can be seen."""
    last_copies = dict.fromkeys((type(shape), shape) for shape in reversed(shapes))
    return [shape for _, shape in reversed(last_copies)]
