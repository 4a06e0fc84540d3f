"""Lets `boa-kernel check` go through a notebook's cells without running them."""

from boa_kernel.dialects.boboscript.interpreter import _Program
from boa_kernel.dialects.protocol import Program


def keep_declarations(program: Program) -> None:
    """Files are linked in one step, so `settle` keeps nothing of a program that has not run."""
    assert isinstance(program, _Program)
    program.draft.settle(None)
    program.interpreter.modules = program.checker.modules
