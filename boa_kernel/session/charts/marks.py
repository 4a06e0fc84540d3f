"""What an SVG chart shows between its axes: lines, points, bars or a grid."""

from base64 import b64encode
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from boa_kernel.session.charts import axes
from boa_kernel.session.charts.axes import Axis
from boa_kernel.session.charts.chart import BAR_GROUP_WIDTH, MOST_MARKERS, Chart
from boa_kernel.session.pictures import png

Point = tuple[float, float]

# These are matplotlib's, so that a notebook looks alike with and without it.
_COLOURS = "1f77b4 ff7f0e 2ca02c d62728 9467bd 8c564b e377c2 7f7f7f bcbd22 17becf"
_VIRIDIS = "440154 472d7b 3b528b 2c728e 21918c 28ae80 5ec962 addc30 fde725"
_MARKERS = (
    "m-4 0a4 4 0 0 0 8 0a4 4 0 0 0-8 0",
    "m-4-4h8v8h-8z",
    "m0-5l5 9h-10z",
    "m0-5l5 5l-5 5l-5-5z",
    "m0 5l5-9h-10z",
)
"""A circle, a square, a triangle, a diamond and another triangle, as steps from their middles."""
_BIN_FILLED = 0.9
_SHADES = 256


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    def attributes(self) -> str:
        left, top, width, height = self
        return f'x="{left:.1f}" y="{top:.1f}" width="{width:.2f}" height="{height:.2f}"'


class Marks(NamedTuple):
    across: Axis
    up: Axis
    draw: Callable[[Box], list[str]]
    """Gives the elements, once it is known how much room the labels leave."""
    scale: Axis | None = None
    """What the colours of a grid stand for."""


def marks_of(chart: Chart) -> Marks:
    return {"image": _grid, "histogram": _histogram}.get(chart.kind, _series)(chart)


def symbols(series: int, points: Iterable[Point]) -> str:
    # Many points can fall on one spot.
    places = dict.fromkeys(f"M{x:.1f} {y:.1f}" for x, y in points)
    shape = _MARKERS[series % len(_MARKERS)]
    return f'<path d="{"".join(place + shape for place in places)}" fill="{colour(series)}"/>'


def colour(series: int) -> str:
    return "#" + _COLOURS.split()[series]


def colour_scale(box: Box) -> str:
    return _image([[shade] for shade in reversed(range(_SHADES))], box)


def _series(chart: Chart) -> Marks:
    xs, is_bars = chart.xs, chart.kind == "bar"
    room = BAR_GROUP_WIDTH / 2 if is_bars else 0
    if isinstance(xs[0], str):
        places = {label: place for place, label in enumerate(dict.fromkeys(xs))}
        across, xs = axes.labelled(list(places), room), [places[label] for label in xs]
    else:
        across = axes.around(xs, room=room)
    up = axes.around([y for each in chart.ys for y in each.values], from_zero=is_bars)
    columns = [list(zip(xs, each.values, strict=False)) for each in chart.ys]
    if is_bars:
        return _bars(across, up, columns, BAR_GROUP_WIDTH)

    def draw(box: Box) -> list[str]:
        elements = []
        for number, column in enumerate(columns):
            points = [_place(box, across, up, x, y) for x, y in column]
            if chart.kind == "line":
                elements.append(_line(number, points))
            if chart.kind == "scatter" or len(points) <= MOST_MARKERS:
                elements.append(symbols(number, points))
        return elements

    return Marks(across, up, draw)


def _line(series: int, points: list[Point]) -> str:
    """Of a run of points in one column of pixels, only its ends and extremes can be seen."""
    seen: list[Point] = []
    for _, group in groupby(points, lambda point: round(point[0])):
        run, height = list(group), itemgetter(1)
        extremes = [min(run, key=height), max(run, key=height)]
        seen += run if len(run) <= 4 else [run[0], *extremes, run[-1]]
    steps = " ".join(f"{x:.1f},{y:.1f}" for x, y in seen)
    pen = f'stroke="{colour(series)}" stroke-width="2" stroke-linejoin="round"'
    return f'<polyline points="{steps}" fill="none" {pen}/>'


def _histogram(chart: Chart) -> Marks:
    values, bins = [value for each in chart.ys for value in each.values], chart.bins
    low, high = axes.widened(min(values), max(values))
    width = (high - low) / bins
    columns = []
    for each in chart.ys:
        counts = [0] * bins
        for value in each.values:
            # The highest value belongs to the last bin.
            counts[min(int((value - low) * bins / (high - low)), bins - 1)] += 1
        columns.append([(low + (n + 0.5) * width, count) for n, count in enumerate(counts)])
    up = axes.around([count for column in columns for _, count in column], from_zero=True)
    return _bars(axes.around([low, high]), up, columns, width * _BIN_FILLED)


def _bars(across: Axis, up: Axis, columns: Sequence[Sequence[Point]], together: float) -> Marks:
    """`together` is the width that the bars at one x share."""
    width = together / len(columns)

    def draw(box: Box) -> list[str]:
        elements = []
        for number, column in enumerate(columns):
            for x, y in column:
                start = x - together / 2 + number * width
                left, top = _place(box, across, up, start, max(y, 0))
                right, bottom = _place(box, across, up, start + width, min(y, 0))
                bar = Box(left, top, max(right - left, 0.5), bottom - top)
                elements.append(f'<rect {bar.attributes()} fill="{colour(number)}"/>')
        return elements

    return Marks(across, up, draw)


def _grid(chart: Chart) -> Marks:
    rows: list[list[Any]] = chart.ys[0].values
    values = [value for row in rows for value in row]
    scale = axes.between(*axes.widened(min(values), max(values)), is_whole=axes.are_whole(values))
    shades = [[round(scale.fraction(value) * (_SHADES - 1)) for value in row] for row in rows]
    across = axes.between(-0.5, len(rows[0]) - 0.5, is_whole=True)
    top, bottom, ticks = axes.between(-0.5, len(rows) - 0.5, is_whole=True)
    return Marks(across, Axis(bottom, top, ticks), lambda box: [_image(shades, box)], scale)


def _image(shades: list[list[int]], box: Box) -> str:
    palette = _palette()
    data = b64encode(png.still([b"".join([palette[each] for each in row]) for row in shades]))
    return (
        f'<image {box.attributes()} preserveAspectRatio="none" style="image-rendering: pixelated" '
        f'xlink:href="data:image/png;base64,{data.decode()}"/>'
    )


@cache
def _palette() -> list[bytes]:
    stops = [bytes.fromhex(each) for each in _VIRIDIS.split()]
    palette = []
    for shade in range(_SHADES):
        position = shade / (_SHADES - 1) * (len(stops) - 1)
        before = min(int(position), len(stops) - 2)
        pairs = zip(stops[before], stops[before + 1], strict=True)
        palette.append(bytes(round(a + (b - a) * (position - before)) for a, b in pairs))
    return palette


def _place(box: Box, across: Axis, up: Axis, x: float, y: float) -> Point:
    return box.left + box.width * across.fraction(x), box.top + box.height * (1 - up.fraction(y))
