"""Finds what can follow in an unfinished cell, by mending it and asking the real checker.

The statement at the cursor is replaced with a name that cannot be declared. When the checker fails
to find it, it is exactly where the cursor is, with that scope, that receiver and those rights.
"""

import re
from collections.abc import Iterator, Mapping

from boa_kernel.dialects import inspection
from boa_kernel.dialects.boboscript.checker import Checker, as_module
from boa_kernel.dialects.boboscript.names import CURSOR, Meaning, Reached
from boa_kernel.dialects.boboscript.problems import Problems
from boa_kernel.dialects.boboscript.symbols import Module
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.dialects.boboscript.syntax.parser import parse
from boa_kernel.dialects.toplevel import Draft, TopLevel
from boa_kernel.parsing.failure import ParseFailure
from boa_kernel.runtime.recursion import room_to_compile
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.source import Source, Span

TEXT = re.compile(r"""//.*|/\*[\s\S]*?(?:\*/|\Z)|"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?""")
_LONGEST_CELL = 20_000
_MOST_REPAIRS = 4
_BRACKETS = r"\((?:[^()]|\([^()]*\))*\)"
_LINK = rf"(?:[^\W\d]\w*|{_BRACKETS})(?:\s*(?:{_BRACKETS}|\[[^\[\]]*\]))*\s*(?:\.|::)\s*"
_RECEIVER = re.compile(rf"(?:\bnew\s+)?(?<![\w.])(?:{_LINK})+\Z")
_INDEX = re.compile(r"\[[^\[\]]*\]")
_LOOP_VARIABLE = re.compile(r"\bfor\s*\(\s*([A-Z][\w:]*\s+\w+)")


def receiver_before(code: Span, start: int) -> str:
    """The `a.b[i].` or `GEO::` that the word at `start` follows, if any."""
    found = _RECEIVER.search(code.source.text[max(code.start, start - 200) : start])
    return found[0] if found else ""


def meanings_at(
    code: Span, start: int, top_level: TopLevel, modules: Mapping[str, Module]
) -> Mapping[str, Meaning | Module]:
    for text in _attempts(code, start):
        whole = Source(code.source.name, text).whole()
        try:
            with room_to_compile():
                module = as_module(whole, _mended(whole), problems := Problems())
                Checker([module], modules, Draft(top_level), problems).check([module])
        except Reached as reached:
            return reached.meanings
        except ProgramError:
            continue
    return {}


def _attempts(code: Span, start: int) -> Iterator[str]:
    """With all of the cell, then with what is above the cursor, then with none of it."""
    # An index may use names that the mended cell has lost, and makes no difference to the type.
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


def _mended(code: Span) -> list[tree.Node]:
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
