"""Routes arrows: straight where nothing is in the way, and otherwise through the gaps.

The *gutter* is the space between the calls and the objects. Arrows that share it, or a gap between
rows, keep apart by taking different *lanes*.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

from boa_kernel.session.diagrams.boxes import Dot
from boa_kernel.session.diagrams.placement import ROW_GAP
from boa_kernel.session.diagrams.shapes import Rect, Shape

GUTTER, LANES = 64, 5
_HEAD, _CORNER = 7, 8

Point = tuple[float, float]


def from_call(dot: Dot, target: Rect, others: Sequence[Rect], gutter: int, lane: int) -> Shape:
    """`gutter` is the x at which the gutter begins. `others` are the objects to keep clear of."""
    x = gutter + 12 + 7 * lane
    start: list[Point] = [(dot.x, dot.y)]
    if dot.exits_downward and not dot.has_clear_right:
        start.append((dot.x, dot.y + 14))
    start.append((x, start[-1][1]))
    if target.x < gutter:
        middle = target.y + target.height / 2
        # The arrow may end level with another one that starts there.
        y = middle - 5 if target.height < 30 else middle
        return _arrow([*start, (x, y), (target.right + 1, y)], dot)
    y = (
        start[-1][1]
        if target.y + 8 < start[-1][1] < target.bottom - 8
        else target.y + 10 + 7 * lane
    )
    y = min(y, target.bottom - 5)
    if not any(_crosses((x, y), (target.x, y), each) for each in others):
        return _arrow([*start, (x, y), (target.x - 1, y)], dot)
    return _arrow([*start, *_from_above(target, x, lane)], dot)


def from_object(dot: Dot, source: Rect, target: Rect, others: Sequence[Rect], gutter: int) -> Shape:
    start = dot.x, dot.y
    if (end := _straight_end(dot, source, target)) and not any(
        _crosses(start, end, each) for each in others
    ):
        return _arrow([start, end], dot)
    x = dot.x if dot.exits_downward else source.right + 6
    # A longer arrow runs further out, around the shorter ones.
    lane = min(2, max(target.x - source.right, source.x - target.right, 0) // 100)
    below = source.bottom + 9 + 5 * lane
    route: list[Point] = [start, (x, dot.y), (x, below)]
    if target.x < gutter:
        x, y = gutter + GUTTER - 10, target.y + target.height // 2
        return _arrow([*route, (x, below), (x, y), (target.right + 1, y)], dot)
    if target.y < source.bottom and source.y < target.bottom:
        # In the same row: along underneath, and up into the nearer corner.
        x = target.right - 9 if target.x < source.x else target.x + 9
        below = max(below, target.bottom + 10)
        route[-1] = route[-1][0], below
        return _arrow([*route, (x, below), (x, target.bottom + 1)], dot)
    if 0 < target.y - source.bottom <= ROW_GAP:
        return _arrow([*route[:-1], *_from_above(target, x, -1)], dot)
    x = gutter + GUTTER - 8 - 4 * lane
    return _arrow([*route, (x, below), *_from_above(target, x, -1)], dot)


def _straight_end(dot: Dot, source: Rect, target: Rect) -> Point | None:
    if target.x >= source.right and target.y < dot.y < target.bottom:
        return (target.x - 1, dot.y) if dot.has_clear_right else None
    middle = target.x + target.width / 2
    across = abs(middle - dot.x)
    # A line that is nearly level would run across the neighbours of its dot.
    if target.y > source.bottom and dot.exits_downward and across < 12 * (target.y - dot.y):
        return (min(max(dot.x, target.x + 20), target.right - 20) + middle) / 2, target.y - 1
    if 0 < source.y - target.bottom <= ROW_GAP and across < 3 * (dot.y - target.bottom):
        return middle, target.bottom + 1
    return None


def _from_above(target: Rect, x: float, lane: int) -> list[Point]:
    """Lane -1, the lowest, is for the arrows between objects."""
    above, entry = target.y - 14 - 3 * lane, min(target.x + 20 + 8 * lane, target.right - 6)
    return [(x, above), (entry, above), (entry, target.y - 1)]


def _crosses(start: Point, end: Point, rect: Rect) -> bool:
    """Clips the line to the rectangle one axis at a time, and sees whether any of it is left."""
    first, last = 0.0, 1.0
    for origin, to, low, high in (
        (start[0], end[0], rect.x, rect.right),
        (start[1], end[1], rect.y, rect.bottom),
    ):
        if origin != to:
            enters, leaves = sorted(
                ((low - origin) / (to - origin), (high - origin) / (to - origin))
            )
            first, last = max(first, enters), min(last, leaves)
        elif not low < origin < high:
            return False
    return first < last


def _arrow(route: list[Point], dot: Dot) -> Shape:
    points = [route[0], *(b for a, b in pairwise(route) if a != b)]
    steps = [f"M{dot.x - 2} {dot.y}a2 2 0 1 0 4 0a2 2 0 1 0 -4 0h2"]
    for before, corner, after in zip(points, points[1:], points[2:], strict=False):
        into, out_of = _towards(corner, before), _towards(corner, after)
        steps.append(f"L{_written(into)}Q{_written(corner)} {_written(out_of)}")
    before, tip = points[-2:]
    angle = math.atan2(before[1] - tip[1], before[0] - tip[0])
    left, right = (
        _written((tip[0] + _HEAD * math.cos(angle + turn), tip[1] + _HEAD * math.sin(angle + turn)))
        for turn in (-0.45, 0.45)
    )
    steps.append(f"L{_written(tip)}M{left}L{_written(tip)}L{right}")
    return Shape("changed arrow" if dot.is_changed else "arrow", ("".join(steps),))


def _towards(corner: Point, other: Point) -> Point:
    """Where the rounding of a corner meets one of its sides."""
    share = min(0.5, _CORNER / math.dist(corner, other))
    return corner[0] + (other[0] - corner[0]) * share, corner[1] + (other[1] - corner[1]) * share


def _written(point: Point) -> str:
    return f"{point[0]:.0f} {point[1]:.0f}"
