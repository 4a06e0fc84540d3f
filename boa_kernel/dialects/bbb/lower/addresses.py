"""Places in a BBB program, as the numbers that basic blocks are labelled with.

Each line has two: its start, and the point just after it. A `return` or a `next` goes to the
second kind, and so on to whichever line follows by then.
"""

from boa_kernel.dialects.bbb.syntax.tree import FIRST_UNNUMBERED
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import I32
from boa_kernel.text.source import Span

STOP = 0
"""Where `end` goes."""


def start_of(line: int) -> int:
    return 2 * line


def after(line: int) -> int:
    return 2 * line + 1


def line_of(address: int) -> int:
    return address // 2


def label(span: Span, address: int) -> ir.Label:
    line = line_of(address)
    name = f"line {line}" if line < FIRST_UNNUMBERED else f"statement {line - FIRST_UNNUMBERED + 1}"
    if address == after(line):
        name = f"after {name}"
    return ir.Label(span, I32, address, "stop" if address == STOP else name)
