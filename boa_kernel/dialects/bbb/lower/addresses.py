"""Places in a BBB program, as the numbers that basic blocks are labelled with.

Each line has two *anchors*: its start, and the point just after it. A `return` or a `next` goes to
the second kind, and from there to the next line that exists. The points between a line's
statements have the addresses that follow its start. Tables need an entry only for each anchor.
"""

from typing import NamedTuple

from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.tree import FIRST_UNNUMBERED
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import I32
from boa_kernel.text.source import Span

ANCHOR_SPACING = 32
"""A power of two, above the number of statements that a line can hold."""
STOP = 0
"""Where `end` goes."""
ANY_NEXT = ANCHOR_SPACING
"""The address of the code that steps the innermost loop, whichever variable it counts with."""


class Site(NamedTuple):
    """One statement, and where it stands."""

    line: tree.Line
    position: int

    @property
    def statement(self) -> tree.Statement:
        return self.line.statements[self.position]

    @property
    def address_after(self) -> int:
        if self.position == len(self.line.statements) - 1:
            return after(self.line.number)
        return start_of(self.line.number) + self.position + 1


def sites(line: tree.Line) -> list[Site]:
    return [Site(line, position) for position in range(len(line.statements))]


def site_before(line: tree.Line, address: int) -> Site:
    return Site(line, (address % ANCHOR_SPACING or len(line.statements)) - 1)


def start_of(line: int) -> int:
    return 2 * ANCHOR_SPACING * line


def after(line: int) -> int:
    return start_of(line) + ANCHOR_SPACING


def line_of(address: int) -> int:
    return address // (2 * ANCHOR_SPACING)


def label(span: Span, address: int) -> ir.Label:
    line = line_of(address)
    name = f"line {line}" if line < FIRST_UNNUMBERED else f"statement {line - FIRST_UNNUMBERED + 1}"
    if address == after(line):
        name = f"after {name}"
    elif address != start_of(line):
        name = f"{name}, part {address - start_of(line) + 1}"
    return ir.Label(span, I32, address, {STOP: "stop", ANY_NEXT: "any next"}.get(address, name))
