"""The `%plot` magic: which arrays it names, and whether they can be plotted."""

import math
import re
from functools import partial
from typing import Any

from boa_kernel.runtime.views import Form, View
from boa_kernel.session.cells import MagicCall, Word
from boa_kernel.session.magics.plan import Magic, Plan
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, error
from boa_kernel.text.source import Span

_KINDS = {
    "--line": "line",
    "--scatter": "scatter",
    "--bar": "bar",
    "--hist": "histogram",
    "--histogram": "histogram",
    "--image": "image",
}
_TEXT_OPTIONS = ("--title", "--xlabel", "--ylabel")
_MOST_VALUES = dict.fromkeys(_KINDS.values(), 1_000_000) | {"scatter": 100_000, "bar": 1000}
_MOST_SERIES = 10
"""matplotlib has this many colours."""
_LARGEST = 1e300


def _plot(plan: Plan, call: MagicCall) -> None:
    words, options = plan.arguments(
        call, 1, len(call.words), valued=[*_TEXT_OPTIONS, "--kind", "--columns"], plain=list(_KINDS)
    )
    title, x_label, y_label = (options.pop(o).text if o in options else None for o in _TEXT_OPTIONS)
    columns = 0
    if "--columns" in options:
        columns = plan.number(call, options.pop("--columns"), _MOST_VALUES["image"])
        options["--image"] = Word("--image", call.head)
    kinds = [_KINDS.get(f"--{word.text.removeprefix('--')}") for word in options.values()]
    if None in kinds or len(kinds) > 1:
        message = "choose one kind of plot: line, scatter, bar, histogram or image"
        raise plan.usage_error(call, message)
    chosen, dialect = kinds[0] if kinds else None, plan.dialect
    x, ys = _names(plan, call, words, chosen)

    # Imported here, so that a kernel starts without it.
    from boa_kernel.session.charts.chart import Chart, Series
    from boa_kernel.session.charts.display import bundle

    def plot() -> None:
        x_view = plan.variable(dialect, x) if x else None
        views = [plan.variable(dialect, word) for word in ys]
        kind = chosen or ("image" if not x and len(ys) == 1 and _is_grid(views[0]) else "line")
        across = Series(x.text, _across(x, x_view, kind)) if x and x_view else None
        read = partial(_grid, columns=columns) if kind == "image" else _numbers
        series = [Series(w.text, read(w, view, kind)) for w, view in zip(ys, views, strict=True)]
        if across and any(len(each.values) != len(across.values) for each in series):
            sizes = wording.listing([str(len(each.values)) for each in (across, *series)])
            raise error(Kind.VALUE, f"the arrays must be equally long, not {sizes}", call.arguments)
        chart = Chart(kind, across, series, title or "", x_label, y_label)
        plan.workspace.output.display(bundle(chart))

    plan.can_be_undone = False
    plan.actions.append(plot)


def _names(
    plan: Plan, call: MagicCall, words: list[Word], kind: str | None
) -> tuple[Word | None, list[Word]]:
    """The first name is for the x axis, unless it is alone or has a comma after it."""
    pieces = [piece for word in words for piece in _cut_at_commas(word)]
    names = [piece for piece in pieces if piece.text != ","]
    if not names:
        raise plan.usage_error(call, "`%plot` needs the name of an array")
    x, ys = (names[0], names[1:]) if pieces[1:2] == names[1:2] != [] else (None, names)
    if kind == "image" and len(names) > 1:
        raise plan.usage_error(call, "an image takes one grid", names[1].span)
    if kind == "histogram" and x:
        message = "a histogram takes one array, or several with commas between them"
        raise plan.usage_error(call, message, ys[0].span)
    if len(ys) > _MOST_SERIES:
        message = f"a plot takes at most {_MOST_SERIES} series"
        raise plan.usage_error(call, message, ys[_MOST_SERIES].span)
    return x, ys


