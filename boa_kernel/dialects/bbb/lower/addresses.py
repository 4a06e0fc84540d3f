"""Places in a BBB program, as the numbers that basic blocks are labelled with.

A `return` or `next` goes to just after a line, whichever line follows it by then, so that has
an address of its own.
"""

from boa_kernel.ir import nodes as ir
from boa_kernel.ir.nodes import Global
from boa_kernel.ir.types import I16, I32, ArrayType, IntType
from boa_kernel.text.source import Span

STOP = 0
FIRST_DIRECT = 40_000
"""Unnumbered statements are given line numbers from here up, which no jump can name."""

# No name of the user's has a space in it.
ENTRY = Global("entry address", I32)
LOOP_LIMIT = Global("loop limit", I16)
LOOP_STEP = Global("loop step", I16)
LOOP_BODY = Global("loop body", I32)
RETURNS = Global("return addresses", ArrayType(I32))
DEPTH = Global("gosub depth", IntType(32, signed=False))
"""How much of RETURNS is in use."""
DEEPEST = Global("deepest gosub", DEPTH.type)
REGISTERS = {ENTRY, LOOP_LIMIT, LOOP_STEP, LOOP_BODY, RETURNS, DEPTH, DEEPEST}


def change_depth(span: Span, operation: ir.Operation) -> ir.Statement:
    """By one."""
    operands = ir.Load(span, DEPTH.type, DEPTH), ir.Constant(span, DEPTH.type, 1)
    changed = ir.Arithmetic(span, DEPTH.type, operation, *operands)
    return ir.Evaluate(span, ir.Store(span, DEPTH.type, DEPTH, changed))


def start_of(line: int) -> int:
    return 2 * line


def after(line: int) -> int:
    return 2 * line + 1


def line_of(address: int) -> int:
    return address // 2
