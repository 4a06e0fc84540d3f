"""Draws a chart with matplotlib, which is imported only then."""

import io
import logging
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any

from boa_kernel.session.charts.chart import BAR_GROUP_WIDTH, INK, MOST_MARKERS, Chart
from boa_kernel.text.diagnostics import Kind, error

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MARKERS = "os^Dv"
"""Series differ in shape as well as in colour."""
_SETTINGS: dict[Any, Any] = {
    # A `$` in a title is a dollar sign, and no text is handed to LaTeX.
    "text.parse_math": False,
    "text.usetex": False,
    "font.size": 11,
    **dict.fromkeys(("text.color", "axes.labelcolor", "axes.edgecolor"), INK),
    **dict.fromkeys(("xtick.color", "ytick.color"), INK),
}


def draw(chart: Chart) -> bytes | None:
    """None if matplotlib is not installed."""
    with _quietly():
        try:
            _import_matplotlib()
        except ImportError:
            return None
        try:
            return _png(chart)
        except (ValueError, RuntimeError, TypeError):
            # matplotlib accepts some settings in a `matplotlibrc` that it then cannot draw with.
            from matplotlib import style

            with style.context("default"):
                return _png(chart)


def _png(chart: Chart) -> bytes:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    with rc_context(_SETTINGS):
        figure = Figure(figsize=(6, 3.6), layout="constrained")
        axes = figure.subplots()
        add_marks = {"image": _image, "histogram": _histogram}.get(chart.kind, _points)
        marks = add_marks(axes, chart)
        if chart.legend:
            # Naming them here keeps a name that starts with `_`, which a `label` would hide.
            figure.legend(marks, chart.legend, loc="outside right upper", frameon=False)
        axes.set(xlabel=chart.axis_labels[0], ylabel=chart.axis_labels[1])
        axes.set_title(chart.title)
        axes.spines[["top", "right"]].set_visible(chart.kind == "image")
        image = io.BytesIO()
        figure.savefig(image, format="png", dpi=100, transparent=True, metadata={"Software": None})
    return image.getvalue()


def _points(axes: "Axes", chart: Chart) -> list[Any]:
    """A line, scatter or bar chart. Like the other two kinds, it gives what a legend refers to."""
    marks: list[Any] = []
    xs = chart.xs
    for number, (_, ys) in enumerate(chart.ys):
        own_xs, marker = xs[: len(ys)], _MARKERS[number % len(_MARKERS)]
        if chart.kind == "line":
            marks += axes.plot(own_xs, ys, marker=marker if len(ys) <= MOST_MARKERS else "")
        elif chart.kind == "scatter":
            marks.append(axes.scatter(own_xs, ys, marker=marker))
        else:
            width = BAR_GROUP_WIDTH / len(chart.ys)
            marks.append(bars := axes.bar(own_xs, ys, width=width))
            for bar in bars:
                bar.set_x(bar.get_x() + (number - (len(chart.ys) - 1) / 2) * width)
    if chart.kind == "bar":
        axes.relim()
        axes.autoscale_view()
    if all(isinstance(x, int) for x in xs):
        axes.locator_params(axis="x", integer=True)
    return marks


def _histogram(axes: "Axes", chart: Chart) -> list[Any]:
    *_, bars = axes.hist([each.values for each in chart.ys], bins=chart.bins, rwidth=0.9)
    return list(bars) if isinstance(bars, list) else [bars]


def _image(axes: "Axes", chart: Chart) -> list[Any]:
    [(name, rows)] = chart.ys
    image = axes.imshow(rows, aspect="equal" if chart.has_square_cells else "auto", origin="upper")
    scale = axes.figure.colorbar(image, ax=axes, label=name)
    if all(isinstance(each, int) for row in rows for each in row):
        scale.ax.yaxis.set_major_locator(_whole_numbers())
    axes.xaxis.set_major_locator(_whole_numbers())
    axes.yaxis.set_major_locator(_whole_numbers())
    return [image]


def _whole_numbers() -> Any:
    from matplotlib.ticker import MaxNLocator

    return MaxNLocator("auto", integer=True, min_n_ticks=1, steps=[1, 2, 5, 10])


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
