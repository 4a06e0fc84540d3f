"""Makes Tab offer a dialect's names, rather than Python's, in that dialect's cell."""

import re
from typing import Any

from IPython.core import completer

from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.jupyter.replies import encodable
from boa_kernel.session.session import Session

_HEADING = re.compile(rf"\s*%%({'|'.join(DIALECTS)})(?!\S)")
_BEFORE_PYTHONS = 1000
"""A priority. The first matcher that has an answer silences the rest."""


def dialect_of_cell(cell: str) -> str | None:
    """None for a cell of Python."""
    found = _HEADING.match(cell)
    return found[1] if found else None


def matcher_for(session: Session) -> Any:
    """None before IPython 8.6, whose matchers are shown only the word at the cursor."""
    if not hasattr(completer, "context_matcher"):
        return None

    def matches(context: Any) -> Any:
        if context.cursor_line == 0 or not dialect_of_cell(context.full_text):
            return {"completions": []}
        above = context.full_text.split("\n")[: context.cursor_line]
        before = "\n".join([*above, context.text_until_cursor])
        start, entries = session.complete(encodable(context.full_text), len(before))
        return {
            "completions": [completer.SimpleCompletion(e.name, type=e.kind) for e in entries],
            "matched_fragment": before[start:],
            "ordered": True,
            "suppress": True,
        }

    return completer.context_matcher(identifier="boa_kernel", priority=_BEFORE_PYTHONS)(matches)
