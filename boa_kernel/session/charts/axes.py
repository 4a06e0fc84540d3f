"""The axes of an SVG chart: the range that each shows, and where its ticks are."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

_MARGIN = 0.05
_MOST_TICKS = 8
_FINEST = 1e-12
"""A range that is smaller than this part of its values is lost in rounding."""
_SMALLEST = 1e-290


class Axis(NamedTuple):
    low: float
    high: float
    ticks: list[tuple[float, str]]

    def fraction(self, value: float) -> float:
        """0 at `low`, and 1 at `high`."""
        return (value - self.low) / (self.high - self.low)


def around(values: Sequence[Any], *, room: float = 0, from_zero: bool = False) -> Axis:
    """Shows each value with `room` on both sides, and a margin. Bars start `from_zero`."""
    low, high = min(values) - room, max(values) + room
    if from_zero:
        low, high = min(low, 0), max(high, 0)
    low, high = widened(low, high)
    margin = _MARGIN * (high - low)
    low -= 0 if from_zero and low == 0 else margin
    high += 0 if from_zero and high == 0 else margin
    return between(low, high, is_whole=are_whole(values))


def between(low: float, high: float, *, is_whole: bool) -> Axis:
    """Its ticks are the multiples of 1, 2 or 5 times a power of ten."""
    roughly = max((high - low) / _MOST_TICKS, 1 if is_whole else 0)
    power = 10.0 ** math.floor(math.log10(roughly))
    step = next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= roughly)
    # Enough digits to tell neighbours apart, and too few to show a rounding error.
    digits = max(7, 2 + math.ceil(math.log10(max(abs(low), abs(high), step) / step)))
    values = [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]
    return Axis(low, high, [(value, f"{value:.{digits}g}") for value in values])


def labelled(labels: Sequence[str], room: float) -> Axis:
    """The labels stand at 0, 1, 2 and so on."""
    low, high, _ = around([0, len(labels) - 1], room=room)
    return Axis(low, high, list(enumerate(labels)))


def widened(low: float, high: float) -> tuple[float, float]:
    """Equal values still need a range to be shown in."""
    low, high = float(low), float(high)
    size = max(abs(low), abs(high))
    if high - low > max(size * _FINEST, _SMALLEST):
        return low, high
    half = max(0.5, size * _MARGIN)
    return low - half, high + half


def are_whole(values: Sequence[Any]) -> bool:
    return all(isinstance(each, int) for each in values)
