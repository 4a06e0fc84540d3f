"""The user's choice of what runs their programs, and the account of what was compiled."""

import os
from enum import StrEnum

from boa_kernel.text import wording

VARIABLE = "BOA_ENGINE"


class Mode(StrEnum):
    AUTO = "auto"
    """Code is compiled once it is busy, while it goes on running in Python."""
    PYTHON = "python"
    NATIVE = "native"
    """Code is compiled before it first runs."""


class Engine:
    """One session's, which all of its machines share."""

    def __init__(self, name: str | None) -> None:
        """None stands for the choice in the environment. Any other bad name is a ValueError."""
        self.first_mode = self.mode = Mode.AUTO if name is None else parse_mode(name)
        self.problem: str | None = None
        """What is wrong with the environment's choice."""
        self.compile_seconds = 0.0
        """The total time that loading LLVM and compiling have taken."""
        self.cells = 0
        self.ran_natively: dict[str, None] = {}
        """Descriptions of the code that the present cell has run natively, in order."""
        if name is None and (chosen := os.environ.get(VARIABLE)):
            try:
                self.first_mode = self.mode = parse_mode(chosen)
            except ValueError as problem:
                self.problem = f"{VARIABLE} is ignored: {problem}"

    def begin_cell(self) -> None:
        self.cells += 1
        self.ran_natively.clear()


def parse_mode(name: str) -> Mode:
    """The ValueError's message is fit to show."""
    if name not in list(Mode):
        choices = wording.listing([f"`{each}`" for each in Mode])
        raise ValueError(f"there is no engine {wording.code(name)}; the choices are {choices}")
    return Mode(name)
