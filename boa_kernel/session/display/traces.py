"""Shows a recorded run: a table, which a script turns into a stepper where scripts may run.

The script only plays what is worked out here. Each distinct shape is stored once, and a step
lists the shapes that come and go.
"""

import json
from html import escape
from importlib.resources import files
from typing import Any

from pygments.token import Token, is_token_subtype

import boa_lexers
from boa_kernel.dialects.protocol import Dialect
from boa_kernel.session.diagrams import shapes
from boa_kernel.session.diagrams.scenes import Scenes
from boa_kernel.session.diagrams.shapes import Shape
from boa_kernel.session.display import Bundle, tables, trace_table
from boa_kernel.session.recording import Recorder
from boa_kernel.text.source import Source, Span

_MOST_LINES = 2000
_COLOURS = {
    Token.Comment: "#808080",
    Token.Keyword: "#00a000",
    Token.Operator.Word: "#00a000",
    Token.Name.Builtin: "#2080ff",
    Token.Name.Function: "#2080ff",
    Token.Name.Class: "#2080ff",
    Token.Literal.String: "#ff4040",
    Token.Literal.Number: "#c050ff",
}
"""The script mixes each with the page's text colour, so that it suits any theme."""


def bundle(recorder: Recorder, *, has_bars: bool, withheld_output: str) -> Bundle:
    """`withheld_output` has not been shown in any other way."""
    note = ""
    if recorder.first_unrecorded:
        recorded = len(recorder.steps) - 1
        reason = "`--steps N` gives more" if recorded >= recorder.most else "they hold many values"
        note = f"Only the first {recorded:,} steps were recorded; {reason}."
    rows = trace_table.rows(recorder)
    data = json.dumps({**_data(recorder, has_bars), "note": note}, separators=(",", ":"))
    # Single quotes spare escaping the many double ones in JSON.
    attribute = escape(data, quote=False).replace("'", "&#39;")
    below = "".join(f"<pre>{escape(text)}</pre>" for text in (note, withheld_output) if text)
    script = files("boa_kernel.session.display").joinpath("stepper.js").read_text(encoding="utf-8")
    html = (
        f"<div class=\"boa-trace tex2jax_ignore mathjax_ignore\" data-trace='{attribute}'>"
        f"{trace_table.html(rows)}{below}</div><script>{script}</script>"
    )
    text = "\n".join(filter(None, (tables.aligned(rows), note, withheld_output)))
    return {"text/html": html, "text/plain": text.rstrip()}


def _data(recorder: Recorder, has_bars: bool) -> dict[str, object]:
    scenes = Scenes([step.moment for step in recorder.steps], has_bars=has_bars)
    sources, styles = list(recorder.dialects), list(shapes.STYLES)
    places: dict[Span, int] = {}
    texts: dict[str, int] = {"": 0}
    numbers: dict[Shape, int] = {}
    steps, before = [], frozenset[Shape]()
    for step, scene in zip(recorder.steps, scenes, strict=True):
        outcome = step.outcome
        steps.append(
            [
                _number(places, step.span) if step.span else None,
                _number(texts, step.event),
                step.depth,
                step.output_length,
                [_number(places, outcome.span), int(outcome.value)] if outcome else 0,
                int(bool(step.moment.changed or step.moment.lost)),
                _number(texts, " ".join(step.moment.snapshot.notes)),
                [_number(numbers, shape) for shape in sorted(scene - before)],
                sorted(numbers[shape] for shape in before - scene),
            ]
        )
        before = scene
    return {
        "sources": [
            [each.name, each.lines_above, _coloured(each, recorder.dialects[each])]
            for each in sources
        ],
        "places": [
            [sources.index(span.source), *span.position, *span.end_position] for span in places
        ],
        "texts": list(texts),
        "steps": steps,
        "output": recorder.output,
        "size": [scenes.width, scenes.height],
        "font": shapes.FONT,
        "fadedOpacity": shapes.FADED_OPACITY,
        "styles": [[tag, shapes.GEOMETRY[tag], fixed] for tag, fixed in shapes.STYLES.values()],
        "shapes": [[styles.index(s.style), s.geometry, s.text, int(s.is_faded)] for s in numbers],
    }


def _number(table: dict[Any, int], item: object) -> int:
    return table.setdefault(item, len(table))


def _coloured(source: Source, dialect: Dialect) -> list[list[tuple[str, str]]]:
    """Each line as runs of text, each with its colour or the empty string."""
    text = "\n".join(source.text.rstrip().split("\n")[:_MOST_LINES])
    lines: list[list[tuple[str, str]]] = [[]]
    # Pygments' own search needs an installed package, which a browser does not have.
    lexers = [getattr(boa_lexers, name) for name in boa_lexers.__all__]
    [lexer] = [each() for each in lexers if dialect.lexer in each.aliases]
    for _, kind, piece in lexer.get_tokens_unprocessed(text + "\n"):
        colour = next(
            (each for group, each in _COLOURS.items() if is_token_subtype(kind, group)), ""
        )
        for number, part in enumerate(piece.split("\n")):
            if number:
                lines.append([])
            if lines[-1] and lines[-1][-1][1] == colour:
                part = lines[-1].pop()[0] + part
            lines[-1].append((part, colour))
    return lines[:-1]
