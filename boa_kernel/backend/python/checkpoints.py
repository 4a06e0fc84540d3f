"""Places where generated Python notices that it is busy, and can hand over to native code.

There is one at the start of each function and at the head of each loop. Native code takes over
there, and runs to the end of the function. `codegen/checkpoints.py` has the code for one.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from boa_kernel.ir import nodes as ir

IS_COUNTING, COUNTDOWNS = "is_counting", "countdowns"
GOES_NATIVE, RUN_NATIVE = "goes_native", "run_native"
"""The helpers that a checkpoint's code uses."""


@ir.node
class Piece(ir.Function):
    """Top-level statements, as the function that runs them. Its variable's type says nothing."""


@dataclass(eq=False)
class Checkpoint:
    number: int
    function: ir.Function
    loop: ir.While | ir.Blocks | None
    """None at the start of the function."""
    outer: "Checkpoint | None"
    """That of the loop around this one, or else of the function's start."""
    variables: Mapping[str, ir.Variable]
    definitions: Mapping[str, ir.Function]
    """These two are its unit's, by their names in the generated Python."""


class Checkpoints:
    """One machine's. Each lasts as long as the unit that holds it."""

    def __init__(self) -> None:
        self.countdowns: list[int] = []
        """For each, how many more times it is passed before it asks `goes_native`."""
        self.by_number: dict[int, Checkpoint] = {}
        self._first_countdown = 0

    @property
    def is_eager(self) -> bool:
        """Whether even code that runs once is compiled, so that a piece's start needs one too."""
        return not self._first_countdown

    def add(self, checkpoint: Checkpoint) -> None:
        """Its number must be the length of `countdowns`."""
        self.countdowns.append(self._first_countdown)
        self.by_number[checkpoint.number] = checkpoint

    def restart(self, countdown: int) -> None:
        self._first_countdown = countdown
        self.countdowns[:] = [countdown] * len(self.countdowns)
