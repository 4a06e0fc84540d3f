"""Shows a recorded run: a table, which a script turns into a stepper where scripts may run."""

import json
from html import escape
from importlib.resources import files
from itertools import pairwise

from boa_kernel.session.display import Bundle, tables
from boa_kernel.session.recording import Recorder, Step
from boa_kernel.text import wording
from boa_kernel.text.source import Source

_MOST_LINES = 2000
_MOST_ROWS = 500


def bundle(recorder: Recorder) -> Bundle:
    note = ""
    if recorder.first_unrecorded:
        note = f"Only the first {recorder.most:,} steps were recorded; `--steps N` gives more."
    rows = _rows(recorder)
    assets = files("boa_kernel.session.display")
    data = json.dumps({**_data(recorder), "note": note}, separators=(",", ":"), ensure_ascii=False)
    html = (
        f'<div class="boa-trace tex2jax_ignore mathjax_ignore" data-trace="{escape(data)}">'
        f"{tables.grid(rows)}{f'<p>{tables.code(note)}</p>' if note else ''}</div>"
        f"<script>{assets.joinpath('stepper.js').read_text(encoding='utf-8')}</script>"
    )
    return {"text/html": html, "text/plain": f"{tables.aligned(rows)}\n{note}".rstrip()}


def _rows(recorder: Recorder) -> list[tuple[str, ...]]:
    """Each row has a step, and what it changed and printed."""
    rows: list[tuple[str, ...]] = [("Step", "Line", "In", "Statement", "Changes", "Output")]
    *recorded, last = recorder.steps
    pairs = [*pairwise([*recorded, recorder.first_unrecorded or last]), (last, last)]
    for number, (step, following) in enumerate(pairs, 1):
        line = str(step.span.position.line) if step.span else ""
        statement = step.event or wording.shorten(step.span.prefix(100).text if step.span else "")
        printed = recorder.output[step.output_length : following.output_length]
        function = step.scopes[-1].title if step.scopes[-1].level > 1 else ""
        changes = ", ".join(_changes(step, following))
        rows.append(
            (
                str(number),
                line,
                function,
                statement,
                changes,
                wording.shorten(" ".join(printed.split())),
            )
        )
    if len(rows) > _MOST_ROWS + 2 or recorder.first_unrecorded:
        rows[min(_MOST_ROWS, len(recorded)) + 1 : -1] = [("...", "", "", "", "", "")]
    return rows


def _changes(before: Step, after: Step) -> list[str]:
    # After a return, the same place in the stack holds another call.
    lasting = before.scopes[:-1] if before.event and before.scopes[-1].level else before.scopes
    known = {(scope.level, scope.title): scope.variables for scope in lasting}
    return [
        f"{name} = {value}"
        for scope in after.scopes
        for name, value in scope.variables.items()
        if known.get((scope.level, scope.title), {}).get(name) != value
    ]


def _data(recorder: Recorder) -> dict[str, object]:
    """A scope that does not change is stored once, and steps refer to it by number."""
    sources: dict[Source, int] = {}
    scopes: dict[tuple[object, ...], int] = {}
    steps = []
    for step in recorder.steps:
        place = None
        if span := step.span:
            place = [
                sources.setdefault(span.source, len(sources)),
                *span.position,
                *span.end_position,
            ]
        keys = [(scope.title, scope.level, tuple(scope.variables.items())) for scope in step.scopes]
        numbers = [scopes.setdefault(key, len(scopes)) for key in keys]
        steps.append([place, step.event, numbers, step.output_length])
    listings = [[each.name, each.text.rstrip().split("\n")[:_MOST_LINES]] for each in sources]
    return {"sources": listings, "scopes": list(scopes), "steps": steps, "output": recorder.output}
