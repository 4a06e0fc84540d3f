"""A recorded run as a table, for plain text and for notebooks whose scripts are not trusted."""

from collections.abc import Sequence
from html import escape

from boa_kernel.session.diagrams.descriptions import assignment
from boa_kernel.session.recording import Recorder, Step
from boa_kernel.text import wording

_MOST_ROWS = 500
_WIDEST_CHANGES = 160
Row = tuple[str, ...]


def rows(recorder: Recorder) -> list[Row]:
    """Each has a step, and what that step changed and printed."""
    *recorded, last = recorder.steps
    following = [*recorded[1:], recorder.first_unrecorded or last]
    outcomes = _outcomes([*recorded, following[-1]])
    table: list[Row] = [("Step", "Line", "In", "Statement", "Changes", "Output")]
    for index, (step, after) in enumerate(zip(recorded[:_MOST_ROWS], following, strict=False)):
        changes = [assignment(after.moment.snapshot, path) for path in after.moment.changed]
        printed = " ".join(recorder.output[step.output_length : after.output_length].split())
        effects = (
            wording.fitted(", ".join(outcomes.get(index, []) + changes), _WIDEST_CHANGES),
            wording.shorten(printed),
        )
        table.append((*_heading(index, step), *effects))
    if len(recorded) > _MOST_ROWS or recorder.first_unrecorded:
        table.append(("...", "", "", "", "", ""))
    return [*table, (*_heading(len(recorded), last), "", "")]


def html(table: Sequence[Row]) -> str:
    """With little markup, since there are many cells."""
    lines = [
        "".join(f'<{tag} style="text-align:left">{escape(text)}</{tag}>' for text in row)
        for tag, row in zip(["th", *["td"] * len(table)], table, strict=False)
    ]
    body = "".join(f"<tr>{line}</tr>" for line in lines)
    return f'<table style="font-family: monospace; table-layout: auto;">{body}</table>'


def _heading(index: int, step: Step) -> Row:
    line = str(step.span.position.line) if step.span else ""
    statement = step.event or wording.shorten(step.span.prefix(100).text if step.span else "")
    return str(index + 1), line, step.function or "", statement


def _outcomes(steps: Sequence[Step]) -> dict[int, list[str]]:
    """By the index of the step that tested the condition, which is the one before in its call."""
    found, latest = {}, dict[int, int]()
    for index, step in enumerate(steps):
        if step.outcome and step.depth in latest:
            found[latest[step.depth]] = [str(step.outcome.value).lower()]
        latest[step.depth] = index
    return found
