"""Draws a chart as SVG, with no library: it lays out the axes and the text around the marks."""

import math
from collections.abc import Iterable, Iterator
from html import escape

from boa_kernel.session.charts import marks
from boa_kernel.session.charts.axes import Axis
from boa_kernel.session.charts.chart import INK, Chart
from boa_kernel.session.charts.marks import Box, Marks
from boa_kernel.session.pictures import font

_WIDTH, _HEIGHT = 600, 360
_FONT_SIZE, _LINE = 14, 22
_GAP, _TICK = 10, 5
_SCALE_WIDTH = 16
_NARROWEST = 120


def draw(chart: Chart, description: str) -> str:
    shown = marks.marks_of(chart)
    box = _room_for_marks(chart, shown)
    left, top, width, height = box
    across, up = chart.axis_labels
    parts = [
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{_WIDTH}" height="{_HEIGHT}" viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" '
        f'font-family="sans-serif" font-size="{_FONT_SIZE}" fill="{INK}">',
        f"<title>{_safe(description)}</title>",
        *shown.draw(box),
        _stroke(f"M{left:.1f} {top:.1f}v{height:.1f}h{width:.1f}"),
        *_ticks_below(shown.across, box),
        *_ticks_beside(shown.up, box, is_left=True),
        _text(chart.title, left + width / 2, top - _LINE * 0.7, 'font-size="17"'),
        _text(across, left + width / 2, top + height + _TICK + _LINE * 1.5),
        _turned(up, left - _beside(shown.up) - _LINE / 2, box),
        *_legend(chart, left + width + 2 * _GAP, top),
    ]
    if shown.scale:
        bar = Box(left + width + 2 * _GAP, top, _SCALE_WIDTH, height)
        parts += [marks.colour_scale(bar), *_ticks_beside(shown.scale, bar, is_left=False)]
        x = bar.left + bar.width + _beside(shown.scale) + _LINE / 2
        parts.append(_turned(chart.ys[0].name, x, box))
    return "\n".join([*filter(None, parts), "</svg>\n"])


def _room_for_marks(chart: Chart, shown: Marks) -> Box:
    left = _LINE + _beside(shown.up)
    right = _widest(label for _, label in shown.across.ticks[-1:]) / 2 + _GAP
    if chart.legend:
        right = 4 * _GAP + _widest(chart.legend)
    elif shown.scale:
        right = 2 * _GAP + _SCALE_WIDTH + _beside(shown.scale) + _LINE
    top = _GAP + (_LINE if chart.title else 0)
    width, height = max(_WIDTH - left - right, _NARROWEST), _HEIGHT - top - _TICK - 2.2 * _LINE
    if chart.kind != "image" or not chart.has_square_cells:
        return Box(left, top, width, height)
    rows, columns = len(chart.ys[0].values), len(chart.ys[0].values[0])
    side = min(width / columns, height / rows)
    spare_across, spare_down = width - side * columns, height - side * rows
    return Box(left + spare_across / 2, top + spare_down / 2, side * columns, side * rows)


def _ticks_below(axis: Axis, box: Box) -> Iterator[str]:
    """Some are left out if their labels would overlap."""
    places = [box.left + box.width * axis.fraction(value) for value, _ in axis.ticks]
    spacing = places[1] - places[0] if len(places) > 1 else box.width
    every = math.ceil((_widest(label for _, label in axis.ticks) + _GAP / 2) / spacing)
    bottom = box.top + box.height
    for x, (_, label) in zip(places[::every], axis.ticks[::every], strict=True):
        yield _stroke(f"M{x:.1f} {bottom:.1f}v{_TICK}")
        yield _text(label, x, bottom + _TICK + _LINE / 2)


def _ticks_beside(axis: Axis, box: Box, *, is_left: bool) -> Iterator[str]:
    x, length, anchor = (
        (box.left, -_TICK, "end") if is_left else (box.left + box.width, _TICK, "start")
    )
    every = math.ceil(len(axis.ticks) * _FONT_SIZE / box.height) or 1
    for value, label in axis.ticks[::every]:
        y = box.top + box.height * (1 - axis.fraction(value))
        yield _stroke(f"M{x:.1f} {y:.1f}h{length}")
        yield _text(label, x + 1.7 * length, y, anchor=anchor)


def _legend(chart: Chart, x: float, top: float) -> Iterator[str]:
    for number, name in enumerate(chart.legend):
        y = top + (number + 0.5) * _LINE
        if chart.kind in ("line", "scatter"):
            yield marks.symbols(number, [(x, y)])
        else:
            square = Box(x - _GAP / 2, y - _GAP / 2, _GAP, _GAP)
            yield f'<rect {square.attributes()} fill="{marks.colour(number)}"/>'
        yield _text(name, x + 1.2 * _GAP, y, anchor="start")


def _beside(axis: Axis) -> float:
    """The width of an upright axis's ticks and their labels."""
    return 2 * _TICK + _widest(label for _, label in axis.ticks)


def _widest(texts: Iterable[str]) -> float:
    """An estimate from our own font, since the viewer chooses the real one."""
    return max((font.size(text)[0] for text in texts), default=0)


def _stroke(steps: str) -> str:
    return f'<path d="{steps}" fill="none" stroke="{INK}"/>'


def _turned(text: str, x: float, box: Box) -> str:
    y = box.top + box.height / 2
    return _text(text, x, y, f'transform="rotate(-90 {x:.1f} {y:.1f})"')


def _text(text: str, x: float, y: float, more: str = "", anchor: str = "middle") -> str:
    """`y` is the middle of its height."""
    start = f'<text x="{x:.1f}" y="{y:.1f}" dy="0.35em" text-anchor="{anchor}" {more}'.rstrip()
    return f"{start}>{_safe(text)}</text>" if text else ""


def _safe(text: str) -> str:
    return escape(" ".join(font.lines(text)))
