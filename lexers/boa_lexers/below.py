"""Finds the magics that stand below a cell's code.

The kernel parses the cell to tell `%plot` from a remainder (`boa_kernel/session/magics/below.py`).
A highlighter cannot, and sees no other cell. It takes `%` to be an operator only if the statement
above has not ended, and the cell has already used the word as a variable.
"""

import json
import re
from collections.abc import Callable
from importlib.resources import files

from pygments.token import Comment, String

from boa_lexers.magics import Tokens

BELOW_CODE = json.loads(files("boa_lexers").joinpath("below.json").read_text(encoding="utf-8"))
_MAGIC_LINE = re.compile(rf"^[^\S\n]*(({'|'.join(BELOW_CODE)})(?!\S).*)", re.MULTILINE)


def with_magics_below(code: str, read: Callable[[str], Tokens], has_infix: bool) -> Tokens:
    """`read` gives the tokens of plain code. `has_infix`: `%` is an operator outside brackets."""
    tokens: Tokens = []
    start = 0
    for line in _MAGIC_LINE.finditer(code):
        # The line itself is read too, to see whether it is inside a string or a comment.
        *above, (_, kind, _) = [
            (start + offset, kind, piece)
            for offset, kind, piece in read(code[start:])
            if start + offset <= line.start(1)
        ]
        is_first = not tokens
        if kind in String or kind in Comment:
            continue
        if is_first and has_infix and _is_operator(above, line[1], line[2][1:]):
            continue
        tokens += [*above, (line.start(1), Comment.Preproc, line[1])]
        start = line.end()
    return tokens + [(start + offset, kind, piece) for offset, kind, piece in read(code[start:])]


def _is_operator(above: Tokens, line: str, word: str) -> bool:
    pieces = [piece for _, kind, piece in above if piece.strip() and kind not in Comment]
    is_variable = any(
        piece == word and not following.startswith("(")
        for piece, following in zip(pieces, [*pieces[1:], ""], strict=False)
    )
    has_argument = re.match(r"%\w+\s+\w", line)
    return is_variable and not has_argument and not pieces[-1].endswith((";", "}"))
