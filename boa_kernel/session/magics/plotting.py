"""The `%plot` magic. matplotlib is imported only when it is used."""

import base64
import io
import logging
import math
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from boa_kernel.runtime.views import Form, View
from boa_kernel.session.cells import MagicCall, Word
from boa_kernel.session.display import Bundle
from boa_kernel.session.magics.plan import Magic, Plan
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, error

_KINDS = {
    "--line": "line",
    "--scatter": "scatter",
    "--bar": "bar",
    "--hist": "histogram",
    "--histogram": "histogram",
}
_MOST_POINTS = {"line": 1_000_000, "histogram": 1_000_000, "scatter": 100_000, "bar": 1000}
_MOST_MARKERS = 50
_LARGEST = 1e300


def _plot(plan: Plan, call: MagicCall) -> None:
    words, options = plan.arguments(call, 1, 2, valued=["--title", "--kind"], plain=list(_KINDS))
    title = options.pop("--title").text if "--title" in options else ""
    kinds = [_KINDS.get(f"--{word.text.removeprefix('--')}") for word in options.values()] or [
        "line"
    ]
    kind, dialect = kinds[0], plan.dialect
    if kind is None or len(kinds) > 1:
        raise plan.usage_error(call, "choose one kind of plot: line, scatter, bar or histogram")
    if kind == "histogram" and len(words) == 2:
        raise plan.usage_error(call, "a histogram takes one array", words[1].span)

    def plot() -> None:
        series = [
            _series(word, plan.variable(dialect, word), kind, may_be_labels=word is not words[-1])
            for word in words
        ]
        if len(series[0]) != len(series[-1]):
            sizes = " and ".join(str(len(each)) for each in series)
            raise error(Kind.VALUE, f"the arrays must be equally long, not {sizes}", call.arguments)
        plan.workspace.output.display(_draw(kind, title, [each.text for each in words], series))

    plan.can_be_undone = False
    plan.actions.append(plot)


def _series(word: Word, view: View, kind: str, *, may_be_labels: bool) -> list[Any]:
    name = wording.code(word.text)
    if view.form is not Form.ARRAY:
        raise error(
            Kind.TYPE, f"{name} is {wording.with_article(view.type)}, not an array", word.span
        )
    if not 0 < view.size <= _MOST_POINTS[kind]:
        message = (
            f"a {kind} plot takes 1 to {_MOST_POINTS[kind]:,} values, and {name} has {view.size:,}"
        )
        raise error(Kind.VALUE, message, word.span)
    parts = [part for _, part in view.parts()]
    if (
        may_be_labels
        and view.size <= _MOST_POINTS["bar"]
        and all(p.form is Form.STRING for p in parts)
    ):
        return [wording.shorten(part.value) for part in parts]
    if any(part.form is not Form.NUMBER for part in parts):
        raise error(Kind.TYPE, f"{name} must hold only numbers", word.span)
    if not all(math.isfinite(part.value) and abs(part.value) < _LARGEST for part in parts):
        raise error(
            Kind.VALUE, f"{name} holds a number that is too large to plot, or a nan", word.span
        )
    return [part.value for part in parts]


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


def _png(kind: str, title: str, names: list[str], series: list[list[Any]]) -> bytes:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    *given, ys = series
    xs = given[0] if given else list(range(len(ys)))
    # A `$` in a title is a dollar sign, and no text is handed to LaTeX.
    with rc_context({"text.parse_math": False, "text.usetex": False}):
        figure = Figure(figsize=(6, 3.6), layout="constrained")
        axes = figure.subplots()
        if kind == "histogram":
            axes.hist(ys, bins=min(_MOST_MARKERS, max(10, math.isqrt(len(ys)))), edgecolor="white")
            axes.set(xlabel=names[0], ylabel="count")
        else:
            marker = {"marker": "o"} if kind == "line" and len(ys) <= _MOST_MARKERS else {}
            getattr(axes, "plot" if kind == "line" else kind)(xs, ys, **marker)
            axes.set(xlabel=names[0] if given else "index", ylabel=names[-1])
            if all(isinstance(x, int) for x in xs):
                axes.locator_params(axis="x", integer=True)
        axes.set_title(title)
        axes.spines[["top", "right"]].set_visible(False)
        image = io.BytesIO()
        figure.savefig(image, format="png", dpi=100, facecolor="white", metadata={"Software": None})
    return image.getvalue()


def _draw(kind: str, title: str, names: list[str], series: list[list[Any]]) -> Bundle:
    with _quietly():
        _import_matplotlib()
        try:
            image = _png(kind, title, names, series)
        except (ValueError, RuntimeError, TypeError):
            # matplotlib accepts some settings in a `matplotlibrc` that it then cannot draw with.
            from matplotlib import style

            with style.context("default"):
                image = _png(kind, title, names, series)
    ys = series[-1]
    summary = (
        f"{kind} plot of {' against '.join(reversed(names))}: {wording.count(len(ys), 'value')}"
    )
    summary += f", from {min(ys):.7g} to {max(ys):.7g}"
    text = f"{title} ({summary})" if title else summary
    return {"image/png": base64.b64encode(image).decode(), "text/plain": text}


MAGICS = (
    Magic(
        '%plot [X] Y [--line|--scatter|--bar|--hist] [--title "TEXT"]',
        "Plots an array, or one against another.",
        _plot,
        ["--line", "--scatter", "--bar", "--hist", "--title"],
        "variables",
    ),
)
