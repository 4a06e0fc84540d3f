"""Finds the names that can stand at the cursor, by repairing the cell and running the real checker.

    if (ready) { shape.ar|   =>   if (ready) { {shape.cursor_of_completion;} };

The statement at the cursor is replaced by one that ends in the name CURSOR. When the checker comes
to that name, it raises CursorReached with what is visible there. So scopes, types and access rights
are not worked out a second time. The cell may be unfinished, and may have errors.
"""

import re
from collections.abc import Iterator, Mapping

from boa_kernel.dialects import inspection
from boa_kernel.dialects.boboscript.check.checker import Checker, as_module
from boa_kernel.dialects.boboscript.check.errors import Problems
from boa_kernel.dialects.boboscript.check.scopes import CURSOR, CursorReached, Meaning
from boa_kernel.dialects.boboscript.check.symbols import Module
from boa_kernel.dialects.boboscript.link.session_state import SessionState
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.dialects.boboscript.syntax.parser import parse
from boa_kernel.dialects.toplevel import Draft
from boa_kernel.parsing.failure import ParseFailure
from boa_kernel.runtime.recursion import room_to_compile
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.source import Source, Span

TEXT = re.compile(r"""//.*|/\*[\s\S]*?(?:\*/|\Z)|"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?""")
_LONGEST_CELL = 20_000
_MOST_REPAIRS = 4
_BRACKETS = r"\((?:[^()]|\([^()]*\))*\)"
_RECEIVER_PART = rf"(?:[^\W\d]\w*|{_BRACKETS})(?:\s*(?:{_BRACKETS}|\[[^\[\]]*\]))*\s*(?:\.|::)\s*"
_RECEIVER = re.compile(rf"(?:\bnew\s+)?(?<![\w.])(?:{_RECEIVER_PART})+\Z")
_INDEX = re.compile(r"\[[^\[\]]*\]")
_LOOP_VARIABLE = re.compile(r"\bfor\s*\(\s*([A-Z][\w:]*\s+\w+)")


def receiver_before(code: Span, start: int) -> str:
    """The `a.b[i].` or `GEO::` that the word at `start` follows, if any."""
    found = _RECEIVER.search(code.source.text[max(code.start, start - 200) : start])
    return found[0] if found else ""


def meanings_at(code: Span, start: int, state: SessionState) -> Mapping[str, Meaning | Module]:
    for text in _cells_to_try(code, start):
        whole = Source(code.source.name, text).whole()
        try:
            with room_to_compile():
                module = as_module(whole, _parse_with_repairs(whole), problems := Problems())
                standard, draft = state.library.module, Draft(state.top_level)
                Checker([module], state.modules, standard, draft, problems).check([module])
        except CursorReached as reached:
            return reached.meanings
        except ProgramError:
            continue
    return {}


def _cells_to_try(code: Span, start: int) -> Iterator[str]:
    """The probe within the whole cell, then after only the part above the cursor, then alone."""
    # An index may use names that the repaired cell has lost, and makes no difference to the type.
    probe = _INDEX.sub("[0]", f"{receiver_before(code, start)}{CURSOR};")
    if len(code.text) <= _LONGEST_CELL:
        text, bare = code.source.text, inspection.without_text(code, TEXT)
        opening = _statement_start(bare[:start], code.start)
        loops = "".join(f"{each};" for each in _LOOP_VARIABLE.findall(bare[opening:start]))
        above = text[code.start : opening] + f"{{{loops}{probe}}}"
        rest_of_line = re.compile(r"[^\n{}]*").match(bare, start)
        below = rest_of_line.end() if rest_of_line else start
        for tail, bare_tail in ((text[below : code.end], bare[below:]), ("", "")):
            braces = bare[:opening] + bare_tail
            yield above + tail + "\n" + "};" * (braces.count("{") - braces.count("}"))
    yield probe


def _statement_start(bare: str, start: int) -> int:
    """After the last `;` or brace, not counting those in the heading of a `for`."""
    depth = 0
    for match in re.finditer(r"[(){};]", bare):
        depth = {"(": depth + 1, ")": max(0, depth - 1), ";": depth}.get(match[0], 0)
        if not depth and match[0] != ")":
            start = match.end()
    return start


def _parse_with_repairs(code: Span) -> list[tree.Node]:
    """Parses the code, blanking out the first few statements that are in error."""
    for _ in range(_MOST_REPAIRS):
        try:
            return parse(code)
        except ParseFailure as failure:
            tokens, text = failure.statement(), code.source.text
            start = tokens[0].span.start if tokens else failure.rest.start
            end = failure.gap.start if tokens and failure.on_new_line else failure.found.end
            code = Source(code.source.name, text[:start] + " " * (end - start) + text[end:]).whole()
    return []
