"""Hints that need to know about the notebook, and not just the language."""

import re
from dataclasses import replace

from boa_kernel.dialects.protocol import Dialect
from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.session.cells import next_magic
from boa_kernel.session.magics import MAGICS
from boa_kernel.text.diagnostics import Diagnostic, Kind
from boa_kernel.text.source import Span


def with_notebook_hint(problem: Diagnostic, code: Span, dialect: Dialect) -> Diagnostic:
    if problem.span and problem.span.source is code.source and problem.span.start >= code.start:
        found = next_magic(code.source.line(problem.span.position.line))
        if found and found[0].head.text in MAGICS:
            return replace(problem, hint=_where_it_belongs(found[0].head.text), fix=())
    # A lone word or literal parses in most dialects, and so says nothing of which was meant.
    has_several_tokens = re.search(r"[\s(]", code.text.strip())
    if problem.kind is Kind.SYNTAX and has_several_tokens and not dialect.recognises(code):
        for other in DIALECTS.values():
            if other is not dialect and other.recognises(code):
                hint = (
                    f"This looks like {other.title}, but is being read as {dialect.title}.\n"
                    f"Start the cell with `%%{other.name}`, or switch with `%dialect {other.name}`."
                )
                return replace(problem, hint="\n".join(filter(None, (problem.hint, hint))))
    return problem


def _where_it_belongs(magic: str) -> str:
    if MAGICS[magic].may_follow_code:
        return (
            f"Move `{magic}` to the end of the cell, to run it after the code.\n"
            "At the top, it would run first, and see the old values."
        )
    return f"`{magic}` is read only at the top of a cell. Move it up."
