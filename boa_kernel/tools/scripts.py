"""A notebook as a text file, in which a comment such as `// %% boboscript cell 3` opens each cell.

The first marker sets the number of `%` signs. There are more than two if a cell's own text has a
line that would pass for a marker.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from boa_kernel.dialects.protocol import Dialect
from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.text.diagnostics import Kind, error
from boa_kernel.text.source import Source, Span
from boa_kernel.tools.companions import notation_of

MAY_FAIL = "raises-exception"

_MARKER = re.compile(rf"(%%+) +(\w+) +cell(?: +[0-9]+)?( +{MAY_FAIL})?")
_FIRST_LINE = re.compile(r"\s*([^\n]*)")


@dataclass(frozen=True)
class Cell:
    source: Source
    may_fail: bool = False


@dataclass(frozen=True)
class Script:
    dialect: Dialect
    """The kernel's. Magics may switch to others."""
    cells: Sequence[Cell]


def write_script(script: Script) -> str:
    lines = (line for cell in script.cells for line in cell.source.text.split("\n"))
    lookalikes = filter(None, (_marker(line, script.dialect) for line in lines))
    signs = "%" * (1 + max((len(marker[1]) for marker in lookalikes), default=1))
    parts = []
    for number, cell in enumerate(script.cells, 1):
        words = f"{signs} {script.dialect.name} cell {number} {MAY_FAIL if cell.may_fail else ''}"
        parts.append(f"{notation_of(script.dialect).comment(words)}\n{cell.source.text}\n")
    return "\n".join(parts)


def read_script(source: Source) -> Script | None:
    """None unless the file starts with a marker."""
    first = _FIRST_LINE.match(source.text)
    if not first or "%%" not in first[1]:
        return None
    for dialect in DIALECTS.values():
        if (marker := _marker(first[1], dialect)) and marker[2] == dialect.name:
            return Script(dialect, _cells(source, dialect, marker[1]))
    return None


def _cells(source: Source, dialect: Dialect, signs: str) -> list[Cell]:
    markers: list[tuple[Span, bool]] = []
    for line in re.finditer("[^\n]+", source.text):
        if signs in line[0] and (marker := _marker(line[0], dialect)) and marker[1] == signs:
            span = Span(source, *line.span())
            if marker[2] != dialect.name:
                message = f"every marker in this file must name `{dialect.name}`, as the first does"
                hint = "For a cell in another dialect, put `%%NAME` below its marker."
                raise error(Kind.SYNTAX, message, span, hint=hint)
            markers.append((span, bool(marker[3])))
    cells = []
    ends = [*(span.start for span, _ in markers[1:]), len(source.text)]
    for (span, may_fail), end in zip(markers, ends, strict=True):
        body = Span(source, span.end, end).skip(1)
        # The blank line between cells belongs to neither, which `%%writefile` would show.
        spacing = 1 if end < len(source.text) and body.text.endswith("\n\n") else 0
        length = len(body.text.removesuffix("\n")) - spacing
        cells.append(Cell(body.prefix(length).as_source(), may_fail))
    return cells


def _marker(line: str, dialect: Dialect) -> re.Match[str] | None:
    return _MARKER.fullmatch(notation_of(dialect).comment_text(line) or "")