def _cut_at_commas(word: Word) -> list[Word]:
    if "," not in word.text:
        return [word]
    source, start, end = word.span
    pieces = re.compile(r"""[^,"'\s]+|,""").finditer(source.text, start, end)
    return [Word(piece[0], Span(source, *piece.span())) for piece in pieces]


def _is_grid(view: View) -> bool:
    return view.form is Form.ARRAY and any(row.form is Form.ARRAY for _, row in view.parts(0, 1))


def _across(word: Word, view: View, kind: str) -> list[Any]:
    """The x axis may hold strings, as labels."""
    if view.form is Form.ARRAY and 0 < view.size <= _MOST_VALUES["bar"]:
        parts = [part for _, part in view.parts()]
        if all(part.form is Form.STRING for part in parts):
            return [wording.shorten(part.value) for part in parts]
    return _numbers(word, view, kind)


def _grid(word: Word, view: View, kind: str, columns: int) -> list[list[Any]]:
    """Given a number of `columns`, it cuts a flat array into rows, since Boa has no other kind."""
    name = wording.code(word.text)
    if columns:
        values = _numbers(word, view, kind)
        if len(values) % columns:
            message = f"{name} has {len(values):,} values, which do not fill rows of {columns:,}"
            raise error(Kind.VALUE, message, word.span)
        return [values[start : start + columns] for start in range(0, len(values), columns)]
    _check_size(word, view.size if view.form is Form.ARRAY else 1, kind)
    rows = [row for _, row in view.parts()] if view.form is Form.ARRAY else [view]
    if any(row.form is not Form.ARRAY for row in rows):
        message = f"{name} is not a grid, which is an array of arrays"
        hint = "To cut one array into rows, add `--columns N`."
        raise error(Kind.TYPE, message, word.span, hint=hint)
    for number, row in enumerate(rows):
        if row.size != rows[0].size:
            sizes = f"row 0 has {rows[0].size:,} and row {number} has {row.size:,}"
            message = f"the rows of {name} must have equally many values, but {sizes}"
            raise error(Kind.VALUE, message, word.span)
    _check_size(word, len(rows) * rows[0].size, kind)
    return [_numbers(word, row, kind) for row in rows]


def _numbers(word: Word, view: View, kind: str) -> list[Any]:
    name = wording.code(word.text)
    if view.form is not Form.ARRAY:
        what = "null" if view.value is None else wording.with_article(view.type)
        message = f"{name} is {what}, not an array"
        raise error(Kind.TYPE, message, word.span)
    _check_size(word, view.size, kind)
    parts = [part for _, part in view.parts()]
    # A grid of truth values, such as a maze, makes a good image.
    if not all(p.form is Form.NUMBER or (kind == "image" and type(p.value) is bool) for p in parts):
        is_grid = kind != "image" and _is_grid(view)
        hint = f"To see a grid as an image, write `%plot {word.text}`." if is_grid else None
        raise error(Kind.TYPE, f"{name} must hold only numbers", word.span, hint=hint)
    if not all(abs(part.value) < _LARGEST and math.isfinite(part.value) for part in parts):
        message = f"{name} holds a number that is too large to plot, or a nan"
        raise error(Kind.VALUE, message, word.span)
    return [+part.value for part in parts]


def _check_size(word: Word, size: int, kind: str) -> None:
    if not 0 < size <= _MOST_VALUES[kind]:
        takes = f"{wording.with_article(kind)} plot takes 1 to {_MOST_VALUES[kind]:,} values"
        raise error(Kind.VALUE, f"{takes}, and {wording.code(word.text)} has {size:,}", word.span)


MAGICS = (
    Magic(
        "%plot [X] Y[, Y...] [--line|--scatter|--bar|--hist|--columns N] "
        '[--title|--xlabel|--ylabel "TEXT"]',
        "Plots arrays against their indexes or against X, or a grid as an image.",
        _plot,
        ["--line", "--scatter", "--bar", "--hist", "--image", "--columns", *_TEXT_OPTIONS],
        "variables",
        may_follow_code=True,
    ),
)
