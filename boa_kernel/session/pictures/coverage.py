"""Works out which pixels a capsule covers: all that lies within a radius of a segment.

A line with round ends is a capsule, and so is a circle, whose segment has no length. The pixel in
column x and row y has its middle at x + 0.5, y + 0.5.
"""

import math
from collections.abc import Iterator


class Capsule:
    def __init__(self, x1: float, y1: float, x2: float, y2: float, radius: float) -> None:
        if y1 > y2:
            x1, y1, x2, y2 = x2, y2, x1, y1
        # After this shift, a pixel's middle has whole coordinates.
        self._x, self._y = x1 - 0.5, y1 - 0.5
        self._dx, self._dy = x2 - x1, y2 - y1
        self._length = math.hypot(self._dx, self._dy)
        self.radius = radius

    def rows(self, radius: float, width: int, height: int) -> Iterator[tuple[int, int, int]]:
        """Each row of the image within `radius`, and the range of its columns that are."""
        if radius <= 0:
            return
        x1, y1, dx, dy = self._x, self._y, self._dx, self._dy
        x2, y2, squared = x1 + dx, y1 + dy, radius * radius
        # Each straight side is the segment, moved by the radius at right angles to itself.
        across = radius * dy / self._length if dy else 0.0
        down = -radius * dx / self._length if dy else math.copysign(radius, -dx)
        slope = dx / dy if dy else 0.0
        sqrt, ceil, floor = math.sqrt, math.ceil, math.floor
        for y in range(max(0, ceil(y1 - radius)), min(height, ceil(y2 + radius))):
            # An edge is on the upper round end, on a straight side, or on the lower round end.
            if y < y1 - down:
                left = x1 - sqrt(abs(squared - (y - y1) ** 2))
            elif y < y2 - down:
                left = x1 - across + (y - y1 + down) * slope
            else:
                left = x2 - sqrt(abs(squared - (y - y2) ** 2))
            if y < y1 + down:
                right = x1 + sqrt(abs(squared - (y - y1) ** 2))
            elif y < y2 + down:
                right = x1 + across + (y - y1 - down) * slope
            else:
                right = x2 + sqrt(abs(squared - (y - y2) ** 2))
            start = ceil(left) if left > 0 else 0
            stop = floor(right) + 1 if right < width - 1 else width
            if start < stop:
                yield y, start, stop

    def share(self, x: int, y: int) -> float:
        """About how much of a pixel is covered. It can be below 0, or above 1."""
        x_from, y_from, dx, dy = x - self._x, y - self._y, self._dx, self._dy
        if (along := x_from * dx + y_from * dy) > 0:
            squared = dx * dx + dy * dy
            fraction = along / squared if along < squared else 1
            x_from, y_from = x_from - fraction * dx, y_from - fraction * dy
        return self.radius + 0.5 - math.hypot(x_from, y_from)
