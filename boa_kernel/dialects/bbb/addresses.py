"""Places in a BBB program, as the numbers that basic blocks are labelled with.

A `return` or `next` goes to just after a line, whichever line follows it by then, so that has
an address of its own.
"""

from boa_kernel.ir.nodes import Global
from boa_kernel.ir.types import I16, I32, ArrayType

STOP = 0
FIRST_DIRECT = 40_000
"""Unnumbered statements are given line numbers from here up, which no jump can name."""

# No name of the user's has a space in it.
ENTRY = Global("entry address", I32)
LOOP_LIMIT = Global("loop limit", I16)
LOOP_STEP = Global("loop step", I16)
LOOP_BODY = Global("loop body", I32)
LOOP_DEPTH = Global("loop depth", I32)
RETURNS = Global("return addresses", ArrayType(I32))
DEEPEST = Global("deepest gosub", I32)
REGISTERS = (ENTRY, LOOP_LIMIT, LOOP_STEP, LOOP_BODY, LOOP_DEPTH, RETURNS, DEEPEST)


def start_of(line: int) -> int:
    return 2 * line


def after(line: int) -> int:
    return 2 * line + 1


def line_of(address: int) -> int:
    return address // 2
