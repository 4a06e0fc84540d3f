"""The globals in which a running BBB program keeps its place, its data and its two stacks.

Each name has a space in it, so that it cannot be one of the user's.
"""

from boa_kernel.ir.nodes import Global
from boa_kernel.ir.types import (
    I16,
    I32,
    I64,
    STRING,
    ArrayType,
    FunctionType,
    IntType,
    Layout,
    RecordType,
    Slot,
    Type,
)

ENTRY = Global("entry address", I32)
"""Where the running segment was entered."""
SEGMENT_AT = Global("segment at", ArrayType(FunctionType((), I32)))
ENTRY_AT = Global("entry at", ArrayType(I32))
"""For each anchor that this run has reached: the code to call, and where to enter it."""
LINE_ADDRESS = Global("line address", ArrayType(I32))
"""By the number that jumps name. It is the address of `end` where there is no such line."""
RESUME = Global("resume address", I32)
"""Where the cell goes on, once the program that an unnumbered jump started has ended."""
AFTER_NEXT = Global("after next", I32)
"""Where a `next` without a variable goes on, if the code at ANY_NEXT finds its loop finished."""

DATA_TEXTS = Global("data texts", ArrayType(STRING))
DATA_NUMBERS = Global("data numbers", ArrayType(I32))
"""Each item of `data`, in both forms."""
NOT_A_NUMBER = I16.high + 1
DATA_POSITION = Global("data position", I32)

RETURNS = Global("return addresses", ArrayType(I32))
DEPTH = Global("gosub depth", IntType(32, signed=False))
"""How much of RETURNS is in use."""
DEPTH_LIMIT = Global("gosub limit", DEPTH.type)

LOOP = RecordType("for loop", False, lambda: _LOOP_LAYOUT)
_LOOP_FIELDS: dict[str, Type] = {
    "variable": STRING,
    "limit": I16,
    "step": I16,
    "body": I32,  # The address just after its `for`.
    "depth": I64,  # The gosub depth at which it began.
    "outer": LOOP,
}
LOOP_SLOTS = {name: Slot(name, t, index) for index, (name, t) in enumerate(_LOOP_FIELDS.items())}
_LOOP_LAYOUT: Layout = Layout("built in", tuple(LOOP_SLOTS.values()))
INNERMOST = Global("innermost loop", LOOP)
"""The loops in progress are a linked list. Its last is no real loop, and has the depth -1."""


def is_internal(variable: Global) -> bool:
    return " " in variable.name
