"""What a chart shows, and the choices that both ways of drawing it share."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

from boa_kernel.text import wording

MOST_MARKERS = 50
"""A line through more points than this does not mark them."""
BAR_GROUP_WIDTH = 0.8
"""The bars for one x stand side by side, and share this width."""
INK = "#767676"
"""A chart has no background, and this grey can be read on both a light and a dark one."""
_MOST_BINS = 50
_MOST_ELONGATED = 5


class Series(NamedTuple):
    name: str
    values: list[Any]
    """For an image, the rows of the grid."""


@dataclass(frozen=True)
class Chart:
    kind: str
    x: Series | None
    ys: list[Series]
    title: str = ""
    x_label: str | None = None
    """None leaves the axis with its usual label."""
    y_label: str | None = None

    @property
    def xs(self) -> list[Any]:
        return self.x.values if self.x else list(range(self._longest))

    @property
    def bins(self) -> int:
        return min(_MOST_BINS, max(10, math.isqrt(self._longest)))

    @property
    def has_square_cells(self) -> bool:
        """False for a grid that would then be a thin strip."""
        rows = self.ys[0].values
        sides = len(rows), len(rows[0])
        return max(sides) <= _MOST_ELONGATED * min(sides)

    @property
    def axis_labels(self) -> tuple[str, str]:
        # Several series are named in the legend instead.
        name = self.ys[0].name if len(self.ys) == 1 else ""
        usual = {"image": ("column", "row"), "histogram": (name, "count")}
        across, up = usual.get(self.kind, (self.x.name if self.x else "index", name))
        return (
            across if self.x_label is None else self.x_label,
            up if self.y_label is None else self.y_label,
        )

    @property
    def legend(self) -> list[str]:
        return [wording.shorten(each.name) for each in self.ys] if len(self.ys) > 1 else []

    @property
    def _longest(self) -> int:
        return max(len(each.values) for each in self.ys)


def description(chart: Chart) -> str:
    names = wording.listing([each.name for each in chart.ys])
    against = f" against {chart.x.name}" if chart.x else ""
    if chart.kind == "image":
        rows = chart.ys[0].values
        sizes = f"{wording.count(len(rows), 'row')} of "
        ranges = [sizes + _range(len(rows[0]), [each for row in rows for each in row])]
    else:
        ranges = [_range(len(values), values) for _, values in chart.ys]
    if len(ranges) > 1:
        ranges = [f"{each.name} has {text}" for each, text in zip(chart.ys, ranges, strict=True)]
    axes = [("across", chart.x_label), ("down" if chart.kind == "image" else "up", chart.y_label)]
    ranges += [f"{direction}: {label}" for direction, label in axes if label]
    summary = f"{chart.kind} plot of {names}{against}: {'; '.join(ranges)}"
    return f"{chart.title} ({summary})" if chart.title else summary


def _range(count: int, values: list[Any]) -> str:
    return f"{wording.count(count, 'value')}, from {min(values):.7g} to {max(values):.7g}"
