"""Finds the magics at the top of a cell, and the comments above and between them.

The rules are the kernel's (`boa_kernel/session/cells.py`), except that nothing is parsed here to
decide whether another dialect's comment is really code.
"""

import json
import re
from importlib.resources import files
from typing import Any

from pygments.token import Comment, Whitespace

Tokens = list[tuple[int, Any, str]]

_COMMENTS = json.loads(files("boa_lexers").joinpath("comments.json").read_text(encoding="utf-8"))
_SPACE = re.compile(r"\s+")
_MAGIC = re.compile(r"%[^\n]*")
_NAMED_MAGIC = re.compile(r"%%?[a-z][^\n]*")


def next_magic(text: str, start: int, dialect: str) -> Tokens:
    """The comments and spaces from `start`, and then the magic. Empty if no magic follows them."""
    patterns = _COMMENTS["dialects"]
    readings = [(patterns[dialect], _MAGIC)]
    # Below `'a'`, which would be a comment in BBB, `% 7` is a remainder.
    readings += [(f"{each}|{_COMMENTS['remark']}", _NAMED_MAGIC) for each in patterns.values()]
    commented_until = 0
    for comment, magic in readings:
        tokens, end = _comments_and_spaces(text, start, re.compile(comment))
        starts_line = not text[text.rfind("\n", 0, end) + 1 : end].strip()
        if starts_line and end >= commented_until and (found := magic.match(text, end)):
            return [*tokens, (end, Comment.Preproc, found[0])]
        commented_until = max(commented_until, end)
    return []


def _comments_and_spaces(text: str, start: int, comment: re.Pattern[str]) -> tuple[Tokens, int]:
    tokens: Tokens = []
    while found := _SPACE.match(text, start) or comment.match(text, start):
        tokens.append((start, Whitespace if found.re is _SPACE else Comment, found[0]))
        start = found.end()
    return tokens, start
