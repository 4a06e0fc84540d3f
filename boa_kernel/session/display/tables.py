"""Arrays, records and lists of names as HTML tables.

Borders are a translucent grey and text inherits its colour, so they suit any theme.
"""

from collections.abc import Sequence
from html import escape

from boa_kernel.dialects.inspection import Entry
from boa_kernel.runtime.views import Form, View
from boa_kernel.session.diagrams.snapshots import numbered_as_drawn
from boa_kernel.session.display import Bundle

_MOST_COLUMNS, _MOST_ROWS, _MOST_NAMES = 20, 20, 500
_DEEPEST = 3
_MOST_CELLS = 600
_CELL = "border: 1px solid rgba(128, 128, 128, 0.5); padding: 2px 8px; text-align: left;"
_TABLE = "border-collapse: collapse; margin: 0; table-layout: auto; width: auto;"


def value(view: View) -> Bundle:
    if view.layout is None or not view.size:
        return {"text/plain": view.text}
    return {"text/plain": view.text, "text/html": _Drawing().draw(view, ())}


def names(entries: Sequence[Entry], dialect: str) -> Bundle:
    if not entries:
        return {"text/plain": f"{dialect} has no names yet."}
    rows = [("Name", "Type", "Value")]
    views = {
        each.name: view for each in entries[:_MOST_NAMES] if each.view and (view := each.view())
    }
    numbering = numbered_as_drawn(views)
    for entry in entries[:_MOST_NAMES]:
        view = views.get(entry.name)
        type_ = entry.signature.partition(" {")[0] if entry.kind == "class" else entry.signature
        rows.append((entry.name, type_, view.brief(80, numbering) if view else ""))
    if len(entries) > _MOST_NAMES:
        rows.append((f"... {len(entries) - _MOST_NAMES:,} more", "", ""))
    return {"text/plain": aligned(rows), "text/html": grid(rows)}


def aligned(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(len(row[column]) for row in rows) for column in range(len(rows[0]))]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def grid(rows: Sequence[Sequence[str]]) -> str:
    """The first row is the heading."""
    body = [[_data(code(each)) for each in row] for row in rows[1:]]
    return _table([[_heading(each) for each in rows[0]], *body])


def code(text: str) -> str:
    """MathJax leaves the inside of `<code>` alone, so a `$` stays a `$`."""
    style = "background: none; color: inherit; padding: 0; white-space: pre-wrap;"
    return f'<code style="{style}">{escape(text)}</code>'


def _heading(text: str, columns: int = 1) -> str:
    span = f' colspan="{columns}"' if columns > 1 else ""
    return f'<th{span} style="{_CELL} background: rgba(128, 128, 128, 0.15);">{code(text)}</th>'


def _data(html: str) -> str:
    return f'<td style="{_CELL}">{html}</td>'


def _table(rows: Sequence[Sequence[str]]) -> str:
    body = "".join(f'<tr style="background: none;">{"".join(row)}</tr>' for row in rows)
    return f'<table style="{_TABLE}">{body}</table>'


class _Drawing:
    def __init__(self) -> None:
        self._cells = 0

    def draw(self, view: View, inside: tuple[object, ...]) -> str:
        self._cells += 1
        if any(view.value is outer for outer in inside) and view.layout:
            return code(f"<cycle to {view.type}>")
        if not view.size or len(inside) >= _DEEPEST or self._cells > _MOST_CELLS:
            return code(view.brief(60))
        inside = (*inside, view.value)
        if view.form is Form.RECORD:
            rows = [[_heading(name), cell] for name, cell in self._parts(view, _MOST_ROWS, inside)]
            return _table([[_heading(view.type, columns=2)], *rows])
        first_rows = [part for _, part in view.parts(0, _MOST_ROWS)]
        if all(
            part.form is Form.ARRAY and part.size == first_rows[0].size > 0 for part in first_rows
        ):
            return self._matrix(view, inside)
        return _table(
            list(
                zip(
                    *[(_heading(n), c) for n, c in self._parts(view, _MOST_COLUMNS, inside)],
                    strict=True,
                )
            )
        )

    def _matrix(self, view: View, inside: tuple[object, ...]) -> str:
        rows = [
            (name, self._parts(row, _MOST_COLUMNS, inside))
            for name, row in view.parts(0, _MOST_ROWS)
        ]
        heading = [_heading(""), *(_heading(name) for name, _ in rows[0][1])]
        body = [[_heading(name), *(cell for _, cell in cells)] for name, cells in rows]
        hidden = view.size - len(rows)
        return _table(
            [heading, *body, *[[_heading(f"... {hidden:,} more", len(heading))]] * bool(hidden)]
        )

    def _parts(self, view: View, most: int, inside: tuple[object, ...]) -> list[tuple[str, str]]:
        cells = [(name, _data(self.draw(part, inside))) for name, part in view.parts(0, most)]
        if view.size > most:
            cells.append(("...", _data(code(f"{view.size - most:,} more"))))
        return cells
