"""Draws the charts of `%plot`. matplotlib is imported only when one is drawn."""

import base64
import io
import logging
import math
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from boa_kernel.session.result import Bundle
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, error

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_MARKERS = _MOST_BINS = 50
_MARKERS = "os^Dv"
"""Series differ in shape as well as in colour."""
_BAR_GROUP_WIDTH = 0.8
_MOST_ELONGATED = 5
"""A grid's cells are square, unless one side is more than this many times the other."""
_INK = "#767676"
"""A chart has no background, and this grey can be read on both a light and a dark one."""
_SETTINGS: dict[Any, Any] = {
    # A `$` in a title is a dollar sign, and no text is handed to LaTeX.
    "text.parse_math": False,
    "text.usetex": False,
    "font.size": 11,
    **dict.fromkeys(("text.color", "axes.labelcolor", "axes.edgecolor"), _INK),
    **dict.fromkeys(("xtick.color", "ytick.color"), _INK),
}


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


def bundle(chart: Chart) -> Bundle:
    with _quietly():
        _import_matplotlib()
        try:
            image = _png(chart)
        except (ValueError, RuntimeError, TypeError):
            # matplotlib accepts some settings in a `matplotlibrc` that it then cannot draw with.
            from matplotlib import style

            with style.context("default"):
                image = _png(chart)
    return {"image/png": base64.b64encode(image).decode(), "text/plain": _text(chart)}


def _text(chart: Chart) -> str:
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


def _png(chart: Chart) -> bytes:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    with rc_context(_SETTINGS):
        figure = Figure(figsize=(6, 3.6), layout="constrained")
        axes = figure.subplots()
        draw = {"image": _image, "histogram": _histogram}.get(chart.kind, _points)
        marks = draw(axes, chart)
        if len(chart.ys) > 1:
            # Naming them here keeps a name that starts with `_`, which a `label` would hide.
            names = [wording.shorten(each.name) for each in chart.ys]
            figure.legend(marks, names, loc="outside right upper", frameon=False)
        if chart.x_label is not None:
            axes.set_xlabel(chart.x_label)
        if chart.y_label is not None:
            axes.set_ylabel(chart.y_label)
        axes.set_title(chart.title)
        axes.spines[["top", "right"]].set_visible(chart.kind == "image")
        image = io.BytesIO()
        figure.savefig(image, format="png", dpi=100, transparent=True, metadata={"Software": None})
    return image.getvalue()


def _points(axes: "Axes", chart: Chart) -> list[Any]:
    """A line, scatter or bar chart. Like the other two kinds, it gives what a legend refers to."""
    marks: list[Any] = []
    xs = chart.x.values if chart.x else list(range(max(len(each.values) for each in chart.ys)))
    for number, (_, ys) in enumerate(chart.ys):
        own_xs, marker = xs[: len(ys)], _MARKERS[number % len(_MARKERS)]
        if chart.kind == "line":
            marks += axes.plot(own_xs, ys, marker=marker if len(ys) <= _MOST_MARKERS else "")
        elif chart.kind == "scatter":
            marks.append(axes.scatter(own_xs, ys, marker=marker))
        else:
            # The bars for one x stand side by side, and share the width of a single bar.
            width = _BAR_GROUP_WIDTH / len(chart.ys)
            marks.append(bars := axes.bar(own_xs, ys, width=width))
            for bar in bars:
                bar.set_x(bar.get_x() + (number - (len(chart.ys) - 1) / 2) * width)
    if chart.kind == "bar":
        axes.relim()
        axes.autoscale_view()
    axes.set(xlabel=chart.x.name if chart.x else "index", ylabel=_only_name(chart))
    if all(isinstance(x, int) for x in xs):
        axes.locator_params(axis="x", integer=True)
    return marks


def _histogram(axes: "Axes", chart: Chart) -> list[Any]:
    longest = max(len(each.values) for each in chart.ys)
    bins = min(_MOST_BINS, max(10, math.isqrt(longest)))
    *_, bars = axes.hist([each.values for each in chart.ys], bins=bins, rwidth=0.9)
    axes.set(xlabel=_only_name(chart), ylabel="count")
    return list(bars) if isinstance(bars, list) else [bars]


def _image(axes: "Axes", chart: Chart) -> list[Any]:
    [(name, rows)] = chart.ys
    sides = len(rows), len(rows[0])
    is_elongated = max(sides) > _MOST_ELONGATED * min(sides)
    image = axes.imshow(rows, aspect="auto" if is_elongated else "equal", origin="upper")
    scale = axes.figure.colorbar(image, ax=axes, label=name)
    if all(isinstance(each, int) for row in rows for each in row):
        scale.ax.yaxis.set_major_locator(_whole_numbers())
    axes.set(xlabel="column", ylabel="row")
    axes.xaxis.set_major_locator(_whole_numbers())
    axes.yaxis.set_major_locator(_whole_numbers())
    return [image]


def _whole_numbers() -> Any:
    from matplotlib.ticker import MaxNLocator

    return MaxNLocator("auto", integer=True, min_n_ticks=1, steps=[1, 2, 5, 10])


def _only_name(chart: Chart) -> str:
    """Several series are named in the legend instead."""
    return chart.ys[0].name if len(chart.ys) == 1 else ""


@contextmanager
def _quietly() -> Iterator[None]:
    """A missing glyph or an outdated setting is no reason to write to stderr."""
    logger = logging.getLogger("matplotlib")
    level = logger.level
    try:
        logger.setLevel(logging.CRITICAL)
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        logger.setLevel(level)


def _import_matplotlib() -> None:
    """Hides MPLBACKEND, since a bad one fails the import, and saving a PNG does not use it."""
    if sys.modules.get("matplotlib"):
        return
    backend = os.environ.pop("MPLBACKEND", None)
    try:
        import matplotlib
    except ImportError:
        hint = "Run `pip install matplotlib` in the kernel's environment, then this cell again."
        raise error(Kind.IMPORT, "`%plot` needs matplotlib", hint=hint) from None
    except (OSError, ValueError) as failure:
        hint = "Check your `matplotlibrc` file."
        raise error(Kind.IMPORT, f"matplotlib cannot start: {failure}", hint=hint) from None
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend
    # A Python program that embeds a session may go on to make plots of its own.
    if backend:
        with suppress(ValueError):
            matplotlib.rcParams["backend"] = backend
